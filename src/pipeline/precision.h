/* The option precision: its step, its share of the tolerance, and its stage of the run. */
#ifndef TSM_PRECISION_H
#define TSM_PRECISION_H

#include "pipeline/pipeline.h"
#include "round/linework.h"

/* Settles the step, and sets aside from each edge's limits what rounding needs. `finest` is the
 * smallest tolerance. */
tsm_status tsm_precision_prepare(tsm_prepared_layer *prepared, const tsm_options *options,
                                 double finest, tsm_error *error);

/* Rounds the lines of a run whose edges are all done. */
tsm_status tsm_precision_apply(tsm_run *run, const tsm_options *options, tsm_progress *progress);

/* Copies the run's lines end to end, with what each point may do. The caller frees them even after
 * a failure. */
tsm_status tsm_unrounded_gather(tsm_unrounded *source, const tsm_run *run,
                                const tsm_options *options, tsm_progress *progress);

/* Frees them. */
void tsm_unrounded_free(tsm_unrounded *source);

/* Replaces the run's lines and points by the rounded ones, and flags where the grid is too coarse.
 */
tsm_status tsm_rounded_store(tsm_run *run, const tsm_linework *work, tsm_progress *progress);

#endif
