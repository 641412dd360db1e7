/* The whole linework while it is being moved.
 *
 * Each edge is a row of samples: its vertices, and more on its longer segments. A sample moves or
 * goes, but none is added later. So the segment between two samples that are left always stands for
 * the input between them. Lengths here are in tolerances unless they say otherwise.
 */
#ifndef TSM_SHEET_H
#define TSM_SHEET_H

#include "graph/ends.h"
#include "relax/relax.h"

/* The length over which a line is smoothed, and its greatest share of a ring's length. With more, a
 * small ring would lose its form. */
#define TSM_SCALE 1.4
#define TSM_SCALE_PER_RING 0.07

/* The distance between samples, in that length. */
#define TSM_SPACING 0.8

enum {
    TSM_SAMPLE_FIXED = 1,
    TSM_SAMPLE_STRAIGHT = 2, /* a segment between two of these may only slide along itself */
    TSM_SAMPLE_LOOSE = 4,    /* a segment between two of these is left for its curve to smooth */
    TSM_SAMPLE_ADDED = 8,    /* it is no vertex of the input */
    TSM_SAMPLE_GONE = 16,
    TSM_SAMPLE_WAITS = 32, /* it is fixed for one step of its patch */
    TSM_SAMPLE_DONE = 64,  /* it is on an islet that has its final form */
};

/* An end of an edge, at its junction. */
typedef struct {
    uint32_t partner; /* the end with which it forms one line, or TSM_NO_END */
    bool moves;
    bool is_crowded; /* very many meet there */
} tsm_arm;

typedef struct {
    tsm_point *points;
    uint8_t *flags;
} tsm_samples;

typedef struct {
    const tsm_graph *graph;
    const tsm_relaxing *how;
    tsm_progress *progress;
    tsm_arm *arms;          /* for each end */
    double *scales;         /* for each edge: TSM_SCALE or less, in the unit of the options */
    uint32_t *first_sample; /* for each point of the graph */
    tsm_points inputs;      /* where each sample began */
    tsm_samples samples;    /* where they are */

    /* No sample has gone farther than this, or will in the present pass; in the unit of the
     * options. It only rises. */
    double level;
    double block_side; /* at that level, in coordinates */
} tsm_sheet;

/* The tolerance that an edge is smoothed with, in the unit of the options. Its multiples are finite
 * and above 0. */
static inline double tsm_sheet_tolerance(const tsm_sheet *sheet, size_t edge)
{
    double left = sheet->graph->edges[edge].finest;
    left -= tsm_min(sheet->how->snapped, left / 2);
    left -= tsm_min(sheet->how->rounding, left / 2);
    return tsm_clamp(left, DBL_MIN, TSM_LARGEST_COORDINATE);
}

/* The length that an edge is sampled by, in the unit of the options. */
static inline double tsm_sheet_grain(const tsm_sheet *sheet, size_t edge)
{
    return sheet->graph->edges[edge].kind == TSM_EDGE_RING
               ? tsm_min(sheet->how->ring_grain * sheet->scales[edge],
                         TSM_SCALE * tsm_sheet_tolerance(sheet, edge))
               : sheet->scales[edge];
}

/* The first sample of an edge. */
static inline uint32_t tsm_sheet_first(const tsm_sheet *sheet, size_t edge)
{
    return sheet->first_sample[sheet->graph->starts[edge]];
}

/* How many steps there are from an edge's first sample to its last. */
static inline uint32_t tsm_sheet_steps(const tsm_sheet *sheet, size_t edge)
{
    return sheet->first_sample[sheet->graph->starts[edge + 1] - 1] - tsm_sheet_first(sheet, edge);
}

/* The sample so many steps along an edge. A ring goes on in both directions, and has its first
 * sample in place of its last. */
static inline uint32_t tsm_sheet_sample(const tsm_sheet *sheet, size_t edge, int64_t step)
{
    int64_t steps = tsm_sheet_steps(sheet, edge);
    if (sheet->graph->edges[edge].kind == TSM_EDGE_RING)
        step += step < 0 ? steps : step >= steps ? -steps : 0;
    return tsm_sheet_first(sheet, edge) + (uint32_t)step;
}

/* Fills in the arms. */
tsm_status tsm_sheet_pair_arms(tsm_sheet *sheet, const tsm_layer *layer);

/* Fills in the rest, once there are arms. */
tsm_status tsm_sheet_sample_edges(tsm_sheet *sheet, tsm_error *error);

/* Fills the zeroed graph with the samples that are left, and proves how far they have moved. It
 * takes their memory from the sheet. */
tsm_status tsm_sheet_to_graph(tsm_sheet *sheet, tsm_graph *moved, tsm_error *error);

#endif
