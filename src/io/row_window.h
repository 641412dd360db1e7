/* A layer in memory that shows GDAL one row at a time.
 *
 * GDAL copies and filters whole layers, and its C interface has no way to define a new kind. A
 * layer whose one feature is exchanged between reads gives it rows of ours, in our order and with
 * their own FIDs, and never holds them all. */
#ifndef IO_ROW_WINDOW_H
#define IO_ROW_WINDOW_H

#include "io/messages.h"

#include <gdal.h>

typedef struct row_window {
    GDALDatasetH dataset;
    OGRLayerH layer;
    OGRFeatureH feature; /* to be filled in and then shown */
    GIntBig shown_fid;
} row_window;

/* Makes the layer, for the caller to add fields and geometry columns to. Call row_window_close()
 * whatever the outcome. */
bool row_window_open(row_window *w, const char *name, messages *m);

/* Makes `feature`, once the layer has all its fields. */
bool row_window_start(row_window *w, messages *m);

/* Makes a copy of `feature` the layer's only one, and the next to be read. A negative FID is shown
 * as 0. */
bool row_window_show(row_window *w, GIntBig fid);

/* Whether reading the layer now would give the row: it passes the filter, and has not been read. */
bool row_window_is_readable(const row_window *w);

/* Frees the window, which may be all zeros. */
void row_window_close(row_window *w);

#endif
