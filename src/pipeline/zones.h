/* The drawn zones of a run: the Voronoi diagram, and each edge's polygon when it is asked for. */
#ifndef TSM_ZONES_H
#define TSM_ZONES_H

#include "geom/wkb.h"
#include "voronoi/diagram.h"
#include "zone/limits.h"

typedef struct {
    tsm_diagram diagram;
    const tsm_limits *limits; /* for each edge */
    double min_clearance;
} tsm_zones;

/* Builds the Voronoi diagram. Call tsm_zones_free() whatever the outcome. The graph and the limits
 * must outlive the zones. */
tsm_status tsm_zones_build(tsm_zones *zones, const tsm_graph *graph, const tsm_limits *limits,
                           double min_clearance, tsm_progress *progress, tsm_error *error);

/* Writes the zone of an edge that is no obstacle. */
tsm_status tsm_zones_put_polygon(const tsm_zones *zones, uint32_t edge, tsm_wkb_writer *writer);

/* Frees the diagram. */
void tsm_zones_free(tsm_zones *zones);

#endif
