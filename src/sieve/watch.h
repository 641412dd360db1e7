/* What the sieve of one tile notes, so that all tiles together can show that each has seen enough.
 *
 * A tile has its own features, and all others within some reach of those. A change depends only on
 * a cluster of small rings whose boxes meet, and on the features that meet that. So the own
 * features fare as in the whole layer if no cluster is wider than the reach. A wider one shows in
 * the tile that owns a ring of it. Only a gap has no owner, and may be whole in no tile, so the
 * pieces of outline are listed too.
 */
#ifndef TSM_SIEVE_WATCH_H
#define TSM_SIEVE_WATCH_H

#include "sieve/steps.h"
#include "toposmooth_tiles.h"

struct tsm_watch {
    const unsigned char *is_own; /* for each feature */
    tsm_points corners;          /* two for each ring or face that may change */
    TSM_ARRAY(tsm_outline_piece) outlines;
    uint64_t checksum; /* of the faces that go from one tile's feature to another's */
};

/* Notes what may change in the next step. These functions return false when memory is short or the
 * progress says stop. Those that note do nothing if `watch` is NULL. */
bool tsm_watch_note_small(tsm_watch *watch, const tsm_survey *survey, const tsm_fate *fates);

/* Notes that a face joins another. Both are given by their outer rings. */
void tsm_watch_note_merge(tsm_watch *watch, const tsm_survey *survey, uint32_t guest,
                          uint32_t host);

/* Notes the pieces of outline that lie between those of other tiles. `next` has for each use the
 * one that follows it on the outline, or TSM_NO_USE. */
bool tsm_watch_note_outlines(tsm_watch *watch, const tsm_survey *survey, const uint32_t *next);

/* Finds the box of the widest cluster. It is a point if there is none. */
bool tsm_watch_widest_cluster(const tsm_watch *watch, tsm_box *widest, tsm_progress *progress);

/* Frees the lists. */
void tsm_watch_free(tsm_watch *watch);

#endif
