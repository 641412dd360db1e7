/* To try every pair of nodes would take cubic time on a dense line. So a greedy path is found
 * first, and only its corners and a few nodes under each of its segments are candidates. The
 * cheapest path through those takes time in proportion to the number of nodes. */
#include "shape/shortcuts.h"

/* What a shortcut costs beyond 1 if its root mean square distance from the input is the tolerance.
 * The cost goes with the square of that distance. */
#define DISPLACEMENT_COST 0.5

/* On a closed edge a corner is worth having if it saves this share of the area. A circle, however
 * small, then keeps five. */
#define AREA_PER_CORNER 0.1

/* A segment that fails at one node may still reach a later one, so the greedy path tries a few
 * more. */
enum { LOOK_PAST = 6 };

/* The candidates under one greedy segment, and the most that a shortcut may skip. */
enum { CANDIDATES_PER_SEGMENT = 15, MOST_SKIPPED = 3 * (CANDIDATES_PER_SEGMENT + 1) };

/* Beside other edges, or with a limit on one side, many trials fail. A candidate starts no more of
 * them once this many in a row have. */
enum { MOST_FAILURES = 3 };

/* A node that may become a corner, and the cheapest path to it. */
typedef struct {
    size_t node;
    size_t greedy_before; /* on the greedy path, the candidate before it; else SIZE_MAX */
    size_t before;        /* the same on the cheapest path */
    double cost;          /* infinite if no path reaches it */
    int failures;         /* of the latest trials from it */
} candidate;

typedef TSM_ARRAY(candidate) candidates;

/* Whether a vertex between two nodes is out of reach of their segment. Most trials would fail for
 * that. */
static bool skips_too_much(const tsm_simplifier *s, size_t from, size_t to)
{
    const tsm_zone *zone = s->shaping->zone;
    tsm_point along = tsm_sub(s->nodes[to], s->nodes[from]);
    for (uint32_t i = (uint32_t)s->matching[from].position + 1; i < s->matching[to].position; i++) {
        double across = tsm_cross(along, tsm_sub(tsm_zone_vertex(zone, i), s->nodes[from]));
        double reach = tsm_zone_reach(zone, i);
        if (across * across > reach * reach * tsm_length2(along))
            return true;
    }
    return false;
}

/* Whether the segment between two nodes is in the zone. A trial costs as much as it is long, so
 * once the run is stopped, long ones fail at once. */
static bool is_shortcut(const tsm_simplifier *s, size_t from, size_t to)
{
    if (to - from > 4096 && tsm_progress_poll(s->shaping->progress) != TSM_OK)
        return false;
    tsm_point points[2] = {s->nodes[from], s->nodes[to]};
    tsm_mark marks[2] = {tsm_mark_at(s->matching[from].position, 0),
                         tsm_mark_at(s->matching[to].position, 0)};
    tsm_trace trial = {.points = {points, 2, 2}, .marks = {marks, 2, 2}};
    return !tsm_same(points[0], points[1]) && !skips_too_much(s, from, to) &&
           s->shaping->is_in_zone(s->shaping->zone, &trial);
}

/* ---- The candidates ---- */

/* The farthest node, up to `last`, that a shortcut from `from` reaches; `from` itself if there is
 * none. It is found by doubling and bisection (Kaaser's thesis, algorithm 5). */
static size_t greedy_step(const tsm_simplifier *s, size_t from, size_t last)
{
    size_t good = from, bad = last + 1;
    for (size_t step = 2; good < last && bad > last; step *= 2) {
        size_t to = step < last - from ? from + step : last;
        *(is_shortcut(s, from, to) ? &good : &bad) = to;
    }
    while (bad - good > 1) {
        size_t to = good + (bad - good) / 2;
        *(is_shortcut(s, from, to) ? &good : &bad) = to;
    }
    for (size_t to = bad + 1; to <= last && to < bad + LOOK_PAST; to++)
        good = is_shortcut(s, from, to) ? to : good;
    return good;
}

