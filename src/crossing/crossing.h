/* One line that may cross and retrace itself, as a GPS track or a bus route does.
 *
 * Its graph has no junction where it meets itself, and an empty index, so nothing is in a curve's
 * way. Such a graph cannot be relaxed. Two things would still defeat a fit, and are dealt with
 * first: a place where the line turns round on itself, and a tangle where it stood still.
 */
#ifndef TSM_CROSSING_H
#define TSM_CROSSING_H

#include "zone/limits.h"

/* Finds out whether the layer's only path touches or crosses itself. */
tsm_status tsm_crossing_find_contact(const tsm_layer *layer, bool *has_contact,
                                     tsm_progress *progress);

/* Cuts the path at its ends and pins, and where it goes back the way it came for more than
 * `retraced`, which may be infinite. Sorts the pins. False when memory is short. */
bool tsm_crossing_build_graph(tsm_graph *graph, tsm_layer *layer, const tsm_globe *globe,
                              double retraced);

/* Fills the zeroed `moved` with the graph less its tangles, or leaves it zeroed if there are none.
 * No point leaves `range`. The caller frees it even after a failure. */
tsm_status tsm_crossing_untangle(const tsm_graph *graph, const tsm_limits *limits,
                                 const tsm_globe *globe, tsm_box range, tsm_graph *moved,
                                 tsm_progress *progress);

#endif
