/* Formats that do not store doubles as they are. Where one rounds to a grid, the job is given that
 * grid as its precision. What is written is then certified, and the driver has nothing to round. */
#ifndef IO_OUTPUT_ROUNDING_H
#define IO_OUTPUT_ROUNDING_H

#include "io/output/destination.h"
#include "toposmooth.h"

/* Gives the job the format's grid, if there is one. Call it once the source has been read, and
 * unless the user has chosen a precision. */
bool rounding_impose(const destination *d, const source *s, tsm_job *job, messages *m);

/* Fails if the format would round the coordinates off the destination's `grid`. Without one, warns
 * if it may change them by more than their last digits. */
bool rounding_check(const destination *d, const source *s, messages *m);

/* Warns that even the last digits may matter. Call it after a run that left stretches unsmoothed:
 * only those can be so near to other linework. */
void rounding_warn_of_hairlines(const destination *d, const source *s, messages *m);

/* Adds the layer creation options that choose the format's grid, unless the user has. */
char **rounding_add_options(char **options, const destination *d, const source *s);

#endif
