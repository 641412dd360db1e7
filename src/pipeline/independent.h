/* The option independent: each line, and each polygon or multipolygon, is a layer by itself. */
#ifndef TSM_INDEPENDENT_H
#define TSM_INDEPENDENT_H

#include "pipeline/pipeline.h"

/* Smooths all pieces, and leaves `run` complete. The options must be resolved. */
tsm_status tsm_run_independently(tsm_layer *layer, tsm_options options, tsm_run *run,
                                 tsm_error *error);

#endif
