/* Features again: each path from the lines of its edges, with its direction, Z and M. */
#ifndef TSM_ASSEMBLE_H
#define TSM_ASSEMBLE_H

#include "graph/graph.h"

/* What is written for an edge. With no points, the edge is written as it came. */
typedef struct {
    tsm_point *points;
    double *positions; /* on the edge, one for each point */
    uint32_t count;
} tsm_line;

/* Zero it before the first use; it keeps its buffers from one feature to the next. */
typedef struct {
    const tsm_layer *layer;
    const tsm_graph *graph;
    const tsm_line *lines; /* one for each edge */
    tsm_wkb_writer wkb;
    tsm_points joined;
    tsm_numbers positions; /* of the joined points, on the path */
    tsm_vertices path;
} tsm_assembler;

/* Writes the feature into the assembler's `wkb`, which says if memory ran short. */
void tsm_assemble_feature(tsm_assembler *assembler, size_t feature);

/* The vertices of all features together. */
size_t tsm_assemble_count(const tsm_assembler *assembler);

void tsm_assembler_free(tsm_assembler *assembler);

#endif
