/* Why a run can use little of its tolerance, and what would help. */
#ifndef TSM_HINTS_H
#define TSM_HINTS_H

#include "graph/graph.h"
#include "graph/grid.h"
#include "pipeline/options.h"

typedef struct {
    const char *name, *option; /* toposmooth.h lists them; the option may be NULL */
    const char *text;
    bool is_warning;
} tsm_hint;

typedef struct {
    const tsm_hint *at[5]; /* no run has more */
    size_t count;
} tsm_hints;

/* Finds the hints for the graph of the input. `grid` is what from_raster has found. */
tsm_status tsm_hints_find(tsm_hints *hints, const tsm_graph *graph, const tsm_layer *layer,
                          const tsm_grid *grid, const tsm_options *options, tsm_progress *progress);

/* Adds the warning that snapping has taken the deviation past the tolerance. */
void tsm_hints_add_snapped_far(tsm_hints *hints);

/* Adds the warning that the grid of the option precision is too coarse in places. */
void tsm_hints_add_too_coarse(tsm_hints *hints);

/* Adds the hint that max_vertices is met without any smoothing to speak of. */
void tsm_hints_add_any_tolerance(tsm_hints *hints);

#endif
