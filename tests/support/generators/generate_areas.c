/* Coverages and nests of polygons. */
#include <math.h>

#include "generate.h"

enum { MOST_CELLS_ACROSS = 9, MOST_CLASSES = 4 };

static GEOSGeometry *unit_square(int x, int y)
{
    point corners[] = {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}, {x, y}};
    path ring = {.at = corners, .count = COUNT_OF(corners)};
    return GEOSGeom_createPolygon(path_to_geos_ring(&ring), NULL, 0);
}

static void keep_corners(const layer *source, size_t index, path *result, void *unused)
{
    (void)unused;
    const path *ring = &source->paths[index];
    for (size_t i = 1; i < ring->count; i++)
        if (point_side(ring->at[i], ring->at[i - 1], ring->at[i + 1 < ring->count ? i + 1 : 1]))
            path_add(result, ring->at[i]);
    path_close(result);
}

static void add_dissolved(layer *to, GEOSGeometry **squares, unsigned count)
{
    GEOSGeometry *all = GEOSGeom_createCollection(GEOS_GEOMETRYCOLLECTION, squares, count);
    layer_add(to, GEOSUnaryUnion(all));
    GEOSGeom_destroy(all);
}

/* One feature for each class of a raster. Only corners are kept, so that where three classes meet
 * one of them has no vertex. */
void generate_raster(layer *to, test_rng *rng)
{
    GEOSGeometry *squares[MOST_CLASSES][MOST_CELLS_ACROSS * MOST_CELLS_ACROSS];
    unsigned counts[MOST_CLASSES] = {0};
    int size = test_rng_int(rng, 2, MOST_CELLS_ACROSS), class = 0;
    int classes = test_rng_int(rng, 2, MOST_CLASSES);
    for (int i = 0; i < size * size; i++) {
        if (test_rng_chance(rng, 0.6))
            class = test_rng_int(rng, 0, classes - 1);
        squares[class][counts[class]++] = unit_square(i % size, i / size);
    }
    layer dissolved = {0};
    for (int i = 0; i < classes; i++)
        if (counts[i])
            add_dissolved(&dissolved, squares[i], counts[i]);
    *to = layer_edited(&dissolved, keep_corners, NULL);
    layer_free(&dissolved);
}

/* The nodes and borders of a jittered honeycomb draw from generators seeded with their place, so
 * that neighbouring cells agree without a table. */
typedef struct {
    int column, row;
} node;

static uint64_t node_number(node n)
{
    return 64 * (uint64_t)n.row + n.column;
}

static point node_position(node n, uint64_t seed)
{
    test_rng rng = {seed + node_number(n)};
    point regular = {3.5 * n.column, 6 * n.row + ((n.column + n.row) % 2 ? -1 : 1)};
    return random_point_near(&rng, regular, 0.8);
}

/* Adds the border from a to b, without b. */
static void add_border(path *outline, node a, node b, uint64_t seed)
{
    bool backwards = node_number(a) > node_number(b);
    node first = backwards ? b : a, last = backwards ? a : b;
    test_rng rng = {seed + 4096 * node_number(last) + node_number(first)};
    point from = node_position(first, seed), to = node_position(last, seed), inner[6];
    int count = test_rng_int(&rng, 0, COUNT_OF(inner));
    double step = 1.0 / (count + 1); /* jitter in proportion keeps the border from looping */
    for (int i = 0; i < count; i++)
        inner[i] = random_point_near(&rng, point_between(from, to, (i + 1) * step), step);
    path_add(outline, backwards ? to : from);
    for (int i = 0; i < count; i++)
        path_add(outline, inner[backwards ? count - 1 - i : i]);
}

static void add_cell(layer *to, node corner, uint64_t seed)
{
    int c = corner.column, r = corner.row;
    node nodes[] = {{c, r}, {c + 1, r}, {c + 2, r}, {c + 2, r + 1}, {c + 1, r + 1}, {c, r + 1}};
    path outline = {0};
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        add_border(&outline, nodes[i], nodes[(i + 1) % COUNT_OF(nodes)], seed);
    layer_add_polygon(to, &outline);
}

/* A coverage like a Voronoi diagram with ragged borders, and some cells missing. */
void generate_cells(layer *to, test_rng *rng)
{
    uint64_t seed = test_rng_next(rng);
    int across = test_rng_int(rng, 2, 3);
    for (int i = 0; i < across * across; i++) {
        int row = i / across;
        if (i == 0 || test_rng_chance(rng, 0.85))
            add_cell(to, (node){2 * (i % across) + row % 2, row}, seed);
    }
    scatter_points(to, rng, 3, 0.3);
}

/* A ring that is star-shaped about the centre, so a shrunken copy lies strictly inside it. */
static path star(test_rng *rng, point centre, double radius)
{
    path ring = {0};
    int count = test_rng_int(rng, 4, 24);
    for (int i = 0; i < count; i++) {
        double angle = 2 * M_PI * (i + test_rng_real(rng, 0, 0.7)) / count;
        path_add(&ring, point_polar(centre, radius * test_rng_real(rng, 0.5, 1), angle));
    }
    path_close(&ring);
    return ring;
}

/* Lake, island, pond and so on: each hole is the outline of the next feature, or stays empty. */
static void add_nest(layer *to, test_rng *rng, point centre)
{
    path ring = star(rng, centre, 4);
    for (int depth = test_rng_int(rng, 0, 4); depth >= 0; depth--) {
        GEOSGeometry *shell = path_to_geos_ring(&ring);
        double scale = 1 - random_magnitude(rng, -2, -0.2);
        for (size_t i = 0; i < ring.count; i++)
            ring.at[i] = point_between(centre, ring.at[i], scale);
        path_reverse(&ring);
        GEOSGeometry *hole = depth ? path_to_geos_ring(&ring) : NULL;
        GEOSGeometry *polygon = GEOSGeom_createPolygon(shell, &hole, depth > 0);
        if (depth == 0 || test_rng_chance(rng, 0.7))
            layer_add(to, polygon);
        else
            GEOSGeom_destroy(polygon);
    }
    path_free(&ring);
}

void generate_nests(layer *to, test_rng *rng)
{
    for (int i = test_rng_int(rng, 0, 1); i >= 0; i--)
        add_nest(to, rng, (point){8 * i, 0});
    scatter_points(to, rng, 3, 0.2);
}
