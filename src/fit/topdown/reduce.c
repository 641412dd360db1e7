/* Kaaser's thesis removes a node if the three spans that then close the gap are valid. A node that
 * fails that test can often go all the same if its neighbour moves to an a-node between the two,
 * and that is tried next. */
#include "fit/topdown/state.h"

/* Where a neighbour may move to, as a share of the way to the node that goes. */
static const double MOVES[] = {0.5, 0.25, 0.75};

/* Whether the spans that hold any of the nodes from `first` to `last` are valid. The middle ones
 * come first, as the likeliest to fail. Near a fixed end, one more has changed its knots. */
static bool spans_are_valid(const tsm_topdown *fit, ptrdiff_t first, ptrdiff_t last)
{
    ptrdiff_t spans = (ptrdiff_t)tsm_topdown_spans(fit);
    bool periodic = fit->anodes.stretch.periodic;
    first -= !periodic && first >= spans - 1;
    last += !periodic && last <= 0;
    for (ptrdiff_t i = 0, middle = (first + last) / 2; i <= 2 * (last - first); i++) {
        ptrdiff_t span = middle + (i % 2 ? (i + 1) / 2 : -i / 2);
        if (span < first || span > last || (!periodic && (span < 0 || span >= spans)))
            continue;
        if (!tsm_topdown_is_valid(fit, (size_t)((span + 2 * spans) % spans), true))
            return false;
    }
    return true;
}

/* Moves the node at the cursor towards one that was removed, if that makes their spans valid. */
static bool try_moving(tsm_topdown *fit, const tsm_anode *gone)
{
    ptrdiff_t here = (ptrdiff_t)fit->cursor;
    size_t last = tsm_topdown_count(fit) - (fit->anodes.stretch.periodic ? 1 : 2);
    if (fit->cursor > last)
        return false;
    tsm_anode *next = tsm_topdown_slot(fit, fit->cursor), old = *next;
    for (size_t i = 0; i < sizeof MOVES / sizeof *MOVES; i++) {
        *next = tsm_anode_at(&fit->anodes, old.u + MOVES[i] * (gone->u - old.u), old.centring, 1);
        if (spans_are_valid(fit, here - 3, here))
            return true;
    }
    *next = old;
    return false;
}

/* Takes the node at the cursor away, or leaves all as it was. */
static bool try_removing(tsm_topdown *fit)
{
    ptrdiff_t here = (ptrdiff_t)fit->cursor;
    tsm_anode gone = *tsm_topdown_slot(fit, fit->cursor);
    fit->gap++;
    if (spans_are_valid(fit, here - 3, here - 1) || try_moving(fit, &gone))
        return true;
    fit->gap--;
    return false;
}

/* Has the nodes near the cursor tried again. */
static void unsettle_around(const tsm_topdown *fit)
{
    for (size_t i = 0; i <= 8; i++)
        tsm_topdown_slot(fit, fit->cursor + 2 * tsm_topdown_count(fit) + i - 4)->is_settled = false;
}

/* Whether the node at the cursor is no fixed end, and enough others are left for a spline. */
static bool may_go(const tsm_topdown *fit)
{
    size_t count = tsm_topdown_count(fit);
    if (fit->anodes.stretch.periodic)
        return count > 3;
    return count > 4 && fit->cursor > 0 && fit->cursor + 1 < count;
}

/* Tries once to remove each node that is not settled. After a removal the next node stays for this
 * sweep, so that the spans grow evenly. */
static tsm_status sweep(tsm_topdown *fit)
{
    tsm_status status = tsm_progress_poll(fit->progress);
    for (fit->cursor = 0; fit->cursor < tsm_topdown_count(fit); fit->cursor++) {
        tsm_anode *node = tsm_topdown_slot(fit, fit->cursor);
        if (status == TSM_OK && !node->is_settled && may_go(fit)) {
            node->is_settled = true;
            if (try_removing(fit))
                unsettle_around(fit);
            status = tsm_progress_step(fit->progress, 8 * fit->cursor + 7);
        }
        if (fit->cursor < tsm_topdown_count(fit))
            fit->nodes.at[fit->cursor] = *tsm_topdown_slot(fit, fit->cursor);
    }
    fit->nodes.count -= fit->gap;
    fit->cursor = fit->gap = 0;
    return status;
}

tsm_status tsm_topdown_reduce(tsm_topdown *fit)
{
    tsm_status status = TSM_OK;
    for (size_t before = SIZE_MAX; status == TSM_OK && fit->nodes.count < before;) {
        before = fit->nodes.count;
        status = sweep(fit);
    }
    for (size_t i = 0; i < fit->nodes.count; i++)
        fit->nodes.at[i].is_checked = true;
    return status;
}
