#include "sieve/corners.h"

#include "base/sort.h"
#include "geom/predicates.h"

/* Orders two arms of a junction anticlockwise, from just after straight down. */
static int compare_directions(const tsm_arm *a, const tsm_arm *b)
{
    int order = tsm_compare(b->next, b->at) - tsm_compare(a->next, a->at);
    return order ? order : tsm_orient(a->at, b->next, a->next);
}

static int compare_arms(const void *left, const void *right)
{
    const tsm_arm *a = left, *b = right;
    int order = tsm_compare_numbers(a->key, b->key);
    order = order ? order : tsm_compare(a->at, b->at);
    order = order ? order : compare_directions(a, b);
    order = order ? order : a->leaves - b->leaves;
    return order ? order : tsm_compare_numbers(a->use, b->use);
}

static size_t list_arms(const tsm_survey *s, const uint32_t *keys, tsm_arm *arms)
{
    size_t count = 0;
    for (uint32_t u = 0; u < s->use_count; u++) {
        if (keys[u] == TSM_NO_KEY)
            continue;
        uint32_t edge = s->graph.uses[u].edge, last = tsm_graph_segments(&s->graph, edge);
        const tsm_point *p = tsm_graph_points(&s->graph, edge);
        bool is_forward = tsm_survey_is_on_left(s, u);
        arms[count++] = (tsm_arm){p[0], p[1], keys[u], u, is_forward};
        arms[count++] = (tsm_arm){p[last], p[last - 1], keys[u], u, !is_forward};
    }
    return count;
}

bool tsm_corners_visit(const tsm_survey *s, const uint32_t *keys, tsm_arms_fn visit, void *context)
{
    tsm_arm *arms = tsm_alloc(2 * s->use_count, sizeof *arms);
    size_t count = arms ? list_arms(s, keys, arms) : 0;
    bool ok = arms && tsm_sort(arms, count, sizeof *arms, compare_arms, s->progress);
    for (size_t first = 0, next = 0, done = 0; ok && first < count; first = next) {
        while (next < count && arms[next].key == arms[first].key &&
               tsm_same(arms[next].at, arms[first].at))
            next++;
        visit(context, arms + first, next - first);
        ok = tsm_survey_goes_on(s, done++);
    }
    free(arms);
    return ok;
}

typedef struct {
    const tsm_survey *survey;
    const uint32_t *keys;
    bool *at_fault;
} overlap_search;

static void check_junction(void *context, const tsm_arm *arms, size_t count)
{
    const overlap_search *search = context;
    const uint32_t *path_of = search->survey->path_of_use;
    bool is_sound = true;
    for (size_t i = 0; i < count; i++) {
        const tsm_arm *a = &arms[i], *b = &arms[(i + 1) % count];
        bool retraces = tsm_same(a->next, b->next) && path_of[a->use] == path_of[b->use];
        is_sound &= a->leaves != b->leaves && !retraces;
    }
    for (size_t i = 0; !is_sound && i < count; i++)
        search->at_fault[path_of[arms[i].use]] = true;
}

static void check_crossing(const overlap_search *search, tsm_crossing crossing)
{
    const tsm_survey *s = search->survey;
    for (uint32_t i = s->first_user[crossing.edge]; i < s->first_user[crossing.edge + 1]; i++) {
        uint32_t key = search->keys[s->users[i]];
        for (uint32_t k = s->first_user[crossing.other];
             key != TSM_NO_KEY && k < s->first_user[crossing.other + 1]; k++)
            search->at_fault[s->path_of_use[s->users[i]]] |= search->keys[s->users[k]] == key;
    }
}

bool tsm_corners_find_overlaps(const tsm_survey *s, const uint32_t *keys, bool *at_fault)
{
    overlap_search search = {.survey = s, .keys = keys};
    search.at_fault = at_fault;
    for (size_t i = 0; i < s->crossings.count; i++) {
        check_crossing(&search, s->crossings.at[i]);
        if (!tsm_survey_goes_on(s, i))
            return false;
    }
    return tsm_corners_visit(s, keys, check_junction, &search);
}
