/* A row's splines and report as values of the type json, as docs/postgis.md describes them. */
#ifndef SQL_JSON_H
#define SQL_JSON_H

#include "smoothing.h"

/* An array of the row's splines; NULL for a NULL row. The job must have kept its splines. */
NullableDatum json_of_splines(smoothing *s, size_t row);

/* An object with the partition's figures and the row's stretches. */
NullableDatum json_of_report(smoothing *s, size_t row);

#endif
