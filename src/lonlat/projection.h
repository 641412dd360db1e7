/* A plane in which to smooth longitude and latitude.
 *
 * x is the longitude, and y a stretched latitude, as on Mercator's projection: shapes are true, and
 * only the scale varies. But the stretch is constant within each of many narrow strips. A line that
 * is straight in longitude and latitude then stays straight within a strip and bends only at
 * its borders, so what is proved of the projection's polylines holds for the coordinates that are
 * written. The place where a line passes such a border is a strip crossing.
 */
#ifndef TSM_PROJECTION_H
#define TSM_PROJECTION_H

#include "graph/graph.h"
#include "lonlat/globe.h"

/* A strip of latitudes, and its mirror image in the south. `latitude` and `y` are those of the
 * border that is nearer to the equator. */
typedef struct {
    double latitude, y, stretch;
    double least,
        most; /* bounds on the units in a metre, from here to the pole, and to the equator */
} tsm_strip;

typedef struct tsm_projection {
    tsm_globe globe;
    TSM_ARRAY(tsm_strip) strips;
    bool has_strips;  /* without them y is the latitude, and circles in degrees stay circles */
    double clearance; /* in metres */
    double metres;    /* in a unit of latitude, at the least */
    tsm_box range;    /* the range of the coordinates, projected */

    const tsm_graph *source;
    tsm_graph graph; /* the source's edges, with a vertex at every strip crossing */
    double *sources; /* for each point of that, its position on the source's edge */
} tsm_projection;

/* Makes the strips of a zeroed projection. No line bends by more than `most_bend` radians at a
 * border, and with 0 none does. False when memory
 * is short. */
bool tsm_projection_init(tsm_projection *projection, const tsm_globe *globe, tsm_box range,
                         double most_bend, double clearance);

/* Fills the projection's graph from the source, which must outlive it. For `finds_unnoded`, see
 * tsm_graph_reindex(). */
tsm_status tsm_project_graph(tsm_projection *projection, const tsm_graph *source,
                             bool finds_unnoded, unsigned threads, tsm_progress *progress,
                             tsm_error *error);

/* Frees the strips and the projected graph. */
void tsm_projection_free(tsm_projection *projection);

/* From longitude and latitude, and back. */
tsm_point tsm_projection_forward(const tsm_projection *projection, tsm_point place);
tsm_point tsm_projection_inverse(const tsm_projection *projection, tsm_point point);

/* Bounds on the units in a metre, in a box of the projection, and as far around it as a limit in
 * metres and the clearance reach. */
double tsm_projection_least_scale(const tsm_projection *projection, tsm_box box, double limit);
double tsm_projection_most_scale(const tsm_projection *projection, tsm_box box, double limit);

/* A walk over the strip crossings that lie strictly between the ends of a line. */
typedef struct {
    const tsm_projection *projection;
    ptrdiff_t border, left, step; /* borders count from 1 northwards, and from 0 southwards */
    double latitude, y;           /* of the border that the walk has come to */
} tsm_strip_crossings;

/* Starts the walk for a line from one projected y to another. */
tsm_strip_crossings tsm_strip_crossings_between(const tsm_projection *projection, double from,
                                                double to);

/* Goes to the next crossing. False if there is none. */
bool tsm_strip_crossings_next(tsm_strip_crossings *crossings);

/* Where the line between two points of the projection passes the current border. */
static inline tsm_point tsm_strip_crossings_on_projected_line(const tsm_strip_crossings *crossings,
                                                              tsm_point a, tsm_point b)
{
    return (tsm_point){a.x + (b.x - a.x) * (crossings->y - a.y) / (b.y - a.y), crossings->y};
}

/* Where on the projection the line that is straight between two places passes the current border.
 */
static inline tsm_point tsm_strip_crossings_on_lonlat_line(const tsm_strip_crossings *crossings,
                                                           tsm_point a, tsm_point b)
{
    double share = a.y == b.y ? 0.5 : tsm_clamp((crossings->latitude - a.y) / (b.y - a.y), 0, 1);
    return (tsm_point){a.x + (b.x - a.x) * share, crossings->y};
}

/* The position on the source's edge for one on the projection's. Both may be in a second lap. */
double tsm_projection_source_position(const tsm_projection *projection, uint32_t edge,
                                      double position);

/* The graph in the layer's coordinates: this one, or the one that it is the projection of. */
static inline const tsm_graph *tsm_graph_unprojected(const tsm_graph *graph)
{
    return graph->projection ? graph->projection->source : graph;
}

/* Whether a point of the projection's graph is no vertex of the source. */
static inline bool tsm_projection_is_strip_crossing(const tsm_projection *projection, size_t point)
{
    return projection->sources[point] != floor(projection->sources[point]);
}

#endif
