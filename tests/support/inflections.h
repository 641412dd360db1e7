/* Inflections counted apart from the library: by sampling, in long double. */
#ifndef TSM_TESTS_INFLECTIONS_H
#define TSM_TESTS_INFLECTIONS_H

#include "geom/point.h"
#include "toposmooth.h"

/* How often a polyline changes from turning one way to the other; all round, if it is closed. */
int line_inflections(const tsm_point *points, size_t count);

/* Of all the cubic splines of a job that has kept them. */
int job_inflections(tsm_job *job);

#endif
