/* The digits of coordinates in text formats. GDAL prints a fixed number of them, so a finished file
 * is rewritten with the fewest that read back as the same doubles. */
#ifndef IO_OUTPUT_DIGITS_H
#define IO_OUTPUT_DIGITS_H

#include "io/output/destination.h"

/* Rewrites the closed, staged files of a text format. Attributes stay as they are. */
bool digits_shorten(const destination *d, const source *s, messages *m);

#endif
