/* Curves in WKB into paths, some of whose segments are marked as arcs. */
#ifndef TSM_LAYER_READ_CURVE_H
#define TSM_LAYER_READ_CURVE_H

#include "layer/reader.h"

/* Reads the body of a CircularString or CompoundCurve as one path. */
tsm_status tsm_reader_take_curve(tsm_reader *r, tsm_part curve, bool is_ring);

/* Reads one ring of a CurvePolygon, header and all. */
tsm_status tsm_reader_take_curved_ring(tsm_reader *r, tsm_part polygon);

#endif
