#include "pipeline/edge_queue.h"

/* An edge with this share of one thread's work goes first, so that no thread is left with a
 * continent at the end. */
#define GIANT_SHARE 0.04

static tsm_status take_turn(void *context, size_t index, unsigned worker)
{
    tsm_edge_queue *r = context;
    uint32_t edge = r->turns[index];
    tsm_status status =
        tsm_edge_smooth(&r->settings, edge, &r->lines[edge], &r->thread_stats[worker]);
    atomic_store_explicit(&r->is_done[edge], status == TSM_OK, memory_order_release);
    tsm_progress_advance(r->settings.progress, tsm_graph_segments(r->settings.graph, edge) + 1);
    return status;
}

/* The giants, longest first. Returns how many there are. */
static size_t list_giants(const tsm_edge_queue *r, const tsm_graph *graph, bool *is_listed)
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

static bool list_turns(const tsm_edge_queue *r, const tsm_graph *graph, size_t paths)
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

tsm_status tsm_edge_queue_start(tsm_edge_queue *r, tsm_edge_settings settings,
                                const tsm_graph *graph, size_t paths, tsm_line *lines,
                                unsigned threads)
{
    *r = (tsm_edge_queue){.settings = settings,
                          .lines = lines,
                          .turns = tsm_alloc(graph->edge_count, sizeof *r->turns),
                          .is_done = tsm_alloc_zeroed(graph->edge_count, sizeof *r->is_done),
                          .thread_stats = tsm_alloc_zeroed(threads, sizeof *r->thread_stats),
                          .threads = threads};
    if (r->turns && r->is_done && r->thread_stats && list_turns(r, graph, paths))
        r->pool = tsm_pool_start(threads, graph->edge_count, take_turn, r, settings.progress);
    return r->pool ? TSM_OK : TSM_ERROR_MEMORY;
}

tsm_status tsm_edge_queue_await(tsm_edge_queue *r, uint32_t edge)
{
    tsm_status status = TSM_OK;
    while (status == TSM_OK && !atomic_load_explicit(&r->is_done[edge], memory_order_acquire))
        status = tsm_pool_help(r->pool);
    return status;
}

static int compare_remarks(const void *left, const void *right)
{
    const tsm_flagged_stretch *a = left, *b = right;
    return a->edge != b->edge ? tsm_compare_numbers(a->edge, b->edge)
                              : tsm_compare_numbers(a->first, b->first);
}

static bool add_stats(tsm_stats *sum, const tsm_stats *part)
{
    sum->control_points += part->control_points;
    sum->inflections += part->inflections;
    sum->deviation = tsm_max(sum->deviation, part->deviation);
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        sum->seconds[stage] += part->seconds[stage];
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++)
        if (!TSM_APPEND(sum->flagged[kind], part->flagged[kind]))
            return false;
    return true;
}

void tsm_stats_free(tsm_stats *stats)
{
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++)
        free(stats->flagged[kind].at);
}

tsm_status tsm_edge_queue_finish(tsm_edge_queue *r, tsm_stats *sum)
{
    tsm_status status = r->pool ? tsm_pool_finish(r->pool) : TSM_OK;
    for (unsigned i = 0; r->thread_stats && i < r->threads; i++) {
        if (status == TSM_OK && !add_stats(sum, &r->thread_stats[i]))
            status = TSM_ERROR_MEMORY;
        tsm_stats_free(&r->thread_stats[i]);
    }
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++)
        TSM_SORT(sum->flagged[kind], compare_remarks);
    free(r->turns);
    free(r->is_done);
    free(r->thread_stats);
    *r = (tsm_edge_queue){0};
    return status;
}
