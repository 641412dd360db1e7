/* Choosing the polygon that each small face of a coverage joins.
 *
 * Faces gather into groups, in rounds as in Borůvka's method. In a round, every group that is still
 * too small joins the neighbour with which it has the longest border. All choose at once, so no
 * order matters, and a face's host depends only on the small faces that it is linked with and on
 * the borders of those. The number of small groups halves in each round, at least.
 */
#include "base/sets.h"
#include "base/sort.h"
#include "sieve/corners.h"
#include "sieve/nesting.h"
#include "sieve/steps.h"

/* Areas are added up in whole steps of the limit, which gives the same sum in any order. */
#define AREA_STEPS 0x1p30

typedef enum {
    FACE_FREE,
    FACE_STUCK, /* it overlaps the feature that it would join: it neither joins nor is joined */
    FACE_APART, /* locked or invalid, or no polygon at all: likewise, and it is not looked at */
} face_state;

/* Of a face, or of the group that it leads. */
typedef struct {
    uint64_t area;
    uint64_t name;   /* from its coordinates; it breaks ties */
    bool is_settled; /* it joins no other */
} group;

/* An edge, seen from the polygon on one side towards that on the other. */
typedef struct {
    uint32_t from, to, edge;
    double length;
} border;

typedef TSM_ARRAY(border) borders;

typedef struct {
    const tsm_survey *survey;
    const tsm_fate *fates;
    uint32_t *hosts; /* the sets of faces; a group's root is its leader */
    uint8_t *states;
    group *groups;
    borders borders, choices;
} merger;

/* A number that looks random, and depends only on the edge's first segment. Ties that went by the
 * coordinates themselves would all fall one way, and join a raster's cells into long strips. */
static uint64_t name_of_edge(const tsm_graph *graph, uint32_t edge)
{
    uint64_t words[4], name = 0;
    memcpy(words, tsm_graph_points(graph, edge), sizeof words);
    for (int i = 0; i < 4; i++) {
        name = (name ^ words[i]) * 0x9E3779B97F4A7C15U;
        name ^= name >> 32;
    }
    return name;
}

static double length_of_edge(const tsm_survey *s, uint32_t edge)
{
    const tsm_point *p = tsm_graph_points(&s->graph, edge);
    double length = 0;
    for (uint32_t i = 0; i < tsm_graph_segments(&s->graph, edge); i++)
        length += tsm_globe_length(s->how->globe, p[i], p[i + 1]);
    return length;
}

/* Makes each face a group of its own. */
static void start_groups(merger *m)
{
    const tsm_survey *s = m->survey;
    tsm_sets_reset(m->hosts, s->layer->paths.count);
    for (uint32_t p = 0; p < s->layer->paths.count; p++) {
        if (m->states[p] != FACE_FREE)
            continue;
        double area = s->paths[p].area;
        for (size_t i = (size_t)p + 1; i < s->layer->paths.count && s->paths[i].shell == p; i++)
            area -= s->paths[i].area;
        m->groups[p] =
            (group){.area = (uint64_t)round(tsm_clamp(area / s->how->area, 0, 1) * AREA_STEPS),
                    .is_settled = m->fates[p].is_kept ||
                                  !tsm_survey_is_small(s, tsm_survey_lasting_area(s, p))};
    }
}

/* Finds the uses to the left and right of an edge that may be dissolved. With more polygons than
 * one on a side, as where layers lie on each other, it is not known which are neighbours. */
static bool find_sides(const merger *m, uint32_t edge, uint32_t sides[2])
{
    const tsm_survey *s = m->survey;
    unsigned counts[2] = {0, 0};
    for (uint32_t i = s->first_user[edge]; i < s->first_user[edge + 1]; i++) {
        uint32_t use = s->users[i], face = tsm_survey_polygon_of(s, use);
        if (face == TSM_NO_PATH)
            continue;
        if (m->states[face] != FACE_FREE)
            return false;
        counts[tsm_survey_is_on_left(s, use)]++;
        sides[tsm_survey_is_on_left(s, use)] = use;
    }
    return counts[0] == 1 && counts[1] == 1 && !s->graph.edges[edge].is_locked &&
           s->paths[s->path_of_use[sides[0]]].dimensions ==
               s->paths[s->path_of_use[sides[1]]].dimensions;
}

/* Lists the borders of the small faces. None joins what fills a small hole of its own: a pond does
 * not take over its island. */
