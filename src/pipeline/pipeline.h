/* A whole layer through all the stages. */
#ifndef TSM_PIPELINE_H
#define TSM_PIPELINE_H

#include "pipeline/edge.h"
#include "pipeline/figures.h"
#include "pipeline/ground.h"
#include "pipeline/zones.h"

typedef struct {
    tsm_ground ground;
    tsm_line *lines; /* one for each edge */
    tsm_tally tally; /* of all threads, with the remarks in the order of the edges */
    tsm_zones zones; /* empty unless the options keep them */
    tsm_assembler assembler;
    tsm_figures figures;
} tsm_outcome;

/* Fills a zeroed outcome, which the caller frees even after a failure. It refers to the layer. */
tsm_status tsm_pipeline_run(tsm_layer *layer, tsm_options options, tsm_watch *watch,
                            tsm_outcome *outcome, tsm_error *error);

void tsm_outcome_free(tsm_outcome *outcome);

#endif
