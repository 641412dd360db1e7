/* The figures of toposmooth_pack.h. */
#ifndef TSM_PACK_FIGURES_H
#define TSM_PACK_FIGURES_H

typedef struct {
    double features, edges, arcs, straight_arcs, exact_edges, oversize_edges;
    double input_vertices, output_vertices;
    double tolerance, m_tolerance, split, grid_step, max_deviation;
    double geometry_bits, bits_per_vertex;
} tsm_pca_figures;

/* The figure of that name, or NaN if there is none. */
double tsm_pca_figures_get(const tsm_pca_figures *figures, const char *name);

#endif
