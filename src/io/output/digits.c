#include "io/output/digits.h"

#include "io/filesystem/path.h"
#include "io/text.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 32, LONGEST_NUMBER = 96 };

/* A number under 10 to the minus this keeps its exponent. */
enum { MOST_LEADING_ZEROS = 12 };

/* What a character of the file is. */
typedef enum role {
    ROLE_OTHER,       /* it is copied */
    ROLE_COORDINATES, /* it is among them, so any number that it is in is one */
    ROLE_BLANK        /* it is among them, and means nothing */
} role;

/* Where in the file's syntax the last character was. */
typedef struct scanner {
    char word[LONGEST_WORD]; /* the last string or tag, or its start */
    size_t length;
    bool in_quotes, is_escaped, in_tag, in_coordinates;
    int depth, properties_depth, coordinates_depth; /* of JSON; the last two are 0 outside */
    int cell, geometry_cells;                       /* of a line */
    char separator;
    const char *prefix; /* of the XML elements that hold coordinates */
} scanner;

typedef role (*scan_fn)(scanner *s, int c);

/* ---- The formats ---- */

static void word_start(scanner *s)
{
    s->word[s->length = 0] = '\0';
}

static void word_add(scanner *s, int c)
{
    if (s->length + 1 < LONGEST_WORD) {
        s->word[s->length++] = (char)c;
        s->word[s->length] = '\0';
    }
}

static bool word_is(const scanner *s, const char *text)
{
    return strcmp(s->word, text) == 0;
}

/* The key of an array or object is the string before it. */
static void json_enter(scanner *s, int bracket)
{
    s->depth++;
    if (!s->properties_depth && word_is(s, "properties"))
        s->properties_depth = s->depth;
    if (!s->properties_depth && !s->coordinates_depth && bracket == '[' &&
        (word_is(s, "coordinates") || word_is(s, "bbox")))
        s->coordinates_depth = s->depth;
    word_start(s);
}

static void json_leave(scanner *s)
{
    s->properties_depth = s->properties_depth == s->depth ? 0 : s->properties_depth;
    s->coordinates_depth = s->coordinates_depth == s->depth ? 0 : s->coordinates_depth;
    s->depth--;
}

static role scan_json(scanner *s, int c)
{
    if (s->in_quotes) {
        s->in_quotes = c != '"' || s->is_escaped;
        s->is_escaped = c == '\\' && !s->is_escaped;
        if (s->in_quotes)
            word_add(s, c);
        return ROLE_OTHER;
    }
    s->in_quotes = c == '"';
    if (c == '"' || c == ',')
        word_start(s);
    else if (c == '[' || c == '{')
        json_enter(s, c);
    else if (c == ']' || c == '}')
        json_leave(s);
    return !s->coordinates_depth ? ROLE_OTHER : c == ' ' ? ROLE_BLANK : ROLE_COORDINATES;
}

/* The geometries are the first cells of each line but the first. */
static role scan_csv(scanner *s, int c)
{
    s->in_quotes ^= c == '"';
    if (!s->in_quotes && c == '\n') {
        s->in_coordinates = true;
        s->cell = 0;
    }
    s->cell += !s->in_quotes && c == s->separator;
    return s->in_coordinates && s->cell < s->geometry_cells ? ROLE_COORDINATES : ROLE_OTHER;
}

static bool tag_holds_coordinates(const scanner *s)
{
    static const char *const names[] = {"coordinates", "posList",     "pos",
                                        "lowerCorner", "upperCorner", "ele"};
    size_t start = strlen(s->prefix), length = strcspn(s->word, " ");
    for (size_t i = 0; STARTS_WITH(s->word, s->prefix) && i < sizeof names / sizeof *names; i++) {
        if (start + strlen(names[i]) == length && STARTS_WITH(s->word + start, names[i]))
            return true;
    }
    return false;
}

