/* A receiver that stands still draws a tangle. A fit goes by length, and would follow it round and
 * round. So each tangle is replaced by one short segment at its centre, with the distance proved as
 * for a line that has been relaxed. Lengths here are in the edge's limit. */
#include "certify/motion.h"
#include "crossing/crossing.h"

/* A line that takes this long to get 1 away from a vertex is tangled there. */
#define TANGLED_LENGTH 5.0

/* The radius of a tangle, and half the length of its segment. The curve has the rest. */
#define RADIUS 0.75
#define HALF_SEGMENT 0.05
#define LONGEST_LEASH 0.9

enum { CENTRINGS = 4 };

typedef struct {
    uint32_t first, last; /* vertices */
    tsm_point centre;
} stop;

typedef struct {
    const tsm_globe *globe;
    tsm_box range;
    tsm_points points;
    TSM_ARRAY(tsm_shift) shifts;
    bool has_stops;

    /* The edge that is being untangled. */
    const tsm_point *input;
    uint32_t segments;
    double limit;
} untangling;

static double apart(const untangling *u, tsm_point a, tsm_point b)
{
    return tsm_globe_length(u->globe, a, b) / u->limit;
}

static tsm_point centre_of(const untangling *u, stop s)
{
    tsm_point sum = {0, 0};
    for (uint32_t i = s.first; i <= s.last; i++)
        sum = tsm_add(sum, tsm_sub(u->input[i], u->input[s.first]));
    return tsm_add_scaled(u->input[s.first], sum, 1.0 / (s.last - s.first + 1));
}

/* Takes the vertices near the stop's centre, from its middle one on, and then their own centre, a
 * few times over. It stays after the vertex `after`, and before the edge's end. */
static stop settle(const untangling *u, stop s, uint32_t after)
{
    for (int i = 0; i < CENTRINGS; i++) {
        s.centre = centre_of(u, s);
        s.first = s.last = s.first + (s.last - s.first) / 2;
        while (s.first > after + 1 && apart(u, u->input[s.first - 1], s.centre) <= RADIUS)
            s.first--;
        while (s.last + 1 < u->segments && apart(u, u->input[s.last + 1], s.centre) <= RADIUS)
            s.last++;
    }
    return s;
}

/* A bound on the distance between a segment and the input from one vertex to another. */
static double leash_of(const untangling *u, tsm_point a, tsm_point b, uint32_t from, uint32_t to)
{
    return tsm_certify_chord(u->globe, a, b, u->input + from, to - from);
}

/* Finds the segment to stand for a stop. False if it would be too far from any of it. */
static bool find_segment(const untangling *u, stop s, tsm_point ends[2])
{
    tsm_point before = u->input[s.first - 1], after = u->input[s.last + 1];
    tsm_point way = tsm_same(before, after) ? tsm_sub(before, s.centre) : tsm_sub(after, before);
    way = tsm_same(before, after) ? (tsm_point){-way.y, way.x} : way;
    double length = apart(u, s.centre, tsm_add(s.centre, way));
    for (int i = 0; i < 2; i++) {
        ends[i] = tsm_add_scaled(s.centre, way, (i ? 1 : -1) * HALF_SEGMENT / length);
        if (!(length > 0 && tsm_box_depth(u->range, ends[i]) > 0))
            return false;
    }
    return s.first < s.last && !tsm_same(before, ends[0]) && !tsm_same(ends[0], ends[1]) &&
           !tsm_same(ends[1], after) &&
           tsm_max(leash_of(u, ends[0], ends[1], s.first, s.last),
                   tsm_max(leash_of(u, before, ends[0], s.first - 1, s.first),
                           leash_of(u, ends[1], after, s.last, s.last + 1))) <=
               LONGEST_LEASH * u->limit;
}

/* Appends a point that stands for a vertex, and proves the segment to it. */
static bool add_point(untangling *u, tsm_point point, uint32_t vertex)
{
    if (vertex > 0) {
        tsm_shift *shift = &u->shifts.at[u->shifts.count - 1];
        shift->distance =
            leash_of(u, u->points.at[u->points.count - 1], point, (uint32_t)shift->source, vertex);
        shift->reach = u->limit - shift->distance;
    }
    return TSM_PUSH(u->points, point) && TSM_PUSH(u->shifts, ((tsm_shift){.source = vertex}));
}

/* Appends the vertices after `*done` up to `last` as they are. */
static bool keep_up_to(untangling *u, uint32_t *done, uint32_t last)
{
    while (*done < last) {
        ++*done;
        if (!add_point(u, u->input[*done], *done))
            return false;
    }
    return true;
}

/* Replaces the tangle that the stretch is part of, if that can be proved. */
static bool replace_stop(untangling *u, stop stretch, uint32_t *done)
{
    stop s = settle(u, stretch, *done);
    tsm_point ends[2];
    if (!find_segment(u, s, ends))
        return true;
    u->has_stops = true;
    if (!keep_up_to(u, done, s.first - 1) || !add_point(u, ends[0], s.first) ||
        !add_point(u, ends[1], s.last))
        return false;
    *done = s.last;
    return keep_up_to(u, done, s.last + 1);
}

static bool untangle_edge(untangling *u, bool may_move, tsm_progress *progress)
{
    uint32_t done = 0;
    bool ok = add_point(u, u->input[0], 0);
    for (uint32_t from = 1, steps = 0; ok && may_move && from < u->segments; steps++) {
        uint32_t to = from;
        double length = 0;
        for (; to + 1 < u->segments && apart(u, u->input[from], u->input[to + 1]) <= 1; to++)
            length += apart(u, u->input[to], u->input[to + 1]);
        if (length > TANGLED_LENGTH)
            ok = replace_stop(u, (stop){.first = from, .last = to}, &done);
        from = 1 + (done > to ? done : to);
        ok = ok && tsm_progress_step(progress, steps) == TSM_OK;
    }
    return ok && keep_up_to(u, &done, u->segments);
}

tsm_status tsm_crossing_untangle(const tsm_graph *graph, const tsm_limits *limits,
                                 const tsm_globe *globe, tsm_box range, tsm_graph *moved,
                                 tsm_progress *progress)
{
    size_t count = graph->edge_count;
    *moved = (tsm_graph){.edge_count = count,
                         .edges = tsm_alloc(count, sizeof *moved->edges),
                         .starts = tsm_alloc_zeroed(count + 1, sizeof *moved->starts),
                         .may_cross = true,
                         .input = graph};
    untangling u = {.globe = globe, .range = range};
    bool ok = moved->edges && moved->starts;
    for (size_t edge = 0; ok && edge < count; edge++) {
        moved->edges[edge] = graph->edges[edge];
        u.input = tsm_graph_points(graph, edge);
        u.segments = tsm_graph_segments(graph, edge);
        u.limit = tsm_max(tsm_min(limits[edge].left, limits[edge].right), 0);
        ok = untangle_edge(&u, !graph->edges[edge].is_locked && u.limit > 0, progress);
        moved->starts[edge + 1] = (uint32_t)u.points.count;
    }
    moved->index.points = moved->points = u.points.at;
    moved->shifts = u.shifts.at;
    if (!ok || !(moved->is_unnoded = tsm_alloc_zeroed(u.points.count, sizeof(bool))))
        return tsm_progress_failure(progress);
    if (!u.has_stops)
        tsm_graph_free(moved);
    return TSM_OK;
}
