#include "certify/motion.h"

#include "geom/predicates.h"

/* Margins: in the size of the coordinates, and in the distances that a test works with. */
#define MARGIN (8 * DBL_EPSILON)
#define ARITHMETIC (128 * DBL_EPSILON)

/* Nor has a curve room in less than this share of the coordinates. It is far above the margin. */
#define FINEST_PINCH (4 * TSM_RESOLUTION)

enum { MOST_HALVINGS = 8, LONGEST_STAR = 128 };

/* A vector at the start and at the end of some time. */
typedef struct {
    tsm_point start, end;
} moving;

/* The boxes of some leaves before and after the motion. In between, the leaves lie in the box that
 * goes evenly from one to the other. */
typedef struct tsm_sweep {
    tsm_box before, after;
    bool is_new;
} sweep;

/* A node of a binary tree over the index's leaves. Its first child follows it in `sweeps`. */
typedef struct {
    size_t node, first, count;
} branch;

typedef struct {
    const tsm_motion *motion;
    const tsm_point *from, *to;
    sweep *sweeps;
    tsm_moving_line *lines;
    bool *is_faulty;
    tsm_progress *progress;
    size_t steps;
    bool is_first;
} proof;

/* Whether the product of two moving vectors stays above `least`. It is a quadratic in time, and
 * lies between its three Bernstein coefficients. */
static bool dot_stays_above(moving a, moving b, double least)
{
    return tsm_dot(a.start, b.start) > least && tsm_dot(a.end, b.end) > least &&
           tsm_dot(a.start, b.end) + tsm_dot(a.end, b.start) > 2 * least;
}

static moving turned_left(moving a)
{
    return (moving){{-a.start.y, a.start.x}, {-a.end.y, a.end.x}};
}

/* Whether the box of the moving segment from a to b stays clear of the origin. */
static inline bool box_stays_clear(moving a, moving b, double margin)
{
    tsm_box box = tsm_box_join(tsm_box_of(a.start, a.end), tsm_box_of(b.start, b.end));
    return tsm_max(tsm_max(box.low.x, -box.high.x), tsm_max(box.low.y, -box.high.y)) > margin;
}

/* Whether the origin stays to one side of the moving segment, or beyond one of its ends. */
static bool stays_clear(moving a, moving b, double margin, double least, int halvings)
{
    moving along = {tsm_sub(b.start, a.start), tsm_sub(b.end, a.end)};
    moving left = turned_left(along), back = turned_left(left);
    if (dot_stays_above(a, left, least) || dot_stays_above(a, turned_left(back), least) ||
        dot_stays_above(a, along, least) || dot_stays_above(b, back, least) ||
        box_stays_clear(a, b, margin))
        return true;
    if (tsm_same(a.start, a.end) && tsm_same(b.start, b.end))
        return false;
    tsm_point half_a = tsm_lerp(a.start, a.end, 0.5), half_b = tsm_lerp(b.start, b.end, 0.5);
    return halvings > 0 &&
           stays_clear((moving){a.start, half_a}, (moving){b.start, half_b}, margin, least,
                       halvings - 1) &&
           stays_clear((moving){half_a, a.end}, (moving){half_b, b.end}, margin, least,
                       halvings - 1);
}

/* Whether `a` is to the left of `b` all the time, or below it. */
static bool stays_before(const sweep *a, const sweep *b)
{
    return (a->before.high.x < b->before.low.x && a->after.high.x < b->after.low.x) ||
           (a->before.high.y < b->before.low.y && a->after.high.y < b->after.low.y);
}

static double size_of(moving a)
{
    return tsm_max(tsm_magnitude(a.start), tsm_magnitude(a.end));
}

static bool moves(const proof *p, uint32_t vertex)
{
    return !tsm_same(p->from[vertex], p->to[vertex]);
}

/* Whether anything of the segment, or of the vertices from `first` to `last`, moves. */
static bool any_moves(const proof *p, uint32_t segment, uint32_t first, uint32_t last)
{
    bool does = moves(p, segment) || moves(p, segment + 1);
    for (uint32_t v = first; v <= last; v++)
        does |= moves(p, v);
    return does;
}

/* Marks the segment and those vertices, if any of them moves. */
static void note_fault(const proof *p, uint32_t segment, uint32_t first, uint32_t last)
{
    if (!any_moves(p, segment, first, last))
        return;
    p->is_faulty[segment] = p->is_faulty[segment + 1] = true;
    memset(p->is_faulty + first, true, last - first + 1);
}

