/* The edges of a layer on their way through the threads. They are taken in the order in which the
 * features need them, so that the first can be written while the rest are being smoothed. */
#ifndef TSM_EDGE_QUEUE_H
#define TSM_EDGE_QUEUE_H

#include "base/thread_pool.h"
#include "pipeline/edge.h"

/* It stays where it is from start to finish. */
typedef struct {
    tsm_edge_settings settings;
    tsm_line *lines;
    uint32_t *turns;
    atomic_bool *is_done;    /* for each edge */
    tsm_stats *thread_stats; /* one for each thread */
    unsigned threads;
    tsm_pool *pool;
} tsm_edge_queue;

/* Begins to fill the zeroed lines. `graph` has the uses. Finish the round even after a failure. */
tsm_status tsm_edge_queue_start(tsm_edge_queue *queue, tsm_edge_settings settings,
                                const tsm_graph *graph, size_t paths, tsm_line *lines,
                                unsigned threads);

/* Works along until the edge's line is there. */
tsm_status tsm_edge_queue_await(tsm_edge_queue *queue, uint32_t edge);

/* Works along to the end, adds all thread_stats to `sum` with the remarks in the order of the
 * edges, and zeroes the round. */
tsm_status tsm_edge_queue_finish(tsm_edge_queue *queue, tsm_stats *sum);

void tsm_stats_free(tsm_stats *stats);

#endif
