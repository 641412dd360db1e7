/* The passes over the blocks, and the steps of one block. */
#include "base/sort.h"
#include "base/thread_pool.h"
#include "relax/step.h"

/* A patch is first smoothed over this many of its segments, and then over a length that grows by a
 * factor. So each step is short beside the segments, and leaves fewer of them to the next. */
#define FIRST_SCALE 2.0
#define GROWTH 2.0
#define LEAST_FIRST_SCALE 1e-4 /* of the last */

/* If the vertices have then moved farther than this on average, in tolerances, the lengths that the
 * step worked with were far off, and there is one more. */
#define SETTLED 0.17

/* A ring with a scale under this many tolerances is an islet. It would be crushed by the lines that
 * push it, so it is smoothed first, and then only carried along. */
#define ISLET_SCALE 0.3

typedef struct {
    tsm_sheet *sheet;
    TSM_ARRAY(tsm_block) blocks;
    tsm_samples next;
} pass;

/* The scale of the first step. The mean counts no segment for more than the sampling allows. */
static double choose_first_scale(const tsm_patch *patch, double last)
{
    double length = 0, count = 0;
    for (uint32_t v = 0; v + 1 < patch->vertices.count; v++) {
        if (patch->vertices.at[v].line != patch->vertices.at[v + 1].line ||
            tsm_patch_is_fixed(patch, v) || patch->lines.at[patch->vertices.at[v].line].is_rigid)
            continue;
        length += tsm_min(
            tsm_patch_length(patch, v, tsm_sub(patch->points.at[v + 1], patch->points.at[v])),
            last);
        count++;
    }
    double scale = last;
    while (count > 0 &&
           scale / GROWTH >= tsm_max(FIRST_SCALE * length / count, LEAST_FIRST_SCALE * last))
        scale /= GROWTH;
    return scale;
}

/* Finds the islets, and lets all else wait. False if there are none. */
static bool turn_to_islets(tsm_patch *patch)
{
    const tsm_sheet *sheet = patch->sheet;
    bool has_islets = false;
    for (uint32_t i = 0; i < patch->lines.count; i++) {
        tsm_patch_line *line = &patch->lines.at[i];
        uint32_t first = patch->starts.at[i], end = patch->starts.at[i + 1];
        bool is_islet = sheet->graph->edges[line->edge].kind == TSM_EDGE_RING &&
                        sheet->scales[line->edge] < ISLET_SCALE * sheet->how->tolerance;
        for (uint32_t v = first; is_islet && v < end; v++)
            is_islet = !tsm_patch_is_fixed(patch, v);
        for (uint32_t v = first; !is_islet && v < end; v++)
            patch->vertices.at[v].flags |= TSM_SAMPLE_WAITS;
        has_islets |= line->moves = is_islet;
    }
    return has_islets;
}

/* Makes the islets rigid, and frees all else. */
static void turn_to_the_rest(tsm_patch *patch)
{
    for (uint32_t i = 0; i < patch->lines.count; i++) {
        tsm_patch_line *line = &patch->lines.at[i];
        uint32_t first = patch->starts.at[i], end = patch->starts.at[i + 1];
        line->is_rigid = line->moves;
        line->inside =
            line->is_rigid && tsm_ring_twice_area(patch->points.at + first, end - first) > 0;
        for (uint32_t v = first; v < end; v++) {
            patch->vertices.at[v].flags &= ~TSM_SAMPLE_WAITS;
            line->moves |= !tsm_patch_is_fixed(patch, v);
        }
    }
}

static bool take_step(tsm_relax_step *step)
{
    return tsm_relax_step_weigh(step) && tsm_relax_step_link(step) && tsm_relax_step_solve(step) &&
           tsm_relax_step_move(step);
}

static bool relax_patch(tsm_relax_step *step)
{
    tsm_patch *patch = step->patch;
    if (!TSM_RESERVE(step->walked, patch->inputs.count))
        return false;
    for (size_t i = 0; i < patch->inputs.count; i++)
        step->walked.at[i] =
            i ? step->walked.at[i - 1] + tsm_distance(patch->inputs.at[i - 1], patch->inputs.at[i])
              : 0;
    double last = TSM_SCALE * patch->sheet->how->tolerance;
    step->scale = step->first_scale = last;
    if (turn_to_islets(patch) && !take_step(step))
        return false;
    turn_to_the_rest(patch);
    step->scale = step->first_scale = choose_first_scale(patch, last);
    while (step->last_scale < last) {
        if (!take_step(step))
            return false;
        step->last_scale = step->scale;
        step->scale = tsm_min(step->scale * GROWTH, last);
    }
    return step->mean_move <= SETTLED * patch->sheet->how->tolerance || take_step(step);
}

