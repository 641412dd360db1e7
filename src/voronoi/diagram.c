#include "voronoi/diagram.h"

#include "voronoi/helper.h"

/* In sizes of the graph. Two would do; the rest keeps the frame's nodes well clear. */
#define FRAME_DISTANCE 4

static void place_frame(tsm_diagram *diagram, double reach)
{
    tsm_box box = tsm_box_around(diagram->graph->points, diagram->graph_points);
    double rounding = 1e-9 * tsm_max(tsm_magnitude(box.low), tsm_magnitude(box.high));
    double size = tsm_distance(box.low, box.high) + reach + rounding;
    box = tsm_box_grow(box, size > 0 ? FRAME_DISTANCE * size : 1);
    diagram->frame[0] = box.low;
    diagram->frame[1] = (tsm_point){box.high.x, box.low.y};
    diagram->frame[2] = box.high;
    diagram->frame[3] = (tsm_point){box.low.x, box.high.y};
}

/* For each point, whether a segment of the diagram starts there; NULL when memory is short. */
static uint8_t *mark_segments(const tsm_graph *graph, uint32_t points)
{
    uint8_t *starts_segment = tsm_alloc_zeroed(points, 1);
    for (size_t e = 0; starts_segment && e < graph->edge_count; e++)
        for (uint32_t i = graph->starts[e]; i + 1 < graph->starts[e + 1]; i++)
            starts_segment[i] = graph->edges[e].kind != TSM_EDGE_OBSTACLE && !graph->is_unnoded[i];
    return starts_segment;
}

static tsm_status send_request(tsm_helper *helper, const tsm_diagram *diagram,
                               const uint8_t *starts_segment)
{
    uint32_t own = diagram->graph_points;
    tsm_voronoi_header header = {TSM_VORONOI_MAGIC, TSM_VORONOI_VERSION, own + TSM_FRAME_POINTS, 0,
                                 0};
    tsm_status status = tsm_helper_send(helper, &header, sizeof header);
    if (status == TSM_OK)
        status = tsm_helper_send(helper, diagram->graph->points, own * sizeof(tsm_point));
    if (status == TSM_OK)
        status = tsm_helper_send(helper, diagram->frame, sizeof diagram->frame);
    return status == TSM_OK ? tsm_helper_send(helper, starts_segment, header.points) : status;
}

static tsm_status fail_nonsense(tsm_error *error, const char *what)
{
    return TSM_FAIL(error, TSM_ERROR_HELPER, "toposmooth-voronoi answered nonsense: %s", what);
}

/* By Euler's formula a site has fewer than two nodes and six sides. */
static tsm_status check_header(const tsm_voronoi_header *header, uint32_t points, tsm_error *error)
{
    if (header->magic != TSM_VORONOI_MAGIC)
        return fail_nonsense(error, "it is not a Voronoi diagram");
    if (header->version != TSM_VORONOI_VERSION)
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        "toposmooth-voronoi speaks version %u of the protocol, not %u",
                        header->version, TSM_VORONOI_VERSION);
    if (header->points != points || header->nodes > 4 * points || header->sides > 12 * points)
        return fail_nonsense(error, "its counts do not fit the request");
    return TSM_OK;
}

static tsm_status receive_reply(tsm_helper *helper, tsm_diagram *diagram,
                                tsm_voronoi_header *header)
{
    tsm_status status = tsm_helper_receive(helper, header, sizeof *header);
    if (status == TSM_OK)
        status = check_header(header, diagram->graph_points + TSM_FRAME_POINTS, helper->error);
    if (status != TSM_OK)
        return status;
    size_t offsets = 2 * (size_t)header->points + 1;
    diagram->nodes = tsm_alloc(header->nodes, sizeof *diagram->nodes);
    diagram->offsets = tsm_alloc(offsets, sizeof *diagram->offsets);
    diagram->sides = tsm_alloc(header->sides, sizeof *diagram->sides);
    if (!diagram->nodes || !diagram->offsets || !diagram->sides)
        return TSM_ERROR_MEMORY;
    status = tsm_helper_receive(helper, diagram->nodes, header->nodes * sizeof *diagram->nodes);
    if (status == TSM_OK)
        status = tsm_helper_receive(helper, diagram->offsets, offsets * sizeof *diagram->offsets);
    if (status == TSM_OK)
        status = tsm_helper_receive(helper, diagram->sides, header->sides * sizeof *diagram->sides);
    return status;
}

