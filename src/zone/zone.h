/* Where the curve of one edge may go.
 *
 * A curve C is matched, in order, with its edge P, and |C - P| is the leash. The zone asks that
 *
 *     leash <= tolerance    and    leash + gap < distance from C to every other edge and obstacle.
 *
 * The second keeps C and the whole leash inside the edge's own Voronoi region. So two curves cannot
 * meet, and a curve sweeps over nothing on its way from the input. `gap` is 0 unless a minimum
 * clearance is asked for; two curves that both keep it are at least that far apart.
 *
 * Where the two sides have different limits, the tolerance is the looser one, and wherever the
 * leash is longer than the tighter one the curve must be on the loose side of the edge.
 *
 * On a projection (lonlat/projection.h) the limits are given in metres, and a metre's length
 * varies. The zone's limits then hold all along the edge, and the leash may be as long as its
 * segment's reach. The same goes for an edge that has been moved already (relax/relax.h), where
 * each segment has its own part of the tolerance left.
 *
 * A position on an edge is a vertex number plus a share of the segment that follows. On a free ring
 * positions go on into a second lap, so that a curve may start anywhere.
 *
 * Features far away decide the order in which the index gives its leaves, and the number and
 * direction of a long neighbouring edge. No answer about a zone may depend on those.
 */
#ifndef TSM_ZONE_H
#define TSM_ZONE_H

#include "lonlat/projection.h"
#include "zone/limits.h"
#include "zone/nearby.h"

typedef struct {
    const tsm_index *index;
    const tsm_edge *edges;
    uint32_t edge;
    const tsm_point *points;
    const bool *is_unnoded; /* see graph/graph.h */
    uint32_t segments;
    bool is_ring;
    double left, right; /* less than asked for on an edge so small that it would lose its form */
    double tolerance;   /* the larger of the two */
    double width;       /* of the part of the band to aim for, from its tight limit */
    double noise;       /* the rounding error of a coordinate here */

    const tsm_graph *source;            /* the graph in the layer's coordinates */
    const tsm_projection *projection;   /* NULL on the plane */
    double *reach;                      /* for each segment, the tolerance or more; or NULL */
    double scale;                       /* units of the plane in one unit of the options */
    double given_near, given_clearance; /* in the unit of the options */
    tsm_box range;                      /* the curve stays within it */

    /* The directions in which the curve should leave its first and its last point; or zeros. */
    tsm_point tangents[2];

    double min_clearance;            /* the widest gap that is to be kept anywhere along the edge */
    TSM_ARRAY(uint32_t) close_edges; /* nearer than min_clearance in the input; sorted */

    /* For each segment, a lower bound on its distance to everything else, less the gap to keep. It
     * is tight up to TSM_ZONE_HORIZON tolerances, past which nothing matters. */
    double *clearance;

    const struct tsm_outline *outline; /* the drawn form, for a method that asks for it */
    tsm_leaf_cache *leaf_cache;
} tsm_zone;

/* In tolerances. Linework farther than twice the leash cannot be in a curve's way; the rest is
 * margin. */
#define TSM_ZONE_HORIZON 2.25

/* Builds the zone of one edge. The caller frees it even after a failure. */
tsm_status tsm_zone_build(tsm_zone *zone, const tsm_graph *graph, uint32_t edge, tsm_limits limits,
                          double min_clearance, tsm_progress *progress);

/* Multiplies the limits by a power of two, which is exact. They must not come to exceed those that
 * the zone was built with. */
void tsm_zone_resize(tsm_zone *zone, double factor);

/* Frees what the zone holds, and zeroes it. */
void tsm_zone_free(tsm_zone *zone);

/* A bound on how far a curve is from the input, in the unit of the options, if its leash between
 * these positions is that share of the reach. */
double tsm_zone_deviation(const tsm_zone *zone, double from, double to, double leash);

/* Why there is so little room at the segment that no curve there could be certified; or NULL. */
const char *tsm_zone_pinch_reason(const tsm_zone *zone, uint32_t segment);

/* Whether the segment has too little room, and so is written as it came. */
static inline bool tsm_zone_is_pinched(const tsm_zone *zone, uint32_t segment)
{
    return tsm_zone_pinch_reason(zone, segment) != NULL;
}

/* How far the curve must keep from the input within the box; 0 or less unless a limit is
 * negative. */
double tsm_zone_near_limit(const tsm_zone *zone, tsm_box box);

