/* Which paths lie in which rings. */
#ifndef TSM_SIEVE_NESTING_H
#define TSM_SIEVE_NESTING_H

#include "sieve/survey.h"

/* The boxes of some closed paths. */
typedef struct {
    const tsm_survey *survey;
    TSM_ARRAY(uint32_t) rings;
    tsm_points corners; /* two for each ring */
    tsm_index index;
} tsm_nesting;

/* Indexes the closed paths that are `chosen`. False when memory is short or the progress says stop.
 * Call tsm_nesting_free() whatever the outcome. */
bool tsm_nesting_build(tsm_nesting *nesting, const tsm_survey *survey, const bool *chosen);

/* Frees the index. */
void tsm_nesting_free(tsm_nesting *nesting);

/* A walk over the rings that hold a path. */
typedef struct {
    const tsm_nesting *nesting;
    uint32_t path;
    tsm_box box; /* the path's */
    tsm_search search;
} tsm_holders;

/* Starts a walk for a path that is not empty. */
void tsm_holders_start(tsm_holders *holders, const tsm_nesting *nesting, uint32_t path);

/* The next ring that is still `chosen`, and has all of the path inside it or on it. TSM_NO_PATH if
 * there is none. */
uint32_t tsm_holders_next(tsm_holders *holders, const bool *chosen);

/* Whether a polygon's holes lie in its outer ring, as they do in a valid one. */
bool tsm_nesting_holds_own_holes(const tsm_survey *survey, uint32_t shell);

#endif
