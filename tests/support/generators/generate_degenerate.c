/* Layers that break the assumption of simple, disjoint curves. */
#include <math.h>

#include "generate.h"

static point grid_point(test_rng *rng, int size)
{
    int x = test_rng_int(rng, 0, size);
    return (point){x, test_rng_int(rng, 0, size)};
}

static point next_grid_point(test_rng *rng, const path *so_far, int size)
{
    point anywhere = grid_point(rng, size), last = so_far->at[so_far->count - 1];
    switch (test_rng_int(rng, 0, 9)) {
    case 0:
        return last;
    case 1:
        return so_far->at[so_far->count > 1 ? so_far->count - 2 : 0];
    case 2:
    case 3:
        return (point){anywhere.x, last.y};
    case 4:
    case 5:
        return (point){last.x, anywhere.y};
    default:
        return anywhere;
    }
}

static path grid_path(test_rng *rng, int size, size_t count)
{
    path line = {0};
    path_add(&line, grid_point(rng, size));
    while (line.count < count)
        path_add(&line, next_grid_point(rng, &line, size));
    return line;
}

static void add_grid_box(layer *to, test_rng *rng, int size)
{
    point low = grid_point(rng, size - 1), extent = grid_point(rng, size / 2);
    point high = {low.x + extent.x + 1, low.y + extent.y + 1};
    path box = {0};
    path_add(&box, low);
    path_add(&box, (point){high.x, low.y});
    path_add(&box, high);
    path_add(&box, (point){low.x, high.y});
    layer_add_polygon(to, &box);
}

static void add_grid_feature(layer *to, test_rng *rng, int size)
{
    int kind = test_rng_int(rng, 0, 9);
    if (kind < 6) {
        path line = grid_path(rng, size, test_rng_int(rng, kind < 2 ? 3 : 2, 7));
        if (kind == 2)
            path_close(&line);
        (kind < 2 ? layer_add_polygon : layer_add_line)(to, &line);
    } else if (kind < 8) {
        add_grid_box(to, rng, size);
    } else if (kind == 8 && to->feature_count) {
        layer_add(to, GEOSReverse(to->features[test_rng_next(rng) % to->feature_count]));
    } else {
        /* Halves and quarters are exact, and often lie on a line between its vertices. */
        point p = grid_point(rng, 4 * size);
        layer_add_point(to, test_rng_chance(rng, 0.5) ? (point){p.x / 4, p.y / 4}
                                                      : (point){floor(p.x / 4), p.y / 4});
    }
}

void generate_ties(layer *to, test_rng *rng)
{
    int size = test_rng_int(rng, 2, 8);
    add_grid_box(to, rng, size);
    for (int left = test_rng_int(rng, 1, 6); left > 0; left--)
        add_grid_feature(to, rng, size);
    scatter_points(to, rng, 1, 0.01);
}

static path walk(test_rng *rng, int steps, double sharpest_turn)
{
    path line = {0};
    point here = random_point_near(rng, (point){0, 0}, 2);
    double tangent = test_rng_real(rng, -M_PI, M_PI);
    path_add(&line, here);
    for (int i = 0; i < steps; i++) {
        tangent += test_rng_real(rng, -sharpest_turn, sharpest_turn);
        here = point_polar(here, random_magnitude(rng, -1, 0.5), tangent);
        path_add(&line, here);
    }
    return line;
}

void generate_walks(layer *to, test_rng *rng)
{
    double sharpest_turn = test_rng_real(rng, 0.5, M_PI);
    for (int left = test_rng_int(rng, 1, 3); left > 0; left--) {
        path line = walk(rng, test_rng_int(rng, 3, 30), sharpest_turn);
        (test_rng_chance(rng, 0.25) ? layer_add_polygon : layer_add_line)(to, &line);
    }
    scatter_points(to, rng, 3, 0.2);
}

/* The same border digitised twice: the copy runs alongside, or weaves across and touches. */
void generate_slivers(layer *to, test_rng *rng)
{
    path line = walk(rng, test_rng_int(rng, 2, 9), 1.2), copy = {0};
    double gap = random_magnitude(rng, -9, -2);
    bool weaves = test_rng_chance(rng, 0.5);
    for (size_t i = 0; i < line.count; i++) {
        point vertex = line.at[i];
        if (!weaves)
            vertex.y += gap;
        else if (test_rng_chance(rng, 0.7))
            vertex = random_point_near(rng, vertex, gap);
        path_add(&copy, vertex);
    }
    layer_add_line(to, &line);
    layer_add_line(to, &copy);
}

static point snapped_to(const path *line, test_rng *rng)
{
    size_t i = 1 + test_rng_next(rng) % (line->count - 1);
    return point_between(line->at[i - 1], line->at[i], test_rng_real(rng, 0, 1));
}

/* Vertices snapped to slanted segments, as an editor does it: rounding leaves each one just short
 * of the segment, just past it or, rarely, on it. */
void generate_hairlines(layer *to, test_rng *rng)
{
    path trunk = walk(rng, test_rng_int(rng, 1, 4), 1);
    for (int left = test_rng_int(rng, 1, 4); left > 0; left--) {
        path branch = {0};
        path_add(&branch, snapped_to(&trunk, rng));
        for (int more = test_rng_int(rng, 0, 3); more > 0; more--)
            path_add(&branch, test_rng_chance(rng, 0.3) ? snapped_to(&trunk, rng)
                                                        : random_point_near(rng, branch.at[0], 2));
        layer_add_line(to, &branch);
    }
    layer_add_line(to, &trunk);
}