size_t tsm_farthest_between(const tsm_point *nodes, size_t from, size_t to)
{
    size_t farthest = from + (to - from) / 2;
    double most = 0;
    for (size_t i = from + 1; i < to; i++) {
        double distance2 = tsm_segment_distance2(nodes[i], nodes[from], nodes[to]);
        farthest = distance2 > most ? i : farthest;
        most = tsm_max(distance2, most);
    }
    return farthest;
}

static bool add_candidate(candidates *list, size_t node, size_t greedy_before)
{
    return TSM_PUSH(*list, ((candidate){node, greedy_before, 0, INFINITY, 0}));
}

/* Adds up to `most` of the nodes between two: all if there are no more, and else those that Douglas
 * and Peucker would take first. */
static bool add_between(const tsm_simplifier *s, size_t from, size_t to, size_t most,
                        candidates *list)
{
    if (most == 0 || to - from < 2)
        return true;
    bool takes_all = to - from - 1 <= most;
    size_t cut = takes_all ? (from + to) / 2 : tsm_farthest_between(s->nodes, from, to);
    most = takes_all ? most : most / 2;
    return add_between(s, from, cut, most, list) && add_candidate(list, cut, SIZE_MAX) &&
           add_between(s, cut, to, most, list);
}

/* Lists the candidates in order. Where no shortcut leaves a node, the greedy path takes the next
 * node all the same, and reports the place as stuck. */
static tsm_status list_candidates(const tsm_simplifier *s, size_t from, size_t last,
                                  candidates *list)
{
    tsm_status status = add_candidate(list, from, SIZE_MAX) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t steps = 1; from < last && status == TSM_OK; steps++) {
        size_t to = greedy_step(s, from, last), start = list->count - 1;
        double between = (s->matching[from].position + s->matching[from + 1].position) / 2;
        if (to == from && !TSM_PUSH(*s->stuck, between))
            return TSM_ERROR_MEMORY;
        to += to == from;
        if (!add_between(s, from, to, CANDIDATES_PER_SEGMENT, list) ||
            !add_candidate(list, to, start))
            return TSM_ERROR_MEMORY;
        from = to;
        status = tsm_progress_step(s->shaping->progress, 64 * steps - 1);
    }
    return status;
}

/* ---- What a shortcut skips ---- */

/* The line from a shortcut's end back to some node, with the end as origin. It gives the cost of
 * the shortcut from that node, and rules out most that would fail their trial. */
typedef struct {
    size_t node;
    tsm_point origin, at;
    double length, xx, xy, yy; /* the integrals of 1, x^2, x y and y^2 along it */
    double twice_area;         /* between it and the shortcut, with its sign */
    tsm_point right, left;     /* the directions that pass near all of it lie between these */
} skipped_line;

/* Narrows the range of directions to those that pass within `reach` of the point. */
static void narrow_directions(skipped_line *line, tsm_point point, double reach)
{
    double tangent2 = tsm_length2(point) - reach * reach;
    if (tangent2 <= 0)
        return;
    tsm_point along = tsm_scale(point, sqrt(tangent2)), across = {-point.y, point.x};
    tsm_point right = tsm_add_scaled(along, across, -reach);
    tsm_point left = tsm_add_scaled(along, across, reach);
    line->right = tsm_cross(line->right, right) >= 0 ? right : line->right;
    line->left = tsm_cross(left, line->left) >= 0 ? left : line->left;
}

/* Extends the line back to an earlier node. */
static void extend_back(const tsm_simplifier *s, skipped_line *line, size_t node)
{
    const tsm_zone *zone = s->shaping->zone;
    while (line->node > node) {
        tsm_point a = line->at, b = tsm_sub(s->nodes[--line->node], line->origin);
        double length = tsm_distance(a, b), position = s->matching[line->node].position;
        line->length += length;
        line->xx += length * (a.x * a.x + a.x * b.x + b.x * b.x) / 3;
        line->yy += length * (a.y * a.y + a.y * b.y + b.y * b.y) / 3;
        line->xy += length * (2 * (a.x * a.y + b.x * b.y) + a.x * b.y + a.y * b.x) / 6;
        line->twice_area += tsm_cross(a, b);
        line->at = b;
        narrow_directions(line, tsm_sub(tsm_zone_point(zone, position), line->origin),
                          tsm_zone_reach(zone, (uint32_t)position));
    }
}

