/* The index on long segments that lie close together, against brute force. It must miss nothing,
 * and look at few segments. */
#include "geom/index.h"
#include "geom/predicates.h"
#include "harness.h"

enum { LINES = 600, PER_LINE = 4, ALL = LINES * PER_LINE, SEGMENTS = ALL - LINES };

typedef enum { RAYS, UNEVEN_RAYS, RINGS, DIAGONALS, STAGGERED, JUMBLE } pattern;

typedef struct {
    const char *name;
    pattern pattern;
    double offset; /* of all coordinates */
} example;

static const example EXAMPLES[] = {
    {"rays from one point", RAYS, 0},          {"rays of any length, in and out", UNEVEN_RAYS, 6e6},
    {"parts of concentric rings", RINGS, 6e6}, {"parallel diagonals", DIAGONALS, 0},
    {"staggered diagonals", STAGGERED, -6e6},  {"crossing lines among short ones", JUMBLE, 0}};

typedef struct {
    tsm_point points[ALL];
    uint32_t starts[LINES + 1];
    tsm_index index;
    unsigned char visits[ALL][ALL];
} drawing;

static tsm_point polar(double radius, double angle)
{
    return (tsm_point){radius * cos(angle), radius * sin(angle)};
}

static tsm_point vertex_of(pattern kind, int line, int i, test_rng *rng)
{
    double angle = 2 * M_PI * line / LINES, jitter = test_rng_real(rng, 0, 0.9);
    int step = line % 2 ? i : PER_LINE - 1 - i;
    switch (kind) {
    case RAYS:
        return polar(1000 * i, angle);
    case UNEVEN_RAYS:
        return polar(step ? 1000 * (step - jitter) : 0, angle);
    case RINGS:
        return polar(5000 + 2 * line, 0.5 + 0.2 * i);
    case DIAGONALS:
        return (tsm_point){3000 * i + line, 3000 * i};
    case STAGGERED:
        return (tsm_point){3000 * (i + jitter) + line, -3000 * (i + jitter)};
    default:
        return line % 3
                   ? (tsm_point){500 * test_rng_int(rng, 0, 20), 500 * test_rng_int(rng, 0, 20)}
                   : (tsm_point){15 * line + i, 15 * line + jitter};
    }
}

static drawing *draw(const example *e)
{
    test_rng rng = {7};
    drawing *d = calloc(1, sizeof *d);
    if (!d)
        abort();
    for (int i = 0; i < ALL; i++) {
        d->points[i] = tsm_add(vertex_of(e->pattern, i / PER_LINE, i % PER_LINE, &rng),
                               (tsm_point){e->offset, e->offset});
        d->starts[i / PER_LINE + 1] = (uint32_t)i + 1;
    }
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    CHECK(tsm_index_build(&d->index, d->points, d->starts, LINES, &progress));
    CHECK(d->index.bundles.count > 0);
    return d;
}

static bool is_segment(uint32_t i)
{
    return i % PER_LINE != PER_LINE - 1;
}

/* Runs the search, and says for each segment whether it came. Returns how many did. */
static size_t collect(tsm_search *search, bool found[ALL])
{
    size_t count = 0;
    memset(found, 0, ALL);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(search));)
        for (uint32_t i = leaf->first; i < leaf->end; i++, count++)
            found[i] = true;
    return count;
}

/* Lines, and the boxes of points, from a vertex to the middle of some segment nearby. */
static void check_searches(const drawing *d, bool is_orderly)
{
    test_rng rng = {8};
    size_t seen = 0, needed = 0, missed = 0, searches = 0;
    for (uint32_t i = 0; i + 2 * PER_LINE < ALL; i += 3, searches++) {
        const tsm_point *other = d->points + i / PER_LINE * PER_LINE + PER_LINE + i % 3;
        tsm_point line[2] = {d->points[i], d->points[i]};
        double reach = i % 5 ? test_rng_real(&rng, 0, 3) : 0;
        if (i % 2)
            line[1] = tsm_lerp(other[0], other[1], 0.5);
        tsm_search search;
        tsm_search_start(&search, &d->index, tsm_box_of(line[0], line[1]), reach * reach,
                         TSM_NO_LINE);
        if (i % 2)
            tsm_search_along(&search, line[0], line[1]);
        bool found[ALL];
        seen += collect(&search, found);
        for (uint32_t k = 0; k < ALL; k++) {
            bool is_near =
                is_segment(k) && tsm_segments_distance2(line, d->points + k) <= reach * reach;
            needed += is_near;
            missed += is_near && !found[k];
        }
    }
    CHECK_MSG(missed == 0 && needed >= searches, "%zu missed of %zu", missed, needed);
    CHECK_MSG(!is_orderly || seen < 2 * needed + 40 * searches, "%zu seen for %zu", seen, needed);
}

/* Cones about the first segment of each ray that starts at the hub. */
static void check_cones(const drawing *d)
{
    const double radius = 25, half_angle = asin(radius / 1000);
    for (uint32_t i = 0; i < ALL; i += PER_LINE) {
        const tsm_point *p = d->points + i;
        tsm_search search;
        tsm_search_start(&search, &d->index, tsm_box_of(p[0], p[1]), radius * radius, TSM_NO_LINE);
        tsm_search_in_cone(&search, p[0], p[1], radius);
        bool found[ALL];
        size_t seen = collect(&search, found), missed = 0;
        for (uint32_t k = 0; k < ALL; k += PER_LINE)
            missed += tsm_angle(p[1], d->points[k + 1]) <= half_angle && !found[k];
        if (!CHECK_MSG(missed == 0 && seen < LINES / 4, "ray %u: %zu missed, %zu seen", i, missed,
                       seen))
            return;
    }
}

static bool count_visit(void *context, uint32_t a, uint32_t b)
{
    ((drawing *)context)->visits[a][b]++;
    return true;
}

static bool only_share_an_end(const tsm_point *a, const tsm_point *b)
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            if (tsm_same(a[i], b[j]))
                return !tsm_segments_double_back(a[!i], a[i], b[!j]);
    return false;
}

static void check_join(drawing *d, bool skips_shared_ends, bool is_orderly)
{
    const tsm_point *p = d->points;
    memset(d->visits, 0, sizeof d->visits);
    for (size_t leaf = 0; leaf < d->index.leaf_count; leaf++)
        tsm_join_leaf(&(tsm_join){&d->index, NULL, count_visit, d, skips_shared_ends}, leaf, 0);
    size_t visits = 0, wrong = 0;
    for (uint32_t a = 0; a < ALL; a++) {
        for (uint32_t b = a + 1; is_segment(a) && b < ALL; b++) {
            bool is_needed =
                is_segment(b) && tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]) &&
                !((skips_shared_ends || b == a + 1) && only_share_an_end(p + a, p + b));
            visits += d->visits[a][b];
            wrong += d->visits[a][b] > 1 || d->visits[a][b] < is_needed;
        }
    }
    CHECK_MSG(wrong == 0, "%zu wrong", wrong);
    CHECK_MSG(!is_orderly || !skips_shared_ends || visits < 15 * (size_t)SEGMENTS, "%zu visits",
              visits);
}

static void check_example(const void *data)
{
    const example *e = data;
    drawing *d = draw(e);
    check_searches(d, e->pattern != JUMBLE);
    check_join(d, false, e->pattern != JUMBLE);
    check_join(d, true, e->pattern != JUMBLE);
    if (e->pattern == RAYS)
        check_cones(d);
    tsm_index_free(&d->index);
    free(d);
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++)
        test_run_with(EXAMPLES[i].name, check_example, &EXAMPLES[i]);
    return test_finish();
}
