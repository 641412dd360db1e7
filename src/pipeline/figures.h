/* What a run reports of itself; toposmooth.h says what each figure means. */
#ifndef TSM_FIGURES_H
#define TSM_FIGURES_H

#include "pipeline/edge.h"
#include "sieve/sieve.h"

typedef struct {
    double features, edges, input_vertices, output_vertices, control_points, inflections, arcs;
    double tolerance, least_tolerance, max_deviation;
    double shares[TSM_FLAG_KINDS], stretches[TSM_FLAG_KINDS];
    double corners, areas_missed, snapped_vertices, sliver_share, sliver_width;
    double min_area, removed_paths, removed[TSM_REMOVAL_KINDS], dropped_features, small_features;
    double precision, precision_needed;
    double independent, max_vertices, found_tolerance, runs;
    double cell_width, cell_height;
    double threads, graph_seconds, edge_seconds[TSM_EDGE_STAGES];
} tsm_figures;

/* The figure of that name, or NaN for an unknown name. */
double tsm_figures_get(const tsm_figures *figures, const char *name);

#endif
