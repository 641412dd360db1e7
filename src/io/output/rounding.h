/* Formats that do not store doubles as they are. */
#ifndef IO_OUTPUT_ROUNDING_H
#define IO_OUTPUT_ROUNDING_H

#include "io/output/destination.h"

/* Warns if the format will change the coordinates by more than their last digits. */
void rounding_warn(const destination *d, const source *s, messages *m);

/* Warns that even the last digits may matter. Call it after a run that left stretches unsmoothed:
 * only those can be so near to other linework. */
void rounding_warn_of_hairlines(const destination *d, messages *m);

/* Adds the layer creation options for the finest grid that holds the source, if the format has a
 * grid and the user has not chosen it. */
char **rounding_add_grid(char **options, const destination *d, const source *s);

/* For a driver that wraps longitudes vertex by vertex: brings the geometry into range as a whole.
 * False if a line of it runs across the antimeridian. */
bool rounding_fit_longitudes(OGRGeometryH geometry);

#endif