/* The drivers escape every bracket in text. GPX has its coordinates within the tags of points. */
static role scan_xml(scanner *s, int c)
{
    if (c == '<') {
        word_start(s);
        s->in_tag = true;
        s->in_coordinates = false;
    } else if (s->in_tag && c == '>') {
        s->in_tag = false;
        s->in_coordinates = tag_holds_coordinates(s);
    } else if (s->in_tag) {
        word_add(s, c);
        s->in_coordinates |= c == ' ' && (word_is(s, "wpt ") || word_is(s, "rtept ") ||
                                          word_is(s, "trkpt ") || word_is(s, "bounds "));
    }
    return s->in_coordinates ? ROLE_COORDINATES : ROLE_OTHER;
}

/* Attributes are in comments. */
static role scan_gmt(scanner *s, int c)
{
    s->in_quotes = c != '\n' && (s->in_quotes || c == '#' || c == '>');
    return s->in_quotes ? ROLE_OTHER : ROLE_COORDINATES;
}

static const struct {
    const char *driver;
    scan_fn scan;
    const char *prefix;
} syntaxes[] = {{"GeoJSON", scan_json, ""}, {"GeoJSONSeq", scan_json, ""}, {"CSV", scan_csv, ""},
                {"GML", scan_xml, "gml:"},  {"JML", scan_xml, "gml:"},     {"KML", scan_xml, ""},
                {"GPX", scan_xml, ""},      {"OGR_GMT", scan_gmt, ""}};

/* ---- Numbers ---- */

/* The same without an exponent, unless that would take many zeros. */
static short_text number_text(double value)
{
    short_text text = text_of_number(value);
    const char *exponent = strstr(text.at, "e-"), *point = strchr(text.at, '.');
    long zeros = exponent ? strtol(exponent + 2, NULL, 10) : 0;
    if (exponent && zeros <= MOST_LEADING_ZEROS)
        CPLsnprintf(text.at, sizeof text.at,
                    CPLSPrintf("%%.%ldf", zeros + (point ? exponent - point - 1 : 0)), value);
    return text;
}

/* Cuts the last zeros off a decimal, and its point if nothing follows that. */
static void zeros_trim(char *text)
{
    char *end = strchr(text, '.');
    for (char *c = end + 1; *c; c++)
        end = *c == '0' ? end : c + 1;
    *end = '\0';
}

/* Rounds a decimal to so many significant digits, which is far quicker than printing it anew. False
 * if that would take a tie, or change more than its decimals. */
static bool decimal_round(const char *text, size_t digits, char rounded[LONGEST_NUMBER])
{
    size_t first = strspn(text, "-0."), point = strcspn(text, ".");
    size_t cut = first + digits + (point > first);
    CPLStrlcpy(rounded, text, LONGEST_NUMBER);
    if (cut >= strlen(text) && point < strlen(text))
        return true;
    if (point == strlen(text) || cut <= point + 1 || strcmp(text + cut, "5") == 0)
        return false;
    if (text[cut] >= '5') {
        while (rounded[cut - 1] == '9' && cut > point + 2)
            cut--;
        if (rounded[cut - 1]++ == '9')
            return false;
    }
    rounded[cut] = '\0';
    zeros_trim(rounded);
    return true;
}

/* Writes a run of characters that may be a number. Decimals that are few enough differ as doubles,
 * so they only lose their last zeros. */
static void number_put(char *text, size_t length, FILE *file)
{
    text[length] = '\0';
    bool is_decimal = strchr(text, '.') && !strpbrk(text, "eE");
    if (is_decimal)
        zeros_trim(text);
    char *end = NULL, rounded[LONGEST_NUMBER];
    bool is_long = is_decimal && strlen(text) > strspn(text, "-0.") + DBL_DIG;
    double value = is_long ? CPLStrtod(text, &end) : 0;
    if (!is_long || *end) {
        fputs(text, file);
        return;
    }
    for (size_t digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && decimal_round(text, digits, rounded);
         digits++) {
        if (digits == DBL_DECIMAL_DIG || CPLAtof(rounded) == value) {
            fputs(rounded, file);
            return;
        }
    }
    fputs(number_text(value).at, file);
}

