/* What a packed file holds: nodes, edges that are chains of arcs between them, and features whose
 * paths are lists of edges. The packer builds it and the reader gets the same back. */
#ifndef TSM_PACK_MODEL_H
#define TSM_PACK_MODEL_H

#include "layer/layer.h"
#include "pack/vertex.h"

/* At level k, the tolerance and the grid's step are those of the file over 2^k. */
enum { TSM_PCA_MOST_LEVEL = 30 };

/* With grid numbers below this, rounding a grid point gives its number back. */
#define TSM_PCA_GRID_RANGE 0x1p50

/* Between these, no square of a length overflows or underflows at any level. */
#define TSM_PCA_LEAST_TOLERANCE 1e-30
#define TSM_PCA_MOST_TOLERANCE 1e30

/* The range of the step, as a share of the tolerance, that a file may have. */
#define TSM_PCA_LEAST_STEP 0x1p-8
#define TSM_PCA_MOST_STEP 2

typedef struct {
    double tolerance;
    double m_tolerance; /* 0: measures are never rounded */
    double step;
} tsm_pca_grid;

/* How finely a node or an edge is stored. */
typedef struct {
    uint8_t level;
    uint8_t axes; /* those on the grid */
} tsm_pca_precision;

/* An end of edges. Its axes that are not on the grid are exact. */
typedef struct {
    tsm_vertex at;
    tsm_pca_precision precision;
} tsm_pca_node;

/* A circular arc or straight segment. It starts where the one before it ends. */
typedef struct {
    tsm_vertex end;
    int64_t bulge[2]; /* from the middle of the chord to that of the arc: steps across and up */
} tsm_pca_arc;

typedef TSM_ARRAY(tsm_pca_arc) tsm_pca_arcs;

/* An axis that is off the grid is constant along the edge. An edge with no axis on the grid is
 * exact: its arcs are the input's segments. */
typedef struct {
    uint32_t nodes[2];
    uint32_t first_arc, arc_count;
    tsm_pca_precision precision;
} tsm_pca_edge;

/* An edge as part of a path. */
typedef struct {
    uint32_t edge;
    bool reversed;
} tsm_pca_use;

/* A run of the model's uses or, for a path that never moves, of its spots. */
typedef struct {
    uint32_t first, count;
    bool is_spot;
} tsm_pca_path;

/* Edges are numbered as the uses first name them, and nodes as the edges do. */
typedef struct {
    tsm_pca_grid grid;
    unsigned axes; /* those that any feature has */
    TSM_ARRAY(tsm_pca_node) nodes;
    TSM_ARRAY(tsm_pca_edge) edges;
    tsm_pca_arcs arcs;
    TSM_ARRAY(tsm_feature) features;
    TSM_ARRAY(tsm_part) parts;
    TSM_ARRAY(tsm_pca_path) paths;
    TSM_ARRAY(tsm_pca_use) uses;
    tsm_vertex_list spots;
} tsm_pca_model;

/* Frees the model and leaves it empty. */
void tsm_pca_model_free(tsm_pca_model *model);

/* The grid at a level: its tolerances and step over 2^level. */
tsm_pca_grid tsm_pca_grid_at(tsm_pca_grid grid, unsigned level);

/* The grid's step along an axis. That of M is in proportion to its own tolerance. */
double tsm_pca_grid_step(tsm_pca_grid grid, int axis);

/* The number of the nearest grid line, or 0 for a value beyond the grid's range. */
int64_t tsm_pca_grid_number(double value, double step);

/* The vertex with the precision's axes rounded to the precision's grid. */
tsm_vertex tsm_pca_grid_round(tsm_pca_grid grid, tsm_pca_precision precision, tsm_vertex vertex);

/* Where the edge's arc number `arc` starts. */
static inline tsm_vertex tsm_pca_arc_start(const tsm_pca_model *model, const tsm_pca_edge *edge,
                                           size_t arc)
{
    return arc ? model->arcs.at[edge->first_arc + arc - 1].end : model->nodes.at[edge->nodes[0]].at;
}

#endif