/* The gap to keep between a segment of this edge and the segment `other` of the index, which is on
 * `other_edge`. It is the same seen from either: the minimum clearance if the two edges had that,
 * and otherwise half of what the two segments had, up to that minimum. */
double tsm_zone_gap(const tsm_zone *zone, uint32_t segment, uint32_t other_edge, uint32_t other);

/* Whether all other edges and obstacles are more than `radius`, and the gap that `segment` must
 * keep from them, away from the line from a to b; that may be a point. The border of the range
 * must be a tenth as far. */
bool tsm_zone_clears_others(const tsm_zone *zone, uint32_t segment, tsm_point a, tsm_point b,
                            double radius);

/* Whether the edge itself is more than `radius` away from the line from a to b. */
bool tsm_zone_clears_own(const tsm_zone *zone, tsm_point a, tsm_point b, double radius);

/* The same, and quicker if `segment` or one beside it is likely to be in the way. */
bool tsm_zone_clears_own_near(const tsm_zone *zone, uint32_t segment, tsm_point a, tsm_point b,
                              double radius);

/* The distance from the edge: positive to its left, as seen from its nearest point. */
double tsm_zone_offset(const tsm_zone *zone, tsm_point point);

/* 1 if the curve may go farther to the left than to the right, -1 if less far, 0 if as far. */
static inline int tsm_zone_loose_side(const tsm_zone *zone)
{
    return tsm_compare_numbers(zone->left, zone->right);
}

/* The largest limit that was asked for the edge, in the unit of the options. */
static inline double tsm_zone_widest(const tsm_zone *zone)
{
    return zone->edges[zone->edge].widest;
}

/* The smaller of the two limits. At 0 or less the curve must keep to one side. */
static inline double tsm_zone_tight_limit(const tsm_zone *zone)
{
    return tsm_min(zone->left, zone->right);
}

/* Whether the edge ends where it starts, with or without a junction there. */
static inline bool tsm_zone_is_closed(const tsm_zone *zone)
{
    return tsm_same(zone->points[0], zone->points[zone->segments]);
}

/* Whether that end of the edge, 0 or 1, is at a cut. The curve must then leave it along its
 * tangent, at unit speed and without curvature. */
static inline bool tsm_zone_is_cut(const tsm_zone *zone, int end)
{
    return tsm_length2(zone->tangents[end]) > 0 && zone->edges[zone->edge].is_cut[end];
}

/* Starts a search for the leaves within reach of the box: of the edge itself, or of all else. */
static inline void tsm_zone_search(const tsm_zone *zone, tsm_nearby *nearby, bool of_edge,
                                   tsm_box box, double reach)
{
    tsm_nearby_start(nearby, zone->index, zone->leaf_cache, zone->edge, of_edge, box, reach);
}

/* A segment's number in the first lap. */
static inline uint32_t tsm_zone_wrap(const tsm_zone *zone, uint32_t segment)
{
    return segment < zone->segments ? segment : segment % zone->segments; /* NOLINT(*DivideZero) */
}

/* The longest leash at a segment, of either lap. */
static inline double tsm_zone_reach(const tsm_zone *zone, uint32_t segment)
{
    return zone->reach ? zone->reach[tsm_zone_wrap(zone, segment)] : zone->tolerance;
}

/* Whether the vertex is only where a segment of the input passes from one strip to the next. */
static inline bool tsm_zone_is_strip_crossing(const tsm_zone *zone, uint32_t vertex)
{
    return zone->projection && tsm_projection_is_strip_crossing(
                                   zone->projection, (size_t)(zone->points - zone->index->points) +
                                                         tsm_zone_wrap(zone, vertex));
}

/* How far what is written may be from what is certified, through rounding on the way back from the
 * projection. */
static inline double tsm_zone_unproject_error(const tsm_zone *zone)
{
    return zone->projection && zone->projection->has_strips ? 8 * zone->noise : 0;
}

/* A vertex of the edge, in either lap. */
static inline tsm_point tsm_zone_vertex(const tsm_zone *zone, uint32_t vertex)
{
    return zone->points[vertex == zone->segments ? vertex : tsm_zone_wrap(zone, vertex)];
}

/* The point of the edge at a position. */
static inline tsm_point tsm_zone_point(const tsm_zone *zone, double position)
{
    uint32_t vertex = (uint32_t)position;
    return tsm_lerp(tsm_zone_vertex(zone, vertex), tsm_zone_vertex(zone, vertex + 1),
                    position - vertex);
}

#endif