static bool is_in_number(int c, size_t length)
{
    return isdigit(c) || c == '-' || c == '.' || (length > 0 && (c == 'e' || c == 'E' || c == '+'));
}

static void stream_shorten(FILE *from, FILE *to, scan_fn scan, scanner s)
{
    char number[LONGEST_NUMBER];
    size_t length = 0;
    for (int c; (c = getc_unlocked(from)) != EOF;) {
        role r = scan(&s, c);
        if (r == ROLE_COORDINATES && is_in_number(c, length) && length + 1 < LONGEST_NUMBER) {
            number[length++] = (char)c;
            continue;
        }
        if (length > 0)
            number_put(number, length, to);
        length = 0;
        if (r != ROLE_BLANK)
            putc_unlocked(c, to);
    }
    if (length > 0)
        number_put(number, length, to);
}

/* ---- Files ---- */

/* Returns false with errno set. */
static bool file_shorten(const destination *d, const char *path, scan_fn scan, scanner s)
{
    char *draft = path_join(d->staging.root, "digits");
    FILE *from = fopen(path, "rb"), *to = from ? fopen(draft, "wb") : NULL;
    if (to)
        stream_shorten(from, to, scan, s);
    bool ok = to && !ferror(from) && !ferror(to);
    ok = (!to || fclose(to) == 0) && ok && rename(draft, path) == 0;
    if (from)
        fclose(from);
    CPLFree(draft);
    return ok;
}

static char csv_separator(CSLConstList options)
{
    const char *name = CSLFetchNameValueDef(options, "SEPARATOR", "COMMA");
    return EQUAL(name, "SEMICOLON") ? ';'
           : EQUAL(name, "TAB")     ? '\t'
           : EQUAL(name, "SPACE")   ? ' '
           : EQUAL(name, "PIPE")    ? '|'
                                    : ',';
}

/* How many cells of every line are sure to be geometries. A file that is appended to may have them
 * anywhere. */
static int csv_geometry_cells(const destination *d, const source *s)
{
    const char *form = CSLFetchNameValueDef(d->options->layer_options, "GEOMETRY", "AS_WKT");
    if (!EQUAL(form, "AS_WKT") || d->copied_path ||
        CSLFindString(d->options->geometry_types, "NONE") >= 0)
        return 0;
    int cells = s->layer_count > 0 ? s->layers->column_count : 0;
    for (int i = 1; i < s->layer_count; i++)
        cells = s->layers[i].column_count < cells ? s->layers[i].column_count : cells;
    return cells;
}

/* CSV may be a folder with a file for each layer. */
static bool dataset_shorten(const destination *d, scan_fn scan, scanner s)
{
    if (!path_is_folder(d->staged))
        return !path_exists(d->staged) || file_shorten(d, d->staged, scan, s);
    char **names = path_list(d->staged);
    bool ok = true;
    for (char **name = names; ok && name && *name; name++) {
        char *path = path_join(d->staged, *name);
        ok = !format_has_extension(&d->format, path) || file_shorten(d, path, scan, s);
        CPLFree(path);
    }
    CSLDestroy(names);
    return ok;
}

bool digits_shorten(const destination *d, const source *s, messages *m)
{
    for (size_t i = 0; i < sizeof syntaxes / sizeof *syntaxes; i++) {
        scanner start = {.prefix = syntaxes[i].prefix,
                         .separator = csv_separator(d->options->layer_options),
                         .geometry_cells = csv_geometry_cells(d, s)};
        if (EQUAL(d->format.name, syntaxes[i].driver))
            return dataset_shorten(d, syntaxes[i].scan, start) ||
                   messages_fail_errno(m, "cannot write %s", d->label);
    }
    return true;
}
