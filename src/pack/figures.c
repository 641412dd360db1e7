#include "pack/figures.h"

#include "toposmooth_pack.h"

#include <math.h>
#include <string.h>

#define FIGURE(name) #name, offsetof(tsm_pca_figures, name)

static const struct {
    const char *name;
    size_t field;
} table[] = {
    {FIGURE(features)},       {FIGURE(edges)},           {FIGURE(arcs)},
    {FIGURE(straight_arcs)},  {FIGURE(exact_edges)},     {FIGURE(oversize_edges)},
    {FIGURE(input_vertices)}, {FIGURE(output_vertices)}, {FIGURE(tolerance)},
    {FIGURE(m_tolerance)},    {FIGURE(split)},           {FIGURE(grid_step)},
    {FIGURE(max_deviation)},  {FIGURE(geometry_bits)},   {FIGURE(bits_per_vertex)},
};

const char *tsm_pack_figure_name(size_t index)
{
    return index < sizeof table / sizeof *table ? table[index].name : NULL;
}

double tsm_pca_figures_get(const tsm_pca_figures *figures, const char *name)
{
    for (size_t i = 0; name && tsm_pack_figure_name(i); i++) {
        if (strcmp(table[i].name, name) == 0)
            return *(const double *)((const char *)figures + table[i].field);
    }
    return NAN;
}