static tsm_status relax_block(void *context, size_t task, unsigned worker)
{
    (void)worker;
    const pass *p = context;
    tsm_patch patch = {0};
    tsm_relax_step step = {.patch = &patch};
    bool is_done = tsm_patch_cut(&patch, p->sheet, p->blocks.at[task]) && relax_patch(&step);
    if (is_done)
        tsm_patch_store(&patch, p->next);
    tsm_index_free(&step.index);
    tsm_system_free(&step.system);
    free(step.loads.at);
    free(step.lengths.at);
    free(step.walked.at);
    free(step.links.at);
    tsm_patch_free(&patch);
    tsm_progress_advance(p->sheet->progress, 1);
    return is_done ? TSM_OK : tsm_progress_failure(p->sheet->progress);
}

static int compare_blocks(const void *a, const void *b)
{
    return tsm_compare(((const tsm_block *)a)->cell, ((const tsm_block *)b)->cell);
}

/* Lists the blocks that have something to move. */
static bool list_blocks(pass *p, int number)
{
    const tsm_sheet *sheet = p->sheet;
    p->blocks.count = 0;
    for (size_t i = 0; i < sheet->inputs.count; i++) {
        tsm_point input = sheet->inputs.at[i];
        if (tsm_progress_step(sheet->progress, i) != TSM_OK)
            return false;
        if ((sheet->samples.flags[i] & (TSM_SAMPLE_FIXED | TSM_SAMPLE_GONE)) ||
            !tsm_pass_moves(sheet, number, (tsm_box){input, input}))
            continue;
        tsm_block block = tsm_block_at(sheet, sheet->samples.points[i], number);
        if ((p->blocks.count == 0 || compare_blocks(&block, &p->blocks.at[p->blocks.count - 1])) &&
            !TSM_PUSH(p->blocks, block))
            return false;
    }
    if (!TSM_SORT_CANCELLABLE(p->blocks, compare_blocks, sheet->progress))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < p->blocks.count; i++)
        if (count == 0 || compare_blocks(&p->blocks.at[i], &p->blocks.at[count - 1]))
            p->blocks.at[count++] = p->blocks.at[i];
    p->blocks.count = count;
    return true;
}

static void copy_samples(tsm_samples to, tsm_samples from, size_t count)
{
    memcpy(to.points, from.points, count * sizeof *to.points);
    memcpy(to.flags, from.flags, count * sizeof *to.flags);
}

static tsm_status run_passes(tsm_sheet *sheet)
{
    static const double SHARES[TSM_PASSES] = {0.75, 0.95, 1}; /* of the progress */
    size_t count = sheet->inputs.count;
    double from = sheet->progress->to;
    pass p = {
        .sheet = sheet,
        .next = {tsm_alloc(count, sizeof *p.next.points), tsm_alloc(count, sizeof *p.next.flags)}};
    tsm_status status = p.next.points && p.next.flags ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        copy_samples(p.next, sheet->samples, count);
    for (int number = 0; number < TSM_PASSES && status == TSM_OK; number++) {
        status = list_blocks(&p, number)
                     ? tsm_progress_stage(sheet->progress,
                                          from + (sheet->how->done - from) * SHARES[number],
                                          p.blocks.count)
                     : tsm_progress_failure(sheet->progress);
        if (status == TSM_OK)
            status =
                tsm_pool_run(sheet->how->threads, p.blocks.count, relax_block, &p, sheet->progress);
        copy_samples(sheet->samples, p.next, count);
    }
    free(p.blocks.at);
    free(p.next.points);
    free(p.next.flags);
    return status;
}

tsm_status tsm_relax(const tsm_graph *graph, const tsm_layer *layer, const tsm_relaxing *how,
                     tsm_graph *moved, tsm_progress *progress, tsm_error *error)
{
    tsm_sheet sheet = {.graph = graph, .how = how, .progress = progress};
    tsm_status status = tsm_sheet_pair_arms(&sheet, layer);
    if (status == TSM_OK)
        status = tsm_sheet_sample_edges(&sheet, error);
    if (status == TSM_OK && sheet.inputs.count > 0)
        status = run_passes(&sheet);
    if (status == TSM_OK)
        status = tsm_sheet_to_graph(&sheet, moved, error);
    free(sheet.arms);
    free(sheet.scales);
    free(sheet.first_sample);
    free(sheet.inputs.at);
    free(sheet.samples.points);
    free(sheet.samples.flags);
    return status;
}
