#include "pipeline/budget.h"

#include "graph/build.h"

/* No curve among coordinates in the reader's range has a use for more. */
#define LARGEST_OFFSET 1e30

/* Enough for a straight line to pass through any even stair of cells. */
#define TOLERANCE_IN_CELLS 1.5

/* This share of a limit is always set aside for the rounding of crossings. It is nearly always
 * enough, and so a limit does not change with where, or whether, lines cross. */
#define NODING_SHARE 0x1p-20

/* Checks the two limits of a band, of which one that is NaN is the tolerance. */
static tsm_status check_band(tsm_limits given, const char *names[2], double tolerance,
                             tsm_error *error)
{
    /* A layer without segments has no tolerance to fill in, and needs none. */
    bool is_unused = tolerance == 0 && (isnan(given.left) || isnan(given.right));
    tsm_limits band = tsm_limits_complete(given, tolerance);
    if (tsm_min(band.left, band.right) < -LARGEST_OFFSET)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "%s and %s must be %g or more", names[0], names[1],
                        -LARGEST_OFFSET);
    if (is_unused || band.left + band.right > 0)
        return TSM_OK;
    return TSM_FAIL(error, TSM_ERROR_OPTION,
                    "%s %g and %s %g leave no room: their sum must be above 0", names[0], band.left,
                    names[1], band.right);
}

static tsm_status check_bands(const tsm_budget *budget, double tolerance, tsm_error *error)
{
    tsm_status status =
        check_band(budget->lines, (const char *[]){"left", "right"}, tolerance, error);
    return status == TSM_OK
               ? check_band(budget->rings, (const char *[]){"inside", "outside"}, tolerance, error)
               : status;
}

/* Half the narrower band at a tolerance. Only what is locked can have no band, and it then goes by
 * the tolerance. */
static double finest_at(const tsm_budget *budget, double tolerance)
{
    tsm_limits lines = tsm_limits_complete(budget->lines, tolerance),
               rings = tsm_limits_complete(budget->rings, tolerance);
    double finest = tsm_min(lines.left / 2 + lines.right / 2, rings.left / 2 + rings.right / 2);
    return finest > 0 ? finest : tolerance;
}

/* The largest limit at a tolerance. */
static double widest_at(const tsm_budget *budget, double tolerance)
{
    tsm_limits lines = tsm_limits_complete(budget->lines, tolerance),
               rings = tsm_limits_complete(budget->rings, tolerance);
    return tsm_max(tsm_max(lines.left, lines.right), tsm_max(rings.left, rings.right));
}

static double default_tolerance(const tsm_layer *layer, const tsm_globe *globe,
                                const tsm_grid *grid)
{
    return tsm_grid_exists(grid) ? TOLERANCE_IN_CELLS * tsm_max(grid->sizes[0], grid->sizes[1])
                                 : tsm_layer_mean_segment(layer, globe) / 2;
}

bool tsm_budget_needs_layer_tolerance(const tsm_options *options, const tsm_layer *layer)
{
    for (size_t i = 0; options->has_own_tolerances && i < layer->features.count; i++) {
        const tsm_feature *feature = &layer->features.at[i];
        if (isnan(feature->own_tolerance.value) && !feature->is_locked &&
            tsm_layer_paths_of(layer, i) > 0)
            return true;
    }
    return !options->has_own_tolerances;
}

static tsm_status check_layer_tolerance(const tsm_budget *budget, const tsm_options *options,
                                        const tsm_grid *grid, tsm_error *error)
{
    if (options->from_raster && !tsm_grid_exists(grid) &&
        budget->tolerance != options->tolerance.value)
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "from_raster found no raster cells to take the tolerance from: the lines "
                        "do not run along a grid. Give a tolerance");
    return check_bands(budget, budget->tolerance, error);
}

static double finest_in_coordinates(double finest, const tsm_options *options)
{
    return tsm_max(finest / tsm_globe_longest_unit(&options->globe), DBL_TRUE_MIN);
}

static tsm_status take_own_tolerance(tsm_budget *budget, const tsm_options *options,
                                     tsm_feature *feature, tsm_error *error)
{
    tsm_measure *own = &feature->own_tolerance;
    tsm_status status = tsm_options_convert(options, own, "tolerance", error);
    feature->is_locked |= own->value == 0;
    if (status != TSM_OK || !(own->value > 0))
        return status;
    double finest = finest_at(budget, own->value);
    feature->finest = finest_in_coordinates(finest, options);
    if (feature->is_locked)
        return TSM_OK;
    budget->finest_of_all = tsm_min(budget->finest_of_all, finest);
    return check_bands(budget, own->value, error);
}

tsm_status tsm_budget_init(tsm_budget *budget, const tsm_options *options, tsm_layer *layer,
                           const tsm_grid *grid, tsm_error *error)
{
    *budget = (tsm_budget){.lines = {options->left.value, options->right.value},
                           .rings = {options->inside.value, options->outside.value},
                           .tolerance = options->tolerance.value > 0
                                            ? options->tolerance.value
                                            : default_tolerance(layer, &options->globe, grid)};
    budget->finest = finest_at(budget, budget->tolerance);
    bool is_needed = tsm_budget_needs_layer_tolerance(options, layer);
    tsm_status status = is_needed ? check_layer_tolerance(budget, options, grid, error) : TSM_OK;
    budget->finest_of_all = is_needed ? budget->finest : INFINITY;
    for (size_t i = 0; options->has_own_tolerances && i < layer->features.count && status == TSM_OK;
         i++) {
        status = take_own_tolerance(budget, options, &layer->features.at[i], error);
        error->feature = status == TSM_OK ? 0 : i + 1;
    }
    if (isinf(budget->finest_of_all))
        budget->finest_of_all = budget->finest;
    return status;
}

