/* From the rounded linework back to the run's lines. */
#include "base/search.h"
#include "base/sort.h"
#include "pipeline/precision.h"
#include "round/faults.h"
#include "round/round.h"

static const char *const REASONS[] = {
    [TSM_TOO_FAR] = "no grid point is within the tolerance",
    [TSM_TOO_CLOSE] = "the grid has no room for the clearance",
    [TSM_NO_ROOM] = "the grid has no room: lines may meet or cross, and a polygon be invalid"};

typedef struct {
    tsm_run *run;
    const tsm_linework *work;
    tsm_numbers places;               /* of the current line's points, on its unrounded line */
    TSM_ARRAY(tsm_grid_fault) faults; /* of the chords from them */
    size_t next_flag[TSM_TOO_COARSE]; /* the first stretch of each kind that is still unrounded */
} storer;

/* The position on the input for a place on the unrounded line. */
static double input_position(const tsm_line *old, double place)
{
    if (!old->count)
        return place;
    const double *p = old->positions + (size_t)place;
    double share = place - floor(place);
    return share > 0 ? tsm_min(p[0] + share * (p[1] - p[0]), p[1]) : p[0];
}

/* Appends a vertex. One that has been forced onto the last takes its place. */
static bool add_vertex(storer *s, tsm_points *points, const tsm_vertex *v)
{
    double place = v->position - s->work->source->starts[v->edge];
    tsm_grid_fault fault = tsm_grid_fault_of(s->work, v);
    if (tsm_vertex_starts_segment(v) && tsm_run_counts(s->run, v->edge))
        s->run->stats.deviation =
            tsm_max(s->run->stats.deviation, tsm_round_offset(s->work, v).deviation);
    if (points->count > 0 && tsm_same(points->at[points->count - 1], v->at)) {
        if (v->after != TSM_NO_VERTEX)
            return true;
        if (points->count > 1) {
            s->places.at[points->count - 1] = place;
            s->faults.at[points->count - 2] = TSM_NO_ROOM;
            return true;
        }
    }
    return TSM_PUSH(*points, v->at) && TSM_PUSH(s->places, place) && TSM_PUSH(s->faults, fault);
}

/* Makes the edge's new line. A lone point is there twice. */
static bool make_line(storer *s, uint32_t edge, tsm_line *line)
{
    const tsm_vertex *all = s->work->vertices.at;
    uint32_t first = s->work->source->starts[edge];
    tsm_points points = {0};
    bool ok = true;
    s->places.count = s->faults.count = 0;
    for (uint32_t v = first; ok && v != TSM_NO_VERTEX; v = all[v].after)
        ok = add_vertex(s, &points, &all[v]);
    ok = ok && (points.count > 1 || add_vertex(s, &points, &all[first]));
    double *positions = ok ? tsm_alloc(points.count, sizeof *positions) : NULL;
    for (size_t i = 0; positions && i < points.count; i++)
        positions[i] = input_position(line, s->places.at[i]);
    tsm_line_free_points(line);
    line->points = points.at;
    line->positions = positions;
    line->count = (uint32_t)points.count;
    return positions != NULL;
}

static bool is_below(const void *place, const void *other)
{
    return *(const double *)place < *(const double *)other;
}

/* Lets the edge's flagged stretches cover the same part of its new line. */
static void renumber_flagged(storer *s, uint32_t edge)
{
    for (int kind = 0; kind < TSM_TOO_COARSE; kind++) {
        tsm_flagged_stretches *list = &s->run->stats.flagged[kind];
        for (size_t *i = &s->next_flag[kind]; *i < list->count && list->at[*i].edge == edge; ++*i) {
            tsm_flagged_stretch *stretch = &list->at[*i];
            double from = stretch->first, to = from + stretch->count - 1;
            stretch->first = (uint32_t)TSM_COUNT_BEFORE(s->places, tsm_is_at_most, &from) - 1;
            stretch->count =
                (uint32_t)TSM_COUNT_BEFORE(s->places, is_below, &to) + 1 - stretch->first;
        }
    }
}

