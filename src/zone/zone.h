/* Where the curve of one edge may go.
 *
 * A curve C is matched, in order, with its edge P, and |C - P| is the leash. The zone asks that
 *
 *     leash <= tolerance    and    leash < distance from C to every other edge and obstacle.
 *
 * The second keeps C and the whole leash inside the edge's own Voronoi region. So two curves cannot
 * meet, and a curve sweeps over nothing on its way from the input.
 *
 * A position on an edge is a vertex number plus a share of the segment that follows. On a free ring
 * positions go on into a second lap, so that a curve may start anywhere.
 */
#ifndef TSM_ZONE_H
#define TSM_ZONE_H

#include "graph/graph.h"

typedef struct {
    const tsm_index *index;
    uint32_t edge;
    const tsm_point *points;
    const bool *is_tangled; /* see graph/graph.h */
    uint32_t segments;
    bool is_ring;
    double tolerance; /* less on an edge so short that the whole of it would lose its form */
    double noise;     /* the rounding error of a coordinate here */
    /* For each segment, a lower bound on its distance to everything else. It is tight up to
     * TSM_ZONE_HORIZON tolerances, past which nothing matters. */
    double *clearance;
} tsm_zone;

#define TSM_ZONE_HORIZON 2.25

tsm_status tsm_zone_build(tsm_zone *zone, const tsm_graph *graph, uint32_t edge, double tolerance,
                          tsm_watch *watch);

void tsm_zone_free(tsm_zone *zone);

/* Whether the disc is clear of all other edges and obstacles. */
bool tsm_zone_disc_is_clear(const tsm_zone *zone, tsm_point centre, double radius);

/* Whether something is so close to the segment that no curve there could be certified. */
bool tsm_zone_is_pinched(const tsm_zone *zone, uint32_t segment);

static inline bool tsm_zone_is_closed(const tsm_zone *zone)
{
    return tsm_same(zone->points[0], zone->points[zone->segments]);
}

/* A segment's number in the first lap. */
static inline uint32_t tsm_zone_wrap(const tsm_zone *zone, uint32_t segment)
{
    return segment < zone->segments ? segment : segment % zone->segments;
}

static inline tsm_point tsm_zone_vertex(const tsm_zone *zone, uint32_t vertex)
{
    return zone->points[vertex == zone->segments ? vertex : tsm_zone_wrap(zone, vertex)];
}

static inline tsm_point tsm_zone_point(const tsm_zone *zone, double position)
{
    uint32_t vertex = (uint32_t)position;
    return tsm_lerp(tsm_zone_vertex(zone, vertex), tsm_zone_vertex(zone, vertex + 1),
                    position - vertex);
}

#endif
