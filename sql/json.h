/* A row's splines and report as values of the type json, as docs/postgis.md describes them. */
#ifndef SQL_JSON_H
#define SQL_JSON_H

#include "smoothing.h"

NullableDatum json_of_splines(smoothing *s, size_t row);
NullableDatum json_of_report(smoothing *s, size_t row);

#endif