static bool has_ends(const tsm_diagram *diagram, uint32_t segment)
{
    tsm_cell cell = tsm_diagram_cell(diagram, segment);
    const tsm_point *ends = tsm_site_points(diagram, segment);
    return tsm_diagram_find_end(diagram, cell, ends[0]) < cell.count &&
           tsm_diagram_find_end(diagram, cell, ends[1]) < cell.count;
}

/* Checks all that a walk of the diagram relies on. Returns what is wrong, or NULL. */
static const char *find_flaw(const tsm_diagram *diagram, const tsm_voronoi_header *header,
                             const uint8_t *starts_segment)
{
    for (const tsm_voronoi_node *n = diagram->nodes; n < diagram->nodes + header->nodes; n++)
        if (!isfinite(n->x) || !isfinite(n->y) || !isfinite(n->clearance) || n->clearance < 0)
            return "a node is not a circle";
    for (uint32_t site = 0; site < 2 * header->points; site++)
        if (diagram->offsets[site] > diagram->offsets[site + 1] ||
            diagram->offsets[site + 1] > header->sides)
            return "its cells are out of order";
    for (const tsm_voronoi_side *s = diagram->sides; s < diagram->sides + header->sides; s++)
        if (s->node >= header->nodes || s->neighbour >= 2 * header->points ||
            (tsm_site_is_segment(s->neighbour) && !starts_segment[s->neighbour / 2]))
            return "a cell refers to something that does not exist";
    for (uint32_t i = 0; i < header->points; i++)
        if (starts_segment[i] && !has_ends(diagram, 2 * i + 1))
            return "a segment is not next to its ends";
    return NULL;
}

tsm_status tsm_diagram_build(tsm_diagram *diagram, const tsm_graph *graph, double reach,
                             tsm_progress *progress, tsm_error *error)
{
    *diagram = (tsm_diagram){.graph = graph, .graph_points = graph->starts[graph->edge_count]};
    if (diagram->graph_points == 0)
        return TSM_OK;
    if (diagram->graph_points > TSM_VORONOI_MOST_POINTS - TSM_FRAME_POINTS)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "too many vertices for a Voronoi diagram");
    place_frame(diagram, reach);
    uint8_t *starts_segment = mark_segments(graph, diagram->graph_points + TSM_FRAME_POINTS);
    if (!starts_segment)
        return TSM_ERROR_MEMORY;
    tsm_helper helper;
    tsm_voronoi_header header;
    tsm_status status = tsm_helper_start(&helper, progress, error);
    if (status == TSM_OK)
        status = send_request(&helper, diagram, starts_segment);
    if (status == TSM_OK)
        status = receive_reply(&helper, diagram, &header);
    tsm_helper_stop(&helper);
    const char *flaw = status == TSM_OK ? find_flaw(diagram, &header, starts_segment) : NULL;
    free(starts_segment);
    return flaw ? fail_nonsense(error, flaw) : status;
}

void tsm_diagram_free(tsm_diagram *diagram)
{
    free(diagram->nodes);
    free(diagram->offsets);
    free(diagram->sides);
    *diagram = (tsm_diagram){0};
}

uint32_t tsm_diagram_find_end(const tsm_diagram *diagram, tsm_cell cell, tsm_point point)
{
    uint32_t i = 0;
    while (i < cell.count && (tsm_site_is_segment(cell.sides[i].neighbour) ||
                              !tsm_same(*tsm_site_points(diagram, cell.sides[i].neighbour), point)))
        i++;
    return i;
}

uint32_t tsm_cell_find(tsm_cell cell, uint32_t site)
{
    uint32_t i = 0;
    while (i < cell.count && cell.sides[i].neighbour != site)
        i++;
    return i;
}
