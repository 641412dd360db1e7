/* The Voronoi diagram of a graph's points and segments. See voronoi/protocol.h for its numbering.
 *
 * Unnoded segments cross others, so they are left out; their ends are not. Four far points frame
 * the graph, which makes all of its cells bounded.
 */
#ifndef TSM_DIAGRAM_H
#define TSM_DIAGRAM_H

#include "graph/graph.h"
#include "voronoi/protocol.h"

enum { TSM_FRAME_POINTS = 4 };

typedef struct {
    const tsm_graph *graph;
    uint32_t graph_points;
    tsm_point frame[TSM_FRAME_POINTS];
    tsm_voronoi_node *nodes;
    uint32_t *offsets;
    tsm_voronoi_side *sides;
} tsm_diagram;

typedef struct {
    const tsm_voronoi_side *sides;
    uint32_t count;
} tsm_cell;

/* Has the helper program compute the diagram. The frame affects nothing within `reach`, plus the
 * graph's own size, of the graph. Call tsm_diagram_free() whatever the outcome. */
tsm_status tsm_diagram_build(tsm_diagram *diagram, const tsm_graph *graph, double reach,
                             tsm_progress *progress, tsm_error *error);

/* Frees the diagram and leaves it empty. */
void tsm_diagram_free(tsm_diagram *diagram);

/* The side of a segment's cell towards the segment's end at `point`. Each end has one. */
uint32_t tsm_diagram_find_end(const tsm_diagram *diagram, tsm_cell cell, tsm_point point);

/* The side towards a site, or the cell's count if there is none. */
uint32_t tsm_cell_find(tsm_cell cell, uint32_t site);

/* The sides of a site's cell, anticlockwise. */
static inline tsm_cell tsm_diagram_cell(const tsm_diagram *diagram, uint32_t site)
{
    const uint32_t *offset = diagram->offsets + site;
    return (tsm_cell){diagram->sides + offset[0], offset[1] - offset[0]};
}

/* Whether the site is a segment, and not a point. */
static inline bool tsm_site_is_segment(uint32_t site)
{
    return site % 2;
}

/* The site's point, or its segment's two. */
static inline const tsm_point *tsm_site_points(const tsm_diagram *diagram, uint32_t site)
{
    return site / 2 < diagram->graph_points ? diagram->graph->points + site / 2
                                            : diagram->frame + (site / 2 - diagram->graph_points);
}

#endif