/* Tests a vertex of the leaf against a segment that comes near it, at a and b from it. */
static void test_near_vertex(const proof *p, const tsm_leaf *leaf, uint32_t vertex,
                             uint32_t segment, moving a, moving b)
{
    const tsm_point *to = p->to;
    for (uint32_t end = segment; end < segment + 2; end++)
        if (tsm_same(p->from[end], p->from[vertex]) && tsm_same(to[end], to[vertex]))
            return;
    moving along = {tsm_sub(b.start, a.start), tsm_sub(b.end, a.end)};
    double size = tsm_max(size_of(a), size_of(b));
    double margin = MARGIN * tsm_magnitude(to[vertex]) + ARITHMETIC * size;
    double least = 2 * margin * size_of(along) + ARITHMETIC * size * size;
    bool is_known = p->is_faulty[vertex] && p->is_faulty[segment] && p->is_faulty[segment + 1];
    if (!is_known && !stays_clear(a, b, margin, least, MOST_HALVINGS))
        note_fault(p, segment, vertex, vertex);
    double pinch =
        tsm_min(p->motion->pinch_per_length * tsm_length(along.end), p->motion->widest_pinch);
    pinch = tsm_max(pinch, FINEST_PINCH * tsm_magnitude(to[vertex]));
    bool is_next = segment + 2 >= vertex && segment <= vertex + 1 &&
                   segment >= p->motion->starts[leaf->line] &&
                   segment < p->motion->starts[leaf->line + 1];
    if (!is_next && tsm_segment_distance2((tsm_point){0, 0}, a.end, b.end) < pinch * pinch)
        note_fault(p, segment, vertex - (vertex > leaf->first), vertex + (vertex < leaf->end));
}

/* How near things must come for a closer look. */
static double nearness(const proof *p, double magnitude)
{
    return p->motion->widest_pinch + FINEST_PINCH * magnitude;
}

/* Tests a vertex of one leaf against the segments of another, on the way from the points `from` to
 * their goals. */
static void test_vertex(const proof *p, const tsm_point *from, const tsm_leaf *leaf,
                        uint32_t vertex, const tsm_leaf *other)
{
    const tsm_point *to = p->to;
    double near = nearness(p, tsm_magnitude(to[vertex]));
    moving b = {tsm_sub(from[other->first], from[vertex]), tsm_sub(to[other->first], to[vertex])};
    for (uint32_t segment = other->first; segment < other->end; segment++) {
        moving a = b;
        b = (moving){tsm_sub(from[segment + 1], from[vertex]),
                     tsm_sub(to[segment + 1], to[vertex])};
        if (!box_stays_clear(a, b, near))
            test_near_vertex(p, leaf, vertex, segment, a, b);
    }
}

/* Tests the vertices of one leaf against the segments of another, which has that sweep. */
static void test_vertices(const proof *p, const tsm_point *from, const tsm_leaf *a,
                          const tsm_leaf *b, const sweep *of_b)
{
    sweep other = {from == p->to ? of_b->after : of_b->before, of_b->after, false};
    for (uint32_t vertex = a->first; vertex <= a->end; vertex++) {
        sweep own = {{from[vertex], from[vertex]}, {p->to[vertex], p->to[vertex]}, false};
        if (!stays_before(&own, &other) && !stays_before(&other, &own))
            test_vertex(p, from, a, vertex, b);
    }
}

/* Tests the ends of a line, if the first leaf has them, against the second leaf of that line. */
static void test_own_ends(const proof *p, const tsm_leaf *a, const tsm_leaf *b)
{
    const uint32_t *starts = p->motion->starts + a->line;
    if (a->first == starts[0])
        test_vertex(p, p->from, a, a->first, b);
    if (a->end + 1 == starts[1])
        test_vertex(p, p->from, a, a->end, b);
}

/* Whether these points come to lie in order along their chord, which leaves no crossing. */
static bool arrive_in_order(const proof *p, uint32_t first, uint32_t last)
{
    tsm_point chord = tsm_sub(p->to[last], p->to[first]);
    double size = tsm_magnitude(chord);
    for (uint32_t i = first; i < last; i++) {
        tsm_point step = tsm_sub(p->to[i + 1], p->to[i]);
        double margin = MARGIN * tsm_magnitude(p->to[i]) + ARITHMETIC * tsm_magnitude(step);
        if (tsm_dot(step, chord) <= 2 * margin * size)
            return false;
    }
    return true;
}