/* Where there was no room, any feature that has the edge may be invalid, so each is named. */
static bool flag_stretch(storer *s, tsm_flagged_stretch stretch)
{
    const tsm_unrounded *source = s->work->source;
    uint32_t first = source->first_owner[stretch.edge], end = source->first_owner[stretch.edge + 1];
    s->run->lines[stretch.edge].has_flagged = true;
    for (uint32_t i = first; i < end && (i == first || stretch.reason == REASONS[TSM_NO_ROOM]);
         i++) {
        stretch.feature = source->owners[i];
        if ((i == first || stretch.feature != source->owners[i - 1]) &&
            !TSM_PUSH(s->run->stats.flagged[TSM_TOO_COARSE], stretch))
            return false;
    }
    return true;
}

static bool flag_faults(storer *s, uint32_t edge)
{
    for (uint32_t first = 0, end; first + 1 < s->faults.count; first = end) {
        const char *reason = REASONS[s->faults.at[first]];
        for (end = first + 1;
             end + 1 < s->faults.count && s->faults.at[end] == s->faults.at[first];)
            end++;
        if (reason &&
            !flag_stretch(s, (tsm_flagged_stretch){edge, first, end - first + 1, reason, 0}))
            return false;
    }
    return true;
}

static double area_gained(const storer *s, uint32_t edge)
{
    const tsm_unrounded *source = s->work->source;
    const tsm_globe *globe = &source->curves.globe;
    const tsm_point *old = source->curves.points + source->starts[edge],
                    *now = s->run->lines[edge].points;
    uint32_t old_last = source->starts[edge + 1] - source->starts[edge] - 1;
    return tsm_area_between(globe, old, old_last, now, s->run->lines[edge].count - 1);
}

static bool store_edge(storer *s, uint32_t edge)
{
    if (!make_line(s, edge, &s->run->lines[edge]))
        return false;
    renumber_flagged(s, edge);
    if (s->run->prepared.areas)
        s->run->prepared.areas[edge].gained += area_gained(s, edge);
    return !tsm_run_counts(s->run, edge) || flag_faults(s, edge);
}

/* ---- Points ---- */

typedef struct {
    tsm_point from, to;
} moved_end;

static int compare_ends(const void *a, const void *b)
{
    return tsm_compare(((const moved_end *)a)->from, ((const moved_end *)b)->from);
}

/* A point is an edge of its own, or lies on a junction. So it goes where an end of an edge has. */
static bool store_points(tsm_run *run, tsm_progress *progress)
{
    const tsm_graph *graph = &run->prepared.graph;
    const tsm_layer *layer = run->assembler.layer;
    size_t count = 0;
    moved_end *ends = tsm_alloc(2 * graph->edge_count, sizeof *ends);
    tsm_point *spots = run->assembler.spots = tsm_alloc(layer->paths.count, sizeof *spots);
    for (size_t e = 0; ends && e < graph->edge_count; e++) {
        const tsm_point *from = tsm_graph_points(graph, e), *to = run->lines[e].points;
        if (graph->edges[e].is_barrier)
            continue;
        ends[count++] = (moved_end){from[0], to[0]};
        ends[count++] =
            (moved_end){from[tsm_graph_segments(graph, e)], to[run->lines[e].count - 1]};
    }
    bool ok = ends && spots && tsm_sort(ends, count, sizeof *ends, compare_ends, progress);
    tsm_lattice lattice = tsm_lattice_of(run->figures.precision);
    for (size_t p = 0; ok && p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        if (path->kind != TSM_PATH_SPOT || path->count == 0)
            continue;
        moved_end key = {.from = layer->vertices.points.at[path->first]};
        const moved_end *end = bsearch(&key, ends, count, sizeof *ends, compare_ends);
        spots[p] =
            end ? end->to : tsm_lattice_point(&lattice, tsm_lattice_cells(&lattice, key.from));
    }
    free(ends);
    return ok;
}

tsm_status tsm_rounded_store(tsm_run *run, const tsm_linework *work, tsm_progress *progress)
{
    storer s = {.run = run, .work = work};
    bool ok = true;
    for (uint32_t edge = 0; ok && edge < run->prepared.graph.edge_count; edge++)
        ok = (run->prepared.graph.edges[edge].is_barrier || store_edge(&s, edge)) &&
             tsm_progress_step(progress, 16 * (size_t)edge + 15) == TSM_OK;
    free(s.places.at);
    free(s.faults.at);
    return ok && store_points(run, progress) ? TSM_OK : tsm_progress_failure(progress);
}
