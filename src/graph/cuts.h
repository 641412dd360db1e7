/* Where very long paths are cut, so that no edge is giant.
 *
 * A cut is a junction of two edges that the rest of the pipeline treats as one line: it moves with
 * them, and both curves pass it with one tangent, at one speed and without curvature. So they are
 * one C2 spline, but each can be fitted by itself, on any thread or tile.
 *
 * A vertex is chosen if it is the best within a window along its path. That depends neither on the
 * path's direction and start, nor on anything outside the window.
 */
#ifndef TSM_CUTS_H
#define TSM_CUTS_H

#include "layer/layer.h"

/* No cut is made within this many tolerances of a junction, which ends the edge anyway. */
#define TSM_CUT_MARGIN 24.0

typedef TSM_ARRAY(uint32_t) tsm_cut_list;

typedef struct {
    double least_tolerance; /* only a path with more is cut */
    bool at_corners;        /* where a path bends most, and not where it runs straightest */
    bool spares_locked;     /* there is no tolerance that all tiles would cut those by */
} tsm_cut_rule;

/* The tolerance that the path's cuts go by, in units of the coordinates. */
static inline double tsm_cut_tolerance(const tsm_layer *layer, const tsm_path *path)
{
    return tsm_layer_finest(layer, path->feature, layer->cut_tolerance);
}

/* Appends the vertices at which the path may be cut, rising, and counted from its start. False when
 * memory is short. */
bool tsm_cuts_of_path(const tsm_layer *layer, const tsm_path *path, tsm_cut_rule rule,
                      tsm_cut_list *cuts);

/* Adds those of all paths to the layer's cuts. */
tsm_status tsm_cuts_choose(tsm_layer *layer, tsm_cut_rule rule, tsm_progress *progress);

#endif
