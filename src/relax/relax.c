/* The passes over the blocks.
 *
 * The sheet is relaxed at rising levels, each twice the one before. An edge is finished at the
 * first level that its tolerance does not exceed. Where the linework is much denser than its
 * tolerance, it is also relaxed at some lower levels, whose blocks are smaller and so fit the
 * memory and the threads.
 */
#include "base/sort.h"
#include "base/thread_pool.h"
#include "relax/step.h"

#include <limits.h>

/* One level in so many is such a lower one, down to so many levels under an edge's own. */
enum { LEVELS_APART = 3, MOST_LEVELS = 9 };

/* A block is dense if it has so many samples within so many times the level of the one before. */
enum { DENSE_BLOCK = 4096 };
#define DENSE_SPACING 0.7

enum { RUN = 32 }; /* samples that are looked at together */

typedef struct {
    tsm_block block;
    size_t samples; /* that want the pass */
    bool is_final;  /* an edge in it is finished at this level */
} listed_block;

/* The memory that a thread keeps from one block to the next. */
typedef struct {
    tsm_patch patch;
    tsm_relax_step step;
} workplace;

typedef struct {
    tsm_sheet *sheet;
    int level, number;
    double spacing; /* of dense samples, in coordinates */
    TSM_ARRAY(listed_block) blocks;
    tsm_samples next;
    workplace *workplaces;
} pass;

static tsm_status relax_block(void *context, size_t task, unsigned worker)
{
    const pass *p = context;
    const listed_block *listed = &p->blocks.at[task];
    workplace *w = &p->workplaces[worker];
    if (!tsm_patch_cut(&w->patch, p->sheet, listed->block) ||
        !tsm_relax_patch(&w->step, &w->patch, listed->is_final))
        return tsm_progress_failure(p->sheet->progress);
    tsm_patch_store(&w->patch, p->next);
    tsm_progress_advance(p->sheet->progress, 1);
    return TSM_OK;
}

/* The length that level 0 has. */
static double base_level(const tsm_sheet *sheet)
{
    return sheet->how->has_own_tolerances ? 1 : tsm_sheet_tolerance(sheet, 0);
}

/* The level at which an edge is finished. */
static int level_of(const tsm_sheet *sheet, size_t edge)
{
    int level;
    return frexp(tsm_sheet_tolerance(sheet, edge) / base_level(sheet), &level) > 0.5 ? level
                                                                                     : level - 1;
}

static int compare_blocks(const void *a, const void *b)
{
    return tsm_compare(((const listed_block *)a)->block.cell,
                       ((const listed_block *)b)->block.cell);
}

/* The largest block is started first, so that the threads end together. */
static int compare_sizes(const void *a, const void *b)
{
    return tsm_compare_numbers((double)((const listed_block *)b)->samples,
                               (double)((const listed_block *)a)->samples);
}

/* Adds to the last block of the list, if that is the same. There must be room for another. */
static void count_in(pass *p, listed_block more)
{
    listed_block *last = p->blocks.at + p->blocks.count - (p->blocks.count > 0);
    if (p->blocks.count == 0 || !tsm_same(last->block.cell, more.block.cell)) {
        p->blocks.at[p->blocks.count++] = more;
        return;
    }
    last->samples += more.samples;
    last->is_final |= more.is_final;
}

/* Counts the samples of a run, from `first` up to `end`, that an edge's last level could move. */
static void list_run(pass *p, uint32_t first, uint32_t end)
{
    const tsm_sheet *sheet = p->sheet;
    const tsm_point *points = sheet->samples.points, *inputs = sheet->inputs.at;
    if (p->number > 0 &&
        !tsm_pass_moves(sheet, p->number, tsm_box_around(inputs + first, end - first)))
        return;
    for (uint32_t i = first; i < end; i++)
        if (!(sheet->samples.flags[i] & (TSM_SAMPLE_GONE | TSM_SAMPLE_FIXED)) &&
            tsm_pass_moves(sheet, p->number, (tsm_box){inputs[i], inputs[i]}))
            count_in(p, (listed_block){tsm_block_at(sheet, points[i], p->number), 1, true});
}

/* Counts its dense segments instead, each at its lesser end, so that the count does not depend on
 * where the edge starts. `before` is the last sample so far that is left. */
static void list_dense_run(pass *p, uint32_t first, uint32_t end, uint32_t *before)
{
    const tsm_point *points = p->sheet->samples.points;
    const uint8_t *flags = p->sheet->samples.flags;
    for (uint32_t i = first; i < end; i++) {
        if (flags[i] & TSM_SAMPLE_GONE)
            continue;
        tsm_point a = points[*before], b = points[i];
        if (i != *before && !((flags[i] | flags[*before]) & (TSM_SAMPLE_FIXED | TSM_SAMPLE_DONE)) &&
            tsm_length2(tsm_sub(a, b)) < p->spacing * p->spacing)
            count_in(
                p, (listed_block){tsm_block_at(p->sheet, tsm_compare(a, b) < 0 ? a : b, p->number),
                                  1, false});
        *before = i;
    }
}

