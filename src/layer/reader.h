/* A cursor over WKB, which takes its headers, counts and vertices and appends paths to a layer. */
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

/* Takes a count of vertices, rings or members. */
tsm_status tsm_reader_take_count(tsm_reader *r, uint32_t *count);

/* Checks that `count` vertices follow, and makes room for `room` more in the layer. */
tsm_status tsm_reader_expect(tsm_reader *r, unsigned dimensions, uint32_t count, size_t room);

/* Takes one of the vertices that were expected. */
tsm_status tsm_reader_take_vertex(tsm_reader *r, unsigned dimensions, tsm_point *point, tsm_zm *zm);

/* Makes a path of the layer's vertices from `first` on. There must be room for one more. */
tsm_status tsm_reader_end_path(tsm_reader *r, size_t first, bool is_ring);

/* Reads `count` vertices as one path of the part. */
tsm_status tsm_reader_take_path(tsm_reader *r, tsm_part part, uint32_t count);

/* Reads the body of a Point as a path of one vertex, or of none if it is empty. */
tsm_status tsm_reader_take_point(tsm_reader *r, tsm_part part);

#endif
