/* Predicates against integer arithmetic, and the index and the solver against brute force. */
#include "geom/banded_system.h"
#include "geom/index.h"
#include "geom/predicates.h"
#include "harness.h"

__extension__ typedef __int128 wide_int;

static int integer_orient(tsm_point a, tsm_point b, tsm_point c)
{
    wide_int ax = (int64_t)a.x, ay = (int64_t)a.y;
    wide_int area =
        ((int64_t)b.x - ax) * ((int64_t)c.y - ay) - ((int64_t)b.y - ay) * ((int64_t)c.x - ax);
    return (area > 0) - (area < 0);
}

static double random_integer(test_rng *rng, int bits)
{
    return floor(ldexp(test_rng_real(rng, -1, 1), bits));
}

static void orientation_is_exact_on_nearly_straight_triples(void)
{
    test_rng rng = {1};
    int plain_is_wrong = 0, straight = 0;
    for (int i = 0; i < 100000; i++) {
        tsm_point a = {random_integer(&rng, 58), random_integer(&rng, i % 58)};
        tsm_point b = {random_integer(&rng, i % 50 + 8), random_integer(&rng, 58)};
        tsm_point c = tsm_lerp(a, b, i % 2 ? 0.5 : test_rng_real(&rng, -1, 2));
        c = (tsm_point){floor(c.x), floor(c.y)};
        int expected = integer_orient(a, b, c);
        straight += expected == 0;
        plain_is_wrong +=
            tsm_compare_numbers(tsm_cross(tsm_sub(b, a), tsm_sub(c, a)), 0) != expected;
        if (!CHECK_MSG(tsm_orient(a, b, c) == expected, "triple %d", i))
            return;
    }
    CHECK_MSG(plain_is_wrong > 1000 && straight > 10, "only %d hard and %d straight",
              plain_is_wrong, straight);
}

/* Each line has whole-numbered ends and passes through (x / 7, y / 7), which no double holds. */
static void lines_through_one_point_cross_at_its_nearest_double(void)
{
    test_rng rng = {2};
    for (int i = 0; i < 5000; i++) {
        tsm_point seven = {test_rng_int(&rng, -9, 9) * (i % 3 ? 1001 : 1),
                           test_rng_int(&rng, -99, 99)};
        tsm_point ends[4], residue;
        for (int k = 0; k < 4; k += 2) {
            ends[k] = (tsm_point){random_integer(&rng, 20), random_integer(&rng, 20)};
            ends[k + 1] = tsm_add_scaled(seven, ends[k], -6);
        }
        if (!tsm_segments_cross(ends[0], ends[1], ends[2], ends[3]))
            continue;
        tsm_point at = tsm_segments_crossing(ends[0], ends[1], ends[2], ends[3], &residue);
        if (!CHECK_MSG(at.x == seven.x / 7 && at.y == seven.y / 7, "pair %d: %a %a", i, at.x, at.y))
            return;
    }
}

enum { LINES = 40, PER_LINE = 21, ALL = LINES * PER_LINE };

typedef struct {
    tsm_point points[ALL];
    uint32_t starts[LINES + 1];
    tsm_index index;
    unsigned char visits[ALL][ALL];
} walks;

/* Short steps on a grid: many ties, overlaps and reversals. */
static walks *random_walks(uint64_t seed)
{
    test_rng rng = {seed};
    walks *w = calloc(1, sizeof *w);
    if (!w)
        abort();
    for (uint32_t i = 0; i < ALL; i++) {
        tsm_point step = {test_rng_int(&rng, -1, 3), test_rng_int(&rng, -2, 2)};
        tsm_point start = {test_rng_int(&rng, 0, 90), test_rng_int(&rng, 0, 90)};
        w->points[i] = i % PER_LINE ? tsm_add(w->points[i - 1], step) : start;
        w->starts[i / PER_LINE + 1] = i + 1;
    }
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    CHECK(tsm_index_build(&w->index, w->points, w->starts, LINES, &progress));
    return w;
}

