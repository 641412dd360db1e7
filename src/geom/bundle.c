#include "geom/bundle.h"

/* Times the size of the coordinates: more than the rounding errors here, and than the distance at
 * which any caller takes a point to be on a segment. */
#define MARGIN (256 * DBL_EPSILON)

/* The sine by which rounding may put a segment of a fan outside the fan's sides. */
#define FAN_ERROR (64 * DBL_EPSILON)

/* Below this depth the segments are halved as they come, which 28 more levels are enough for. */
enum { MOST_CHOSEN_SPLITS = TSM_BUNDLE_DEPTH - 30 };

/* A hub is looked for among the ends of a few segments, and counted in a sample. */
enum { HUB_TRIES = 4, HUB_SAMPLE = 32 };

typedef struct {
    tsm_bundle_tree *tree;
    const tsm_point *points;
    tsm_bundle_segment *segments;
    tsm_progress *progress;
} builder;

/* The ways to split a group: by whether a segment ends at the hub, by where its middle is along or
 * across the axis, and by its direction. */
typedef enum { BY_HUB, ALONG, ACROSS, BY_DIRECTION, KEYS } split_key;

/* The segments of one node, and what has been measured of them. */
typedef struct {
    const tsm_point *points;
    tsm_bundle_segment *at;
    uint32_t count;
    tsm_point hub; /* an end that many of them share, or NaN */
    bool is_fan;   /* all of them do */
    tsm_point axis, centre;
    double mean_length, shortest;
    double low[KEYS], high[KEYS];
    tsm_point outermost[2]; /* the directions that are farthest right and left of the axis */
} group;

static const tsm_point *ends_of(const group *g, size_t i)
{
    return g->points + g->at[i].first;
}

static bool ends_at(const tsm_point *segment, tsm_point point)
{
    return tsm_same(segment[0], point) || tsm_same(segment[1], point);
}

static tsm_point unit(tsm_point v)
{
    return tsm_scale(v, 1 / tsm_length(v));
}

/* Finds a point where a quarter of the segments or more seem to end. */
static void find_hub(group *g)
{
    uint32_t step = 1 + g->count / HUB_SAMPLE, most = g->count / step / 4;
    g->hub = (tsm_point){NAN, NAN};
    for (size_t probe = 0; probe < 2 * (size_t)HUB_TRIES; probe++) {
        tsm_point end = ends_of(g, probe / 2 * g->count / HUB_TRIES)[probe % 2];
        uint32_t sharing = 0;
        for (uint32_t i = 0; i < g->count; i += step)
            sharing += ends_at(ends_of(g, i), end);
        if (sharing > most && (sharing > 2 || sharing == g->count)) {
            most = sharing;
            g->hub = end;
        }
    }
    g->is_fan = true;
    for (uint32_t i = 0; g->is_fan && i < g->count; i++)
        g->is_fan = ends_at(ends_of(g, i), g->hub);
}

/* The vector along a segment: away from the hub in a fan, and else forwards along the axis. */
static tsm_point step_of(const group *g, const tsm_point *segment)
{
    tsm_point step = tsm_sub(segment[1], segment[0]);
    bool is_backwards = g->is_fan ? tsm_same(segment[1], g->hub) : tsm_dot(step, g->axis) < 0;
    return is_backwards ? tsm_scale(step, -1) : step;
}

/* The axis is the mean direction, with long segments counting for more. */
static void find_axis(group *g)
{
    tsm_point sum = {0, 0};
    for (uint32_t i = 0; i < g->count; i++) {
        g->axis = sum;
        sum = tsm_add(sum, step_of(g, ends_of(g, i)));
    }
    g->axis = tsm_length2(sum) > DBL_MIN ? unit(sum) : (tsm_point){1, 0};
}

static double key_of(const group *g, const tsm_point *segment, split_key key)
{
    if (key == BY_HUB)
        return ends_at(segment, g->hub);
    if (key != BY_DIRECTION) {
        tsm_point middle = tsm_lerp(segment[0], segment[1], 0.5);
        return key == ALONG ? tsm_dot(g->axis, middle) : tsm_cross(g->axis, middle);
    }
    /* It grows with the angle from the axis, from -2 to 2, and is nearly that angle while small. */
    tsm_point direction = unit(step_of(g, segment));
    double sine = tsm_cross(g->axis, direction);
    return tsm_dot(g->axis, direction) >= 0 ? sine : copysign(2, sine) - sine;
}

