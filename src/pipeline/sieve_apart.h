/* The option min_area for features that are not to see each other. */
#ifndef TSM_SIEVE_APART_H
#define TSM_SIEVE_APART_H

#include "pipeline/prepare.h"

/* Sieves each feature by itself, and fills the zeroed `sieved`. A feature that loses nothing stays
 * as it was read. Turns the options into those for a run on what is left. */
tsm_status tsm_sieve_apart(tsm_layer *layer, tsm_options *options, tsm_sieved *sieved,
                           tsm_progress *progress, tsm_error *error);

#endif
