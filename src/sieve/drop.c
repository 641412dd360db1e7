/* Choosing the islands, holes and closed lines that go.
 *
 * At first every small ring is to go. Then what must stay holds back the rings that it lies in, and
 * those of other polygons that it shares an edge with, since they would leave a gap or an overlap.
 * Each of these does the same in turn. The outcome does not depend on the order.
 */
#include "sieve/nesting.h"
#include "sieve/steps.h"

typedef struct {
    const tsm_survey *survey;
    bool *goes;                  /* for each path */
    TSM_ARRAY(uint32_t) staying; /* paths that have yet to hold others back */
    tsm_nesting nesting;
} dropper;

/* An open line or a point, which goes only with a ring that it lies in. */
static bool is_loose(const tsm_survey *s, uint32_t path)
{
    return s->paths[path].shell == TSM_NO_PATH && s->layer->paths.at[path].kind != TSM_PATH_CLOSED;
}

static bool sort_paths(dropper *d, const tsm_fate *fates)
{
    const tsm_survey *s = d->survey;
    for (uint32_t p = 0; p < s->layer->paths.count; p++) {
        bool must_stay = fates[p].is_kept || s->paths[p].is_locked;
        d->goes[p] = s->paths[p].is_small && !must_stay;
        if (!d->goes[p] && (must_stay || !is_loose(s, p)) && s->layer->paths.at[p].count > 0 &&
            !TSM_PUSH(d->staying, p))
            return false;
    }
    return true;
}

static bool hold_back(dropper *d, uint32_t path)
{
    bool was_to_go = d->goes[path];
    d->goes[path] = false;
    return !was_to_go || TSM_PUSH(d->staying, path);
}

static bool hold_back_neighbours(dropper *d, uint32_t ring)
{
    const tsm_survey *s = d->survey;
    for (uint32_t u = s->graph.first_use[ring]; u < s->graph.first_use[ring + 1]; u++) {
        uint32_t edge = s->graph.uses[u].edge;
        for (uint32_t i = s->first_user[edge]; i < s->first_user[edge + 1]; i++)
            if (tsm_survey_polygon_of(s, s->users[i]) != TSM_NO_PATH &&
                !hold_back(d, s->path_of_use[s->users[i]]))
                return false;
    }
    return true;
}

static bool hold_back_holders(dropper *d, uint32_t path)
{
    tsm_holders holders;
    tsm_holders_start(&holders, &d->nesting, path);
    for (uint32_t ring; (ring = tsm_holders_next(&holders, d->goes)) != TSM_NO_PATH;)
        if (!hold_back(d, ring))
            return false;
    return true;
}

static bool hold_back_all(dropper *d)
{
    for (size_t done = 0; d->staying.count > 0; done++) {
        uint32_t path = d->staying.at[--d->staying.count], shell = d->survey->paths[path].shell;
        if (!hold_back_holders(d, path) || !tsm_survey_goes_on(d->survey, done) ||
            (shell != TSM_NO_PATH && !(hold_back(d, shell) && hold_back_neighbours(d, path))))
            return false;
    }
    return true;
}

static bool lies_in_what_goes(const dropper *d, uint32_t path)
{
    tsm_holders holders;
    tsm_holders_start(&holders, &d->nesting, path);
    return tsm_holders_next(&holders, d->goes) != TSM_NO_PATH;
}

/* Records the path if it goes. The holes of an island are no matter of their own. */
static bool settle_path(const dropper *d, uint32_t path, tsm_changes *changes)
{
    const tsm_survey *s = d->survey;
    uint32_t shell = s->paths[path].shell;
    if (is_loose(s, path))
        return s->layer->paths.at[path].count == 0 || !lies_in_what_goes(d, path) ||
               tsm_changes_remove(changes, s, path, TSM_REMOVED_NESTED);
    if (!d->goes[path] || (tsm_survey_is_hole(s, path) && d->goes[shell]))
        return true;
    return tsm_changes_remove(changes, s, path,
                              shell == TSM_NO_PATH ? TSM_REMOVED_CLOSED_LINE
                              : shell == path      ? TSM_REMOVED_ISLAND
                                                   : TSM_REMOVED_HOLE);
}

bool tsm_sieve_drop(const tsm_survey *s, tsm_changes *changes)
{
    dropper d = {.survey = s, .goes = tsm_alloc(s->layer->paths.count, sizeof *d.goes)};
    bool ok = d.goes && sort_paths(&d, changes->fates) &&
              tsm_nesting_build(&d.nesting, s, d.goes) && hold_back_all(&d);
    for (uint32_t p = 0; ok && p < s->layer->paths.count; p++)
        ok = settle_path(&d, p, changes) && tsm_survey_goes_on(s, p);
    free(d.goes);
    free(d.staying.at);
    tsm_nesting_free(&d.nesting);
    return ok;
}
