/* Runs the steps of stroking, puts the chains into the paths, and measures how far those moved. */
#include "layer/stroke.h"

typedef struct {
    const tsm_stroker *stroker;
    tsm_vertices out;
    size_t bow; /* the first that is not yet written */
    double deviation;
} writer;

static const tsm_bow *leader_of(const tsm_stroker *s, const tsm_bow *bow)
{
    return &s->bows.at[bow->leader];
}

/* Match each link with the point at the same share of the bow's own arc, which need not be the
 * leader's. The chord between two such points is within its sagitta of the arc, and the chain's
 * chord is no farther from that one than its ends are. So this bounds the Frechet distance. */
static double bow_deviation(const tsm_stroker *s, const tsm_bow *bow)
{
    const tsm_arc *arc = &s->pieces.at[bow->piece].arc;
    const tsm_bow *leader = leader_of(s, bow);
    double widest = 0, farthest = 0;
    for (uint32_t i = leader->first; i < leader->end; i++) {
        const tsm_link *link = &s->links.at[i];
        farthest = tsm_max(farthest, tsm_distance(link->at, tsm_bow_link(s, bow, link->share).at));
        if (i > leader->first)
            widest = tsm_max(widest, link->share - link[-1].share);
    }
    return tsm_arc_sagitta(arc, widest * (bow->to - bow->from)) + farthest +
           2 * (TSM_ARC_ROUNDINGS * tsm_arc_rounding(arc) + TSM_SMALLEST_COORDINATE);
}

static bool is_reversed(const tsm_layer *layer, const tsm_input_arc *piece)
{
    return !tsm_same(layer->vertices.points.at[piece->vertex], piece->arc.start);
}

/* Z and M are linear in the length along an arc, on each side of its middle point. */
static tsm_zm zm_at(const tsm_layer *layer, const tsm_input_arc *piece, double position)
{
    const tsm_zm *zm = layer->vertices.zm.at + piece->vertex;
    tsm_zm start = zm[is_reversed(layer, piece)], end = zm[!is_reversed(layer, piece)];
    double length = piece->arc.length;
    if (!piece->bulge)
        return tsm_zm_between(start, end, position / length);
    double middle = tsm_arc_position(&piece->arc, piece->bulge->middle);
    if (position < middle)
        return tsm_zm_between(start, piece->bulge->zm, position / middle);
    return tsm_zm_between(piece->bulge->zm, end,
                          (position - middle) / tsm_max(length - middle, DBL_MIN));
}

static void put_vertex(writer *w, uint32_t vertex)
{
    const tsm_vertices *in = &w->stroker->layer->vertices;
    w->out.points.at[w->out.points.count++] = in->points.at[vertex];
    if (in->zm.count)
        w->out.zm.at[w->out.zm.count++] = in->zm.at[vertex];
}

/* Continues the path along a bow, from whichever end it has reached. */
static void put_bow(writer *w, const tsm_bow *bow)
{
    const tsm_stroker *s = w->stroker;
    const tsm_bow *leader = leader_of(s, bow);
    tsm_points *points = &w->out.points;
    bool forward = tsm_same(points->at[points->count - 1], bow->start);
    for (uint32_t i = 1; i < leader->end - leader->first; i++) {
        tsm_link link = s->links.at[forward ? leader->first + i : leader->end - 1 - i];
        if (tsm_same(link.at, points->at[points->count - 1]))
            continue;
        points->at[points->count++] = link.at;
        if (s->layer->vertices.zm.count)
            w->out.zm.at[w->out.zm.count++] =
                zm_at(s->layer, &s->pieces.at[bow->piece], tsm_bow_position(bow, link.share));
    }
    w->deviation = tsm_max(w->deviation, bow_deviation(s, bow));
}

/* Writes what lies between a vertex and the next, if anything. */
static void put_between(writer *w, uint32_t vertex)
{
    const tsm_stroker *s = w->stroker;
    size_t first = w->bow;
    while (w->bow < s->bows.count && s->pieces.at[s->bows.at[w->bow].piece].vertex == vertex)
        w->bow++;
    if (w->bow == first)
        return;
    bool backward = is_reversed(s->layer, &s->pieces.at[s->bows.at[first].piece]);
    for (size_t i = 0; i < w->bow - first; i++)
        put_bow(w, &s->bows.at[backward ? w->bow - 1 - i : first + i]);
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

static tsm_status rewrite_layer(const tsm_stroker *s, tsm_layer *layer, double *deviation)
{
    size_t chords = 0;
    for (const tsm_bow *bow = s->bows.at; bow < s->bows.at + s->bows.count; bow++)
        chords += leader_of(s, bow)->end - leader_of(s, bow)->first - 1;
    tsm_status status = tsm_stroke_afford(s, (double)chords);
    if (status != TSM_OK)
        return status;
    size_t total = layer->vertices.points.count + chords + 1;
    writer w = {.stroker = s};
    if (!TSM_RESERVE(w.out.points, total) ||
        !TSM_RESERVE(w.out.zm, layer->vertices.zm.count ? total : 1)) {
        tsm_vertices_free(&w.out);
        return TSM_ERROR_MEMORY;
    }
    for (size_t p = 0; p < layer->paths.count; p++)
        put_path(&w, &layer->paths.at[p]);
    tsm_vertices_free(&layer->vertices);
    layer->vertices = w.out;
    layer->bulges.count = 0;
    *deviation = w.deviation;
    return TSM_OK;
}

tsm_status tsm_layer_stroke(tsm_layer *layer, double tolerance, double *deviation,
                            tsm_progress *progress, tsm_error *error)
{
    *deviation = 0;
    if (layer->bulges.count == 0)
        return TSM_OK;
    tsm_stroker s = {.layer = layer, .tolerance = tolerance, .progress = progress, .error = error};
    tsm_status status = tsm_stroke_list_pieces(&s);
    if (status == TSM_OK)
        status = tsm_stroke_find_contacts(&s);
    if (status == TSM_OK)
        status = tsm_stroke_find_cuts(&s);
    tsm_boxes_free(&s.outlines);
    if (status == TSM_OK)
        status = tsm_stroke_lay_bows(&s);
    if (status == TSM_OK)
        status = tsm_stroke_refine(&s);
    tsm_boxes_free(&s.vertices);
    if (status == TSM_OK)
        status = rewrite_layer(&s, layer, deviation);
    free(s.pieces.at);
    free(s.contacts.at);
    free(s.cuts.at);
    free(s.bows.at);
    free(s.links.at);
    return status;
}