/* Whether the shortcut over the line passes near enough to all of it to be worth a trial. */
static bool may_be_shortcut(const skipped_line *line)
{
    return tsm_cross(line->right, line->at) >= 0 && tsm_cross(line->at, line->left) >= 0;
}

/* The cost of the shortcut over the line. */
static double shortcut_cost(const tsm_simplifier *s, const skipped_line *line)
{
    tsm_point d = tsm_scale(line->at, 1 / tsm_max(tsm_length(line->at), DBL_MIN));
    double integral = d.y * d.y * line->xx - 2 * d.x * d.y * line->xy + d.x * d.x * line->yy;
    double tolerance = s->shaping->zone->tolerance;
    double displacement = integral / tsm_max(line->length * tolerance * tolerance, DBL_MIN);
    double lost_area = s->ring_area > 0 ? fabs(line->twice_area) / (2 * s->ring_area) : 0;
    return 1 + DISPLACEMENT_COST * tsm_clamp(displacement, 0, 1) + lost_area / AREA_PER_CORNER;
}

/* ---- The cheapest path ---- */

/* Finds the cheapest path to a candidate from those to the ones before it. Trials are dear, so they
 * are made in order of cost, until one passes. The greedy path's own segment needs none. */
static void find_path_to(const tsm_simplifier *s, candidate *list, size_t end)
{
    candidate *to = &list[end];
    skipped_line line = {.node = to->node, .origin = s->nodes[to->node]};
    double costs[MOST_SKIPPED];
    size_t count = 0;
    while (count < MOST_SKIPPED && count < end &&
           (tsm_cross(line.right, line.left) >= 0 || end - count > to->greedy_before)) {
        size_t from = end - 1 - count;
        extend_back(s, &line, list[from].node);
        bool is_possible = from == to->greedy_before ||
                           (list[from].failures < MOST_FAILURES && may_be_shortcut(&line));
        costs[count++] = is_possible ? list[from].cost + shortcut_cost(s, &line) : INFINITY;
    }
    while (count > 0) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = costs[i] < costs[best] ? i : best;
        to->before = end - 1 - best;
        to->cost = costs[best];
        if (isinf(to->cost) || to->before == to->greedy_before)
            return;
        candidate *from = &list[to->before];
        from->failures = is_shortcut(s, from->node, to->node) ? 0 : from->failures + 1;
        if (from->failures == 0)
            return;
        costs[best] = INFINITY;
    }
}

/* Appends the corners of the cheapest path to the last candidate. */
static bool add_path(tsm_simplifier *s, const candidates *list)
{
    size_t total = s->corners.count;
    for (size_t i = list->count - 1; i > 0; i = list->at[i].before)
        total++;
    if (!TSM_RESERVE(s->corners, total))
        return false;
    s->corners.count = total;
    for (size_t i = list->count - 1; i > 0; i = list->at[i].before)
        s->corners.at[--total] = (double)list->at[i].node;
    return true;
}

tsm_status tsm_shortcuts_choose(tsm_simplifier *s, size_t from, size_t last)
{
    candidates list = {0};
    tsm_status status = list_candidates(s, from, last, &list);
    if (status == TSM_OK)
        list.at[0].cost = 0;
    for (size_t i = 1; i < list.count && status == TSM_OK; i++) {
        find_path_to(s, list.at, i);
        status = tsm_progress_step(s->shaping->progress, 8 * i - 1);
    }
    if (status == TSM_OK && !add_path(s, &list))
        status = TSM_ERROR_MEMORY;
    free(list.at);
    return status;
}
