#include "round/area.h"

#include "round/choose.h"

/* The share of its area that a closed edge may gain or lose without an account. */
#define AREA_SHARE 0.01

/* What a move may cost for each cell of area that it gives back, pass by pass. */
static const double PRICES[] = {0.25, 0.5, 1, 2, 4};

static tsm_area_account open_account(const tsm_linework *work, uint32_t edge)
{
    const tsm_unrounded *source = work->source;
    const tsm_globe *globe = &source->curves.globe;
    const tsm_point *p = source->curves.points;
    uint32_t first = source->starts[edge], last = source->starts[edge + 1] - 1;
    if (!source->areas && !tsm_same(p[first], p[last]))
        return (tsm_area_account){.allowed = INFINITY};
    const tsm_vertex *all = work->vertices.at, *v = all + first;
    double base = p[first].y, old = 0, now = tsm_globe_area(globe, base, p[first], v->at);
    for (uint32_t i = first; i < last; i++)
        old += tsm_globe_area(globe, base, p[i], p[i + 1]);
    for (; v->after != TSM_NO_VERTEX; v = all + v->after)
        now += tsm_globe_area(globe, base, v->at, all[v->after].at);
    now += tsm_globe_area(globe, base, v->at, p[last]);
    tsm_area_account account =
        source->areas ? source->areas[edge] : (tsm_area_account){.allowed = AREA_SHARE * fabs(old)};
    account.gained += now - old;
    return account;
}

tsm_status tsm_round_keep_area(tsm_linework *work, uint32_t edge, tsm_progress *progress)
{
    const tsm_vertex *all = work->vertices.at;
    tsm_area_account account = open_account(work, edge);
    tsm_status status = TSM_OK;
    size_t steps = edge;
    for (size_t pass = 0; pass < sizeof PRICES / sizeof *PRICES; pass++) {
        for (uint32_t v = work->source->starts[edge];
             v != TSM_NO_VERTEX && fabs(account.gained) > account.allowed && status == TSM_OK;
             v = all[v].after) {
            account.gained += tsm_choose_for_area(work, v, -account.gained, PRICES[pass]);
            status = tsm_progress_step(progress, 16 * steps++ + 15);
        }
    }
    return status;
}
