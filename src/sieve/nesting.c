#include "sieve/nesting.h"

#include "base/search.h"
#include "geom/predicates.h"

static tsm_box box_of_path(const tsm_survey *s, uint32_t path)
{
    return tsm_box_around(tsm_survey_points(s, path), s->layer->paths.at[path].count);
}

bool tsm_nesting_build(tsm_nesting *n, const tsm_survey *s, const bool *chosen)
{
    *n = (tsm_nesting){.survey = s};
    for (uint32_t p = 0; p < s->layer->paths.count; p++) {
        if (!chosen[p] || s->layer->paths.at[p].kind != TSM_PATH_CLOSED)
            continue;
        tsm_box box = box_of_path(s, p);
        if (!TSM_PUSH(n->rings, p) || !TSM_PUSH(n->corners, box.low) ||
            !TSM_PUSH(n->corners, box.high))
            return false;
    }
    uint32_t *starts = tsm_alloc(n->rings.count + 1, sizeof *starts);
    for (uint32_t i = 0; starts && i <= n->rings.count; i++)
        starts[i] = 2 * i;
    bool ok = starts && tsm_index_build_of_boxes(&n->index, n->corners.at, starts, n->rings.count,
                                                 s->progress);
    free(starts);
    return ok;
}

void tsm_nesting_free(tsm_nesting *n)
{
    free(n->rings.at);
    free(n->corners.at);
    tsm_index_free(&n->index);
}

/* Whether a point is in the ring or on it, from the crossings of a ray to the east. */
static bool holds_point(const tsm_survey *s, uint32_t ring, double east, tsm_point p)
{
    tsm_search search;
    tsm_search_start(&search, &s->graph.index, (tsm_box){p, {east, p.y}}, 0, TSM_NO_LINE);
    bool is_inside = false;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (!tsm_survey_runs_along(s, ring, leaf->line))
            continue;
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            tsm_point a = s->graph.points[i], b = s->graph.points[i + 1];
            int side = tsm_orient(a, b, p);
            if (side == 0 && tsm_boxes_meet(tsm_box_of(a, b), (tsm_box){p, p}))
                return true;
            is_inside ^= (a.y > p.y) != (b.y > p.y) && (side > 0) == (b.y > a.y);
        }
    }
    return is_inside;
}

static bool is_of_lower_edge(const void *crossing, const void *edge)
{
    return ((const tsm_crossing *)crossing)->edge < *(const uint32_t *)edge;
}

static bool crosses(const tsm_survey *s, uint32_t ring, uint32_t edge)
{
    for (size_t i = TSM_COUNT_BEFORE(s->crossings, is_of_lower_edge, &edge);
         i < s->crossings.count && s->crossings.at[i].edge == edge; i++)
        if (tsm_survey_runs_along(s, ring, s->crossings.at[i].other))
            return true;
    return false;
}

/* An edge that does not cross the ring meets it only at its ends, so one point tells its side. */
static bool holds_edge(const tsm_survey *s, uint32_t ring, double east, uint32_t edge)
{
    const tsm_point *p = tsm_graph_points(&s->graph, edge);
    tsm_point within = tsm_graph_segments(&s->graph, edge) > 1 ? p[1] : tsm_lerp(p[0], p[1], 0.5);
    return tsm_survey_runs_along(s, ring, edge) ||
           (!crosses(s, ring, edge) && holds_point(s, ring, east, within));
}

static bool holds_path(const tsm_survey *s, uint32_t ring, double east, uint32_t path)
{
    for (uint32_t u = s->graph.first_use[path]; u < s->graph.first_use[path + 1]; u++)
        if (!holds_edge(s, ring, east, s->graph.uses[u].edge))
            return false;
    return true;
}

void tsm_holders_start(tsm_holders *h, const tsm_nesting *n, uint32_t path)
{
    h->nesting = n;
    h->path = path;
    h->box = box_of_path(n->survey, path);
    tsm_search_start(&h->search, &n->index, (tsm_box){h->box.low, h->box.low}, 0, TSM_NO_LINE);
}

uint32_t tsm_holders_next(tsm_holders *h, const bool *chosen)
{
    const tsm_survey *s = h->nesting->survey;
    bool is_spot = s->layer->paths.at[h->path].kind == TSM_PATH_SPOT;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&h->search));) {
        uint32_t ring = h->nesting->rings.at[leaf->line];
        double east = leaf->box.high.x;
        if (chosen[ring] && tsm_box_depth(leaf->box, h->box.high) >= 0 &&
            (is_spot ? holds_point(s, ring, east, h->box.low) : holds_path(s, ring, east, h->path)))
            return ring;
    }
    return TSM_NO_PATH;
}

bool tsm_nesting_holds_own_holes(const tsm_survey *s, uint32_t shell)
{
    double east = box_of_path(s, shell).high.x;
    for (uint32_t p = shell + 1; p < s->layer->paths.count && s->paths[p].shell == shell; p++)
        if (!holds_path(s, shell, east, p))
            return false;
    return true;
}
