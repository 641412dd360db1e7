#include "pipeline/budget.h"

/* No curve among coordinates in the reader's range has a use for more. */
#define LARGEST_OFFSET 1e30

/* Enough for a straight line to pass through any even stair of cells. */
#define TOLERANCE_IN_CELLS 1.5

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
    return status;
}

/* What is left of a limit after preparing the input. A limit of 0 becomes a band that clears the
 * true arcs, so that any lapse is reported. It is not moved for the rounding of crossings: the side
 * is taken from the line through those points. */
static double remaining_limit(double limit, double stroking, double drift)
{
    if (limit <= 0)
        return limit - stroking - (limit < 0 ? drift : 0);
    return tsm_max(-stroking, (limit - stroking - drift) * (1 - DBL_EPSILON));
}

tsm_limits *tsm_budget_edge_limits(tsm_budget *budget, const tsm_layer *layer,
                                   const tsm_graph *graph, double stroking, double drift)
{
    tsm_limits *edges = tsm_limits_of_edges(layer, graph, budget->lines, budget->rings);
    double largest = 0;
    for (size_t e = 0; edges && e < graph->edge_count; e++) {
        if (graph->edges[e].kind != TSM_EDGE_OBSTACLE)
            largest = tsm_max(largest, tsm_max(edges[e].left, edges[e].right));
        edges[e].left = remaining_limit(edges[e].left, stroking, drift);
        edges[e].right = remaining_limit(edges[e].right, stroking, drift);
    }
    if (largest > 0)
        budget->tolerance = largest;
    return edges;
}
