/* Putting the features together again: each path from the lines of its edges, with its direction, Z
 * and M. */
#ifndef TSM_ASSEMBLE_H
#define TSM_ASSEMBLE_H

#include "assemble/line.h"
#include "assemble/path_wkb.h"
#include "graph/graph.h"

/* A position on a path. It is held in two parts, so that it is rounded alike wherever the path
 * starts. */
typedef struct {
    uint32_t offset; /* the vertex at which an edge begins */
    double along;    /* from there */
} tsm_path_position;

/* Zero it before the first use; it keeps its buffers from one feature to the next. */
typedef struct {
    const tsm_layer *layer;
    const tsm_graph *graph;
    const tsm_line *lines; /* one for each edge */
    tsm_point *spots;      /* where each path that is one point has been rounded to; or NULL */
    bool has_arcs;         /* write the curved types */
    tsm_wkb_writer wkb;
    tsm_points joined;
    TSM_ARRAY(tsm_path_position) positions;  /* of the joined points, on the path */
    TSM_ARRAY(bool) joined_middles, middles; /* which points are the middles of arcs */
    tsm_vertices path;
} tsm_assembler;

/* Writes the feature into the assembler's `wkb`, which says if memory ran short. */
void tsm_assemble_feature(tsm_assembler *assembler, size_t feature);

/* The path as it is written, in the assembler's buffers. False when memory is short. */
bool tsm_assemble_path(tsm_assembler *assembler, size_t path, tsm_part part, tsm_output_path *out);

/* The same for so many of its uses of edges, from one on. Those of a closed path go round. */
bool tsm_assemble_uses(tsm_assembler *assembler, size_t path, uint32_t first, uint32_t count,
                       unsigned dimensions, tsm_output_path *out);

/* After that: the point that is matched nearest to a vertex. A closed path starts again there. */
size_t tsm_assemble_find_start(const tsm_assembler *assembler, size_t path, uint32_t vertex);

typedef struct {
    size_t vertices; /* where two members of a CompoundCurve meet, once */
    size_t arcs;
} tsm_written;

/* Counts the vertices and arcs that all features together are written with. */
tsm_written tsm_assemble_count(const tsm_assembler *assembler);

/* Frees the buffers and the spots. */
void tsm_assembler_free(tsm_assembler *assembler);

#endif
