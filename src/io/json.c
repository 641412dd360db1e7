#include "io/json.h"

#include "io/text.h"

#include <math.h>

/* U+FFFE and U+FFFF are escaped so that the text can go into XML too. */
static void string_write(const json *j, const char *text)
{
    FILE *file = j->file;
    putc('"', file);
    for (unsigned c; (c = text_next(&text));) {
        if (c == '"' || c == '\\')
            fprintf(file, "\\%c", (int)c);
        else if (c < ' ' || c == 0xFFFE || c == 0xFFFF || (c == '<' && j->is_in_html))
            fprintf(file, "\\u%04x", c);
        else
            fputs(text_of_character(c).at, file);
    }
    putc('"', file);
}

static void number_write(FILE *file, double value)
{
    fputs(isfinite(value) ? text_of_number(value).at : "null", file);
}

static bool json_is_flat(const json *j, int depth)
{
    return j->flat_from > 0 && depth >= j->flat_from;
}

static void json_break_line(const json *j)
{
    fprintf(j->file, "\n%*s", 2 * j->depth, "");
}

static void json_start_item(json *j, const char *key)
{
    if (j->has_items)
        putc(',', j->file);
    if (j->depth > 0 && !json_is_flat(j, j->depth))
        json_break_line(j);
    else if (j->has_items && !j->is_tight)
        putc(' ', j->file);
    if (key) {
        string_write(j, key);
        fputs(j->is_tight ? ":" : ": ", j->file);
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
    bool is_flat = json_is_flat(j, j->depth--);
    if (j->has_items && !is_flat)
        json_break_line(j);
    putc(bracket, j->file);
    j->has_items = true;
    if (j->depth == 0 && !is_flat)
        putc('\n', j->file);
}

void json_string(json *j, const char *key, const char *text)
{
    json_start_item(j, key);
    if (text)
        string_write(j, text);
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
        fputs(i == 0 ? "" : j->is_tight ? "," : ", ", j->file);
        number_write(j->file, values[i]);
    }
    putc(']', j->file);
}

void json_integer(json *j, const char *key, long long value)
{
    json_start_item(j, key);
    fprintf(j->file, "%lld", value);
}

void json_verbatim(json *j, const char *key, const char *text)
{
    json_start_item(j, key);
    fputs(text, j->file);
}

void json_boolean(json *j, const char *key, bool value)
{
    json_verbatim(j, key, value ? "true" : "false");
}
