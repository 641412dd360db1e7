/* The layer as a list of arcs and segments, and how finely each is stroked. */
#include "layer/stroke/state.h"

/* Of the tolerance: a chord's sagitta, and the most that is put down to rounding. */
#define SAGITTA_SHARE 0.01
#define ROUNDING_SHARE 0.001

/* A chord's sweep, which keeps arcs round that are small beside the tolerance. */
#define MOST_SWEEP (4 * M_PI / 180)

/* The sweep of the part of an arc that one box covers. */
#define BOX_SWEEP 0.2

/* The most that badly placed points multiply an arc's epsilon by. */
#define MOST_LEVERAGE 1024

/* The chords allowed: some hundred megabytes' worth, and more for a layer with many arcs. */
#define MOST_CHORDS 4e6
#define MOST_CHORDS_PER_ARC 512

/* How far an arc moves when one of its three points moves by 1. As in Lagrange interpolation, that
 * is the product of the distances to the other two points over the same product at the point moved.
 * The first is at most about extent^2 / 4 for an arc that bends little, and extent^2 for any. */
static double leverage(const tsm_arc *arc, tsm_point middle)
{
    double a = tsm_distance(arc->start, middle), b = tsm_distance(middle, arc->end);
    double c = tsm_distance(arc->start, arc->end);
    double extent = tsm_min(arc->length, 2 / fabs(arc->curvature));
    double least = tsm_min(a * b, c * tsm_min(a, b));
    return tsm_clamp(extent * extent / (4 * least), 1, MOST_LEVERAGE);
}

static tsm_element make_element(const tsm_stroker *s, uint32_t vertex,
                                const tsm_layer_arc *given_arc, double tolerance)
{
    const tsm_point *p = s->layer->vertices.points.at;
    uint32_t next = vertex + 1;
    bool is_reversed = tsm_compare(p[vertex], p[next]) > 0;
    tsm_point start = p[is_reversed ? next : vertex], end = p[is_reversed ? vertex : next];
    tsm_arc arc =
        given_arc ? tsm_arc_through(start, given_arc->middle, end) : tsm_arc_straight(start, end);
    double epsilon = TSM_ARC_ROUNDINGS * tsm_arc_rounding(&arc);
    epsilon *= given_arc ? leverage(&arc, given_arc->middle) : 1;
    return (tsm_element){arc, given_arc, tsm_min(epsilon, ROUNDING_SHARE * tolerance), tolerance,
                         vertex};
}

int tsm_element_compare(const tsm_element *a, const tsm_element *b)
{
    int order = tsm_compare(a->arc.start, b->arc.start);
    order = order ? order : tsm_compare(a->arc.end, b->arc.end);
    if (order || !a->given_arc || !b->given_arc)
        return order ? order : !b->given_arc - !a->given_arc;
    return tsm_compare(a->given_arc->middle, b->given_arc->middle);
}

/* An arc that can be told from its chord gets two, so that it stays apart from a segment between
 * the same ends. */
double tsm_element_chords(const tsm_element *element, double length)
{
    double sagitta = tsm_arc_sagitta(&element->arc, length);
    if (sagitta <= element->epsilon)
        return 1;
    double for_sagitta = sqrt(sagitta / (SAGITTA_SHARE * element->tolerance));
    double for_sweep = fabs(element->arc.curvature * length) / MOST_SWEEP;
    return tsm_max(ceil(tsm_max(for_sagitta, for_sweep)), 2);
}

tsm_status tsm_stroke_check_count(const tsm_stroker *s, double chords)
{
    double most = tsm_min(MOST_CHORDS + MOST_CHORDS_PER_ARC * (double)s->layer->arcs.count,
                          TSM_MOST_VERTICES - (double)s->layer->vertices.points.count);
    if (chords <= most)
        return TSM_OK;
    double least = INFINITY;
    for (size_t i = 0; i < s->elements.count; i++)
        if (s->elements.at[i].given_arc)
            least = tsm_min(least, s->elements.at[i].tolerance);
    return TSM_FAIL(s->error, TSM_ERROR_LIMIT,
                    "the arcs need more than %.0f chords: the tolerance %g is too small for them, "
                    "or they cross too often or run too close together",
                    most, least);
}

/* Fails if the tolerance is too small for the arcs' rounding errors, or needs too many chords. */
static tsm_status check_arcs(const tsm_stroker *s)
{
    double chords = 0;
    for (size_t i = 0; i < s->elements.count; i++) {
        const tsm_element *element = &s->elements.at[i];
        if (!element->given_arc)
            continue;
        double error =
            TSM_ARC_ROUNDINGS * tsm_arc_rounding(&element->arc) + TSM_SMALLEST_COORDINATE;
        if (error > ROUNDING_SHARE * element->tolerance)
            return TSM_FAIL(s->error, TSM_ERROR_LIMIT,
                            "the tolerance %g is too small for double precision on the arc through "
                            "(%.15g %.15g)",
                            element->tolerance, element->given_arc->middle.x,
                            element->given_arc->middle.y);
        chords += tsm_element_chords(element, element->arc.length);
    }
    return tsm_stroke_check_count(s, chords);
}

/* Covers an element with boxes, which also hold all that lies on it within rounding. */
static bool add_boxes(tsm_stroker *s, size_t number)
{
    const tsm_element *element = &s->elements.at[number];
    const tsm_arc *arc = &element->arc;
    int count = 1 + (int)(fabs(arc->curvature) * arc->length / BOX_SWEEP);
    double margin = tsm_arc_sagitta(arc, arc->length / count) + 2 * element->epsilon;
    tsm_point from = arc->start;
    for (int i = 1; i <= count; i++) {
        tsm_point to = i < count ? tsm_arc_point(arc, arc->length * i / count) : arc->end;
        if (!tsm_boxes_add(&s->element_boxes, tsm_box_grow(tsm_box_of(from, to), margin), number))
            return false;
        from = to;
    }
    return true;
}

static tsm_status index_elements(tsm_stroker *s)
{
    const tsm_points *points = &s->layer->vertices.points;
    bool ok = true;
    for (size_t i = 0; ok && i < s->elements.count; i++)
        ok = add_boxes(s, i) && tsm_progress_step(s->progress, i) == TSM_OK;
    for (size_t i = 0; ok && i < points->count; i++)
        ok = tsm_boxes_add(&s->vertices, (tsm_box){points->at[i], points->at[i]}, i);
    ok = ok && tsm_boxes_index(&s->element_boxes, s->progress) &&
         tsm_boxes_index(&s->vertices, s->progress);
    return ok ? tsm_progress_poll(s->progress) : TSM_ERROR_MEMORY;
}

tsm_status tsm_stroke_list_elements(tsm_stroker *s)
{
    const tsm_layer *layer = s->layer;
    const tsm_layer_arc *given_arc = layer->arcs.at, *end = given_arc + layer->arcs.count;
    if (!TSM_RESERVE(s->elements, layer->vertices.points.count))
        return TSM_ERROR_MEMORY;
    for (size_t p = 0; p < layer->paths.count; p++) {
        tsm_path path = layer->paths.at[p];
        for (uint32_t i = 1; path.kind != TSM_PATH_SPOT && i < path.count; i++) {
            uint32_t vertex = path.first + i - 1;
            const tsm_layer_arc *own =
                given_arc < end && given_arc->vertex == vertex ? given_arc++ : NULL;
            s->elements.at[s->elements.count++] =
                make_element(s, vertex, own, tsm_layer_finest(layer, path.feature, s->tolerance));
        }
    }
    tsm_status status = check_arcs(s);
    return status == TSM_OK ? index_elements(s) : status;
}
