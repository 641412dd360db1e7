/* Drawing the rings of polygons that have been joined.
 *
 * The edges between them go, and the rest are chained. At a junction, a ring goes on along the next
 * edge across the outside. So each ring bounds one connected piece of the outside, and since the
 * inside is connected too, it is simple: where the polygon touches itself at a point, a hole
 * touches the outer ring or another hole, as OGC's rules ask.
 */
#include "base/sets.h"
#include "base/sort.h"
#include "sieve/corners.h"
#include "sieve/steps.h"

typedef struct {
    const tsm_survey *survey;
    const uint32_t *hosts;
    tsm_changes *changes;
    uint32_t *unions; /* the sets of polygons that become one; a root is the first that stays */
    uint32_t *keys;   /* for each use: the root of the new polygon that it bounds, or TSM_NO_KEY */
    uint32_t *next;   /* and the use that follows it there */
} dissolver;

/* Whether the polygon joins another. */
static bool is_guest(const dissolver *d, uint32_t face)
{
    return face != TSM_NO_PATH && d->hosts[face] != TSM_NO_PATH && d->hosts[face] != face;
}

static bool is_of_guest(const dissolver *d, uint32_t use)
{
    return is_guest(d, tsm_survey_polygon_of(d->survey, use));
}

static void unite(dissolver *d, uint32_t a, uint32_t b)
{
    const tsm_path *paths = d->survey->layer->paths.at;
    if (b == TSM_NO_PATH || d->hosts[b] == TSM_NO_PATH ||
        paths[d->hosts[a]].feature != paths[d->hosts[b]].feature)
        return;
    a = tsm_sets_root(d->unions, a);
    b = tsm_sets_root(d->unions, b);
    d->unions[a < b ? b : a] = a < b ? a : b;
}

/* Parts of one feature may not share an edge, so a face that comes to lie between two joins both.
 */
static bool find_unions(dissolver *d)
{
    const tsm_survey *s = d->survey;
    for (uint32_t p = 0; p < s->layer->paths.count; p++)
        d->unions[p] = is_guest(d, p) ? d->hosts[p] : p;
    for (uint32_t u = 0; u < s->use_count; u++) {
        uint32_t edge = s->graph.uses[u].edge;
        for (uint32_t i = s->first_user[edge]; is_of_guest(d, u) && i < s->first_user[edge + 1];
             i++)
            unite(d, tsm_survey_polygon_of(s, u), tsm_survey_polygon_of(s, s->users[i]));
        if (!tsm_survey_goes_on(s, u))
            return false;
    }
    return true;
}

/* Lets all polygons of a union go but its root, and gives their uses that key. */
static bool key_uses(dissolver *d)
{
    const tsm_survey *s = d->survey;
    bool *grows = tsm_alloc_zeroed(s->layer->paths.count, sizeof *grows), ok = grows != NULL;
    for (uint32_t p = 0; ok && p < s->layer->paths.count; p++) {
        if (d->unions[p] == p)
            continue;
        uint32_t root = tsm_sets_root(d->unions, p);
        grows[root] = d->changes->fates[p].goes = true;
        d->changes->fates[root].is_kept |= d->changes->fates[p].is_kept;
    }
    for (uint32_t u = 0; ok && u < s->use_count; u++) {
        bool is_ring = tsm_survey_is_of_ring(s, u);
        uint32_t root = is_ring ? tsm_sets_root(d->unions, tsm_survey_polygon_of(s, u)) : 0;
        d->keys[u] = is_ring && grows[root] ? root : TSM_NO_KEY;
    }
    free(grows);
    return ok;
}

/* Takes the key from the two uses of each edge that has one new polygon on both sides. */
static bool erase_inner_edges(dissolver *d)
{
    const tsm_survey *s = d->survey;
    for (uint32_t u = 0; u < s->use_count; u++) {
        uint32_t edge = s->graph.uses[u].edge;
        for (uint32_t i = s->first_user[edge];
             d->keys[u] != TSM_NO_KEY && i < s->first_user[edge + 1]; i++) {
            uint32_t other = s->users[i];
            if (d->keys[other] == d->keys[u] &&
                tsm_survey_is_on_left(s, other) != tsm_survey_is_on_left(s, u))
                d->keys[u] = d->keys[other] = TSM_NO_KEY;
        }
        if (!tsm_survey_goes_on(s, u))
            return false;
    }
    return true;
}

/* Pairs the uses that arrive with those that leave, in turn. There are as many of each. */
static void link_uses(void *context, const tsm_arm *arms, size_t count)
{
    dissolver *d = context;
    for (size_t in = 0, out = 0; in < count; in++) {
        if (arms[in].leaves)
            continue;
        do
            out = (out + 1) % count;
        while (!arms[out].leaves);
        d->next[arms[in].use] = arms[out].use;
    }
}

