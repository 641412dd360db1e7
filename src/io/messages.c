#include "io/messages.h"

#include <cpl_error.h>
#include <cpl_string.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Some drivers warn once for every feature. */
enum { MOST_GDAL_WARNINGS = 10, MOST_SKIPS_NAMED = 10 };

/* The GeoJSON driver takes these options, but does not list them: see format.c. */
#define UNLISTED_OPTION "_COORD_PRECISION"

/* Where SQLite has ICU, as conda's does, GDAL gives this error for each table whose name is not
 * ASCII. It was only looking for unique fields, and reads the table all the same. */
#define NO_TABLE "Cannot find table "

/* Turns control characters into spaces. GDAL's messages, and names taken from files, may hold line
 * breaks. */
static void line_flatten(char *line)
{
    size_t length = strlen(line);
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)line[i] < ' ')
            line[i] = ' ';
    }
    while (length > 0 && line[length - 1] == ' ')
        line[--length] = '\0';
}

/* Removes every occurrence of `part` from the line. */
static void line_cut(char *line, const char *part)
{
    size_t length = strlen(part);
    if (length == 0)
        return;
    for (char *at = strstr(line, part); at; at = strstr(at, part))
        memmove(at, at + length, strlen(at + length) + 1);
}

static bool warning_add(messages *m, char *line)
{
    line_flatten(line);
    if (CSLFindStringCaseSensitive(m->warnings, line) >= 0)
        return false;
    m->warnings = CSLAddString(m->warnings, line);
    return true;
}

static void gdal_warning_add(messages *m, char *line)
{
    if (m->gdal_warning_count < MOST_GDAL_WARNINGS)
        m->gdal_warning_count += warning_add(m, line);
    else
        messages_warn(m, "further warnings from GDAL are left out");
}

static bool is_needless_warning(const messages *m, const char *text)
{
    return strstr(text, UNLISTED_OPTION) || (STARTS_WITH(text, "Attempt to write M geometries") &&
                                             CSLPartialFindString(m->warnings, "has no M") >= 0);
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 128)
        text++;
    return !*text;
}

static void CPL_STDCALL gdal_message_take(CPLErr level, CPLErrorNum number, const char *text)
{
    if (level == CE_Debug ||
        level == CE_Fatal) { /* the user asked for it, or GDAL is about to abort */
        CPLDefaultErrorHandler(level, number, text);
        return;
    }
    messages *m = CPLGetErrorHandlerUserData();
    if (level == CE_Warning && is_needless_warning(m, text))
        return;
    int saved_errno = errno;
    char line[MESSAGE_SIZE];
    CPLStrlcpy(line, *text ? text : "GDAL gave no reason", sizeof line);
    line_cut(line, m->hidden);
    if (STARTS_WITH(line, NO_TABLE) && !is_ascii(line))
        messages_warn(m, "this GDAL cannot tell which fields of '%s' are unique",
                      line + strlen(NO_TABLE));
    else if (level != CE_Failure)
        gdal_warning_add(m, line);
    else if (!messages_gdal_failed(m)) /* later errors only follow from the first */
        CPLStrlcpy(m->gdal_error, line, sizeof m->gdal_error);
    errno = saved_errno;
}

void messages_open(messages *m)
{
    memset(m, 0, sizeof *m);
    CPLSetErrorHandlerEx(gdal_message_take, m);
}

void messages_close(messages *m)
{
    CPLSetErrorHandler(CPLQuietErrorHandler);
    CSLDestroy(m->warnings);
    m->warnings = NULL;
}

static void error_record(messages *m, const char *reason, const char *format, va_list values)
{
    if (*m->error)
        return;
    vsnprintf(m->error, sizeof m->error, format, values);
    if (*reason) {
        CPLStrlcat(m->error, ": ", sizeof m->error);
        CPLStrlcat(m->error, reason, sizeof m->error);
    }
    line_flatten(m->error);
}

bool messages_fail(messages *m, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    error_record(m, m->gdal_error, format, values);
    va_end(values);
    return false;
}

bool messages_fail_errno(messages *m, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    error_record(m, strerror(errno), format, values);
    va_end(values);
    return false;
}

void messages_warn(messages *m, const char *format, ...)
{
    char line[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    warning_add(m, line);
}

bool messages_skip(messages *m, const char *format, ...)
{
    char line[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    if (!m->skips_failures)
        return messages_fail(m, "%s", line);
    if (m->skipped_count++ < MOST_SKIPS_NAMED)
        messages_warn(m, "skipped %s%s%s", line, *m->gdal_error ? ": " : "", m->gdal_error);
    messages_gdal_forget(m);
    return true;
}

bool messages_gdal_failed(const messages *m)
{
    return *m->gdal_error != '\0';
}

void messages_gdal_downgrade(messages *m)
{
    if (messages_gdal_failed(m))
        gdal_warning_add(m, m->gdal_error);
    messages_gdal_forget(m);
}

void messages_gdal_forget(messages *m)
{
    *m->gdal_error = '\0';
}
