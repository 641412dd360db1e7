/* The steps of one patch. */
#include "relax/step.h"

/* A patch is first smoothed over this many of its segments, and then over a length that grows by a
 * factor. So each step is short beside the segments, and leaves fewer of them to the next. */
#define FIRST_SCALE 2.0
#define GROWTH 2.0
#define LEAST_FIRST_SCALE 1e-4 /* of the last */

/* If the vertices have then moved farther than this on average, in tolerances, the lengths that the
 * step worked with were far off, and there is one more. Free rings gain nothing by it. */
#define SETTLED 0.17

/* A ring with a scale under this many tolerances is an islet. It would be crushed by the lines that
 * push it, so it is smoothed first, and then only carried along. */
#define ISLET_SCALE 0.3

/* The scale of a first step for the segments that are left, or for those of the input. The mean
 * counts no segment for more than the sampling allows. */
static double choose_first_scale(const tsm_relax_step *step, double last, bool of_input)
{
    const tsm_patch *patch = step->patch;
    double length = 0, count = 0;
    for (uint32_t line = 0; line < patch->lines.count; line++) {
        if (patch->lines.at[line].is_rigid)
            continue;
        for (uint32_t v = patch->starts.at[line]; v + 1 < patch->starts.at[line + 1]; v++) {
            if (tsm_patch_is_fixed(patch, v))
                continue;
            length += tsm_min(
                tsm_patch_length(patch, v, tsm_sub(patch->points.at[v + 1], patch->points.at[v])),
                last);
            count += of_input ? patch->vertices.at[v + 1].input - patch->vertices.at[v].input : 1;
        }
    }
    double scale = last;
    while (count > 0 &&
           scale / GROWTH >= tsm_max(FIRST_SCALE * length / count, LEAST_FIRST_SCALE * last))
        scale /= GROWTH;
    return scale;
}

/* Whether the line is an islet, and all of it can move. */
static bool is_islet(const tsm_patch *patch, uint32_t number)
{
    const tsm_patch_line *line = &patch->lines.at[number];
    bool is = patch->sheet->graph->edges[line->edge].kind == TSM_EDGE_RING &&
              patch->sheet->scales[line->edge] < ISLET_SCALE * line->tolerance;
    for (uint32_t v = patch->starts.at[number]; is && v < patch->starts.at[number + 1]; v++)
        is = !(patch->vertices.at[v].flags & TSM_SAMPLE_FIXED);
    return is;
}

/* Lets all wait but the islets that are still to be smoothed. False if there are none. */
static bool turn_to_islets(tsm_patch *patch)
{
    bool has_islets = false;
    for (uint32_t i = 0; i < patch->lines.count; i++) {
        uint32_t first = patch->starts.at[i], end = patch->starts.at[i + 1];
        bool moves = !(patch->vertices.at[first].flags & TSM_SAMPLE_DONE) && is_islet(patch, i);
        for (uint32_t v = first; moves && v < end; v++)
            patch->vertices.at[v].flags |= TSM_SAMPLE_DONE;
        tsm_patch_let_wait(patch, i, !moves);
        has_islets |= patch->lines.at[i].moves = moves;
    }
    return has_islets;
}

/* Makes the islets rigid, and frees all else. An islet that cannot move as a whole stays. */
static void turn_to_the_rest(tsm_patch *patch)
{
    for (uint32_t i = 0; i < patch->lines.count; i++) {
        tsm_patch_line *line = &patch->lines.at[i];
        uint32_t first = patch->starts.at[i], end = patch->starts.at[i + 1];
        line->is_rigid = is_islet(patch, i);
        line->inside =
            line->is_rigid && tsm_ring_twice_area(patch->points.at + first, end - first) > 0;
        tsm_patch_let_wait(patch, i, patch->vertices.at[first].flags & TSM_SAMPLE_DONE);
        line->moves = false;
        for (uint32_t v = first; v < end && !line->moves; v++)
            line->moves = !tsm_patch_is_fixed(patch, v);
    }
}

static bool take_step(tsm_relax_step *step)
{
    return tsm_relax_step_weigh(step) && tsm_relax_step_link(step) && tsm_relax_step_solve(step) &&
           tsm_relax_step_move(step);
}

static bool walk_inputs(tsm_relax_step *step)
{
    const tsm_points *inputs = &step->patch->inputs;
    if (!TSM_RESERVE(step->walked, inputs->count))
        return false;
    for (size_t i = 0; i < inputs->count; i++)
        step->walked.at[i] =
            i ? step->walked.at[i - 1] + tsm_distance(inputs->at[i - 1], inputs->at[i]) : 0;
    return true;
}

bool tsm_relax_patch(tsm_relax_step *step, tsm_patch *patch, bool is_final)
{
    double last = TSM_SCALE * patch->sheet->level;
    step->patch = patch;
    step->scale = step->first_scale = last;
    step->last_scale = 0;
    step->is_last = true;
    if (!walk_inputs(step) || (turn_to_islets(patch) && !take_step(step)))
        return false;
    turn_to_the_rest(patch);
    step->scale = choose_first_scale(step, last, false);
    step->first_scale = choose_first_scale(step, last, true);
    while (step->last_scale < last) {
        step->is_last = is_final && step->scale == last;
        if (!take_step(step))
            return false;
        step->last_scale = step->scale;
        step->scale = tsm_min(step->scale * GROWTH, last);
    }
    return !is_final || step->mean_move <= SETTLED * patch->sheet->level || take_step(step);
}

void tsm_relax_step_free(tsm_relax_step *step)
{
    tsm_index_free(&step->index);
    tsm_system_free(&step->system);
    free(step->loads.at);
    free(step->lengths.at);
    free(step->walked.at);
    free(step->links.at);
    *step = (tsm_relax_step){0};
}
