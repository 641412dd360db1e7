/* The input: features taken apart into paths, with enough structure to put them together again. */
#ifndef TSM_LAYER_H
#define TSM_LAYER_H

#include "base/option.h"
#include "base/progress.h"
#include "geom/wkb.h"
#include "lonlat/globe.h"

/* Vertices, paths and parts are numbered in 32 bits, and the graph may double the first. */
#define TSM_MOST_VERTICES 1000000000U

/* How deeply collections may be nested. */
enum { TSM_MOST_NESTING = 64 };

/* The range in which products of four differences neither overflow nor underflow. */
#define TSM_LARGEST_COORDINATE 1e30
#define TSM_SMALLEST_COORDINATE 1e-50

typedef enum {
    TSM_PATH_SPOT,   /* a point, or a line or ring that is empty or never leaves its first vertex */
    TSM_PATH_OPEN,   /* has no repeated points */
    TSM_PATH_CLOSED, /* a ring or closed line: the same, and its last vertex repeats the first */
} tsm_path_kind;

/* A point, line or ring of a feature. */
typedef struct {
    uint32_t first, count; /* vertices */
    uint32_t feature;
    tsm_path_kind kind;
} tsm_path;

/* One WKB geometry, by its linear type. Its members follow it in the layer's parts, depth first. */
typedef struct {
    uint8_t type, dimensions;
    uint32_t count; /* members of a collection, or paths of anything else */
} tsm_part;

typedef struct {
    uint32_t first_part, end_part; /* none for a null geometry */
    uint32_t first_path;
    bool is_locked;            /* it does not move */
    bool is_barrier;           /* it is locked, and no part of the result */
    bool is_dropped;           /* nothing of it was large enough, and it is empty now */
    bool is_of_closed_path;    /* in a tile: its one path is closed, or a part of one that is */
    bool is_spent;             /* its result has been handed out and freed */
    tsm_measure own_tolerance; /* its value is NaN if it takes the layer's */
    double finest; /* with its own, half its narrower band, in units of the coordinates; else 0 */
} tsm_feature;

typedef struct {
    tsm_points points;
    TSM_ARRAY(tsm_zm) zm; /* one for each point, or none while no feature has Z or M */
} tsm_vertices;

/* Makes the segment from a vertex to the next a circular arc, through a point between them. */
typedef struct {
    uint32_t vertex;
    tsm_point middle;
    tsm_zm zm;
    bool ends_circle; /* the second half of what was given as one whole circle */
} tsm_layer_arc;

/* A segment that stands for a part of an arc, or for a straight one that a contact has bent. */
typedef struct {
    tsm_point ends[2];
    double deviation; /* from what it stands for */
} tsm_layer_chord;

typedef struct {
    TSM_ARRAY(tsm_feature) features;
    TSM_ARRAY(tsm_part) parts;
    TSM_ARRAY(tsm_path) paths;
    tsm_vertices vertices;
    TSM_ARRAY(tsm_layer_arc) arcs;     /* by vertex; none after tsm_layer_stroke() */
    TSM_ARRAY(tsm_layer_chord) chords; /* those that tsm_layer_stroke() has made */
    tsm_points pins;                   /* vertices that are to be junctions whatever meets there */
    tsm_points cuts;                   /* vertices at which edges may be cut; see graph/cuts.h */
    double cut_tolerance;              /* the layer's, in units of the coordinates */
    size_t given_vertices;             /* as they came, repeats included */
    /* Only for a tile, which comes with its cuts: the extent of the whole layer. */
    const tsm_box *whole_extent;
    bool is_verbatim; /* set before reading: paths are not tidied or given a kind, arcs refused */
} tsm_layer;

/* The feature's tolerance, given the layer's. One that 0 has locked has the layer's. */
static inline double tsm_layer_tolerance(const tsm_layer *layer, size_t feature, double of_layer)
{
    double own = layer->features.at[feature].own_tolerance.value;
    return own > 0 ? own : of_layer;
}

/* What preparing the feature must stay well below, given that for the layer. Both are in units of
 * the coordinates. */
static inline double tsm_layer_finest(const tsm_layer *layer, size_t feature, double of_layer)
{
    return layer->features.at[feature].finest > 0 ? layer->features.at[feature].finest : of_layer;
}

