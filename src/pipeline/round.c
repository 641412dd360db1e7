#include "pipeline/round.h"

/* An edge with this share of one thread's work goes first, so that no thread is left with a
 * continent at the end. */
#define GIANT_SHARE 0.04

static tsm_status take_turn(void *context, size_t index, unsigned worker)
{
    tsm_round *r = context;
    uint32_t edge = r->turns[index];
    tsm_status status = tsm_edge_smooth(&r->task, edge, &r->lines[edge], &r->tallies[worker]);
    atomic_store_explicit(&r->is_done[edge], status == TSM_OK, memory_order_release);
    tsm_watch_advance(r->task.watch, tsm_graph_segments(r->task.graph, edge) + 1);
    return status;
}

/* The giants, longest first. Returns how many there are. */
static size_t list_giants(const tsm_round *r, const tsm_graph *graph, bool *is_listed)
{
    double least = GIANT_SHARE * graph->starts[graph->edge_count] / r->threads;
    size_t count = 0;
    for (uint32_t edge = 0; r->threads > 1 && edge < graph->edge_count; edge++) {
        uint32_t segments = tsm_graph_segments(graph, edge);
        if (segments < least)
            continue;
        size_t at = count++;
        for (; at > 0 && tsm_graph_segments(graph, r->turns[at - 1]) < segments; at--)
            r->turns[at] = r->turns[at - 1];
        r->turns[at] = edge;
        is_listed[edge] = true;
    }
    return count;
}

static bool list_turns(const tsm_round *r, const tsm_graph *graph, size_t paths)
{
    bool *is_listed = tsm_alloc_zeroed(graph->edge_count, sizeof *is_listed);
    if (!is_listed)
        return false;
    size_t count = list_giants(r, graph, is_listed);
    for (uint32_t u = 0; u < graph->first_use[paths]; u++) {
        uint32_t edge = graph->uses[u].edge;
        if (!is_listed[edge])
            r->turns[count++] = edge;
        is_listed[edge] = true;
    }
    free(is_listed);
    return true;
}

tsm_status tsm_round_start(tsm_round *r, tsm_task task, const tsm_graph *graph, size_t paths,
                           tsm_line *lines, unsigned threads)
{
    *r = (tsm_round){.task = task,
                     .lines = lines,
                     .turns = tsm_alloc(graph->edge_count, sizeof *r->turns),
                     .is_done = tsm_alloc_zeroed(graph->edge_count, sizeof *r->is_done),
                     .tallies = tsm_alloc_zeroed(threads, sizeof *r->tallies),
                     .threads = threads};
    if (r->turns && r->is_done && r->tallies && list_turns(r, graph, paths))
        r->crew = tsm_crew_start(threads, graph->edge_count, take_turn, r, task.watch);
    return r->crew ? TSM_OK : TSM_ERROR_MEMORY;
}

tsm_status tsm_round_await(tsm_round *r, uint32_t edge)
{
    tsm_status status = TSM_OK;
    while (status == TSM_OK && !atomic_load_explicit(&r->is_done[edge], memory_order_acquire))
        status = tsm_crew_help(r->crew);
    return status;
}

static int compare_remarks(const void *left, const void *right)
{
    const tsm_remark *a = left, *b = right;
    return a->edge != b->edge ? tsm_compare_numbers(a->edge, b->edge)
                              : tsm_compare_numbers(a->first, b->first);
}

static bool add_tally(tsm_tally *sum, const tsm_tally *part)
{
    sum->control_points += part->control_points;
    sum->inflections += part->inflections;
    sum->deviation = tsm_max(sum->deviation, part->deviation);
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        sum->seconds[stage] += part->seconds[stage];
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        if (!TSM_APPEND(sum->remarks[kind], part->remarks[kind]))
            return false;
    return true;
}

void tsm_tally_free(tsm_tally *tally)
{
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        free(tally->remarks[kind].at);
}

tsm_status tsm_round_finish(tsm_round *r, tsm_tally *sum)
{
    tsm_status status = r->crew ? tsm_crew_finish(r->crew) : TSM_OK;
    for (unsigned i = 0; r->tallies && i < r->threads; i++) {
        if (status == TSM_OK && !add_tally(sum, &r->tallies[i]))
            status = TSM_ERROR_MEMORY;
        tsm_tally_free(&r->tallies[i]);
    }
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        TSM_SORT(sum->remarks[kind], compare_remarks);
    free(r->turns);
    free(r->is_done);
    free(r->tallies);
    *r = (tsm_round){0};
    return status;
}
