/* What the parts of the top-down method share. */
#ifndef TSM_TOPDOWN_STATE_H
#define TSM_TOPDOWN_STATE_H

#include "fit/topdown/anodes.h"

/* The control points. Span j has nodes j to j + 3, and on a ring these go on round. While nodes
 * are being removed, `gap` unused ones lie before node `cursor`. */
typedef struct {
    tsm_anodes anodes;
    tsm_progress *progress;
    TSM_ARRAY(tsm_anode) nodes;
    size_t cursor, gap;
} tsm_topdown;

/* The number of nodes in use. */
static inline size_t tsm_topdown_count(const tsm_topdown *fit)
{
    return fit->nodes.count - fit->gap;
}

/* The number of spans. */
static inline size_t tsm_topdown_spans(const tsm_topdown *fit)
{
    return tsm_topdown_count(fit) - (fit->anodes.stretch.periodic ? 0 : 3);
}

/* Where node i is stored; on a ring, of any lap. */
static inline tsm_anode *tsm_topdown_slot(const tsm_topdown *fit, size_t i)
{
    size_t count = tsm_topdown_count(fit);
    while (i >= count)
        i -= count;
    return &fit->nodes.at[i < fit->cursor ? i : i + fit->gap];
}

/* A copy of node i, with the u and the position of its lap. */
static inline tsm_anode tsm_topdown_node(const tsm_topdown *fit, size_t i)
{
    tsm_anode node = *tsm_topdown_slot(fit, i);
    for (; i >= tsm_topdown_count(fit); i -= tsm_topdown_count(fit)) {
        node.u += tsm_anodes_end(&fit->anodes);
        node.position += fit->anodes.zone->segments;
    }
    return node;
}

/* Whether the span is in the zone, with its slack to spare. With `must_be_fair`, it must also not
 * bend far more sharply than the zone makes it. */
bool tsm_topdown_is_valid(const tsm_topdown *fit, size_t span, bool must_be_fair);

/* Adds the span's note, and its matching but for its end. False when memory is short. */
bool tsm_topdown_record(const tsm_topdown *fit, size_t span, tsm_curve *curve);

/* Removes the nodes that a valid spline can do without. */
tsm_status tsm_topdown_reduce(tsm_topdown *fit);

#endif
