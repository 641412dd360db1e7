#include "cli/json.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <float.h>
#include <math.h>

static void string_write(FILE *file, const char *text)
{
    bool is_utf8 = CPLIsUTF8(text, -1);
    putc('"', file);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c == '"' || *c == '\\')
            fprintf(file, "\\%c", *c);
        else if (*c < ' ')
            fprintf(file, "\\u%04x", *c);
        else
            putc(*c < 0x80 || is_utf8 ? *c : '?', file);
    }
    putc('"', file);
}

static void number_write(FILE *file, double value)
{
    if (!isfinite(value)) {
        fputs("null", file);
        return;
    }
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        CPLsnprintf(text, sizeof text, CPLSPrintf("%%.%dg", digits), value);
        if (CPLAtof(text) == value)
            break;
    }
    fputs(text, file);
}

static void json_break_line(const json *j)
{
    fprintf(j->file, "\n%*s", 2 * j->depth, "");
}

static void json_start_item(json *j, const char *key)
{
    if (j->has_items)
        putc(',', j->file);
    if (j->depth > 0)
        json_break_line(j);
    if (key) {
        string_write(j->file, key);
        fputs(": ", j->file);
    }
    j->has_items = true;
}

void json_open(json *j, const char *key, char bracket)
{
    json_start_item(j, key);
    putc(bracket, j->file);
    j->depth++;
    j->has_items = false;
}

void json_close(json *j, char bracket)
{
    j->depth--;
    if (j->has_items)
        json_break_line(j);
    putc(bracket, j->file);
    j->has_items = true;
    if (j->depth == 0)
        putc('\n', j->file);
}

void json_string(json *j, const char *key, const char *text)
{
    json_start_item(j, key);
    if (text)
        string_write(j->file, text);
    else
        fputs("null", j->file);
}

void json_number(json *j, const char *key, double value)
{
    json_start_item(j, key);
    number_write(j->file, value);
}

void json_numbers(json *j, const char *key, const double *values, int count)
{
    json_start_item(j, key);
    putc('[', j->file);
    for (int i = 0; i < count; i++) {
        fputs(i ? ", " : "", j->file);
        number_write(j->file, values[i]);
    }
    putc(']', j->file);
}

void json_integer(json *j, const char *key, long long value)
{
    json_start_item(j, key);
    fprintf(j->file, "%lld", value);
}

void json_boolean(json *j, const char *key, bool value)
{
    json_start_item(j, key);
    fputs(value ? "true" : "false", j->file);
}
