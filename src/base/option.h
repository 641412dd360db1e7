/* A table of options that are set by name, from text, into the fields of a struct. */
#ifndef TSM_OPTION_H
#define TSM_OPTION_H

#include "base/error.h"

/* The field of a NUMBER or a MAP_SCALE is a double, of a LENGTH, a STEP, an AREA or a COUNT a
 * tsm_measure, and of the others an unsigned. */
typedef enum {
    NUMBER,
    WHOLE_NUMBER,
    CHOICE,
    SWITCH,
    LENGTH,
    STEP,
    AREA,
    COUNT,
    MAP_SCALE
} tsm_option_type;

typedef struct {
    double value;
    double unit; /* in metres, for an area the side of its square; 1 for %; 0 for a bare number */
} tsm_measure;

/* The value of a measure that was given as "auto". */
#define TSM_AUTO (-1.0)

/* One row of a table. `field` is the offset of its value in the struct. */
typedef struct {
    const char *name, *value_name;
    tsm_option_type type;
    size_t field;
    double initial, least, most;
    const char *(*choice)(size_t index); /* the words of a CHOICE, until NULL */
    const char *range, *help;
} tsm_option;

#define TSM_OPTION_THREADS(field)                                                                  \
    {                                                                                              \
        "threads", "N", WHOLE_NUMBER, field, 0, 0, 1024, NULL, "a whole number from 0 to 1024",    \
            "Threads to use; the result is the same with any number. Default: 0, one for each "    \
            "processor."                                                                           \
    }

/* Stores a number in the row's field, as the type that the field has. */
void tsm_option_store(void *options, const tsm_option *row, double value);

/* Reads a number for the row, with a unit if it is a length or an area, or a percent sign if it is
 * a count, and checks its range. */
tsm_status tsm_option_read(const tsm_option *row, const char *text, tsm_measure *number,
                           tsm_error *error);

/* Sets the option of that name from text. `name_at` gives the table's names, until NULL. A failure
 * leaves the options as they were. */
tsm_status tsm_option_set(const tsm_option *table, const char *(*name_at)(size_t), void *options,
                          const char *name, const char *value, tsm_error *error);

#endif
