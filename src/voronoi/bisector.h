/* A Voronoi edge as a polyline. */
#ifndef TSM_BISECTOR_H
#define TSM_BISECTOR_H

#include "voronoi/diagram.h"

/* How much nearer than its clearance says the polyline may be to a point site, as a share. */
#define TSM_BISECTOR_ERROR 0.0025

typedef struct {
    tsm_point at;
    double clearance; /* all but linear from one sample to the next */
} tsm_bisector_sample;

typedef TSM_ARRAY(tsm_bisector_sample) tsm_bisector;

/* Replaces the samples by those of a side of the site's cell, from its first node to its last. It
 * is true to the curve only up to the clearance `reach`, and there both cells get the same points
 * bit for bit, whatever their reach. False when memory is short. */
bool tsm_bisector_trace(tsm_bisector *samples, const tsm_diagram *diagram, uint32_t site,
                        uint32_t side, double reach);

#endif
