/* The hidden dataset in which an output in local files is written. */
#ifndef IO_OUTPUT_STAGED_H
#define IO_OUTPUT_STAGED_H

#include "io/output/destination.h"

/* Makes the staging folder, and names the dataset in it. */
bool staged_reserve(destination *d, messages *m);

/* Creates the staged dataset, or opens a staged copy of the old one. */
bool staged_open(destination *d, const source *s, messages *m);

#endif
