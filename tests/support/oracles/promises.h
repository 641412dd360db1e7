/* Smooths a layer, puts the result before the oracles, and reports a failure in its least form. */
#ifndef TSM_TESTS_PROMISES_H
#define TSM_TESTS_PROMISES_H

#include "oracle.h"

typedef struct {
    const oracle *broken; /* NULL if every promise held */
    char complaint[sizeof((trial *)0)->complaint];
    bool faithful; /* false if the oracles that need a faithful reference had to sit out */
    bool never_ended;
    double unsmoothed_share;
} check_result;

/* A failure fails the running case, and prints the layer as a line of a fixture file. */
check_result check_promises(const char *name, const layer *input, settings options);

#endif
