/* Lines that come close to each other, or to themselves. */
#include <math.h>

#include "generate.h"

static void add_river(layer *to, test_rng *rng, point mouth, double tangent)
{
    path river = {0};
    path_add(&river, mouth);
    for (int left = test_rng_int(rng, 2, 20); left > 0; left--) {
        double step = test_rng_real(rng, 0.3, 1.7);
        path_add(&river, point_polar(river.at[river.count - 1], step, tangent));
        tangent += test_rng_real(rng, -0.7, 0.7);
    }
    layer_add_line(to, &river);
}

/* Each tributary leaves a vertex of an earlier river, at an angle of 1 to 60 degrees. */
void generate_rivers(layer *to, test_rng *rng)
{
    add_river(to, rng, (point){0, 0}, test_rng_real(rng, -M_PI, M_PI));
    for (int left = test_rng_int(rng, 1, 7); left > 0; left--) {
        const path *stem = &to->paths[test_rng_next(rng) % to->path_count];
        const point *mouth = &stem->at[test_rng_next(rng) % (stem->count - 1)];
        double upstream = atan2(mouth[1].y - mouth->y, mouth[1].x - mouth->x);
        double angle = random_magnitude(rng, -1.75, 0);
        add_river(to, rng, *mouth, upstream + (test_rng_chance(rng, 0.5) ? angle : -angle));
    }
}

/* A coil as a line, or as a thin polygon that winds in and back out. */
void generate_spiral(layer *to, test_rng *rng)
{
    int per_turn = test_rng_int(rng, 3, 14), count = per_turn * test_rng_int(rng, 2, 4);
    double pitch = random_magnitude(rng, -2, 0), step = 2 * M_PI / per_turn;
    path coil = {0};
    for (int i = 0; i < count; i++)
        path_add(&coil, point_polar((point){0, 0}, 1 + pitch * i / per_turn, step * i));
    if (test_rng_chance(rng, 0.5)) {
        layer_add_line(to, &coil);
        return;
    }
    for (int i = count - 1; i >= 0; i--)
        path_add(&coil,
                 point_polar((point){0, 0}, 1 + pitch * (0.5 + 1.0 * i / per_turn), step * i));
    layer_add_polygon(to, &coil);
}

/* Adds a crooked channel down from the shore at x: in along one bank and out along the other. */
static void add_inlet(path *shore, test_rng *rng, double x)
{
    double width = random_magnitude(rng, -2.5, -0.5), sagitta[6];
    int depth = test_rng_int(rng, 2, COUNT_OF(sagitta));
    for (int i = 0; i < depth; i++) {
        sagitta[i] = test_rng_real(rng, -0.6, 0.6);
        path_add(shore, (point){x + sagitta[i], -i});
    }
    int pointed = test_rng_chance(rng, 0.5);
    for (int i = depth - 1 - pointed; i >= 0; i--)
        path_add(shore, (point){x + sagitta[i] + width, -i});
}

void generate_inlets(layer *to, test_rng *rng)
{
    path shore = {0};
    int count = test_rng_int(rng, 1, 5);
    path_add(&shore, (point){-2, -7});
    path_add(&shore, (point){-2, 0});
    for (int i = 0; i < count; i++)
        add_inlet(&shore, rng, 2 * i);
    path_add(&shore, (point){2 * count, 0});
    path_add(&shore, (point){2 * count, -7});
    (test_rng_chance(rng, 0.5) ? layer_add_polygon : layer_add_line)(to, &shore);
    scatter_points(to, rng, 2, 0.2);
}
