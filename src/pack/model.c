#include "pack/model.h"

void tsm_pca_model_free(tsm_pca_model *model)
{
    free(model->nodes.at);
    free(model->edges.at);
    free(model->arcs.at);
    free(model->features.at);
    free(model->parts.at);
    free(model->paths.at);
    free(model->uses.at);
    free(model->spots.at);
    *model = (tsm_pca_model){0};
}

tsm_pca_grid tsm_pca_grid_at(tsm_pca_grid grid, unsigned level)
{
    double scale = 1 / (double)(1U << level);
    return (tsm_pca_grid){grid.tolerance * scale, grid.m_tolerance * scale, grid.step * scale};
}

double tsm_pca_grid_step(tsm_pca_grid grid, int axis)
{
    return axis == TSM_M ? grid.step / grid.tolerance * grid.m_tolerance : grid.step;
}

int64_t tsm_pca_grid_number(double value, double step)
{
    double number = floor(value / step + 0.5);
    return fabs(number) < TSM_PCA_GRID_RANGE ? (int64_t)number : 0;
}

tsm_vertex tsm_pca_grid_round(tsm_pca_grid grid, tsm_pca_precision precision, tsm_vertex vertex)
{
    grid = tsm_pca_grid_at(grid, precision.level);
    for (int axis = 0; axis < TSM_AXES; axis++) {
        double step = tsm_pca_grid_step(grid, axis);
        if (tsm_axes_have(precision.axes, axis))
            vertex.at[axis] = (double)tsm_pca_grid_number(vertex.at[axis], step) * step;
    }
    return vertex;
}