/* Finds the range of each key, the lengths and the centre. */
static void measure(group *g)
{
    g->shortest = INFINITY;
    for (uint32_t i = 0; i < g->count; i++) {
        const tsm_point *segment = ends_of(g, i);
        for (split_key key = 0; key < KEYS; key++) {
            double value = key_of(g, segment, key);
            if (key == BY_DIRECTION && (i == 0 || value < g->low[key]))
                g->outermost[0] = unit(step_of(g, segment));
            if (key == BY_DIRECTION && (i == 0 || value > g->high[key]))
                g->outermost[1] = unit(step_of(g, segment));
            g->low[key] = i ? tsm_min(g->low[key], value) : value;
            g->high[key] = i ? tsm_max(g->high[key], value) : value;
        }
        double length = tsm_distance(segment[0], segment[1]);
        g->shortest = tsm_min(g->shortest, length);
        g->mean_length += length / g->count;
        g->centre = tsm_add_scaled(g->centre, tsm_add(segment[0], segment[1]), 0.5 / g->count);
    }
}

/* The smallest half plane with that normal that holds all the segments. The normals only decide how
 * tight a node's bounds are: any will give true ones. */
static tsm_half_plane bound_with(const group *g, tsm_point normal)
{
    double offset = -INFINITY;
    for (uint32_t i = 0; i < g->count; i++) {
        const tsm_point *segment = ends_of(g, i);
        offset = tsm_max(offset, tsm_max(tsm_dot(normal, segment[0]), tsm_dot(normal, segment[1])));
    }
    return (tsm_half_plane){normal, offset};
}

static tsm_point normal_of(tsm_point direction, int side)
{
    return side ? (tsm_point){-direction.y, direction.x} : (tsm_point){direction.y, -direction.x};
}

/* The bound on the right (0) or the left (1). In a fan it runs along the outermost segment, and
 * otherwise in whichever of three directions brings it nearest to the centre. */
static tsm_half_plane bound_side(const group *g, int side)
{
    tsm_half_plane best = bound_with(g, normal_of(g->outermost[side], side));
    const tsm_point others[] = {g->axis, g->outermost[!side]};
    for (int i = 0; i < 2 && !g->is_fan; i++) {
        tsm_half_plane bound = bound_with(g, normal_of(others[i], side));
        if (bound.offset - tsm_dot(bound.normal, g->centre) <
            best.offset - tsm_dot(best.normal, g->centre))
            best = bound;
    }
    return best;
}

/* Whether it is a fan whose segments all point between the two sides. A wide one's do not. */
static bool is_narrow_fan(const group *g, const tsm_half_plane sides[2])
{
    bool is_narrow = g->is_fan;
    for (uint32_t i = 0; is_narrow && i < g->count; i++) {
        tsm_point direction = unit(step_of(g, ends_of(g, i)));
        is_narrow = tsm_dot(sides[0].normal, direction) <= FAN_ERROR / 2 &&
                    tsm_dot(sides[1].normal, direction) <= FAN_ERROR / 2;
    }
    return is_narrow;
}

static void set_bounds(tsm_bundle_node *node, const group *g)
{
    node->line = g->at[0].line;
    node->box = tsm_box_around(ends_of(g, 0), 2);
    for (uint32_t i = 1; i < g->count; i++) {
        node->line = g->at[i].line == node->line ? node->line : TSM_MIXED_LINES;
        node->box = tsm_box_join(node->box, tsm_box_around(ends_of(g, i), 2));
    }
    for (int side = 0; side < 2; side++) {
        node->bounds[side] = bound_side(g, side);
        node->bounds[2 + side] = bound_with(g, tsm_scale(g->axis, side ? 1 : -1));
    }
    node->hub = g->hub;
    node->shortest = is_narrow_fan(g, node->bounds) ? g->shortest : 0;
}

/* A fan is first set apart, and then split by direction. Any other group covers about
 * (length + spread along) (spread across + length spread in direction), and is split by the spread
 * whose halving takes most from that. */
static split_key choose_key(const group *g)
{
    if (!isnan(g->hub.x))
        return g->is_fan ? BY_DIRECTION : BY_HUB;
    double along = g->high[ALONG] - g->low[ALONG], across = g->high[ACROSS] - g->low[ACROSS];
    double turned = g->mean_length * (g->high[BY_DIRECTION] - g->low[BY_DIRECTION]);
    if (along * (across + turned) >= tsm_max(across, turned) * (g->mean_length + along))
        return ALONG;
    return across >= turned ? ACROSS : BY_DIRECTION;
}

/* Moves the segments in the lower half of the key's range to the front, and counts them. */
static uint32_t partition(const group *g, split_key key)
{
    double middle = (g->low[key] + g->high[key]) / 2;
    uint32_t front = 0;
    for (uint32_t i = 0; i < g->count; i++) {
        if (key_of(g, ends_of(g, i), key) >= middle)
            continue;
        tsm_bundle_segment moved = g->at[i];
        g->at[i] = g->at[front];
        g->at[front++] = moved;
    }
    return front;
}

