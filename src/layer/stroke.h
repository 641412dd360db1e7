/* The steps that turn a layer's arcs into chords.
 *
 * First the arcs are noded: cut wherever a vertex lies on them, or other linework crosses or
 * touches them. That leaves bows, which meet other things only at their ends. Bows that are the
 * same share one chain of chords. Last, chords are halved until no vertex lies between any chord
 * and its arc. Then no chord crosses anything: what entered that lens through the chord could not
 * leave through the arc, so it would end inside.
 *
 * Every choice goes by coordinates, never by the order or direction of the paths.
 */
#ifndef TSM_LAYER_STROKE_H
#define TSM_LAYER_STROKE_H

#include "geom/arc.h"
#include "layer/boxes.h"
#include "layer/layer.h"

/* An arc or segment of the layer. It runs from its lesser end. */
typedef struct {
    tsm_arc arc;
    const tsm_bulge *bulge; /* NULL if it is straight */
    double slack;           /* a point this near is on it, within rounding */
    uint32_t vertex;        /* where its path enters it */
} tsm_input_arc;

/* A vertex that a piece is to get. */
typedef struct {
    uint32_t piece;
    double position;
    tsm_point at;
} tsm_cut;

/* A vertex of a chain, and its share of the way along the bow. */
typedef struct {
    tsm_point at;
    double share;
} tsm_link;

typedef TSM_ARRAY(tsm_link) tsm_links;

/* A piece from one cut to the next. It too runs from its lesser end, so `to` may be below `from`.
 */
typedef struct {
    uint32_t piece;
    uint32_t leader;     /* the bow whose chain it takes; itself, or one that is the same */
    uint32_t first, end; /* a leader's links, both ends included */
    double from, to;     /* positions on the piece */
    tsm_point start, finish;
} tsm_bow;

typedef struct {
    const tsm_layer *layer;
    double tolerance;
    tsm_progress *progress;
    tsm_error *error;
    TSM_ARRAY(tsm_input_arc) pieces; /* by vertex */
    tsm_boxes outlines;              /* boxes that cover each piece, in the pieces' order */
    tsm_boxes vertices;              /* of the layer */
    tsm_points contacts;
    TSM_ARRAY(tsm_cut) cuts;
    TSM_ARRAY(tsm_bow) bows; /* by piece, then along it; none for a straight piece without cuts */
    tsm_links links;
} tsm_stroker;

/* Lists and indexes the pieces, and checks that their arcs can be stroked at this tolerance. */
tsm_status tsm_stroke_list_pieces(tsm_stroker *s);

tsm_status tsm_stroke_find_contacts(tsm_stroker *s);
tsm_status tsm_stroke_find_cuts(tsm_stroker *s);

/* Cuts the pieces into bows, finds those that are the same, and gives each leader even chords. */
tsm_status tsm_stroke_lay_bows(tsm_stroker *s);

tsm_status tsm_stroke_refine(tsm_stroker *s);

/* An order of pieces by their coordinates alone. */
int tsm_piece_compare(const tsm_input_arc *a, const tsm_input_arc *b);

/* How many even chords a stretch of a piece needs. */
double tsm_piece_chords(const tsm_input_arc *piece, double length, double tolerance);

/* TSM_ERROR_LIMIT if that many chords are too many for the layer. */
tsm_status tsm_stroke_afford(const tsm_stroker *s, double chords);

static inline bool tsm_piece_holds(const tsm_input_arc *piece, tsm_point p)
{
    return tsm_arc_distance(&piece->arc, p) <= piece->slack;
}

static inline double tsm_bow_position(const tsm_bow *bow, double share)
{
    return bow->from + (bow->to - bow->from) * share;
}

static inline tsm_link tsm_bow_link(const tsm_stroker *s, const tsm_bow *bow, double share)
{
    tsm_point at = tsm_arc_point(&s->pieces.at[bow->piece].arc, tsm_bow_position(bow, share));
    return (tsm_link){tsm_flush_tiny(at), share};
}

#endif