/* Tests that two leaves of one line, of which `a` is not the later, do not end up crossing. */
static void test_crossings(const proof *p, const tsm_leaf *a, const tsm_leaf *b)
{
    for (uint32_t i = a->first; i < a->end; i++) {
        for (uint32_t j = b->first > i + 2 ? b->first : i + 2; j < b->end; j++) {
            const tsm_point *s = p->to + i, *t = p->to + j;
            if (tsm_boxes_meet(tsm_box_of(s[0], s[1]), tsm_box_of(t[0], t[1])) &&
                tsm_segments_cross(s[0], s[1], t[0], t[1]))
                note_fault(p, i, j, j + 1);
        }
    }
}

/* Marks all of a rigid line, if the leaf has a fault. */
static void spread_fault(const proof *p, const tsm_leaf *leaf)
{
    const uint32_t *starts = p->motion->starts + leaf->line;
    if (p->lines[leaf->line].is_rigid &&
        memchr(p->is_faulty + leaf->first, true, leaf->end - leaf->first + 1))
        memset(p->is_faulty + starts[0], true, starts[1] - starts[0]);
}

static void test_leaves(const proof *p, branch first, branch second)
{
    const tsm_leaf *a = &p->motion->from->leaves[first.first],
                   *b = &p->motion->from->leaves[second.first];
    if (a->first > b->first) {
        test_leaves(p, second, first);
        return;
    }
    if (a->line == b->line && p->lines[a->line].is_star)
        return;
    const tsm_point *from = a->line == b->line ? p->to : p->from;
    if (a->line == b->line) {
        test_own_ends(p, a, b);
        if (a != b)
            test_own_ends(p, b, a);
        if (b->first <= a->end && arrive_in_order(p, a->first, b->end))
            return;
        test_crossings(p, a, b);
    }
    test_vertices(p, from, a, b, &p->sweeps[second.node]);
    if (a != b)
        test_vertices(p, from, b, a, &p->sweeps[first.node]);
    spread_fault(p, a);
    spread_fault(p, b);
}

/* Whether a closed line goes once round its middle, and every segment stays well to the same side
 * of that. It then never meets itself, and keeps its sense of rotation. */
static bool stays_star(const proof *p, uint32_t first, uint32_t segments)
{
    const tsm_point *from = p->from + first, *to = p->to + first;
    tsm_box before = tsm_box_around(from, segments), after = tsm_box_around(to, segments);
    moving middle = {tsm_lerp(before.low, before.high, 0.5), tsm_lerp(after.low, after.high, 0.5)};
    double size = tsm_max(tsm_box_extent(before), tsm_box_extent(after));
    double least =
        2 * size * (p->motion->pinch_per_length * size + FINEST_PINCH * (size_of(middle) + size));
    moving a = {tsm_sub(from[0], middle.start), tsm_sub(to[0], middle.end)};
    int laps = 0;
    bool is_clockwise = tsm_cross(a.start, tsm_sub(from[1], from[0])) < 0;
    for (uint32_t i = 1; i <= segments; i++) {
        moving b = {tsm_sub(from[i], middle.start), tsm_sub(to[i], middle.end)};
        if (!(is_clockwise ? dot_stays_above(turned_left(b), a, least)
                           : dot_stays_above(turned_left(a), b, least)))
            return false;
        laps += a.start.y < 0 && b.start.y >= 0;
        a = b;
    }
    return laps == 1;
}

/* Tests the line's sense of rotation, if it is closed. */
static void test_orientation(const proof *p, uint32_t line)
{
    uint32_t first = p->motion->starts[line], segments = p->motion->starts[line + 1] - first - 1;
    if (segments < 3 || !memchr(p->motion->is_new + first, true, segments) ||
        !tsm_same(p->from[first], p->from[first + segments]))
        return;
    p->lines[line].is_star = segments <= LONGEST_STAR && stays_star(p, first, segments);
    if (!p->lines[line].is_star &&
        tsm_ring_orient(p->from + first, segments) != tsm_ring_orient(p->to + first, segments))
        memset(p->is_faulty + first, true, segments + 1);
}

static branch child_of(branch b, int which)
{
    size_t half = b.count / 2;
    return which ? (branch){b.node + 2 * half, b.first + half, b.count - half}
                 : (branch){b.node + 1, b.first, half};
}

static tsm_box with_margin(const proof *p, tsm_box box)
{
    return tsm_box_grow(box, nearness(p, tsm_max(tsm_magnitude(box.low), tsm_magnitude(box.high))));
}

