/* Moving the linework, before curves are fitted to it. */
#include "crossing/crossing.h"
#include "pipeline/preparation.h"
#include "relax/relax.h"
#include "shape/form.h"

/* See tsm_relaxing. More would give the fit room to spoil what is smooth already. Arcs need more to
 * be few, and straight lines get all that is left. */
#define REACH_OF_CHORDS 0.16
#define REACH_OF_ARCS 0.32

/* A small ring is its own control polygon, and a dozen points are enough for that. Arcs need more,
 * or a thin ring would get a waist. */
#define RING_GRAIN 1.7

#define RELAX_SHARE 0.6 /* of the progress, once the lines have been moved */

static bool arcs_have_least_size(const tsm_preparation *p)
{
    return tsm_form_at(p->options->form)->has_arcs && !tsm_is_on_globe(p);
}

static bool is_too_fine_for_arcs(const tsm_preparation *p, double finest)
{
    return arcs_have_least_size(p) && !p->options->move_junctions &&
           finest < TSM_LEAST_TOLERANCE_TO_MOVE_ARCS;
}

static bool relaxes(const tsm_preparation *p)
{
    return tsm_options_relaxes(p->options) &&
           (p->options->has_own_tolerances || !is_too_fine_for_arcs(p, p->budget.finest));
}

/* Holds the edges that are too short or too fine for arcs: one with clearly less than its tolerance
 * is not moved. The zone of a short one would be smaller than these limits anyway. */
static void hold_tiny_edges(const tsm_preparation *p)
{
    const tsm_prepared_layer *prepared = p->prepared;
    const tsm_graph *graph = &prepared->graph;
    double short_limit = 0.4 * TSM_LEAST_TOLERANCE_TO_MOVE_ARCS;
    for (size_t e = 0; e < graph->edge_count; e++) {
        double finest = graph->edges[e].finest;
        double limit = is_too_fine_for_arcs(p, finest) ? 0.9 * finest : INFINITY;
        if (tsm_path_length(tsm_graph_points(graph, e), tsm_graph_segments(graph, e) + 1) <=
            10 * short_limit)
            limit = tsm_min(limit, short_limit);
        prepared->limits[e].left = tsm_min(prepared->limits[e].left, limit);
        prepared->limits[e].right = tsm_min(prepared->limits[e].right, limit);
    }
}

/* The range of the coordinates, which no line may leave. */
static tsm_box range_of(const tsm_preparation *p)
{
    return tsm_is_on_globe(p) ? p->world.range
                              : (tsm_box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
}

/* Takes the tangles out of a line that may cross itself. */
static tsm_status untangle(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    tsm_status status =
        tsm_crossing_untangle(&prepared->graph, prepared->limits, &p->options->globe, range_of(p),
                              &prepared->moved, p->progress);
    if (prepared->moved.edge_count > 0)
        prepared->plane = &prepared->moved;
    return status;
}

/* Moves all lines together. From here on, the graph to smooth is the moved one. */
static tsm_status relax(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_options *o = p->options;
    if (arcs_have_least_size(p))
        hold_tiny_edges(p);
    const tsm_form *form = tsm_form_at(o->form);
    tsm_relaxing how = {.limits = prepared->limits,
                        .snapped = prepared->snapped.move,
                        .rounding = prepared->rounding,
                        .globe = o->globe,
                        .range = range_of(p),
                        .grid = tsm_grid_exists(&prepared->grid) ? &prepared->grid : NULL,
                        .through_angle = o->through_angle * TSM_DEGREE,
                        .corner_angle = o->keep_corners * TSM_DEGREE,
                        .has_own_tolerances = o->has_own_tolerances,
                        .moves_junctions = o->move_junctions,
                        .keeps_area = o->keeps_area,
                        .reach = !form->step      ? DBL_MAX
                                 : form->has_arcs ? REACH_OF_ARCS
                                                  : REACH_OF_CHORDS,
                        .ring_grain = form->has_arcs ? 1 : RING_GRAIN,
                        .threads = o->threads,
                        .done = RELAX_SHARE};
    tsm_status status =
        tsm_relax(&prepared->graph, p->layer, &how, &prepared->moved, p->progress, p->error);
    tsm_index_free(&prepared->graph.index);
    tsm_graph *moved = prepared->plane = &prepared->moved;
    if (status == TSM_OK && !tsm_is_on_globe(p) &&
        !tsm_index_build_on(o->threads, &moved->index, moved->points, moved->starts,
                            moved->edge_count, p->progress))
        status = tsm_progress_failure(p->progress);
    return status;
}

tsm_status tsm_prepare_moves(tsm_preparation *p)
{
    if (p->may_cross)
        return tsm_form_at(p->options->form)->step ? untangle(p) : TSM_OK;
    return relaxes(p) ? relax(p) : TSM_OK;
}
