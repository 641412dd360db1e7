#include "fit/adjust.h"
#include "pipeline/touch_up.h"

static bool copy_state(tsm_section *to, tsm_trace *to_trace, const tsm_section *from,
                       const tsm_trace *from_trace, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i].first_chord = from[i].first_chord;
        to[i].chords = from[i].chords;
        to[i].faults.count = 0;
        if (!tsm_curve_copy_spline(&to[i].curve, &from[i].curve))
            return false;
    }
    tsm_trace_clear(to_trace);
    return TSM_APPEND(to_trace->points, from_trace->points) &&
           TSM_APPEND(to_trace->marks, from_trace->marks);
}

bool tsm_snapshot_take(tsm_snapshot *snapshot, const tsm_edge_state *state)
{
    const tsm_sections *sections = &state->plan.sections;
    if (!snapshot->sections &&
        !(snapshot->sections = tsm_alloc_zeroed(sections->count, sizeof *snapshot->sections)))
        return false;
    snapshot->count = sections->count;
    return copy_state(snapshot->sections, &snapshot->trace, sections->at, &state->trace,
                      snapshot->count);
}

bool tsm_snapshot_restore(const tsm_snapshot *snapshot, tsm_edge_state *state)
{
    state->faults.count = 0;
    return copy_state(state->plan.sections.at, &state->trace, snapshot->sections, &snapshot->trace,
                      snapshot->count);
}

void tsm_snapshot_free(tsm_snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++)
        tsm_curve_free(&snapshot->sections[i].curve);
    free(snapshot->sections);
    tsm_trace_free(&snapshot->trace);
}
