/* How the lines of a patch hang together. */
#include "relax/patch.h"

/* Two straight segments are in line if the sine of their angle is under this. */
#define IN_LINE 0.01

typedef struct {
    tsm_point at;
    double angle;
    uint32_t number;
    uint32_t edge_end; /* the end of an edge that it is; TSM_NO_END where the edge is cut */
} placed_end;

static bool is_whole_ring(const tsm_patch *patch, const tsm_patch_line *line)
{
    return patch->sheet->graph->edges[line->edge].kind == TSM_EDGE_RING &&
           line->steps == tsm_sheet_steps(patch->sheet, line->edge);
}

static uint32_t edge_end_of(const tsm_patch *patch, uint32_t end)
{
    const tsm_patch_line *line = &patch->lines.at[end / 2];
    int64_t step = line->first + (end % 2 ? line->direction * (int64_t)line->steps : 0);
    if (is_whole_ring(patch, line))
        return 2 * line->edge + end % 2;
    if (patch->sheet->graph->edges[line->edge].kind != TSM_EDGE_LINE ||
        (step > 0 && step < tsm_sheet_steps(patch->sheet, line->edge)))
        return TSM_NO_END;
    return 2 * line->edge + (step > 0);
}

static int compare_ends(const void *left, const void *right)
{
    const placed_end *a = left, *b = right;
    int order = tsm_compare(a->at, b->at);
    if (!order)
        order = tsm_compare_numbers(a->angle, b->angle);
    return order ? order : tsm_compare_numbers(a->number, b->number);
}

/* Lets the vertex slide only along this axis too. With two axes it cannot. */
static void add_axis(tsm_vertex *vertex, tsm_point axis)
{
    if (fabs(tsm_cross(vertex->axis, axis)) > IN_LINE)
        vertex->flags |= TSM_SAMPLE_FIXED;
    if (tsm_length2(vertex->axis) == 0)
        vertex->axis = axis;
}

static void find_axes(tsm_patch *patch)
{
    tsm_vertex *vertices = patch->vertices.at;
    for (size_t v = 0; v + 1 < patch->vertices.count; v++) {
        tsm_point along = tsm_sub(patch->points.at[v + 1], patch->points.at[v]);
        if (vertices[v].line != vertices[v + 1].line ||
            !(vertices[v].flags & vertices[v + 1].flags & TSM_SAMPLE_STRAIGHT) ||
            tsm_length2(along) == 0)
            continue;
        along = tsm_scale(along, 1 / tsm_length(along));
        add_axis(vertices + v, along);
        add_axis(vertices + v + 1, along);
    }
}

/* Joins the ends at one place, which come anticlockwise. */
static void join_ends(tsm_patch *patch, const placed_end *ends, size_t count)
{
    tsm_vertex shared = {0};
    for (size_t i = 0; i < count; i++) {
        const tsm_vertex *own = &patch->vertices.at[tsm_patch_end_vertex(patch, ends[i].number)];
        bool is_cut = ends[i].edge_end == TSM_NO_END;
        tsm_line_end *end = tsm_patch_end(patch, ends[i].number);
        *end = (tsm_line_end){
            ends[0].number, is_cut ? TSM_NO_END : ends[(i + count - 1) % count].number, TSM_NO_END};
        uint32_t partner = is_cut ? TSM_NO_END : patch->sheet->arms[ends[i].edge_end].partner;
        for (size_t j = 0; partner != TSM_NO_END && j < count; j++)
            if (ends[j].edge_end == partner)
                end->partner = ends[j].number;
        shared.flags |= is_cut ? TSM_SAMPLE_FIXED : own->flags & TSM_SAMPLE_FIXED;
        add_axis(&shared, own->axis);
    }
    for (size_t i = 0; i < count; i++) {
        tsm_vertex *own = &patch->vertices.at[tsm_patch_end_vertex(patch, ends[i].number)];
        own->flags |= shared.flags;
        own->axis = shared.axis;
    }
}

static bool join_all_ends(tsm_patch *patch)
{
    size_t count = 2 * patch->lines.count;
    placed_end *ends = tsm_alloc(count, sizeof *ends);
    if (!ends)
        return false;
    for (uint32_t end = 0; end < count; end++) {
        const tsm_point *p = patch->points.at + tsm_patch_end_vertex(patch, end);
        tsm_point away = tsm_sub(p[end % 2 ? -1 : 1], *p);
        ends[end] = (placed_end){*p, atan2(away.y, away.x), end, edge_end_of(patch, end)};
    }
    tsm_sort_short(ends, count, sizeof *ends, compare_ends);
    for (size_t first = 0, next = 0; first < count; first = next) {
        while (next < count && tsm_same(ends[next].at, ends[first].at))
            next++;
        join_ends(patch, ends + first, next - first);
    }
    free(ends);
    return true;
}

/* The end that a stroke, or the border of a face, goes on with after this one. */
static uint32_t end_after(const tsm_patch *patch, uint32_t end, bool of_face)
{
    return of_face ? tsm_patch_end(patch, end)->clockwise : tsm_patch_end(patch, end)->partner;
}

/* Finds the open routes, and then the closed ones. A line is on one stroke, and on two borders. */
static bool trace_routes(const tsm_patch *patch, bool of_faces, tsm_routes *found)
{
    size_t count = 2 * patch->lines.count;
    bool *is_taken = tsm_alloc_zeroed(count, sizeof *is_taken);
    bool is_done = is_taken && TSM_RESERVE(found->entries, count);
    for (size_t i = 0; is_done && i < 2 * count; i++) {
        uint32_t end = (uint32_t)(i % count);
        tsm_route route = {found->entries.count, 0, i >= count};
        if (is_taken[end] || (!route.is_closed && end_after(patch, end, of_faces) != TSM_NO_END))
            continue;
        for (; end != TSM_NO_END && !is_taken[end]; end = end_after(patch, end ^ 1, of_faces)) {
            found->entries.at[found->entries.count++] = end;
            is_taken[end] = true;
            is_taken[end ^ 1] |= !of_faces;
        }
        route.end = found->entries.count;
        is_done = TSM_PUSH(found->routes, route);
    }
    free(is_taken);
    return is_done;
}

bool tsm_patch_join(tsm_patch *patch)
{
    find_axes(patch);
    if (!join_all_ends(patch))
        return false;
    return trace_routes(patch, false, &patch->strokes) && trace_routes(patch, true, &patch->faces);
}
