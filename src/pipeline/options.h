/* The one table of options, and its parser. Every front end goes through them. */
#ifndef TSM_OPTIONS_H
#define TSM_OPTIONS_H

#include "base/option.h"

#include <stdbool.h>

typedef struct {
    double tolerance;                    /* 0: derive it from the layer */
    double left, right, outside, inside; /* NaN: the tolerance */
    double clearance;
    double max_angle;   /* degrees */
    unsigned threads;   /* 0: one for each processor */
    unsigned method;    /* a row of the method table */
    unsigned form;      /* a row of the form table */
    bool keeps_splines; /* set through the API alone */
    bool keeps_zones;   /* likewise */
} tsm_options;

tsm_options tsm_options_default(void);

/* Both leave the options as they were on failure. */
tsm_status tsm_options_set(tsm_options *options, const char *name, const char *value,
                           tsm_error *error);
tsm_status tsm_options_parse(tsm_options *options, const char *text, tsm_error *error);

#endif