static bool is_segment(uint32_t i)
{
    return i % PER_LINE != PER_LINE - 1;
}

static void search_finds_the_nearest_segment_of_another_line(void)
{
    walks *w = random_walks(3);
    for (uint32_t from = 0; from < ALL; from++) {
        tsm_point p = w->points[from];
        double nearest = INFINITY;
        for (uint32_t i = 0; i < ALL; i++)
            if (is_segment(i) && i / PER_LINE != from / PER_LINE)
                nearest =
                    tsm_min(nearest, tsm_segment_distance2(p, w->points[i], w->points[i + 1]));
        tsm_search search;
        tsm_search_start(&search, &w->index, (tsm_box){p, p}, INFINITY, from / PER_LINE);
        for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
            for (uint32_t i = leaf->first; i < leaf->end; i++)
                search.reach2 = tsm_min(search.reach2,
                                        tsm_segment_distance2(p, w->points[i], w->points[i + 1]));
        CHECK_NEAR(search.reach2, nearest, 1e-12);
    }
    tsm_index_free(&w->index);
    free(w);
}

static bool count_visit(void *context, uint32_t a, uint32_t b)
{
    ((walks *)context)->visits[a][b]++;
    return true;
}

static void join_visits_each_touching_pair_once(void)
{
    walks *w = random_walks(4);
    const tsm_point *p = w->points;
    for (size_t leaf = 0; leaf < w->index.leaf_count; leaf++)
        tsm_join_leaf(&(tsm_join){&w->index, NULL, count_visit, w, false}, leaf, 0);
    int touching = 0, wrong = 0;
    for (uint32_t a = 0; a < ALL; a++) {
        for (uint32_t b = a + 1; is_segment(a) && b < ALL; b++) {
            bool touch =
                is_segment(b) && (b == a + 1 ? tsm_segments_double_back(p[a], p[b], p[b + 1])
                                             : tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]));
            touching += touch;
            wrong += w->visits[a][b] > 1 || w->visits[a][b] < touch;
        }
    }
    CHECK_MSG(wrong == 0 && touching > 100, "%d wrong of %d", wrong, touching);
    tsm_index_free(&w->index);
    free(w);
}

static void band_solution_satisfies_its_system(void)
{
    enum { ROWS = 30, EMPTY_ROW = 11 };
    test_rng rng = {5};
    for (size_t width = 1; width <= TSM_BANDED_MOST_WIDTH; width++) {
        tsm_banded_system band = {0};
        double full[ROWS][ROWS] = {{0}};
        tsm_point right[ROWS];
        if (!CHECK(tsm_banded_reset(&band, ROWS, width)))
            return;
        for (size_t i = 0; i < ROWS; i++) {
            right[i] = band.right.at[i] = (tsm_point){i == EMPTY_ROW ? 0 : (double)i, 0};
            for (size_t j = i < width ? 0 : i - width; j <= i && i != EMPTY_ROW; j++)
                if (j != EMPTY_ROW)
                    *tsm_banded_entry(&band, i, j) = full[i][j] = full[j][i] =
                        test_rng_real(&rng, -1, 1) + (i == j ? 14 : 0);
        }
        tsm_banded_solve(&band);
        CHECK(band.right.at[EMPTY_ROW].x == 0);
        for (size_t i = 0; i < ROWS; i++) {
            double sum = 0;
            for (size_t j = 0; j < ROWS; j++)
                sum += full[i][j] * band.right.at[j].x;
            CHECK_NEAR(sum, right[i].x, 1e-12);
        }
        tsm_banded_free(&band);
    }
}

int main(void)
{
    RUN(orientation_is_exact_on_nearly_straight_triples);
    RUN(lines_through_one_point_cross_at_its_nearest_double);
    RUN(search_finds_the_nearest_segment_of_another_line);
    RUN(join_visits_each_touching_pair_once);
    RUN(band_solution_satisfies_its_system);
    return test_finish();
}
