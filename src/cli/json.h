/* A writer of indented JSON. GDAL's own has no C interface. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <stdbool.h>
#include <stdio.h>

typedef struct json {
    FILE *file;
    int depth;
    bool has_items; /* whether the innermost object or array has any yet */
} json;

/* `key` is NULL for the outermost value and inside an array. `bracket` is one of { [ ] }. */
void json_open(json *j, const char *key, char bracket);
void json_close(json *j, char bracket);

/* Text that is not UTF-8 loses its other bytes. NULL is written as null. */
void json_string(json *j, const char *key, const char *text);

/* Whole numbers are written as integers, others so that they read back the same, NaN as null. */
void json_number(json *j, const char *key, double value);
void json_numbers(json *j, const char *key, const double *values, int count);
void json_integer(json *j, const char *key, long long value);
void json_boolean(json *j, const char *key, bool value);

#endif
