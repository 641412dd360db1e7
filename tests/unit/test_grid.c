/* The frame of a raster. The command's tests see to the size of its cells. */
#include "graph/grid.h"
#include "scene.h"

enum { SIZE = 40 };

/* A rotated grid of oblong cells, far from the origin. */
static tsm_point place(double column, double row)
{
    return (tsm_point){500000 + 8 * column + 9 * row, 5200000 + 6 * column - 12 * row};
}

static void add_cell(scene *s, int x, int y)
{
    scene_add(
        s, POINTS(place(x, y), place(x + 1, y), place(x + 1, y + 1), place(x, y + 1), place(x, y)));
}

static tsm_grid grid_of(scene *s)
{
    tsm_grid grid;
    tsm_progress_init(&s->progress, NULL, NULL);
    CHECK(tsm_grid_find(&grid, &s->layer, &(tsm_globe){0}, &s->progress) == TSM_OK);
    scene_free(s);
    return grid;
}

/* How many sides of cells are on the frame. All must be on the bounds. */
static int count_on_frame(const tsm_grid *grid)
{
    int count = 0;
    for (int across = 0; across <= SIZE; across++)
        for (int along = 0; along < SIZE; along++) {
            int found = tsm_grid_on_frame(grid, place(across, along), place(across, along + 1)) +
                        tsm_grid_on_frame(grid, place(along + 1, across), place(along, across));
            CHECK_MSG(!found || across % SIZE == 0, "%d, %d", across, along);
            count += found;
        }
    return count;
}

/* The grid of the cells whose middles are within the radius of the square's middle. */
static tsm_grid grid_of_disc(double radius)
{
    scene s = {0};
    for (int x = 0; x < SIZE; x++)
        for (int y = 0; y < SIZE; y++)
            if (hypot(x - (SIZE - 1) / 2.0, y - (SIZE - 1) / 2.0) < radius)
                add_cell(&s, x, y);
    return grid_of(&s);
}

static void a_full_raster_has_four_sides(void)
{
    tsm_grid grid = grid_of_disc(SIZE);
    CHECK(grid.sizes[0] == 10 && grid.sizes[1] == 15);
    CHECK(count_on_frame(&grid) == 4 * SIZE);
    CHECK(!tsm_grid_on_frame(&grid, place(0, 1), place(1, 0)));
    CHECK(!tsm_grid_on_frame(&grid, place(0, 5), place(SIZE, 5)));
}

static void a_raster_without_its_corners_has_them_too(void)
{
    tsm_grid grid = grid_of_disc(0.62 * SIZE);
    CHECK(count_on_frame(&grid) == 4 * SIZE);
}

static void the_flat_top_of_a_round_shape_is_no_frame(void)
{
    tsm_grid grid = grid_of_disc(SIZE / 2.0);
    CHECK(tsm_grid_exists(&grid) && count_on_frame(&grid) == 0);
}

static void a_ragged_line_has_neither_cells_nor_frame(void)
{
    for (uint64_t seed = 1; seed <= 300; seed++) {
        scene s = {0};
        tsm_point points[200];
        size_t count = 8 + seed % 190;
        scene_random_line(&(test_rng){seed}, 100, seed % 2, points, count);
        scene_add(&s, points, count);
        tsm_grid grid = grid_of(&s);
        CHECK_MSG(!tsm_grid_exists(&grid) && !tsm_grid_on_frame(&grid, points[0], points[1]),
                  "seed %d", (int)seed);
    }
}

int main(void)
{
    RUN(a_full_raster_has_four_sides);
    RUN(a_raster_without_its_corners_has_them_too);
    RUN(the_flat_top_of_a_round_shape_is_no_frame);
    RUN(a_ragged_line_has_neither_cells_nor_frame);
    return test_finish();
}
