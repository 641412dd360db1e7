/* Runs the steps of stroking, puts the chains into the paths, and measures how far those moved. */
#include "layer/stroke/state.h"

typedef struct {
    const tsm_stroker *stroker;
    tsm_vertices out;
    tsm_layer_chord *chord; /* the next to fill in */
    size_t subarc;          /* the first that is not yet written */
    double deviation;
} writer;

static const tsm_subarc *leader_of(const tsm_stroker *s, const tsm_subarc *subarc)
{
    return &s->subarcs.at[subarc->leader];
}

/* Match each chain vertex with the point at the same share of the subarc's own arc, which need not
 * be the leader's. The chord between two such points is within its sagitta of the arc, and the
 * chain's chord is no farther from that one than its ends are. So this bounds the Frechet distance.
 */
static double subarc_deviation(const tsm_stroker *s, const tsm_subarc *subarc)
{
    const tsm_arc *arc = &s->elements.at[subarc->element].arc;
    const tsm_subarc *leader = leader_of(s, subarc);
    double widest = 0, farthest = 0;
    for (uint32_t i = leader->first; i < leader->end; i++) {
        const tsm_chain_vertex *vertex = &s->chains.at[i];
        farthest = tsm_max(
            farthest, tsm_distance(vertex->at, tsm_subarc_vertex(s, subarc, vertex->share).at));
        if (i > leader->first)
            widest = tsm_max(widest, vertex->share - vertex[-1].share);
    }
    return tsm_arc_sagitta(arc, widest * (subarc->to - subarc->from)) + farthest +
           2 * (TSM_ARC_ROUNDINGS * tsm_arc_rounding(arc) + TSM_SMALLEST_COORDINATE);
}

/* Whether the element runs against its path. */
static bool is_reversed(const tsm_layer *layer, const tsm_element *element)
{
    return !tsm_same(layer->vertices.points.at[element->vertex], element->arc.start);
}

/* Z and M are linear in the length along an arc, on each side of its middle point. */
static tsm_zm zm_at(const tsm_layer *layer, const tsm_element *element, double position)
{
    const tsm_zm *zm = layer->vertices.zm.at + element->vertex;
    tsm_zm start = zm[is_reversed(layer, element)], end = zm[!is_reversed(layer, element)];
    double length = element->arc.length;
    if (!element->given_arc)
        return tsm_zm_between(start, end, position / length);
    double middle = tsm_arc_position(&element->arc, element->given_arc->middle);
    if (position < middle)
        return tsm_zm_between(start, element->given_arc->zm, position / middle);
    return tsm_zm_between(element->given_arc->zm, end,
                          (position - middle) / tsm_max(length - middle, DBL_MIN));
}

static void put_vertex(writer *w, uint32_t vertex)
{
    const tsm_vertices *in = &w->stroker->layer->vertices;
    w->out.points.at[w->out.points.count++] = in->points.at[vertex];
    if (in->zm.count)
        w->out.zm.at[w->out.zm.count++] = in->zm.at[vertex];
}

/* Continues the path along a subarc, from whichever end it has reached. */
static void put_subarc(writer *w, const tsm_subarc *subarc)
{
    const tsm_stroker *s = w->stroker;
    const tsm_subarc *leader = leader_of(s, subarc);
    tsm_points *points = &w->out.points;
    bool forward = tsm_same(points->at[points->count - 1], subarc->start);
    double deviation = subarc_deviation(s, subarc);
    for (uint32_t i = 1; i < leader->end - leader->first; i++) {
        tsm_chain_vertex vertex = s->chains.at[forward ? leader->first + i : leader->end - 1 - i];
        if (tsm_same(vertex.at, points->at[points->count - 1]))
            continue;
        *w->chord++ = (tsm_layer_chord){{points->at[points->count - 1], vertex.at}, deviation};
        points->at[points->count++] = vertex.at;
        if (s->layer->vertices.zm.count)
            w->out.zm.at[w->out.zm.count++] = zm_at(s->layer, &s->elements.at[subarc->element],
                                                    tsm_subarc_position(subarc, vertex.share));
    }
    w->deviation = tsm_max(w->deviation, deviation);
}

