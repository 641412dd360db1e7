/* The edges of a layer on their way through the threads. They are taken in the order in which the
 * features need them, so that the first can be written while the rest are being smoothed. */
#ifndef TSM_ROUND_H
#define TSM_ROUND_H

#include "base/crew.h"
#include "pipeline/edge.h"

/* It stays where it is from start to finish. */
typedef struct {
    tsm_task task;
    tsm_line *lines;
    uint32_t *turns;
    atomic_bool *is_done; /* for each edge */
    tsm_tally *tallies;   /* one for each thread */
    unsigned threads;
    tsm_crew *crew;
} tsm_round;

/* Begins to fill the zeroed lines. `graph` has the uses. Finish the round even after a failure. */
tsm_status tsm_round_start(tsm_round *round, tsm_task task, const tsm_graph *graph, size_t paths,
                           tsm_line *lines, unsigned threads);

/* Works along until the edge's line is there. */
tsm_status tsm_round_await(tsm_round *round, uint32_t edge);

/* Works along to the end, adds all tallies to `sum` with the remarks in the order of the edges, and
 * zeroes the round. */
tsm_status tsm_round_finish(tsm_round *round, tsm_tally *sum);

void tsm_tally_free(tsm_tally *tally);

#endif
