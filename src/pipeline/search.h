/* The option max_vertices: the search for the least tolerance that meets a count. */
#ifndef TSM_PIPELINE_SEARCH_H
#define TSM_PIPELINE_SEARCH_H

#include "pipeline/pipeline.h"

/* Runs the layer at several tolerances, and leaves `run` complete at the one that it has found. The
 * options must be resolved. */
tsm_status tsm_run_to_count(tsm_layer *layer, tsm_options options, tsm_run *run, tsm_error *error);

#endif
