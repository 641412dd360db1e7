/* Halves chords until no vertex lies between a chord and its arc, or close to doing so. */
#include "layer/stroke/state.h"

/* A vertex on the concave side of an arc must be this many times as far from it as the chord is
 * there, so that it keeps three quarters of its gap. What is on the other side only gains room,
 * and is ignored: otherwise arcs that are tangent at an end would refine each other without end. */
#define CLEARANCE 4

/* Halving a share more often would lose it to rounding. */
#define LEAST_SHARE 0x1p-48

typedef struct {
    tsm_stroker *stroker;
    tsm_boxes joints; /* the contacts and inner chain vertices, as the round began */
    tsm_chain_vertices out;
    const tsm_subarc *subarc;
} refiner;

/* Whether the vertex is between the chord from a to b and its arc, or too near. At x along a chord
 * of length c, the arc is k x (c - x) / 2 away, to within 0.2% at these sweeps. Where that is below
 * one rounding error, halving would gain nothing. */
static bool is_in_the_way(const tsm_arc *arc, tsm_point a, tsm_point b, tsm_point vertex)
{
    double share = tsm_segment_foot(vertex, a, b), rounding = tsm_arc_rounding(arc);
    double height = 4 * share * (1 - share) * tsm_arc_sagitta(arc, tsm_distance(a, b));
    if (height <= rounding)
        return false;
    double depth = tsm_arc_offset(arc, vertex) * (arc->curvature > 0 ? 1 : -1);
    return depth > -rounding && depth < CLEARANCE * height;
}

static bool is_crowded(const tsm_boxes *vertices, const tsm_element *element, tsm_point a,
                       tsm_point b)
{
    double reach = CLEARANCE * tsm_arc_sagitta(&element->arc, tsm_distance(a, b));
    tsm_search search;
    tsm_boxes_search(&search, vertices, tsm_box_grow(tsm_box_of(a, b), reach));
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (is_in_the_way(&element->arc, a, b, leaf->box.low))
            return true;
    return false;
}

static bool needs_halving(const refiner *r, tsm_chain_vertex a, tsm_chain_vertex b)
{
    const tsm_stroker *s = r->stroker;
    const tsm_element *element = &s->elements.at[r->subarc->element];
    return element->given_arc && b.share - a.share > LEAST_SHARE &&
           (is_crowded(&s->vertices, element, a.at, b.at) ||
            is_crowded(&r->joints, element, a.at, b.at));
}

/* Writes the chain vertices after a, up to and with b. */
static tsm_status refine_chord(refiner *r, tsm_chain_vertex a, tsm_chain_vertex b)
{
    tsm_stroker *s = r->stroker;
    if (needs_halving(r, a, b)) {
        tsm_chain_vertex middle = tsm_subarc_vertex(s, r->subarc, (a.share + b.share) / 2);
        tsm_status status = refine_chord(r, a, middle);
        return status == TSM_OK ? refine_chord(r, middle, b) : status;
    }
    if (!TSM_PUSH(r->out, b))
        return TSM_ERROR_MEMORY;
    tsm_status status = tsm_stroke_check_count(s, (double)r->out.count);
    return status == TSM_OK ? tsm_progress_step(s->progress, r->out.count) : status;
}

static tsm_status refine_chain(refiner *r, tsm_subarc *subarc)
{
    const tsm_chain_vertex *chains = r->stroker->chains.at;
    size_t first = r->out.count;
    r->subarc = subarc;
    tsm_status status = TSM_PUSH(r->out, chains[subarc->first]) ? TSM_OK : TSM_ERROR_MEMORY;
    for (uint32_t i = subarc->first + 1; i < subarc->end && status == TSM_OK; i++)
        status = refine_chord(r, chains[i - 1], chains[i]);
    subarc->first = (uint32_t)first;
    subarc->end = (uint32_t)r->out.count;
    return status;
}

/* Indexes the vertices that stroking has added so far. */
static bool index_joints(refiner *r)
{
    const tsm_stroker *s = r->stroker;
    bool ok = true;
    for (size_t i = 0; ok && i < s->contacts.count; i++)
        ok = tsm_boxes_add(&r->joints, (tsm_box){s->contacts.at[i], s->contacts.at[i]}, 0);
    for (size_t i = 0; ok && i < s->chains.count; i++) {
        tsm_chain_vertex vertex = s->chains.at[i];
        if (vertex.share > 0 && vertex.share < 1)
            ok = tsm_boxes_add(&r->joints, (tsm_box){vertex.at, vertex.at}, 0);
        ok = ok && tsm_progress_step(s->progress, i) == TSM_OK;
    }
    return ok && tsm_boxes_index(&r->joints, s->progress);
}

/* Every chain is judged against the chain vertices as they were, so the order of the chains does
 * not count.
 */
static tsm_status refine_once(tsm_stroker *s)
{
    refiner r = {.stroker = s};
    tsm_status status = index_joints(&r) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < s->subarcs.count && status == TSM_OK; i++)
        if (s->subarcs.at[i].leader == i)
            status = refine_chain(&r, &s->subarcs.at[i]);
    tsm_boxes_free(&r.joints);
    free(s->chains.at);
    s->chains = r.out;
    return status;
}

tsm_status tsm_stroke_refine(tsm_stroker *s)
{
    for (;;) {
        size_t before = s->chains.count;
        tsm_status status = refine_once(s);
        if (status != TSM_OK || s->chains.count == before)
            return status;
    }
}