/* Writes what lies between a vertex and the next, if anything. */
static void put_between(writer *w, uint32_t vertex)
{
    const tsm_stroker *s = w->stroker;
    size_t first = w->subarc;
    while (w->subarc < s->subarcs.count &&
           s->elements.at[s->subarcs.at[w->subarc].element].vertex == vertex)
        w->subarc++;
    if (w->subarc == first)
        return;
    bool backward = is_reversed(s->layer, &s->elements.at[s->subarcs.at[first].element]);
    for (size_t i = 0; i < w->subarc - first; i++)
        put_subarc(w, &s->subarcs.at[backward ? w->subarc - 1 - i : first + i]);
    w->out.points.count--; /* the next vertex brings its own Z and M */
    w->out.zm.count -= w->out.zm.count > 0;
}

static void put_path(writer *w, tsm_path *path)
{
    size_t first = w->out.points.count;
    for (uint32_t i = path->first; i < path->first + path->count; i++) {
        put_vertex(w, i);
        put_between(w, i);
    }
    path->first = (uint32_t)first;
    path->count = (uint32_t)(w->out.points.count - first);
}

/* Replaces the layer's vertices by ones with the chains put in. */
static tsm_status rewrite_layer(const tsm_stroker *s, tsm_layer *layer, double *deviation)
{
    size_t chords = 0;
    for (const tsm_subarc *subarc = s->subarcs.at; subarc < s->subarcs.at + s->subarcs.count;
         subarc++)
        chords += leader_of(s, subarc)->end - leader_of(s, subarc)->first - 1;
    tsm_status status = tsm_stroke_check_count(s, (double)chords);
    if (status != TSM_OK)
        return status;
    size_t total = layer->vertices.points.count + chords + 1;
    writer w = {.stroker = s};
    if (!TSM_RESERVE(w.out.points, total) || !TSM_RESERVE(layer->chords, chords + 1) ||
        !TSM_RESERVE(w.out.zm, layer->vertices.zm.count ? total : 1)) {
        tsm_vertices_free(&w.out);
        return TSM_ERROR_MEMORY;
    }
    w.chord = layer->chords.at;
    for (size_t p = 0; p < layer->paths.count; p++)
        put_path(&w, &layer->paths.at[p]);
    layer->chords.count = (size_t)(w.chord - layer->chords.at);
    tsm_vertices_free(&layer->vertices);
    layer->vertices = w.out;
    layer->arcs.count = 0;
    *deviation = w.deviation;
    return TSM_OK;
}

tsm_status tsm_layer_stroke(tsm_layer *layer, double tolerance, double *deviation,
                            tsm_progress *progress, tsm_error *error)
{
    *deviation = 0;
    if (layer->arcs.count == 0)
        return TSM_OK;
    tsm_stroker s = {.layer = layer, .tolerance = tolerance, .progress = progress, .error = error};
    tsm_status status = tsm_stroke_list_elements(&s);
    if (status == TSM_OK)
        status = tsm_stroke_find_contacts(&s);
    if (status == TSM_OK)
        status = tsm_stroke_find_cuts(&s);
    tsm_boxes_free(&s.element_boxes);
    if (status == TSM_OK)
        status = tsm_stroke_make_subarcs(&s);
    if (status == TSM_OK)
        status = tsm_stroke_refine(&s);
    tsm_boxes_free(&s.vertices);
    if (status == TSM_OK)
        status = rewrite_layer(&s, layer, deviation);
    free(s.elements.at);
    free(s.contacts.at);
    free(s.cuts.at);
    free(s.subarcs.at);
    free(s.chains.at);
    return status;
}
