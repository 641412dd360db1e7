/* Where arcs cross or touch other linework. Each such place gets one point, which is a vertex of
 * the layer if one is there. */
#include "layer/stroke/state.h"

#include "base/sort.h"

/* In epsilons: how far apart two computed places of one crossing may be. Rounding moves a crossing
 * by the epsilon over the sine of its angle, so this serves down to a few hundredths of a degree.
 */
#define SAME_CONTACT 1024

typedef struct {
    tsm_point at;
    const tsm_element *a, *b; /* in their order */
    bool is_vertex;
    bool is_duplicate; /* of a contact that has been kept */
} contact;

typedef struct {
    tsm_stroker *stroker;
    TSM_ARRAY(contact) list;
    uint32_t *last_partner; /* for each element: 1 + the last arc that it was paired with */
} finder;

static bool is_on_both(const contact *c, tsm_point p)
{
    return tsm_element_holds(c->a, p) && tsm_element_holds(c->b, p);
}

/* Whether the elements stay together all the way from the contact to an end of one of them. So do
 * arcs of one circle, and elements that are tangent at that end: rounding makes them cross
 * anywhere.
 */
static bool is_part_of_end_contact(const contact *c)
{
    const tsm_arc *a = &c->a->arc, *b = &c->b->arc;
    const tsm_point ends[] = {a->start, a->end, b->start, b->end};
    for (int i = 0; i < 4; i++) {
        if (!is_on_both(c, ends[i]))
            continue;
        double halfway = (tsm_arc_position(a, ends[i]) + tsm_arc_position(a, c->at)) / 2;
        if (tsm_arc_distance(b, tsm_arc_point(a, halfway)) <= c->a->epsilon + c->b->epsilon)
            return true;
    }
    return false;
}

/* Moves a point onto the element that is known more exactly; onto a straight one if there is one,
 * so that a segment along an axis stays on it. */
static tsm_point project(const contact *c, tsm_point p)
{
    bool onto_a = c->b->given_arc && (!c->a->given_arc || c->a->epsilon <= c->b->epsilon);
    const tsm_arc *arc = onto_a ? &c->a->arc : &c->b->arc;
    return tsm_flush_tiny(tsm_arc_point(arc, tsm_arc_position(arc, p)));
}

/* The box in which another computed point may be the same contact. */
static tsm_box surroundings(const contact *c)
{
    return tsm_box_grow((tsm_box){c->at, c->at}, SAME_CONTACT * (c->a->epsilon + c->b->epsilon));
}

/* Moves the contact to the least vertex of the layer that can stand for it. */
static void move_to_vertex(contact *c, const tsm_boxes *vertices)
{
    tsm_search search;
    tsm_boxes_search(&search, vertices, surroundings(c));
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if ((!c->is_vertex || tsm_compare(leaf->box.low, c->at) < 0) &&
            is_on_both(c, leaf->box.low)) {
            c->at = leaf->box.low;
            c->is_vertex = true;
        }
    }
}

/* Lists the point as a contact of the pair, if it is on both and is not just a shared end. */
static bool add_if_contact(finder *f, contact c, tsm_point p)
{
    c.at = project(&c, p);
    if (!is_on_both(&c, c.at) || is_part_of_end_contact(&c))
        return true;
    move_to_vertex(&c, &f->stroker->vertices);
    return TSM_PUSH(f->list, c);
}

/* An arc's end inside a straight element is a contact. Any vertex on an arc is found when cutting.
 */
static bool add_end_if_contact(finder *f, const tsm_element *straight, tsm_point end)
{
    return straight->given_arc || tsm_same(end, straight->arc.start) ||
           tsm_same(end, straight->arc.end) || !tsm_element_holds(straight, end) ||
           TSM_PUSH(f->stroker->contacts, end);
}

/* Lists the contacts of two elements. Circles that come within rounding of touching do touch,
 * once. */