/* Completes a node that knows only its segments, and builds the nodes below it. */
static bool build_node(const builder *b, size_t number, int depth)
{
    tsm_bundle_node *node = &b->tree->at[number];
    uint32_t first = node->first, count = node->count, children = (uint32_t)b->tree->count;
    group g = {.points = b->points, .at = b->segments + first, .count = count};
    find_hub(&g);
    find_axis(&g);
    measure(&g);
    set_bounds(node, &g);
    if (count <= TSM_BUNDLE_LEAF_SEGMENTS)
        return true;
    uint32_t front = depth < MOST_CHOSEN_SPLITS ? partition(&g, choose_key(&g)) : 0;
    front = front > 0 && front < count ? front : count / 2;
    node->children = children;
    return (count < 1024 || tsm_progress_poll(b->progress) == TSM_OK) &&
           TSM_PUSH(*b->tree, ((tsm_bundle_node){.first = first, .count = front})) &&
           TSM_PUSH(*b->tree,
                    ((tsm_bundle_node){.first = first + front, .count = count - front})) &&
           build_node(b, children, depth + 1) && build_node(b, children + 1, depth + 1);
}

bool tsm_bundle_build(tsm_bundle_tree *tree, const tsm_point *points, tsm_bundle_segment *segments,
                      uint32_t count, tsm_progress *progress)
{
    return TSM_PUSH(*tree, ((tsm_bundle_node){.count = count})) &&
           build_node(&(builder){tree, points, segments, progress}, 0, 0);
}

/* ---- Searching ---- */

/* Whether the node is a fan from that end of the line, and the cone from there is wholly beyond one
 * of its sides. The margin is taken at the far end of the line and of every segment. */
static bool fan_misses_cone(const tsm_bundle_node *node, const tsm_bundle_query *query, int end,
                            double margin)
{
    if (!query->has_cone[end] || node->shortest == 0 || !tsm_same(node->hub, query->ends[end]))
        return false;
    tsm_point step = tsm_sub(query->ends[!end], node->hub);
    double beyond =
        tsm_max(tsm_dot(node->bounds[0].normal, step), tsm_dot(node->bounds[1].normal, step));
    double radius = query->radius + margin, sine = FAN_ERROR + margin / node->shortest;
    return beyond - radius > sine * (tsm_length(step) + radius);
}

/* The line is clipped to each bound, moved out by the reach. If nothing is left, it is too far. */
static double line_distance(const tsm_bundle_node *node, const tsm_point ends[2], double reach,
                            double margin)
{
    double distance = 0, from = 0, to = 1;
    for (const tsm_half_plane *bound = node->bounds; bound < node->bounds + 4; bound++) {
        double a = tsm_dot(bound->normal, ends[0]) - bound->offset - margin;
        double b = tsm_dot(bound->normal, ends[1]) - bound->offset - margin;
        distance = tsm_max(distance, tsm_min(a, b));
        if (a > reach && b <= reach)
            from = tsm_max(from, (a - reach) / (a - b));
        if (b > reach && a <= reach)
            to = tsm_min(to, (reach - a) / (b - a));
    }
    return from > to ? INFINITY : distance;
}

/* How far the box's nearest corner is beyond a bound. */
static double box_distance(const tsm_bundle_node *node, tsm_box box, double margin)
{
    double distance = 0;
    for (const tsm_half_plane *bound = node->bounds; bound < node->bounds + 4; bound++) {
        tsm_point corner = {bound->normal.x > 0 ? box.low.x : box.high.x,
                            bound->normal.y > 0 ? box.low.y : box.high.y};
        distance = tsm_max(tsm_dot(bound->normal, corner) - bound->offset - margin, distance);
    }
    return distance;
}

double tsm_bundle_distance2(const tsm_bundle_node *node, tsm_box box, const tsm_bundle_query *query,
                            double reach2)
{
    double by_boxes = tsm_box_distance2(box, node->box);
    if (by_boxes > reach2)
        return by_boxes;
    tsm_box both = tsm_box_join(box, node->box);
    double margin = MARGIN * tsm_max(tsm_magnitude(both.low), tsm_magnitude(both.high));
    if (query->is_line &&
        (fan_misses_cone(node, query, 0, margin) || fan_misses_cone(node, query, 1, margin)))
        return INFINITY;
    double distance = query->is_line
                          ? line_distance(node, query->ends, sqrt(reach2), margin + query->width)
                          : box_distance(node, box, margin);
    return tsm_max(by_boxes, distance * distance);
}
