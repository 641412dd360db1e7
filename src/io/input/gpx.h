/* GPX routes and tracks. GDAL shows each twice: as a line without heights or times, and as a layer
 * of its points. Here the line is given the heights as Z and the times as M, which are smoothed
 * with it. */
#ifndef IO_INPUT_GPX_H
#define IO_INPUT_GPX_H

#include "io/input/layer.h"

typedef struct gpx_point {
    GIntBig line;           /* the FID of its route or track */
    double height, seconds; /* NaN if it has none; the seconds are from 1970 in UTC */
} gpx_point;

typedef TSM_ARRAY(gpx_point) gpx_points;

/* Whether this is a layer of a GPX file that is taken only by name: the points of its lines, or one
 * that is empty. */
bool gpx_is_left_out(GDALDatasetH dataset, OGRLayerH handle);

/* Reads the points of a layer of GPX routes or tracks, and none for any other. Warns of their other
 * fields. The caller frees `points->at`. */
bool gpx_read_points(gpx_points *points, const layer *l, messages *m);

/* Gives the line of a feature the heights and times of its points. Returns whether it has times. */
bool gpx_complete_line(const gpx_points *points, OGRFeatureH feature);

#endif