static bool examine_pair(finder *f, const tsm_element *arc, const tsm_element *other)
{
    if (!add_end_if_contact(f, other, arc->arc.start) ||
        !add_end_if_contact(f, other, arc->arc.end))
        return false;
    bool in_order = tsm_element_compare(arc, other) <= 0;
    contact c = {.a = in_order ? arc : other, .b = in_order ? other : arc};
    tsm_point nearest, crossings[2];
    int count = tsm_arc_meet(&c.a->arc, &c.b->arc, &nearest, crossings);
    if (count < 0)
        return true;
    double gap =
        fabs(tsm_arc_offset(&c.a->arc, nearest)) + fabs(tsm_arc_offset(&c.b->arc, nearest));
    if (gap <= tsm_max(c.a->epsilon, c.b->epsilon))
        return add_if_contact(f, c, nearest);
    return count == 0 || (add_if_contact(f, c, crossings[0]) && add_if_contact(f, c, crossings[1]));
}

/* Pairs the arc that owns a box with what is near that, each pair once. */
static bool examine_box(finder *f, size_t box)
{
    const tsm_stroker *s = f->stroker;
    const tsm_point *corners = s->element_boxes.corners.at + 2 * box;
    uint32_t own = s->element_boxes.owners.at[box];
    tsm_search search;
    tsm_boxes_search(&search, &s->element_boxes, (tsm_box){corners[0], corners[1]});
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        uint32_t other = tsm_boxes_owner(&s->element_boxes, leaf);
        if (f->last_partner[other] == own + 1 || (other <= own && s->elements.at[other].given_arc))
            continue;
        f->last_partner[other] = own + 1;
        if (!examine_pair(f, &s->elements.at[own], &s->elements.at[other]))
            return false;
    }
    return true;
}

static int compare_contacts(const void *left, const void *right)
{
    const contact *a = left, *b = right;
    int order = b->is_vertex - a->is_vertex;
    order = order ? order : tsm_compare(a->at, b->at);
    order = order ? order : tsm_element_compare(a->a, b->a);
    return order ? order : tsm_element_compare(a->b, b->b);
}

/* Keeps the contact, and marks those that it can stand for as duplicates. */
static bool keep(finder *f, const contact *c, const tsm_boxes *places)
{
    tsm_search search;
    tsm_boxes_search(&search, places, surroundings(c));
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        contact *other = &f->list.at[tsm_boxes_owner(places, leaf)];
        other->is_duplicate = other->is_duplicate || is_on_both(other, c->at);
    }
    return TSM_PUSH(f->stroker->contacts, c->at);
}

/* Three curves through one point give three contacts a rounding error apart. The first stays. */
static tsm_status keep_distinct(finder *f)
{
    tsm_boxes places = {0};
    bool ok = TSM_SORT_CANCELLABLE(f->list, compare_contacts, f->stroker->progress);
    for (size_t i = 0; ok && i < f->list.count; i++)
        ok = tsm_boxes_add(&places, (tsm_box){f->list.at[i].at, f->list.at[i].at}, i);
    tsm_status status =
        ok && tsm_boxes_index(&places, f->stroker->progress) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; status == TSM_OK && i < f->list.count; i++) {
        ok = f->list.at[i].is_duplicate || keep(f, &f->list.at[i], &places);
        status = ok ? tsm_progress_step(f->stroker->progress, i) : TSM_ERROR_MEMORY;
    }
    tsm_boxes_free(&places);
    return status;
}

tsm_status tsm_stroke_find_contacts(tsm_stroker *s)
{
    finder f = {.stroker = s,
                .last_partner = tsm_alloc_zeroed(s->elements.count, sizeof(uint32_t))};
    tsm_status status = f.last_partner ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t box = 0; status == TSM_OK && box < s->element_boxes.owners.count; box++) {
        if (!s->elements.at[s->element_boxes.owners.at[box]].given_arc)
            continue;
        status = examine_box(&f, box) ? tsm_progress_poll(s->progress) : TSM_ERROR_MEMORY;
        if (status == TSM_OK)
            status = tsm_stroke_check_count(s, (double)f.list.count);
    }
    if (status == TSM_OK)
        status = keep_distinct(&f);
    free(f.list.at);
    free(f.last_partner);
    return status;
}
