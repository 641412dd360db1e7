#include "pack/precision.h"

#include "pack/frechet.h"

/* A line that gets R from its start keeps half of that if no point moves by more than R / 4. */
#define LINE_SHARE 0.25

/* A ring of length L within d of a straight line has a vector area of sqrt(5) / 2 d L at most. So
 * with d below this share of area / L, what stands for the ring cannot lie on one line. */
#define RING_SHARE 0.8

/* The greatest tolerance under which the path keeps its extent. */
static double path_tolerance(const tsm_pca_network *network, const tsm_pca_model *model,
                             const tsm_pca_path *path, bool is_ring)
{
    const tsm_pca_use *uses = model->uses.at + path->first;
    tsm_vertex start = model->nodes.at[model->edges.at[uses->edge].nodes[uses->reversed]].at;
    tsm_vertex area = {{0}};
    double length = 0, reach = 0;
    for (const tsm_pca_use *use = uses; use < uses + path->count; use++) {
        const tsm_vertex *input = tsm_pca_network_input(network, use->edge);
        for (size_t i = 0; i < tsm_pca_network_segments(network, use->edge); i++) {
            tsm_vertex a = tsm_space_sub(input[i + use->reversed], start);
            tsm_vertex b = tsm_space_sub(input[i + !use->reversed], start);
            tsm_vertex twice = tsm_space_cross(a, b);
            for (int axis = 0; axis < TSM_M; axis++)
                area.at[axis] += twice.at[axis] / 2;
            length += tsm_space_length(tsm_space_sub(b, a));
            reach = tsm_max(reach, tsm_space_length(b));
        }
    }
    return is_ring ? RING_SHARE * tsm_space_length(area) / length : LINE_SHARE * reach;
}

/* Raises the level of the path's edges, to one beyond the most if even that would not do. */
static void refine_path(const tsm_pca_network *network, tsm_pca_model *model,
                        const tsm_pca_path *path, bool is_ring)
{
    if (path->is_spot)
        return;
    double tolerance = path_tolerance(network, model, path, is_ring);
    uint8_t level = 0;
    while (level <= TSM_PCA_MOST_LEVEL &&
           !(tsm_pca_grid_at(model->grid, level).tolerance <= tolerance))
        level++;
    for (uint32_t i = 0; i < path->count; i++) {
        tsm_pca_precision *precision =
            &model->edges.at[model->uses.at[path->first + i].edge].precision;
        precision->level = level > precision->level ? level : precision->level;
    }
}

/* The axes that go on the grid: x and y, and Z and M if they vary. None if one of those is too
 * large for its tolerance, is not a number, or has no tolerance. */
static uint8_t edge_axes(const tsm_vertex *input, size_t segments, tsm_pca_grid grid)
{
    uint8_t axes = TSM_HAS_PLAN;
    for (size_t i = 1; i <= segments; i++) {
        if (tsm_bits_of(input[i].at[TSM_Z]) != tsm_bits_of(input->at[TSM_Z]))
            axes |= TSM_HAS_Z;
        if (tsm_bits_of(input[i].at[TSM_M]) != tsm_bits_of(input->at[TSM_M]))
            axes |= TSM_HAS_M;
    }
    for (int axis = 0; axis < TSM_AXES; axis++) {
        double range =
            (axis == TSM_M ? grid.m_tolerance : grid.tolerance) / TSM_PCA_LEAST_RELATIVE_TOLERANCE;
        for (size_t i = 0; tsm_axes_have(axes, axis) && i <= segments; i++) {
            if (!(fabs(input[i].at[axis]) < range))
                return 0;
        }
    }
    return axes;
}

/* A node is as fine as the finest of its edges. */
static void choose_edge_precision(const tsm_pca_network *network, tsm_pca_model *model,
                                  size_t number)
{
    tsm_pca_edge *edge = &model->edges.at[number];
    if (edge->precision.level <= TSM_PCA_MOST_LEVEL)
        edge->precision.axes = edge_axes(tsm_pca_network_input(network, number),
                                         tsm_pca_network_segments(network, number),
                                         tsm_pca_grid_at(model->grid, edge->precision.level));
    if (!edge->precision.axes)
        edge->precision.level = 0;
    for (int end = 0; end < 2; end++) {
        tsm_pca_precision *precision = &model->nodes.at[edge->nodes[end]].precision;
        precision->axes &= edge->precision.axes;
        if (edge->precision.level > precision->level)
            precision->level = edge->precision.level;
    }
}

void tsm_pca_choose_precisions(const tsm_pca_network *network, tsm_pca_model *model)
{
    tsm_parts_walk walk = tsm_parts_all(model->parts.at, model->parts.count);
    while (tsm_parts_next_path(&walk))
        refine_path(network, model, &model->paths.at[walk.path], walk.part.type == TSM_WKB_POLYGON);
    for (size_t i = 0; i < model->edges.count; i++)
        choose_edge_precision(network, model, i);
}
