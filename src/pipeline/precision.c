#include "pipeline/precision.h"

#include "round/faults.h"
#include "round/round.h"

/* An automatic step is the power of ten that has at least this many cells in the tolerance. */
#define CELLS_PER_TOLERANCE 20

/* How often an automatic step is made finer, where it has no room. */
enum { MOST_REFINEMENTS = 3 };

/* The finest step that the coordinates leave room for. */
static double least_step(const tsm_graph *graph)
{
    double size = 0;
    for (size_t i = 0; i < graph->starts[graph->edge_count]; i++)
        size = tsm_max(size, tsm_magnitude(graph->points[i]));
    return tsm_max(TSM_FINEST_STEP * size, 1 / TSM_LARGEST_COORDINATE);
}

/* The step in the unit of the coordinates; 0 if it is to follow a tolerance that there is not. */
static double step_of(const tsm_options *options, double finest, double least)
{
    double step = options->precision.value, unit = tsm_globe_longest_unit(&options->globe);
    if (step == TSM_AUTO)
        return finest > 0 && finest < INFINITY
                   ? tsm_power_of_ten_below(
                         tsm_max(finest / unit / CELLS_PER_TOLERANCE, 10 * least))
                   : 0;
    if (options->precision.unit > 0 && tsm_globe_exists(&options->globe))
        return tsm_round_step_below(step * options->precision.unit / unit);
    return tsm_lattice_of(step).step;
}

tsm_status tsm_precision_prepare(tsm_prepared_layer *prepared, const tsm_options *options,
                                 double finest, tsm_error *error)
{
    tsm_graph *graph = &prepared->graph;
    double least = least_step(graph);
    prepared->precision = step_of(options, finest, least);
    if (prepared->precision > 0 && prepared->precision < least)
        return TSM_FAIL(error, TSM_ERROR_LIMIT,
                        "a precision of %g is too fine for double precision at these coordinates: "
                        "it must be %g or more",
                        prepared->precision, 10 * tsm_power_of_ten_below(least));
    prepared->rounding =
        TSM_ROUNDING_REACH * prepared->precision * tsm_globe_longest_unit(&options->globe);
    for (size_t e = 0; e < graph->edge_count; e++) {
        tsm_limits *limits = &prepared->limits[e];
        tsm_edge *edge = &graph->edges[e];
        edge->rounding = tsm_clamp(limits->left / 4 + limits->right / 4, 0, prepared->rounding);
        edge->finest -= tsm_min(edge->rounding, edge->finest / 2);
        limits->left -= edge->rounding;
        limits->right -= edge->rounding;
    }
    return TSM_OK;
}

/* Rounds to the step. `needed` is that step if it does everywhere, else a finer one or 0. */
static tsm_status round_to(tsm_linework *work, const tsm_unrounded *source, double step,
                           double least, double *needed, tsm_progress *progress)
{
    tsm_status status = tsm_linework_init(work, source, tsm_lattice_of(step), progress);
    if (status == TSM_OK)
        status = tsm_round(work, progress);
    return status == TSM_OK ? tsm_step_needed(work, least, needed, progress) : status;
}

tsm_status tsm_precision_apply(tsm_run *run, const tsm_options *options, tsm_progress *progress)
{
    tsm_unrounded source;
    tsm_linework work = {0};
    double step = run->prepared.precision, needed = step, least = least_step(&run->prepared.graph);
    tsm_status status = tsm_unrounded_gather(&source, run, options, progress);
    for (int i = 0; status == TSM_OK; i++) {
        status = round_to(&work, &source, step, least, &needed, progress);
        if (options->precision.value != TSM_AUTO || i == MOST_REFINEMENTS || needed == step ||
            needed < 10 * least)
            break;
        step = tsm_power_of_ten_below(needed);
        tsm_linework_free(&work);
    }
    run->figures.precision = step;
    run->figures.precision_needed = needed;
    if (status == TSM_OK)
        status = tsm_rounded_store(run, &work, progress);
    tsm_linework_free(&work);
    tsm_unrounded_free(&source);
    return status;
}
