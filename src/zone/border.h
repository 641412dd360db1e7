/* One boundary of an edge's zone, from the Voronoi diagram, in the three stages of Held and Kaaser,
 * "C2 Approximation of Planar Curvilinear Profiles by Cubic B-Splines": collect the nodes of the
 * edge's cells, skip those beyond the limit, and remove the trees that hang into the zone. */
#ifndef TSM_BORDER_H
#define TSM_BORDER_H

#include "voronoi/diagram.h"
#include "zone/zone.h"

/* A vertex of a border. */
typedef struct {
    tsm_point at;
    double position;    /* of its nearest point on the edge */
    double clearance;   /* from that point */
    bool is_drawn_back; /* from a Voronoi edge, for the minimum clearance */
} tsm_border_vertex;

typedef TSM_ARRAY(tsm_border_vertex) tsm_border_vertices;

/* Whether the borders close on themselves: the edge does, and no other edge meets it. */
bool tsm_border_is_cyclic(const tsm_zone *zone, const tsm_diagram *diagram);

/* Stages one and two. Fills the empty list with the border at `distance` on a side (1 is the left,
 * -1 the right), in the edge's direction. It comes down to a junction, and at a free end it goes
 * round as far as the last segment's own line. */
tsm_status tsm_border_collect(tsm_border_vertices *vertices, const tsm_zone *zone,
                              const tsm_diagram *diagram, int side, double distance,
                              tsm_progress *progress);

/* Stage three: removes the trees. Of each an offset spike stays, so long that a curve must pass
 * within `reach` of every input vertex at the tree's leaves. A cyclic border may get a new
 * start. */
tsm_status tsm_border_prune(tsm_border_vertices *vertices, const tsm_zone *zone, bool is_cyclic,
                            double reach, tsm_progress *progress);

#endif
