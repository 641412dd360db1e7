/* The edges of a layer on their way through the threads. They are taken in the order in which the
 * features need them, so that the first can be written while the rest are being smoothed. */
#ifndef TSM_EDGE_QUEUE_H
#define TSM_EDGE_QUEUE_H

#include "base/thread_pool.h"
#include "pipeline/edge.h"

/* The threads point to it, so it must not be moved or copied between start and finish. */
typedef struct {
    tsm_edge_settings settings;
    tsm_line *lines;
    uint32_t *order;         /* the edges, as they are to be taken */
    atomic_bool *is_done;    /* for each edge */
    tsm_stats *thread_stats; /* one for each thread */
    unsigned threads;
    tsm_pool *pool;
} tsm_edge_queue;

/* Starts the threads, which fill the zeroed lines. `graph` is the one that has the paths' uses.
 * Call tsm_edge_queue_finish() even after a failure. */
tsm_status tsm_edge_queue_start(tsm_edge_queue *queue, tsm_edge_settings settings,
                                const tsm_graph *graph, size_t paths, tsm_line *lines,
                                unsigned threads);

/* Returns when the edge's line is ready. The calling thread smooths edges meanwhile. */
tsm_status tsm_edge_queue_wait_for(tsm_edge_queue *queue, uint32_t edge);

/* Helps with the remaining edges, adds every thread's stats to `sum`, with the flagged stretches in
 * the order of the edges, and zeroes the queue. */
tsm_status tsm_edge_queue_finish(tsm_edge_queue *queue, tsm_stats *sum);

/* Frees the lists of flagged stretches. */
void tsm_stats_free(tsm_stats *stats);

/* Adds counters to a sum, and appends their stretches. False when memory is short. */
bool tsm_stats_add(tsm_stats *sum, const tsm_stats *part);

#endif
