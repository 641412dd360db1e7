#include "round/faults.h"

#include "round/round.h"
#include "round/segment_tree.h"

enum { MOST_TRIALS = 24 };

/* The surroundings of a fault are the edges of so many segments at most, within so many cells. */
enum { MOST_NEIGHBOURS = 128, NEIGHBOURHOOD = 3 };

tsm_grid_fault tsm_grid_fault_of(const tsm_linework *work, const tsm_vertex *from)
{
    if (!tsm_vertex_starts_segment(from) ||
        work->source->roles[work->source->starts[from->edge]] == TSM_UNWRITTEN)
        return TSM_NO_FAULT;
    const tsm_vertex *to = from->after == TSM_NO_VERTEX ? from : &work->vertices.at[from->after];
    if (from->is_forced || to->is_forced)
        return TSM_NO_ROOM;
    if (tsm_round_offset(work, from).excess > 0)
        return TSM_TOO_FAR;
    return from->is_too_close || to->is_too_close ? TSM_TOO_CLOSE : TSM_NO_FAULT;
}

typedef struct {
    const tsm_linework *work;
    uint8_t *chosen; /* for each point of the curves */
    int neighbours;
} marker;

static bool mark_edge(void *context, uint32_t from, uint32_t to)
{
    marker *m = context;
    const uint32_t *start = m->work->source->starts + m->work->vertices.at[from].edge;
    (void)to;
    if (!m->chosen[start[0]])
        memset(m->chosen + start[0], TSM_TRIED, start[1] - start[0]);
    return ++m->neighbours < MOST_NEIGHBOURS;
}

/* Chooses the points of each fault to be judged, and the edges in its surroundings to be tried. */
static tsm_status mark_faults(marker *m, bool *has_faults, tsm_progress *progress)
{
    const tsm_linework *work = m->work;
    tsm_status status = TSM_OK;
    for (uint32_t i = 0; i < work->vertices.count && status == TSM_OK; i++) {
        const tsm_vertex *v = &work->vertices.at[i];
        status = tsm_progress_step(progress, i);
        if (!tsm_grid_fault_of(work, v))
            continue;
        *has_faults = true;
        m->neighbours = 0;
        mark_edge(m, i, i);
        tsm_segment_tree_visit(work, (tsm_point[]){v->at, v->at, v->at},
                               NEIGHBOURHOOD * work->lattice.step, mark_edge, m);
        double end = v->after == TSM_NO_VERTEX ? v->position : work->vertices.at[v->after].position;
        size_t first = (size_t)v->position;
        memset(m->chosen + first, TSM_JUDGED, (size_t)ceil(end) - first + 1);
    }
    return status;
}

static tsm_status try_step(const marker *m, double step, bool *succeeds, tsm_progress *progress)
{
    tsm_linework trial;
    tsm_status status = tsm_linework_init(&trial, m->work->source, tsm_lattice_of(step), progress);
    if (status == TSM_OK)
        status = tsm_round_trial(&trial, m->chosen, succeeds, progress);
    tsm_linework_free(&trial);
    return status;
}

tsm_status tsm_step_needed(const tsm_linework *work, double least, double *step,
                           tsm_progress *progress)
{
    const tsm_unrounded *source = work->source;
    marker m = {work, tsm_alloc_zeroed(source->starts[source->edge_count], 1), 0};
    bool has_faults = false;
    tsm_status status = m.chosen ? mark_faults(&m, &has_faults, progress) : TSM_ERROR_MEMORY;
    bool succeeds = !has_faults;
    *step = work->lattice.step;
    for (int i = 0; i < MOST_TRIALS && !succeeds && status == TSM_OK; i++) {
        *step = tsm_round_step_below(0.6 * *step);
        if (*step < least)
            break;
        status = try_step(&m, *step, &succeeds, progress);
    }
    *step = succeeds ? *step : 0;
    free(m.chosen);
    return status;
}