static bool list_borders(merger *m)
{
    const tsm_survey *s = m->survey;
    m->borders.count = 0;
    for (uint32_t edge = 0, sides[2]; edge < s->graph.edge_count; edge++) {
        if (!tsm_survey_goes_on(s, edge))
            return false;
        if (!find_sides(m, edge, sides))
            continue;
        for (unsigned side = 0; side < 2; side++) {
            uint32_t ring = s->path_of_use[sides[side]], face = s->paths[ring].shell;
            if (m->groups[face].is_settled || (ring != face && s->paths[ring].is_small))
                continue;
            border b = {face, tsm_survey_polygon_of(s, sides[!side]), edge,
                        length_of_edge(s, edge)};
            m->groups[face].name += name_of_edge(&s->graph, edge) << side;
            if (!TSM_PUSH(m->borders, b))
                return false;
        }
    }
    return true;
}

static int compare_borders(const void *left, const void *right)
{
    const border *a = left, *b = right;
    int order = tsm_compare_numbers(a->from, b->from);
    order = order ? order : tsm_compare_numbers(a->to, b->to);
    return order ? order : tsm_compare_numbers(a->edge, b->edge);
}

/* Leaves the borders from small groups to others, between their leaders and sorted. */
static bool update_borders(merger *m)
{
    size_t kept = 0;
    for (size_t i = 0; i < m->borders.count; i++) {
        border b = m->borders.at[i];
        b.from = tsm_sets_root(m->hosts, b.from);
        b.to = tsm_sets_root(m->hosts, b.to);
        if (b.from != b.to && !m->groups[b.from].is_settled)
            m->borders.at[kept++] = b;
    }
    m->borders.count = kept;
    return TSM_SORT_CANCELLABLE(m->borders, compare_borders, m->survey->progress);
}

/* Lengths that differ only by rounding tie, and then a settled neighbour comes first. */
static bool is_better_border(const merger *m, border a, border b)
{
    if (fabs(a.length - b.length) > 1e-7 * a.length)
        return a.length > b.length;
    if (m->groups[a.to].is_settled != m->groups[b.to].is_settled)
        return m->groups[a.to].is_settled;
    return name_of_edge(&m->survey->graph, a.edge) > name_of_edge(&m->survey->graph, b.edge);
}

/* Adds up the borders between two groups, from number `*i` on, and moves that past them. */
static border take_whole_border(const borders *all, size_t *i)
{
    border whole = all->at[(*i)++];
    for (; *i < all->count && all->at[*i].from == whole.from && all->at[*i].to == whole.to; ++*i)
        whole.length += all->at[*i].length;
    return whole;
}

/* Lists the best border of each small group. */
static bool choose_borders(merger *m)
{
    m->choices.count = 0;
    for (size_t i = 0; i < m->borders.count;) {
        border best = take_whole_border(&m->borders, &i);
        while (i < m->borders.count && m->borders.at[i].from == best.from) {
            border next = take_whole_border(&m->borders, &i);
            best = is_better_border(m, next, best) ? next : best;
        }
        if (!TSM_PUSH(m->choices, best) || !tsm_survey_goes_on(m->survey, m->choices.count))
            return false;
    }
    return true;
}

static bool is_better_leader(group a, group b)
{
    if (a.is_settled != b.is_settled)
        return a.is_settled;
    return a.area != b.area ? a.area > b.area : a.name > b.name;
}

/* Joins the groups. Each small one has made one choice, so of those that come together one at most
 * is settled. It leads them, or else the largest does, by the areas from before the round. */
static void join_groups(merger *m)
{
    for (size_t i = 0; i < m->choices.count; i++) {
        uint32_t a = tsm_sets_root(m->hosts, m->choices.at[i].from),
                 b = tsm_sets_root(m->hosts, m->choices.at[i].to);
        bool leads = is_better_leader(m->groups[a], m->groups[b]);
        m->hosts[leads ? b : a] = leads ? a : b;
    }
    for (size_t i = 0; i < m->choices.count; i++) {
        const uint32_t pair[2] = {m->choices.at[i].from, m->choices.at[i].to};
        for (int k = 0; k < 2; k++) {
            group *member = &m->groups[pair[k]],
                  *leader = &m->groups[tsm_sets_root(m->hosts, pair[k])];
            uint64_t area = member->area;
            member->area = 0;
            leader->area += area;
            leader->is_settled |= !tsm_survey_is_small(
                m->survey, (double)leader->area / AREA_STEPS * m->survey->how->area);
        }
    }
}

static bool gather_groups(merger *m)
{
    start_groups(m);
    bool ok = list_borders(m);
    while (ok && m->borders.count > 0) {
        ok = update_borders(m) && choose_borders(m);
        if (ok)
            join_groups(m);
    }
    for (uint32_t p = 0; p < m->survey->layer->paths.count; p++)
        m->hosts[p] = tsm_sets_root(m->hosts, p);
    return ok;
}