/* How many paths the feature has. */
static inline size_t tsm_layer_paths_of(const tsm_layer *layer, size_t feature)
{
    const tsm_feature *f = &layer->features.at[feature];
    return (feature + 1 < layer->features.count ? f[1].first_path : layer->paths.count) -
           f->first_path;
}

/* A walk over parts and the paths that they hold, in the order of their WKB. Call
 * tsm_parts_next_path() to get every path, or tsm_parts_next() and within that
 * tsm_parts_next_own_path() to get the parts as well. */
typedef struct {
    tsm_part part; /* the current part */
    size_t path;   /* the number of the current path */
    bool is_hole;  /* that path is an inner ring of a polygon */

    const tsm_part *parts;
    size_t next_part, end_part, first_path, next_path, end_path;
} tsm_parts_walk;

/* Starts a walk over one feature, whose parts are in the list. */
static inline tsm_parts_walk tsm_parts_of_feature(const tsm_part *parts, tsm_feature feature)
{
    return (tsm_parts_walk){.parts = parts,
                            .next_part = feature.first_part,
                            .end_part = feature.end_part,
                            .next_path = feature.first_path,
                            .end_path = feature.first_path};
}

/* Starts a walk over a whole list of parts. */
static inline tsm_parts_walk tsm_parts_all(const tsm_part *parts, size_t count)
{
    return (tsm_parts_walk){.parts = parts, .end_part = count};
}

/* Goes to the next part. False if there is none. */
static inline bool tsm_parts_next(tsm_parts_walk *walk)
{
    if (walk->next_part >= walk->end_part)
        return false;
    walk->part = walk->parts[walk->next_part++];
    walk->first_path = walk->next_path = walk->end_path;
    walk->end_path += walk->part.type <= TSM_WKB_POLYGON ? walk->part.count : 0;
    return true;
}

/* Goes to the next path of the current part. False if there is none, as in a collection. */
static inline bool tsm_parts_next_own_path(tsm_parts_walk *walk)
{
    if (walk->next_path == walk->end_path)
        return false;
    walk->path = walk->next_path++;
    walk->is_hole = walk->path > walk->first_path;
    return true;
}

/* Goes to the next path, whichever part holds it. False if there is none. */
static inline bool tsm_parts_next_path(tsm_parts_walk *walk)
{
    while (!tsm_parts_next_own_path(walk))
        if (!tsm_parts_next(walk))
            return false;
    return true;
}

/* Appends a feature from its WKB or EWKB, or a null geometry if `size` is 0. A failure leaves the
 * layer as it was. */
tsm_status tsm_layer_read(tsm_layer *layer, const unsigned char *wkb, size_t size,
                          tsm_error *error);

/* Replaces the arcs by chords, about a hundredth of the tolerance from them, that meet and enclose
 * what the arcs do. `deviation` bounds how far any path has moved, and is 0 without arcs. A failure
 * leaves the layer as it was. */
tsm_status tsm_layer_stroke(tsm_layer *layer, double tolerance, double *deviation,
                            tsm_progress *progress, tsm_error *error);

/* The mean length of the segments, the same to the last bit in any order of the features; 0 without
 * segments. An arc counts as one segment of its length. Locked features count only if there is
 * nothing else. */
double tsm_layer_mean_segment(const tsm_layer *layer, const tsm_globe *globe);

/* Z and M at `share` of the way from a vertex to the next. Never outside the two values. */
tsm_zm tsm_zm_between(tsm_zm a, tsm_zm b, double share);

/* Turns coordinates below TSM_SMALLEST_COORDINATE into 0, and -0 too, so that equal points have
 * equal bits. */
static inline tsm_point tsm_flush_tiny(tsm_point p)
{
    return (tsm_point){fabs(p.x) < TSM_SMALLEST_COORDINATE ? 0 : p.x,
                       fabs(p.y) < TSM_SMALLEST_COORDINATE ? 0 : p.y};
}

/* Appends a vertex of another list, or of the same. False when memory is short. */
bool tsm_vertices_append(tsm_vertices *to, const tsm_vertices *from, size_t vertex);

/* Leaves the first `count` vertices. */
void tsm_vertices_truncate(tsm_vertices *vertices, size_t count);

/* Frees the vertices and leaves them empty. */
void tsm_vertices_free(tsm_vertices *vertices);

/* Frees the layer and leaves it empty. */
void tsm_layer_free(tsm_layer *layer);

#endif
