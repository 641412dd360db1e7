#include "pipeline/budget.h"

#include "graph/build.h"

/* No curve among coordinates in the reader's range has a use for more. */
#define LARGEST_OFFSET 1e30

/* Enough for a straight line to pass through any even stair of cells. */
#define TOLERANCE_IN_CELLS 1.5

/* This share of a limit is always set aside for the rounding of crossings. It is nearly always
 * enough, and so a limit does not change with where, or whether, lines cross. */
#define NODING_SHARE 0x1p-20

/* Gives the tolerance to a side that has no limit of its own, and checks the two limits. */
static tsm_status complete_band(tsm_limits *band, const char *names[2], double tolerance,
                                tsm_error *error)
{
    /* A layer without segments has no tolerance to fill in, and needs none. */
    bool is_unused = tolerance == 0 && (isnan(band->left) || isnan(band->right));
    band->left = isnan(band->left) ? tolerance : band->left;
    band->right = isnan(band->right) ? tolerance : band->right;
    if (tsm_min(band->left, band->right) < -LARGEST_OFFSET)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "%s and %s must be %g or more", names[0], names[1],
                        -LARGEST_OFFSET);
    if (is_unused || band->left + band->right > 0)
        return TSM_OK;
    return TSM_FAIL(error, TSM_ERROR_OPTION,
                    "%s %g and %s %g leave no room: their sum must be above 0", names[0],
                    band->left, names[1], band->right);
}

static double default_tolerance(const tsm_layer *layer, const tsm_globe *globe,
                                const tsm_grid *grid)
{
    return tsm_grid_exists(grid) ? TOLERANCE_IN_CELLS * tsm_max(grid->sizes[0], grid->sizes[1])
                                 : tsm_layer_mean_segment(layer, globe) / 2;
}

tsm_status tsm_budget_init(tsm_budget *budget, const tsm_options *options, const tsm_layer *layer,
                           const tsm_grid *grid, tsm_error *error)
{
    double tolerance = options->tolerance.value > 0
                           ? options->tolerance.value
                           : default_tolerance(layer, &options->globe, grid);
    if (options->from_raster && !tsm_grid_exists(grid) && tolerance != options->tolerance.value)
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "from_raster found no raster cells to take the tolerance from: the lines "
                        "do not run along a grid. Give a tolerance");
    *budget = (tsm_budget){.lines = {options->left.value, options->right.value},
                           .rings = {options->inside.value, options->outside.value},
                           .tolerance = tolerance};
    tsm_status status =
        complete_band(&budget->lines, (const char *[]){"left", "right"}, tolerance, error);
    if (status == TSM_OK)
        status =
            complete_band(&budget->rings, (const char *[]){"inside", "outside"}, tolerance, error);
    budget->finest = tsm_min(budget->lines.left / 2 + budget->lines.right / 2,
                             budget->rings.left / 2 + budget->rings.right / 2);
    budget->widest = tsm_max(tsm_max(budget->lines.left, budget->lines.right),
                             tsm_max(budget->rings.left, budget->rings.right));
    return status;
}

/* Raises the drift of each edge that has a vertex on the chord to the chord's deviation. */
static void spread_deviation(tsm_graph *graph, const tsm_layer_chord *chord, double unit)
{
    tsm_point a = chord->ends[0], b = chord->ends[1];
    double hair = 32 * DBL_EPSILON * tsm_max(tsm_magnitude(a), tsm_magnitude(b));
    tsm_search search;
    tsm_search_start(&search, &graph->index, tsm_box_of(a, b), hair * hair, TSM_NO_LINE);
    tsm_search_along(&search, a, b);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        double *drift = &graph->edges[leaf->line].drift;
        for (uint32_t i = leaf->first; i <= leaf->end; i++)
            if (tsm_segment_distance2(graph->points[i], a, b) <= search.reach2)
                *drift = tsm_max(*drift, chord->deviation * unit);
    }
}

/* Sets each edge's drift to how far it is from the arcs that it stands for. After snapping, the
 * chords are no longer where they were made, and every edge gets the most. */
static bool measure_stroking(tsm_graph *graph, const tsm_layer *layer, tsm_drifts most,
                             tsm_progress *progress)
{
    for (size_t e = 0; e < graph->edge_count; e++)
        graph->edges[e].drift = most.snapping > 0 ? most.stroking : 0;
    for (size_t i = 0; most.snapping == 0 && i < layer->chords.count; i++) {
        spread_deviation(graph, &layer->chords.at[i], most.unit);
        if (tsm_progress_step(progress, i) != TSM_OK)
            return false;
    }
    return true;
}

/* The most that rounding crossings can have moved the edge. They can only be at its ends. */
static double most_noding(const tsm_budget *budget, const tsm_graph *graph, size_t edge,
                          double unit)
{
    const tsm_point *p = tsm_graph_points(graph, edge);
    double size = tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[tsm_graph_segments(graph, edge)]));
    return tsm_min(tsm_max(DBL_EPSILON * size, DBL_MIN) * unit, TSM_MOST_DRIFT * budget->finest);
}

/* What is left of a limit after preparing the edge. Snapping uses up half the tolerance at most;
 * what it moves beyond that is extra. A limit of 0 becomes a band that clears the true arcs, so
 * that any lapse is reported. It is not moved for the rounding of crossings: the side is taken from
 * the line through those points. */
static double remaining_limit(const tsm_budget *budget, double limit, tsm_drifts own)
{
    double spent = own.stroking + tsm_min(own.snapping, budget->finest / 2);
    double rounding =
        tsm_max(own.noding, NODING_SHARE * tsm_min(fabs(limit), budget->finest)) + own.projecting;
    if (limit <= 0)
        return limit - spent - (limit < 0 ? rounding : 0);
    return tsm_max(-spent, (limit - spent - rounding) * (1 - DBL_EPSILON));
}

tsm_limits *tsm_budget_edge_limits(tsm_budget *budget, const tsm_layer *layer, tsm_graph *graph,
                                   tsm_drifts most, tsm_progress *progress)
{
    if (!measure_stroking(graph, layer, most, progress))
        return NULL;
    tsm_limits *limits = tsm_limits_of_edges(layer, graph, budget->lines, budget->rings);
    double largest = 0;
    for (size_t e = 0; limits && e < graph->edge_count; e++) {
        tsm_edge *edge = &graph->edges[e];
        if (tsm_graph_is_written(graph, e))
            largest = tsm_max(largest, tsm_max(limits[e].left, limits[e].right));
        tsm_drifts own = most;
        own.stroking = edge->drift;
        own.noding = most_noding(budget, graph, e, most.unit);
        limits[e].left = remaining_limit(budget, limits[e].left, own);
        limits[e].right = remaining_limit(budget, limits[e].right, own);
        edge->drift += own.snapping + tsm_min(own.noding, most.noding) + own.projecting;
    }
    if (largest > 0)
        budget->tolerance = largest;
    return limits;
}
