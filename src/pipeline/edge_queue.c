#include "pipeline/edge_queue.h"

#include "pipeline/smooth_edge.h"

/* An edge with this share of one thread's work goes first, so that no thread is left with a
 * continent at the end. */
#define GIANT_SHARE 0.04

static tsm_status smooth_next_edge(void *context, size_t index, unsigned worker)
{
    tsm_edge_queue *queue = context;
    uint32_t edge = queue->order[index];
    tsm_edge_role role = queue->settings.roles ? queue->settings.roles[edge] : TSM_EDGE_COUNTED;
    tsm_stats uncounted = {0};
    tsm_status status =
        role < TSM_EDGE_SMOOTHED
            ? TSM_OK
            : tsm_edge_smooth(&queue->settings, edge, &queue->lines[edge],
                              role == TSM_EDGE_COUNTED ? &queue->thread_stats[worker] : &uncounted);
    tsm_stats_free(&uncounted);
    atomic_store_explicit(&queue->is_done[edge], status == TSM_OK, memory_order_release);
    tsm_progress_advance(queue->settings.progress,
                         tsm_graph_segments(queue->settings.graph, edge) + 1);
    return status;
}

/* Puts the giant edges first in the order, the longest in front. Returns how many there are. */
static size_t list_giants(const tsm_edge_queue *queue, const tsm_graph *graph, bool *is_listed)
{
    double least = GIANT_SHARE * graph->starts[graph->edge_count] / queue->threads;
    size_t count = 0;
    for (uint32_t edge = 0; queue->threads > 1 && edge < graph->edge_count; edge++) {
        uint32_t segments = tsm_graph_segments(graph, edge);
        if (segments < least)
            continue;
        size_t at = count++;
        for (; at > 0 && tsm_graph_segments(graph, queue->order[at - 1]) < segments; at--)
            queue->order[at] = queue->order[at - 1];
        queue->order[at] = edge;
        is_listed[edge] = true;
    }
    return count;
}

/* Lists the giants, and then the other edges as the paths first use them. */
static bool order_edges(const tsm_edge_queue *queue, const tsm_graph *graph, size_t paths)
{
    bool *is_listed = tsm_alloc_zeroed(graph->edge_count, sizeof *is_listed);
    if (!is_listed)
        return false;
    size_t count = list_giants(queue, graph, is_listed);
    for (uint32_t u = 0; u < graph->first_use[paths]; u++) {
        uint32_t edge = graph->uses[u].edge;
        if (!is_listed[edge])
            queue->order[count++] = edge;
        is_listed[edge] = true;
    }
    free(is_listed);
    return true;
}

tsm_status tsm_edge_queue_start(tsm_edge_queue *queue, tsm_edge_settings settings,
                                const tsm_graph *graph, size_t paths, tsm_line *lines,
                                unsigned threads)
{
    *queue =
        (tsm_edge_queue){.settings = settings,
                         .lines = lines,
                         .order = tsm_alloc(graph->edge_count, sizeof *queue->order),
                         .is_done = tsm_alloc_zeroed(graph->edge_count, sizeof *queue->is_done),
                         .thread_stats = tsm_alloc_zeroed(threads, sizeof *queue->thread_stats),
                         .threads = threads};
    if (queue->order && queue->is_done && queue->thread_stats && order_edges(queue, graph, paths))
        queue->pool =
            tsm_pool_start(threads, graph->edge_count, smooth_next_edge, queue, settings.progress);
    return queue->pool ? TSM_OK : TSM_ERROR_MEMORY;
}

tsm_status tsm_edge_queue_wait_for(tsm_edge_queue *queue, uint32_t edge)
{
    tsm_status status = TSM_OK;
    while (status == TSM_OK && !atomic_load_explicit(&queue->is_done[edge], memory_order_acquire))
        status = tsm_pool_help(queue->pool);
    return status;
}

static int compare_stretches(const void *left, const void *right)
{
    const tsm_flagged_stretch *a = left, *b = right;
    return a->edge != b->edge ? tsm_compare_numbers(a->edge, b->edge)
                              : tsm_compare_numbers(a->first, b->first);
}

bool tsm_stats_add(tsm_stats *sum, const tsm_stats *part)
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

tsm_status tsm_edge_queue_finish(tsm_edge_queue *queue, tsm_stats *sum)
{
    tsm_status status = queue->pool ? tsm_pool_finish(queue->pool) : TSM_OK;
    for (unsigned i = 0; queue->thread_stats && i < queue->threads; i++) {
        if (status == TSM_OK && !tsm_stats_add(sum, &queue->thread_stats[i]))
            status = TSM_ERROR_MEMORY;
        tsm_stats_free(&queue->thread_stats[i]);
    }
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++)
        TSM_SORT(sum->flagged[kind], compare_stretches);
    free(queue->order);
    free(queue->is_done);
    free(queue->thread_stats);
    *queue = (tsm_edge_queue){0};
    return status;
}
