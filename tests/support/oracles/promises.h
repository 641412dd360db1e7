/* Smooths a layer and runs the oracles. A failing layer is shrunk before it is printed. */
#ifndef TSM_TESTS_PROMISES_H
#define TSM_TESTS_PROMISES_H

#include "oracle.h"

typedef struct {
    const oracle *broken; /* NULL if every promise held */
    char complaint[sizeof((trial *)0)->complaint];
    bool faithful; /* false if the oracles that need a faithful reference were skipped */
    bool never_ended;
    double unsmoothed_share;
} check_result;

/* A failure fails the running case, and prints the layer as a line of a fixture file. */
check_result check_promises(const char *name, const layer *input, settings options);

#endif