static bool list_edge(pass *p, size_t edge, bool is_final)
{
    const tsm_sheet *sheet = p->sheet;
    uint32_t first = tsm_sheet_first(sheet, edge);
    uint32_t end =
        first + tsm_sheet_steps(sheet, edge) + (sheet->graph->edges[edge].kind != TSM_EDGE_RING);
    uint32_t before = sheet->graph->edges[edge].kind == TSM_EDGE_RING ? end - 1 : first;
    while (!is_final && before > first && sheet->samples.flags[before] & TSM_SAMPLE_GONE)
        before--;
    for (size_t runs = edge; first < end; first += RUN) {
        uint32_t run_end = end - first < RUN ? end : first + RUN;
        if (!TSM_RESERVE(p->blocks, p->blocks.count + RUN) ||
            tsm_progress_step(sheet->progress, runs++) != TSM_OK)
            return false;
        if (is_final)
            list_run(p, first, run_end);
        else
            list_dense_run(p, first, run_end, &before);
    }
    return true;
}

/* Lists the blocks that have something to move. */
static bool list_blocks(pass *p)
{
    const tsm_sheet *sheet = p->sheet;
    p->blocks.count = 0;
    p->spacing = DENSE_SPACING * sheet->level / tsm_globe_longest_unit(&sheet->how->globe);
    for (size_t edge = 0; edge < sheet->graph->edge_count; edge++) {
        int under = level_of(sheet, edge) - p->level;
        bool may_be_dense =
            p->number == 0 && p->level % LEVELS_APART == 0 && under > 0 && under <= MOST_LEVELS;
        if ((under == 0 || may_be_dense) && !list_edge(p, edge, under == 0))
            return false;
    }
    if (!TSM_SORT_CANCELLABLE(p->blocks, compare_blocks, sheet->progress))
        return false;
    size_t count = p->blocks.count;
    p->blocks.count = 0;
    for (size_t i = 0; i < count; i++)
        count_in(p, p->blocks.at[i]);
    count = 0;
    for (const listed_block *b = p->blocks.at; b && b < p->blocks.at + p->blocks.count; b++)
        if (b->is_final || b->samples >= DENSE_BLOCK)
            p->blocks.at[count++] = *b;
    p->blocks.count = count;
    return TSM_SORT_CANCELLABLE(p->blocks, compare_sizes, sheet->progress);
}

static void copy_samples(tsm_samples to, tsm_samples from, size_t count)
{
    memcpy(to.points, from.points, count * sizeof *to.points);
    memcpy(to.flags, from.flags, count * sizeof *to.flags);
}

/* Runs the pass, which takes that share of the progress that is left. */
static tsm_status run_pass(pass *p, double share)
{
    tsm_sheet *sheet = p->sheet;
    tsm_progress *progress = sheet->progress;
    if (!list_blocks(p))
        return tsm_progress_failure(progress);
    if (p->blocks.count == 0)
        return TSM_OK;
    tsm_status status = tsm_progress_stage(
        progress, progress->to + (sheet->how->done - progress->to) * share, p->blocks.count);
    if (status == TSM_OK)
        status = tsm_pool_run(sheet->how->threads, p->blocks.count, relax_block, p, progress);
    for (unsigned i = 0; i < sheet->how->threads; i++) {
        tsm_patch_free(&p->workplaces[i].patch);
        tsm_relax_step_free(&p->workplaces[i].step);
    }
    copy_samples(sheet->samples, p->next, sheet->inputs.count);
    return status;
}

static tsm_status run_levels(pass *p)
{
    static const double SHARES[TSM_PASSES] = {0.75, 0.8, 1};
    tsm_sheet *sheet = p->sheet;
    int lowest = INT_MAX, highest = INT_MIN;
    for (size_t edge = 0; edge < sheet->graph->edge_count; edge++) {
        int level = level_of(sheet, edge);
        if (sheet->graph->edges[edge].is_locked)
            continue;
        lowest = level < lowest ? level : lowest;
        highest = level > highest ? level : highest;
    }
    tsm_status status = TSM_OK;
    for (p->level = lowest - MOST_LEVELS; p->level <= highest; p->level++) {
        tsm_sheet_set_level(sheet, ldexp(base_level(sheet), p->level));
        for (p->number = 0; p->number < TSM_PASSES && status == TSM_OK; p->number++)
            status = run_pass(p, SHARES[p->number] / (p->level < highest ? 3 : 1));
    }
    return status;
}

static tsm_status relax_sheet(tsm_sheet *sheet)
{
    size_t count = sheet->inputs.count;
    pass p = {
        .sheet = sheet,
        .next = {tsm_alloc(count, sizeof *p.next.points), tsm_alloc(count, sizeof *p.next.flags)},
        .workplaces = tsm_alloc_zeroed(sheet->how->threads, sizeof *p.workplaces)};
    tsm_status status = TSM_ERROR_MEMORY;
    if (p.next.points && p.next.flags && p.workplaces) {
        copy_samples(p.next, sheet->samples, count);
        status = run_levels(&p);
    }
    free(p.workplaces);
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
        status = relax_sheet(&sheet);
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