/* Brings the sweeps of the branch up to date. */
static const sweep *measure_sweep(const proof *p, branch b)
{
    sweep *own = &p->sweeps[b.node];
    if (b.count > 1) {
        const sweep *s = measure_sweep(p, child_of(b, 0)), *t = measure_sweep(p, child_of(b, 1));
        own->is_new = s->is_new || t->is_new;
        if (own->is_new || p->is_first)
            *own = (sweep){tsm_box_join(s->before, t->before), tsm_box_join(s->after, t->after),
                           own->is_new};
        return own;
    }
    const tsm_leaf *leaf = &p->motion->from->leaves[b.first];
    size_t count = leaf->end - leaf->first + 1;
    bool is_changed = p->lines[leaf->line].is_changed;
    if (is_changed && leaf->first == p->motion->starts[leaf->line])
        test_orientation(p, leaf->line);
    own->is_new = is_changed && memchr(p->motion->is_new + leaf->first, true, count) != NULL;
    if (p->is_first)
        own->before = with_margin(p, leaf->box);
    if (own->is_new || p->is_first)
        own->after = with_margin(p, tsm_box_around(p->to + leaf->first, count));
    return own;
}

static bool is_all_faulty(const proof *p, branch b)
{
    const tsm_leaf *leaf = &p->motion->from->leaves[b.first];
    return p->is_faulty[leaf->first] &&
           !memchr(p->is_faulty + leaf->first, false, leaf->end - leaf->first + 1);
}

/* Tests all pairs of a leaf of one branch and a leaf of the other. False if it is to stop. */
static bool test_branches(proof *p, branch a, branch b)
{
    const sweep *s = &p->sweeps[a.node], *t = &p->sweeps[b.node];
    if (!(s->is_new || t->is_new) || stays_before(s, t) || stays_before(t, s))
        return true;
    if (a.count == 1 && b.count == 1) {
        if (!is_all_faulty(p, a) || !is_all_faulty(p, b))
            test_leaves(p, a, b);
        return tsm_progress_step(p->progress, p->steps++) == TSM_OK;
    }
    branch whole = a.count < b.count ? a : b, halved = a.count < b.count ? b : a;
    branch first = child_of(halved, 0), second = child_of(halved, 1);
    if (a.node == b.node)
        return test_branches(p, first, first) && test_branches(p, first, second) &&
               test_branches(p, second, second);
    return test_branches(p, first, whole) && test_branches(p, second, whole);
}

bool tsm_certify_motion(tsm_motion *motion, bool *is_faulty, tsm_progress *progress)
{
    branch root = {0, 0, motion->from->leaf_count};
    if (root.count == 0)
        return true;
    proof p = {
        .motion = motion, .from = motion->from->points, .to = motion->to, .lines = motion->lines};
    p.is_faulty = is_faulty;
    p.progress = progress;
    p.is_first = !motion->sweeps;
    if (p.is_first && !(motion->sweeps = tsm_alloc(2 * root.count, sizeof *p.sweeps)))
        return false;
    p.sweeps = motion->sweeps;
    measure_sweep(&p, root);
    return test_branches(&p, root, root);
}

/* Both are walked at even speeds. The leash is then longest at a vertex of the input. */
double tsm_certify_chord(const tsm_globe *globe, tsm_point from, tsm_point to,
                         const tsm_point *input, size_t segments)
{
    tsm_point metres = {1, 1}, chord = tsm_sub(to, from);
    if (tsm_globe_exists(globe))
        metres = tsm_globe_most_metres(
            globe, tsm_box_join(tsm_box_of(from, to), tsm_box_around(input, segments + 1)));
    double longest2 = tsm_max(tsm_length2(tsm_in_metres(tsm_sub(input[0], from), metres)),
                              tsm_length2(tsm_in_metres(tsm_sub(input[segments], to), metres)));
    double length = segments > 1 ? tsm_path_length(input, segments + 1) : 0, walked = 0;
    for (size_t i = 1; i < segments; i++) {
        walked += tsm_distance(input[i - 1], input[i]);
        tsm_point leash = tsm_add_scaled(tsm_sub(from, input[i]), chord, walked / length);
        longest2 = tsm_max(longest2, tsm_length2(tsm_in_metres(leash, metres)));
    }
    return sqrt(longest2) * (1 + ARITHMETIC) + ARITHMETIC * length * tsm_magnitude(metres);
}
