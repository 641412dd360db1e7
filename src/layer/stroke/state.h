/* The steps that stroke a layer's arcs: turn them into chords.
 *
 * First the arcs are noded: cut wherever a vertex lies on them, or other linework crosses or
 * touches them. That leaves subarcs, which meet other things only at their ends. Subarcs that are
 * the same share one chain of chords. Last, chords are halved until no vertex lies between any
 * chord and its arc. Then no chord crosses anything: what entered that lens through the chord could
 * not leave through the arc, so it would end inside.
 *
 * Every choice goes by coordinates, never by the order or direction of the paths.
 */
#ifndef TSM_STROKE_STATE_H
#define TSM_STROKE_STATE_H

#include "geom/arc.h"
#include "layer/layer.h"
#include "layer/stroke/boxes.h"

/* An arc or segment of the layer. It runs from its lesser end, by tsm_compare(). */
typedef struct {
    tsm_arc arc;
    const tsm_layer_arc *given_arc; /* NULL if it is straight */
    double epsilon;                 /* a point this near is on it, within rounding */
    double tolerance;               /* of its feature */
    uint32_t vertex;                /* where its path enters it */
} tsm_element;

/* A vertex that an element is to get. */
typedef struct {
    uint32_t element;
    double position;
    tsm_point at;
} tsm_cut;

/* A vertex of a chain, and its share of the way along the subarc. */
typedef struct {
    tsm_point at;
    double share;
} tsm_chain_vertex;

typedef TSM_ARRAY(tsm_chain_vertex) tsm_chain_vertices;

/* The part of an element from one cut to the next. It too runs from its lesser end, so `to` may be
 * below `from`. */
typedef struct {
    uint32_t element;
    uint32_t leader;     /* the subarc whose chain it takes; itself, or one that is the same */
    uint32_t first, end; /* a leader's range of `chains`, both ends included */
    double from, to;     /* positions on the element */
    tsm_point start, finish;
} tsm_subarc;

typedef struct {
    const tsm_layer *layer;
    double tolerance; /* of the features that have none of their own */
    tsm_progress *progress;
    tsm_error *error;
    TSM_ARRAY(tsm_element) elements; /* by vertex */
    tsm_boxes element_boxes;         /* boxes that cover each element, in the elements' order */
    tsm_boxes vertices;              /* of the layer */
    tsm_points contacts;
    TSM_ARRAY(tsm_cut) cuts;
    TSM_ARRAY(tsm_subarc)
    subarcs; /* by element, then along it; none for a straight element without cuts */
    tsm_chain_vertices chains;
} tsm_stroker;

/* Lists and indexes the elements, and checks that their arcs can be stroked at their tolerance. */
tsm_status tsm_stroke_list_elements(tsm_stroker *s);

/* Lists the points where arcs cross or touch other elements. */
tsm_status tsm_stroke_find_contacts(tsm_stroker *s);

/* Lists, for each element, the contacts and vertices that lie on it. */
tsm_status tsm_stroke_find_cuts(tsm_stroker *s);

/* Cuts the elements into subarcs, finds those that are the same, and gives each leader even chords.
 */
tsm_status tsm_stroke_make_subarcs(tsm_stroker *s);

/* Halves the chords of the chains until no vertex lies between a chord and its arc. */
tsm_status tsm_stroke_refine(tsm_stroker *s);

/* An order of elements by their coordinates alone. */
int tsm_element_compare(const tsm_element *a, const tsm_element *b);

/* How many even chords a stretch of an element needs. */
double tsm_element_chords(const tsm_element *element, double length);

/* TSM_ERROR_LIMIT if that many chords are too many for the layer. */
tsm_status tsm_stroke_check_count(const tsm_stroker *s, double chords);

/* Whether the point is on the element, within rounding. */
static inline bool tsm_element_holds(const tsm_element *element, tsm_point p)
{
    return tsm_arc_distance(&element->arc, p) <= element->epsilon;
}

/* The position on its element at a share of the way along the subarc. */
static inline double tsm_subarc_position(const tsm_subarc *subarc, double share)
{
    return subarc->from + (subarc->to - subarc->from) * share;
}

/* The point at a share of the way along the subarc. */
static inline tsm_chain_vertex tsm_subarc_vertex(const tsm_stroker *s, const tsm_subarc *subarc,
                                                 double share)
{
    tsm_point at =
        tsm_arc_point(&s->elements.at[subarc->element].arc, tsm_subarc_position(subarc, share));
    return (tsm_chain_vertex){tsm_flush_tiny(at), share};
}

#endif