void tsm_budget_settle_locks(const tsm_budget *budget, const tsm_options *options, tsm_layer *layer)
{
    if (options->tolerance.value > 0 || tsm_budget_needs_layer_tolerance(options, layer))
        return;
    double largest = 0;
    for (size_t i = 0; i < layer->features.count; i++)
        largest = tsm_max(largest, tsm_layer_tolerance(layer, i, 0));
    for (size_t i = 0; largest > 0 && i < layer->features.count; i++) {
        tsm_feature *feature = &layer->features.at[i];
        if (!feature->is_locked || feature->own_tolerance.value > 0)
            continue;
        feature->own_tolerance = (tsm_measure){largest, 0};
        feature->finest = finest_in_coordinates(finest_at(budget, largest), options);
    }
}

/* Sets each edge's finest and widest. */
static void measure_bands(const tsm_budget *budget, const tsm_layer *layer, tsm_graph *graph)
{
    for (size_t e = 0; e < graph->edge_count; e++)
        graph->edges[e].finest = graph->edges[e].widest = INFINITY;
    for (size_t p = 0; p < layer->paths.count; p++) {
        double tolerance =
            tsm_layer_tolerance(layer, layer->paths.at[p].feature, budget->tolerance);
        double finest = finest_at(budget, tolerance), widest = widest_at(budget, tolerance);
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++) {
            tsm_edge *edge = &graph->edges[graph->uses[u].edge];
            edge->finest = tsm_min(edge->finest, finest);
            edge->widest = tsm_min(edge->widest, widest);
        }
    }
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

/* Sets each edge's drift to how far it is from the arcs that it stands for. Every edge gets the
 * most if the chords cannot be found: after snapping, without an index, or if they are not listed.
 */
static bool measure_stroking(tsm_graph *graph, const tsm_layer *layer, tsm_drifts most,
                             tsm_progress *progress)
{
    bool can_find = most.snapping == 0 && !graph->may_cross && layer->chords.count > 0;
    for (size_t e = 0; e < graph->edge_count; e++)
        graph->edges[e].drift = can_find ? 0 : most.stroking;
    for (size_t i = 0; can_find && i < layer->chords.count; i++) {
        spread_deviation(graph, &layer->chords.at[i], most.unit);
        if (tsm_progress_step(progress, i) != TSM_OK)
            return false;
    }
    return true;
}

/* The most that rounding crossings can have moved the edge. They can only be at its ends. */
static double most_noding(const tsm_graph *graph, size_t edge, double unit)
{
    const tsm_point *p = tsm_graph_points(graph, edge);
    double size = tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[tsm_graph_segments(graph, edge)]));
    return tsm_min(tsm_max(DBL_EPSILON * size, DBL_MIN) * unit,
                   TSM_MOST_DRIFT * graph->edges[edge].finest);
}

/* What is left of a limit after preparing the edge. Snapping uses up half the tolerance at most;
 * what it moves beyond that is extra. A limit of 0 becomes a band that clears the true arcs, so
 * that any lapse is reported. It is not moved for the rounding of crossings: the side is taken from
 * the line through those points. */
static double remaining_limit(double limit, double finest, tsm_drifts own)
{
    double spent = own.stroking + tsm_min(own.snapping, finest / 2);
    double rounding =
        tsm_max(own.noding, NODING_SHARE * tsm_min(fabs(limit), finest)) + own.projecting;
    if (limit <= 0)
        return limit - spent - (limit < 0 ? rounding : 0);
    return tsm_max(-spent, (limit - spent - rounding) * (1 - DBL_EPSILON));
}

/* Sets the range of the limits: of the edges that may move, or else of all that are written. */
static void measure_range(tsm_budget *budget, const tsm_graph *graph, const tsm_limits *limits)
{
    budget->least = INFINITY;
    budget->most = 0;
    for (int with_locked = 0; with_locked < 2 && budget->most == 0; with_locked++)
        for (size_t e = 0; e < graph->edge_count; e++) {
            double limit = tsm_max(tsm_max(limits[e].left, limits[e].right), 0);
            if (!tsm_graph_is_written(graph, e) || (graph->edges[e].is_locked && !with_locked))
                continue;
            budget->least = tsm_min(budget->least, limit);
            budget->most = tsm_max(budget->most, limit);
        }
    if (budget->most == 0)
        budget->least = budget->most = budget->tolerance;
}

tsm_limits *tsm_budget_edge_limits(tsm_budget *budget, const tsm_layer *layer, tsm_graph *graph,
                                   tsm_drifts most, tsm_progress *progress)
{
    if (!measure_stroking(graph, layer, most, progress))
        return NULL;
    measure_bands(budget, layer, graph);
    tsm_limits *limits =
        tsm_limits_of_edges(layer, graph, budget->lines, budget->rings, budget->tolerance);
    if (!limits)
        return NULL;
    measure_range(budget, graph, limits);
    for (size_t e = 0; e < graph->edge_count; e++) {
        tsm_edge *edge = &graph->edges[e];
        tsm_drifts own = most;
        own.stroking = edge->drift;
        own.noding = most_noding(graph, e, most.unit);
        limits[e].left = remaining_limit(limits[e].left, edge->finest, own);
        limits[e].right = remaining_limit(limits[e].right, edge->finest, own);
        edge->drift += own.snapping + tsm_min(own.noding, most.noding) + own.projecting;
    }
    return limits;
}