/* The feature that a polygon is to be a part of. */
static uint32_t owner_of(const merger *m, uint32_t face)
{
    return m->survey->layer->paths.at[m->hosts[face]].feature;
}

/* Finds the rings that would overlap others of their feature, among the features that gain. */
static bool find_overlaps(const merger *m, bool *at_fault)
{
    const tsm_survey *s = m->survey;
    uint32_t *keys = tsm_alloc(s->use_count, sizeof *keys);
    bool *gains = tsm_alloc_zeroed(s->layer->features.count, sizeof *gains), ok = keys && gains;
    for (uint32_t p = 0; ok && p < s->layer->paths.count; p++)
        gains[owner_of(m, p)] |= m->hosts[p] != p;
    for (uint32_t u = 0; ok && u < s->use_count; u++) {
        uint32_t face = tsm_survey_polygon_of(s, u);
        bool counts = tsm_survey_is_of_ring(s, u) && m->states[face] != FACE_APART;
        keys[u] = counts && gains[owner_of(m, face)] ? owner_of(m, face) : TSM_NO_KEY;
    }
    ok = ok && tsm_corners_find_overlaps(s, keys, at_fault);
    free(keys);
    free(gains);
    return ok;
}

/* Holds back the faces that would make their new feature invalid. If none of a feature's faults is
 * with such a face, it was invalid before, and its polygons at fault are set apart. */
static bool hold_back_overlaps(merger *m, bool *is_sound)
{
    const tsm_survey *s = m->survey;
    bool *at_fault = tsm_alloc_zeroed(s->layer->paths.count, sizeof *at_fault);
    bool *is_explained = tsm_alloc_zeroed(s->layer->features.count, sizeof *is_explained);
    bool ok = at_fault && is_explained && find_overlaps(m, at_fault);
    *is_sound = true;
    for (uint32_t p = 0; ok && p < s->layer->paths.count; p++) {
        uint32_t face = s->paths[p].shell;
        *is_sound &= !at_fault[p];
        if (at_fault[p] && m->hosts[face] != face) {
            m->states[face] = FACE_STUCK;
            is_explained[owner_of(m, face)] = true;
        }
    }
    for (uint32_t p = 0; ok && p < s->layer->paths.count; p++)
        if (at_fault[p] && !is_explained[owner_of(m, s->paths[p].shell)])
            m->states[s->paths[p].shell] = FACE_APART;
    free(at_fault);
    free(is_explained);
    return ok;
}

/* Whether the path is the outer ring of a polygon that may join another or be joined. */
static bool is_free(const tsm_survey *s, uint32_t p)
{
    const tsm_path *path = &s->layer->paths.at[p];
    return s->paths[p].shell == p && path->kind == TSM_PATH_CLOSED &&
           !s->layer->features.at[path->feature].is_locked &&
           (!tsm_survey_is_small(s, tsm_survey_lasting_area(s, p)) ||
            tsm_nesting_holds_own_holes(s, p));
}

static void start_states(merger *m)
{
    const tsm_survey *s = m->survey;
    for (uint32_t p = 0; p < s->layer->paths.count; p++) {
        m->states[p] = is_free(s, p) ? FACE_FREE : FACE_APART;
        if (s->paths[p].is_tangled && s->paths[p].shell != TSM_NO_PATH)
            m->states[s->paths[p].shell] = FACE_APART;
    }
}

/* A true coverage needs one attempt. Each further one follows the change of a face's state. */
bool tsm_sieve_choose_hosts(const tsm_survey *s, const tsm_fate *fates, uint32_t *hosts)
{
    size_t count = s->layer->paths.count;
    merger m = {.survey = s,
                .fates = fates,
                .hosts = hosts,
                .states = tsm_alloc(count, sizeof *m.states),
                .groups = tsm_alloc(count, sizeof *m.groups)};
    bool ok = m.states && m.groups;
    if (ok)
        start_states(&m);
    for (bool is_sound = false; ok && !is_sound;)
        ok = gather_groups(&m) && hold_back_overlaps(&m, &is_sound) &&
             tsm_progress_poll(s->progress) == TSM_OK;
    for (size_t p = 0; ok && p < count; p++)
        hosts[p] = m.states[p] == FACE_APART ? TSM_NO_PATH : hosts[p];
    free(m.states);
    free(m.groups);
    free(m.borders.at);
    free(m.choices.at);
    return ok;
}
