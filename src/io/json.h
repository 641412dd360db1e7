/* A writer of indented JSON. GDAL's own has no C interface. */
#ifndef IO_JSON_H
#define IO_JSON_H

#include <stdbool.h>
#include <stdio.h>

typedef struct json {
    FILE *file;
    int depth;
    int flat_from;  /* if not 0, objects and arrays this deep take one line; 1 is the outermost */
    bool has_items; /* whether the innermost object or array has any yet */
} json;

/* `key` is NULL for the outermost value and inside an array. `bracket` is one of { [ ] }. */
void json_open(json *j, const char *key, char bracket);
void json_close(json *j, char bracket);

/* Text is read as text_next() does. NULL is written as null. */
void json_string(json *j, const char *key, const char *text);

/* Whole numbers are written as integers, others so that they read back the same, NaN as null. */
void json_number(json *j, const char *key, double value);
void json_numbers(json *j, const char *key, const double *values, int count);
void json_integer(json *j, const char *key, long long value);
void json_boolean(json *j, const char *key, bool value);

#endif
