#include "generate.h"

#include <math.h>

point random_point_near(test_rng *rng, point centre, double reach)
{
    centre.x += test_rng_real(rng, -reach, reach);
    centre.y += test_rng_real(rng, -reach, reach);
    return centre;
}

double random_magnitude(test_rng *rng, double low, double high)
{
    return pow(10, test_rng_real(rng, low, high));
}

void scatter_points(layer *to, test_rng *rng, int most, double reach)
{
    for (int left = test_rng_int(rng, 0, most); left > 0; left--) {
        const path *line = &to->paths[test_rng_next(rng) % to->path_count];
        point vertex = line->at[test_rng_next(rng) % line->count];
        layer_add_point(to, random_point_near(rng, vertex, reach));
    }
}

static void translate(const layer *source, size_t index, path *result, void *data)
{
    const point *offset = data;
    const path *line = &source->paths[index];
    for (size_t i = 0; i < line->count; i++)
        path_add(result, (point){line->at[i].x + offset->x, line->at[i].y + offset->y});
}

void generate_far_away(layer *to, test_rng *rng)
{
    static const generator KINDS[] = {generate_ties,  generate_walks, generate_raster,
                                      generate_cells, generate_nests, generate_rivers};
    layer near = {0};
    KINDS[test_rng_next(rng) % COUNT_OF(KINDS)](&near, rng);
    /* Whole numbers, so that the ties of a grid survive the move. */
    point offset = random_point_near(rng, (point){0, 0}, 4e7);
    offset = (point){round(offset.x), round(offset.y)};
    *to = layer_edited(&near, translate, &offset);
    layer_free(&near);
}
