/* Gives each piece the contacts and vertices that lie on it. */
#include "layer/stroke.h"

static bool offer_cut(tsm_stroker *s, uint32_t number, tsm_point at)
{
    const tsm_input_arc *piece = &s->pieces.at[number];
    if (tsm_same(at, piece->arc.start) || tsm_same(at, piece->arc.end) ||
        fabs(tsm_arc_offset(&piece->arc, at)) > piece->slack)
        return true;
    tsm_cut cut = {number, tsm_arc_position(&piece->arc, at), at};
    return cut.position <= 0 || cut.position >= piece->arc.length || TSM_PUSH(s->cuts, cut);
}

static bool cut_at_contact(tsm_stroker *s, tsm_point contact)
{
    tsm_search search;
    tsm_boxes_search(&search, &s->outlines, (tsm_box){contact, contact});
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (!offer_cut(s, tsm_boxes_owner(&s->outlines, leaf), contact))
            return false;
    return true;
}

static bool cut_at_vertices(tsm_stroker *s, size_t box)
{
    const tsm_point *corners = s->outlines.corners.at + 2 * box;
    tsm_search search;
    tsm_boxes_search(&search, &s->vertices, (tsm_box){corners[0], corners[1]});
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (!offer_cut(s, s->outlines.owners.at[box], leaf->box.low))
            return false;
    return true;
}

static tsm_status go_on(const tsm_stroker *s)
{
    tsm_status status = tsm_stroke_afford(s, (double)s->cuts.count);
    return status == TSM_OK ? tsm_progress_poll(s->progress) : status;
}

/* A contact bends a straight piece by a rounding error, which would take it off the vertices that
 * lay on it. So it is cut at those too. Other straight pieces are left to the graph. */
tsm_status tsm_stroke_find_cuts(tsm_stroker *s)
{
    bool *is_bent = tsm_alloc_zeroed(s->pieces.count, sizeof *is_bent);
    if (!is_bent)
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK && i < s->contacts.count; i++)
        status = cut_at_contact(s, s->contacts.at[i]) ? go_on(s) : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < s->cuts.count; i++)
        is_bent[s->cuts.at[i].piece] = true;
    for (size_t box = 0; status == TSM_OK && box < s->outlines.owners.count; box++) {
        uint32_t piece = s->outlines.owners.at[box];
        if (s->pieces.at[piece].bulge || is_bent[piece])
            status = cut_at_vertices(s, box) ? go_on(s) : TSM_ERROR_MEMORY;
    }
    free(is_bent);
    return status;
}
