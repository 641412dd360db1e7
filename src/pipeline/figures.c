#include "pipeline/figures.h"

static const struct {
    const char *name;
    size_t field;
} table[] = {
    {"features", offsetof(tsm_figures, features)},
    {"edges", offsetof(tsm_figures, edges)},
    {"input_vertices", offsetof(tsm_figures, input_vertices)},
    {"output_vertices", offsetof(tsm_figures, output_vertices)},
    {"control_points", offsetof(tsm_figures, control_points)},
    {"inflections", offsetof(tsm_figures, inflections)},
    {"arcs", offsetof(tsm_figures, arcs)},
    {"tolerance", offsetof(tsm_figures, tolerance)},
    {"least_tolerance", offsetof(tsm_figures, least_tolerance)},
    {"max_deviation", offsetof(tsm_figures, max_deviation)},
    {"unsmoothed_share", offsetof(tsm_figures, shares[TSM_UNSMOOTHED])},
    {"unsmoothed_stretches", offsetof(tsm_figures, stretches[TSM_UNSMOOTHED])},
    {"off_band_share", offsetof(tsm_figures, shares[TSM_OFF_BAND])},
    {"off_band_stretches", offsetof(tsm_figures, stretches[TSM_OFF_BAND])},
    {"precision", offsetof(tsm_figures, precision)},
    {"precision_needed", offsetof(tsm_figures, precision_needed)},
    {"too_coarse_share", offsetof(tsm_figures, shares[TSM_TOO_COARSE])},
    {"too_coarse_stretches", offsetof(tsm_figures, stretches[TSM_TOO_COARSE])},
    {"corners", offsetof(tsm_figures, corners)},
    {"areas_missed", offsetof(tsm_figures, areas_missed)},
    {"snapped_vertices", offsetof(tsm_figures, snapped_vertices)},
    {"sliver_share", offsetof(tsm_figures, sliver_share)},
    {"sliver_width", offsetof(tsm_figures, sliver_width)},
    {"min_area", offsetof(tsm_figures, min_area)},
    {"removed_paths", offsetof(tsm_figures, removed_paths)},
    {"removed_islands", offsetof(tsm_figures, removed[TSM_REMOVED_ISLAND])},
    {"removed_holes", offsetof(tsm_figures, removed[TSM_REMOVED_HOLE])},
    {"removed_closed_lines", offsetof(tsm_figures, removed[TSM_REMOVED_CLOSED_LINE])},
    {"removed_nested", offsetof(tsm_figures, removed[TSM_REMOVED_NESTED])},
    {"merged_faces", offsetof(tsm_figures, removed[TSM_MERGED_FACE])},
    {"dropped_features", offsetof(tsm_figures, dropped_features)},
    {"small_features", offsetof(tsm_figures, small_features)},
    {"cell_width", offsetof(tsm_figures, cell_width)},
    {"cell_height", offsetof(tsm_figures, cell_height)},
    {"max_vertices", offsetof(tsm_figures, max_vertices)},
    {"found_tolerance", offsetof(tsm_figures, found_tolerance)},
    {"search_runs", offsetof(tsm_figures, runs)},
    {"independent", offsetof(tsm_figures, independent)},
    {"threads", offsetof(tsm_figures, threads)},
    {"seconds.graph", offsetof(tsm_figures, graph_seconds)},
    {"seconds.zone", offsetof(tsm_figures, edge_seconds[TSM_ZONE])},
    {"seconds.fit", offsetof(tsm_figures, edge_seconds[TSM_FIT])},
    {"seconds.shape", offsetof(tsm_figures, edge_seconds[TSM_SHAPE])},
    {"seconds.certify", offsetof(tsm_figures, edge_seconds[TSM_CERTIFY])},
};

const char *tsm_figure_name(size_t index)
{
    return index < sizeof table / sizeof *table ? table[index].name : NULL;
}

double tsm_figures_get(const tsm_figures *figures, const char *name)
{
    for (size_t i = 0; tsm_figure_name(i); i++)
        if (strcmp(table[i].name, name) == 0)
            return *(const double *)(const void *)((const char *)figures + table[i].field);
    return NAN;
}
