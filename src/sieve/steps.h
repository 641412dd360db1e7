/* The steps of the sieve. All return false when memory is short or the progress says stop. */
#ifndef TSM_SIEVE_STEPS_H
#define TSM_SIEVE_STEPS_H

#include "sieve/survey.h"

/* Paths that are not in a layer yet. */
typedef struct {
    TSM_ARRAY(tsm_path) paths;
    tsm_vertices vertices;
} tsm_path_list;

/* What is to become of one path. */
typedef struct {
    bool is_kept;               /* it is the largest part of its feature, and must stay */
    bool goes;                  /* for an outer ring: with its holes */
    uint32_t first_ring, rings; /* for an outer ring: the new rings of its polygon, if any */
} tsm_fate;

/* The changes to a layer that have been decided. */
typedef struct {
    tsm_fate *fates; /* one for each path */
    tsm_path_list rings;
    tsm_sieved *sieved;
} tsm_changes;

/* Marks the largest part of each feature as kept. Nothing else looks at a feature as a whole. */
bool tsm_sieve_keep_largest(const tsm_survey *survey, tsm_fate *fates);

/* Chooses the polygon that each small face joins. `hosts` has an entry for each path: for an outer
 * ring, that of the polygon that it joins, or its own; TSM_NO_PATH if it must be left alone. */
bool tsm_sieve_choose_hosts(const tsm_survey *survey, const tsm_fate *fates, uint32_t *hosts);

/* Draws the rings of the polygons that have been joined. */
bool tsm_sieve_dissolve(const tsm_survey *survey, const uint32_t *hosts, tsm_changes *changes);

/* Chooses the islands, holes and closed lines that go, and what goes with them. */
bool tsm_sieve_drop(const tsm_survey *survey, tsm_changes *changes);

/* Appends a feature to the layer, with a polygon for each small gap between the others. The survey
 * is then out of date. */
bool tsm_gaps_add(const tsm_survey *survey, tsm_watch *watch);

/* Marks everything as kept but those of these gaps in which nothing lies. */
bool tsm_gaps_keep_others(const tsm_survey *survey, tsm_fate *fates);

/* Takes that feature away again. */
void tsm_gaps_take_away(tsm_layer *layer);

/* Lets a path go, and records it. */
bool tsm_changes_remove(tsm_changes *changes, const tsm_survey *survey, uint32_t path,
                        tsm_removal_kind kind);

/* Rewrites the layer. The changes are then empty, but for the marks of what is kept. */
bool tsm_changes_apply(tsm_changes *changes, tsm_layer *layer, tsm_progress *progress);

/* Frees the list and leaves it empty. */
void tsm_path_list_free(tsm_path_list *list);

/* Appends a copy of a path whose vertices are in `from`. */
bool tsm_path_list_copy(tsm_path_list *list, tsm_path path, const tsm_vertices *from);

#endif
