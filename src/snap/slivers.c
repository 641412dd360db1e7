#include "snap/slivers.h"

#include "snap/metric.h"
#include "snap/owners.h"

/* A segment lies in a sliver if its ends and its middle are within these shares of the tolerance,
 * and of its own length, of edges of other features. */
#define WIDTH_PER_TOLERANCE 0.05
#define WIDTH_PER_LENGTH 0.05

/* Lines beside a sliver belong to its bundle if each is no more than this many times as far away as
 * the one before, and runs at this slope to it at most. */
#define BUNDLE_STEP 4
#define BUNDLE_SLOPE 0.2

/* Less than this is what clean layers have at narrow straits and sharp junctions. */
#define LEAST_SHARE 0.002

/* Segments are sampled at even steps of length; more finely once that has found slivers. */
enum { FIRST_SAMPLES = 2048, FINE_SAMPLES = 32768, MOST_LEAVES = 64, MOST_BUNDLE_STEPS = 8 };

typedef struct {
    const tsm_graph *graph;
    const tsm_globe *globe;
    tsm_owners owners;
    size_t edges;  /* but for obstacles */
    double length; /* of those that are written, in coordinates */
} survey;

/* How far other features are from a place on an edge. */
typedef struct {
    double nearest;  /* infinite if there is none */
    double farthest; /* of the segments that pass the place side by side with the edge; or 0 */
    int beside;      /* how many of those there are */
} gaps;

/* Looks within `limit` of p, where the edge runs towards `ahead`. */
static gaps gaps_at(const survey *s, uint32_t edge, tsm_point p, tsm_point ahead, double limit)
{
    const tsm_point *points = s->graph->points;
    tsm_metric metric = tsm_metric_at(s->globe, p);
    tsm_point course = tsm_metric_offset(metric, ahead);
    gaps found = {INFINITY, 0, 0};
    tsm_search search;
    tsm_search_start(&search, &s->graph->index, (tsm_box){p, p}, tsm_metric_reach2(metric, limit),
                     edge);
    const tsm_leaf *leaf;
    for (int seen = 0; seen < MOST_LEAVES && (leaf = tsm_search_next(&search)); seen++) {
        if (leaf->line >= s->edges || !tsm_share_no_feature(&s->owners, edge, leaf->line))
            continue;
        for (const tsm_point *q = points + leaf->first; q < points + leaf->end; q++) {
            double share = tsm_metric_share(metric, q[0], q[1]);
            double gap = tsm_metric_distance(metric, tsm_point_along(q[0], q[1], share));
            if (gap > limit)
                continue;
            tsm_point other = tsm_in_metres(tsm_sub(q[1], q[0]), metric.unit);
            found.nearest = tsm_min(found.nearest, gap);
            if (share > 0 && share < 1 &&
                fabs(tsm_cross(course, other)) < BUNDLE_SLOPE * fabs(tsm_dot(course, other))) {
                found.farthest = tsm_max(found.farthest, gap);
                found.beside++;
            }
        }
    }
    return found;
}

/* Widens a sliver to the bundle that it is part of. Snapping must reach across all of that, or it
 * leaves fewer slivers and wider ones. The lines are joined in turn and their moves add up, so each
 * counts for half the bundle's width. */
static double bundle_width(const survey *s, uint32_t edge, const tsm_point *p, double sliver)
{
    gaps bundle = {.farthest = sliver};
    double width = 0, tolerance = s->graph->edges[edge].finest;
    for (int i = 0; i < MOST_BUNDLE_STEPS && bundle.farthest > width; i++) {
        width = bundle.farthest;
        bundle = gaps_at(s, edge, tsm_lerp(p[0], p[1], 0.5), p[1],
                         tsm_min(BUNDLE_STEP * width, WIDTH_PER_TOLERANCE * tolerance));
    }
    return tsm_max(sliver, tsm_min(width * (bundle.beside + 1) / 2, tolerance / 4));
}

/* The width of the sliver that the segment lies in, or infinity. A gap cannot be measured below a
 * rounding error. */
static double width_at(const survey *s, uint32_t edge, const tsm_point *p)
{
    tsm_metric metric = tsm_metric_at(s->globe, p[0]);
    double limit = tsm_min(WIDTH_PER_TOLERANCE * s->graph->edges[edge].finest,
                           WIDTH_PER_LENGTH * tsm_metric_distance(metric, p[1]));
    double width = 16 * DBL_EPSILON * tsm_magnitude(metric.unit) *
                   tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[1]));
    const tsm_point probes[] = {tsm_lerp(p[0], p[1], 0.5), p[0], p[1]};
    for (int i = 0; i < 3 && isfinite(width); i++)
        width = tsm_max(width, gaps_at(s, edge, probes[i], probes[i], limit).nearest);
    return isfinite(width) ? bundle_width(s, edge, p, width) : width;
}

/* Measures the segments at even steps of length: the share in slivers, and the widest of those. */
static tsm_status sample(const survey *s, unsigned samples, tsm_slivers *found,
                         tsm_progress *progress)
{
    *found = (tsm_slivers){0};
    double step = s->length / samples, ahead = step / 2;
    tsm_status status = TSM_OK;
    for (uint32_t edge = 0; edge < s->edges && status == TSM_OK; edge++) {
        if (!tsm_graph_is_written(s->graph, edge))
            continue;
        for (uint32_t i = s->graph->starts[edge]; i + 1 < s->graph->starts[edge + 1]; i++) {
            const tsm_point *p = s->graph->points + i;
            ahead -= tsm_distance(p[0], p[1]);
            if (ahead >= 0)
                continue;
            double hits = ceil(-ahead / step), width = width_at(s, edge, p);
            ahead += hits * step;
            if (isfinite(width))
                *found = (tsm_slivers){found->share + hits / samples, tsm_max(found->width, width)};
        }
        status = tsm_progress_step(progress, edge);
    }
    return status;
}

/* The next of 1, 2, 5, 10, 20 and so on. */
static double round_up(double value)
{
    double power = pow(10, floor(log10(value)));
    return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

tsm_status tsm_slivers_measure(const tsm_graph *graph, const tsm_layer *layer,
                               const tsm_globe *globe, double snap, tsm_slivers *slivers,
                               tsm_progress *progress)
{
    survey s = {.graph = graph, .globe = globe};
    *slivers = (tsm_slivers){0};
    if (layer->features.count < 2)
        return TSM_OK;
    for (; s.edges < graph->edge_count && graph->edges[s.edges].kind != TSM_EDGE_OBSTACLE;
         s.edges++)
        if (tsm_graph_is_written(graph, s.edges))
            s.length += tsm_path_length(tsm_graph_points(graph, s.edges),
                                        tsm_graph_segments(graph, s.edges) + 1);
    tsm_status status = tsm_owners_list(&s.owners, graph, layer)
                            ? sample(&s, FIRST_SAMPLES, slivers, progress)
                            : TSM_ERROR_MEMORY;
    if (status == TSM_OK && slivers->share >= LEAST_SHARE / 2)
        status = sample(&s, FINE_SAMPLES, slivers, progress);
    tsm_owners_free(&s.owners);
    /* Twice the widest: a corner is farther from its copy than from the edge beside it. A
     * distance that has been tried is of no use again. */
    *slivers =
        slivers->share >= LEAST_SHARE
            ? (tsm_slivers){tsm_min(slivers->share, 1), round_up(2 * tsm_max(slivers->width, snap))}
            : (tsm_slivers){0};
    return status;
}
