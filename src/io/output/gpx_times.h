/* The times of the points of GPX routes and tracks. GDAL writes none, so they are noted as the
 * lines go by, and added to the finished file. */
#ifndef IO_OUTPUT_GPX_TIMES_H
#define IO_OUTPUT_GPX_TIMES_H

#include "base/array.h"
#include "io/messages.h"

#include <ogr_api.h>

/* For each point in the file's order, seconds from 1970 in UTC, or NaN. */
typedef TSM_ARRAY(double) gpx_times;

/* Notes the points of a geometry that is about to be written. Returns false if memory is short. */
bool gpx_times_note(gpx_times *times, OGRGeometryH geometry, bool m_is_time);

/* Adds the times, if there are any, to the file at `path`. */
bool gpx_times_insert(const gpx_times *times, const char *path, messages *m);

#endif
