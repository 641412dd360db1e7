/* Gives each element the contacts and vertices that lie on it. */
#include "layer/stroke/state.h"

/* Cuts the element at the point, if that lies on it and between its ends. */
static bool add_cut_if_on(tsm_stroker *s, uint32_t number, tsm_point at)
{
    const tsm_element *element = &s->elements.at[number];
    if (tsm_same(at, element->arc.start) || tsm_same(at, element->arc.end) ||
        fabs(tsm_arc_offset(&element->arc, at)) > element->epsilon)
        return true;
    tsm_cut cut = {number, tsm_arc_position(&element->arc, at), at};
    return cut.position <= 0 || cut.position >= element->arc.length || TSM_PUSH(s->cuts, cut);
}

static bool cut_at_contact(tsm_stroker *s, tsm_point contact)
{
    tsm_search search;
    tsm_boxes_search(&search, &s->element_boxes, (tsm_box){contact, contact});
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (!add_cut_if_on(s, tsm_boxes_owner(&s->element_boxes, leaf), contact))
            return false;
    return true;
}

static bool cut_at_vertices(tsm_stroker *s, size_t box)
{
    const tsm_point *corners = s->element_boxes.corners.at + 2 * box;
    tsm_search search;
    tsm_boxes_search(&search, &s->vertices, (tsm_box){corners[0], corners[1]});
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (!add_cut_if_on(s, s->element_boxes.owners.at[box], leaf->box.low))
            return false;
    return true;
}

static tsm_status check_limits(const tsm_stroker *s)
{
    tsm_status status = tsm_stroke_check_count(s, (double)s->cuts.count);
    return status == TSM_OK ? tsm_progress_poll(s->progress) : status;
}

/* A contact bends a straight element by a rounding error, which would take it off the vertices that
 * lay on it. So it is cut at those too. Other straight elements are left to the graph. */
tsm_status tsm_stroke_find_cuts(tsm_stroker *s)
{
    bool *is_bent = tsm_alloc_zeroed(s->elements.count, sizeof *is_bent);
    if (!is_bent)
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK && i < s->contacts.count; i++)
        status = cut_at_contact(s, s->contacts.at[i]) ? check_limits(s) : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < s->cuts.count; i++)
        is_bent[s->cuts.at[i].element] = true;
    for (size_t box = 0; status == TSM_OK && box < s->element_boxes.owners.count; box++) {
        uint32_t element = s->element_boxes.owners.at[box];
        if (s->elements.at[element].given_arc || is_bent[element])
            status = cut_at_vertices(s, box) ? check_limits(s) : TSM_ERROR_MEMORY;
    }
    free(is_bent);
    return status;
}