/* Appends the ring that starts with a use. Where a host meets a guest, Z and M are the host's. */
static bool draw_ring(dissolver *d, uint32_t start)
{
    const tsm_survey *s = d->survey;
    tsm_path_list *rings = &d->changes->rings;
    tsm_path ring = {.first = (uint32_t)rings->vertices.points.count, .kind = TSM_PATH_CLOSED};
    uint32_t use = start, joint = tsm_survey_vertex_along(s, start, 0);
    do {
        uint32_t segments = tsm_graph_segments(&s->graph, s->graph.uses[use].edge);
        for (uint32_t i = 0; i < segments; i++)
            if (!tsm_vertices_append(&rings->vertices, &s->layer->vertices,
                                     i ? tsm_survey_vertex_along(s, use, i) : joint))
                return false;
        joint = is_of_guest(d, d->next[use]) ? tsm_survey_vertex_along(s, use, segments)
                                             : tsm_survey_vertex_along(s, d->next[use], 0);
        use = d->next[use];
    } while (use != start);
    ring.count = (uint32_t)rings->vertices.points.count + 1 - ring.first;
    return tsm_vertices_append(&rings->vertices, &rings->vertices, ring.first) &&
           TSM_PUSH(rings->paths, ring);
}

static void reverse_ring(tsm_vertices *v, tsm_path ring)
{
    for (uint32_t a = ring.first, b = a + ring.count - 1; a < b; a++, b--) {
        tsm_point point = v->points.at[a];
        v->points.at[a] = v->points.at[b];
        v->points.at[b] = point;
        if (v->zm.count) {
            tsm_zm zm = v->zm.at[a];
            v->zm.at[a] = v->zm.at[b];
            v->zm.at[b] = zm;
        }
    }
}

/* Takes the key from the uses of a ring. Returns whether it is one of a host's, as it was. */
static bool use_up_ring(dissolver *d, uint32_t start)
{
    const tsm_survey *s = d->survey;
    uint32_t path = s->path_of_use[start], count = 0;
    bool is_old = !is_of_guest(d, start);
    for (uint32_t use = start; d->keys[use] != TSM_NO_KEY; use = d->next[use], count++) {
        d->keys[use] = TSM_NO_KEY;
        is_old &= s->path_of_use[use] == path;
    }
    return is_old && count == s->graph.first_use[path + 1] - s->graph.first_use[path];
}

/* Adds a ring to the polygon that is being drawn, in the direction that its old outer ring asks
 * for. The ring with the most area to its left is the outer one, and is kept in front. */
static bool add_ring(dissolver *d, uint32_t root, uint32_t start, double *most_area)
{
    const tsm_survey *s = d->survey;
    tsm_path_list *rings = &d->changes->rings;
    uint32_t old = s->path_of_use[start];
    bool is_old = use_up_ring(d, start);
    if (is_old ? !tsm_path_list_copy(rings, s->layer->paths.at[old], &s->layer->vertices)
               : !draw_ring(d, start))
        return false;
    tsm_fate *fate = &d->changes->fates[root];
    if (fate->rings++ == 0) {
        fate->first_ring = (uint32_t)rings->paths.count - 1;
        *most_area = -INFINITY;
    }
    tsm_path *all = rings->paths.at + fate->first_ring, ring = all[fate->rings - 1];
    double area = tsm_ring_twice_area(rings->vertices.points.at + ring.first, ring.count);
    area = is_old && s->paths[old].has_inside_right ? -area : area;
    if (!is_old && s->paths[root].has_inside_right)
        reverse_ring(&rings->vertices, ring);
    if (area > *most_area) {
        *most_area = area;
        all[fate->rings - 1] = all[0];
        all[0] = ring;
    }
    return true;
}

/* A use at which a ring may start. A host's come first, as they were, and then the guests' by their
 * edges, which does not depend on the order of the features. */
typedef struct {
    uint32_t root, use;
    double turn;
} ring_start;

static int compare_starts(const void *left, const void *right)
{
    const ring_start *a = left, *b = right;
    return a->root != b->root ? tsm_compare_numbers(a->root, b->root)
                              : tsm_compare_numbers(a->turn, b->turn);
}

static bool draw_polygons(dissolver *d)
{
    const tsm_survey *s = d->survey;
    TSM_ARRAY(ring_start) starts = {0};
    bool ok = true;
    for (uint32_t u = 0; ok && u < s->use_count; u++) {
        double turn = is_of_guest(d, u) ? (double)s->use_count + s->graph.uses[u].edge : u;
        ok = d->keys[u] == TSM_NO_KEY || TSM_PUSH(starts, ((ring_start){d->keys[u], u, turn}));
    }
    ok = ok && TSM_SORT_CANCELLABLE(starts, compare_starts, s->progress);
    double most_area = 0;
    for (size_t i = 0; ok && i < starts.count; i++) {
        ring_start start = starts.at[i];
        ok = (d->keys[start.use] == TSM_NO_KEY || add_ring(d, start.root, start.use, &most_area)) &&
             tsm_survey_goes_on(s, i);
    }
    free(starts.at);
    return ok;
}

bool tsm_sieve_dissolve(const tsm_survey *s, const uint32_t *hosts, tsm_changes *changes)
{
    dissolver d = {.survey = s,
                   .hosts = hosts,
                   .changes = changes,
                   .unions = tsm_alloc(s->layer->paths.count, sizeof *d.unions),
                   .keys = tsm_alloc(s->use_count, sizeof *d.keys),
                   .next = tsm_alloc(s->use_count, sizeof *d.next)};
    bool ok = d.unions && d.keys && d.next && find_unions(&d) && key_uses(&d) &&
              erase_inner_edges(&d) && tsm_corners_visit(s, d.keys, link_uses, &d) &&
              draw_polygons(&d);
    free(d.unions);
    free(d.keys);
    free(d.next);
    return ok;
}
