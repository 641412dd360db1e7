/* What the readers of straight and of curved WKB share. */
#ifndef TSM_LAYER_READER_H
#define TSM_LAYER_READER_H

#include "layer/layer.h"

typedef struct {
    const unsigned char *at, *end;
    bool little_endian;
    tsm_layer *layer;
    tsm_error *error;
} tsm_reader;

/* Takes a geometry's byte order, type and dimensions, and the count of its members or rings. */
tsm_status tsm_reader_take_header(tsm_reader *r, tsm_part *part);

tsm_status tsm_reader_take_count(tsm_reader *r, uint32_t *count);

/* Checks that `count` vertices follow, and makes room for `room` more in the layer. */
tsm_status tsm_reader_expect(tsm_reader *r, unsigned dimensions, uint32_t count, size_t room);

/* Takes one of the vertices that were expected. */
tsm_status tsm_reader_take_vertex(tsm_reader *r, unsigned dimensions, tsm_point *point, tsm_zm *zm);

/* Makes a path of the layer's vertices from `first` on. There must be room for one more. */
tsm_status tsm_reader_end_path(tsm_reader *r, size_t first, bool is_ring);

/* Reads the body of a CircularString or CompoundCurve as one path. */
tsm_status tsm_reader_take_curve(tsm_reader *r, tsm_part curve, bool is_ring);

/* Reads one ring of a CurvePolygon, header and all. */
tsm_status tsm_reader_take_curved_ring(tsm_reader *r, tsm_part polygon);

#endif
