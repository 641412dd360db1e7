/* A writer of indented JSON. GDAL's own has no C interface. */
#ifndef IO_JSON_H
#define IO_JSON_H

#include <stdbool.h>
#include <stdio.h>

typedef struct json {
    FILE *file;
    int depth;
    int flat_from;   /* if not 0, objects and arrays this deep take one line; 1 is the outermost */
    bool is_tight;   /* with no space after a comma or a colon */
    bool is_in_html; /* so that no string may hold a < as it is */
    bool has_items;  /* whether the innermost object or array has any yet */
} json;

/* Starts an object or an array, with { or [. Here and below, `key` is NULL for the outermost value
 * and inside an array. */
void json_open(json *j, const char *key, char bracket);

/* Ends it, with } or ]. */
void json_close(json *j, char bracket);

/* Writes a string, decoded as by text_next(), or null for NULL. */
void json_string(json *j, const char *key, const char *text);

/* Writes a number so that it reads back the same, or null if it is not finite. */
void json_number(json *j, const char *key, double value);

/* Writes an array of numbers on one line. */
void json_numbers(json *j, const char *key, const double *values, int count);

/* Writes an integer with all its digits. */
void json_integer(json *j, const char *key, long long value);

/* Writes text that is JSON already. */
void json_verbatim(json *j, const char *key, const char *text);

/* Writes true or false. */
void json_boolean(json *j, const char *key, bool value);

#endif
