/* The proofs for moved linework refuse planted faults, and accept nothing that brute force refutes.
 */
#include "certify/motion.h"
#include "harness.h"
#include "seeds.h"

enum { MOST_POINTS = 256, MOST_LINES = 16, TIMES = 200, SEEDS = 300 };

typedef struct {
    tsm_point from[MOST_POINTS], to[MOST_POINTS];
    uint32_t starts[MOST_LINES + 1], lines;
    bool is_new[MOST_POINTS], is_faulty[MOST_POINTS];
    tsm_moving_line known[MOST_LINES];
    tsm_index index;
    tsm_motion motion;
} drawing;

static uint32_t point_count(const drawing *d)
{
    return d->starts[d->lines];
}

static void add_line(drawing *d, const tsm_point *from, const tsm_point *to, uint32_t count)
{
    uint32_t first = point_count(d);
    memcpy(d->from + first, from, count * sizeof *from);
    memcpy(d->to + first, to, count * sizeof *to);
    d->starts[++d->lines] = first + count;
}

static void start_proofs(drawing *d)
{
    CHECK(tsm_index_build(&d->index, d->from, d->starts, d->lines, NULL));
    d->motion = (tsm_motion){.from = &d->index,
                             .starts = d->starts,
                             .to = d->to,
                             .is_new = d->is_new,
                             .lines = d->known,
                             .pinch_per_length = 1e-4,
                             .widest_pinch = 1e-4};
    for (uint32_t line = 0; line < d->lines; line++)
        d->known[line] = (tsm_moving_line){.is_changed = true};
    for (uint32_t i = 0; i < point_count(d); i++)
        d->is_new[i] = !tsm_same(d->from[i], d->to[i]);
}

static bool is_proved(drawing *d)
{
    memset(d->is_faulty, false, sizeof d->is_faulty);
    CHECK(tsm_certify_motion(&d->motion, d->is_faulty, NULL));
    return !memchr(d->is_faulty, true, sizeof d->is_faulty);
}

static void end_proofs(drawing *d)
{
    free(d->motion.sweeps);
    tsm_index_free(&d->index);
}

static bool is_proved_at_once(drawing *d)
{
    start_proofs(d);
    bool is_accepted = is_proved(d);
    end_proofs(d);
    return is_accepted;
}

/* ---- Planted faults ---- */

/* A line with no `to` stays. */
typedef struct {
    uint32_t count;
    tsm_point from[6];
    bool moves;
    tsm_point to[6];
} planted_line;

typedef struct {
    const char *name;
    bool is_harmless;
    planted_line lines[3];
} planted;

#define STAYS                                                                                      \
    false,                                                                                         \
    {                                                                                              \
        {                                                                                          \
            0, 0                                                                                   \
        }                                                                                          \
    }
#define SHORE(height)                                                                              \
    {                                                                                              \
        3, {{-9, 0}, {0, 0}, {9, 0}}, true,                                                        \
        {                                                                                          \
            {-9, 0}, {0, height},                                                                  \
            {                                                                                      \
                9, 0                                                                               \
            }                                                                                      \
        }                                                                                          \
    }
#define ISLET(y)                                                                                   \
    {                                                                                              \
        {-1, y}, {1, y}, {0, (y) + 1},                                                             \
        {                                                                                          \
            -1, y                                                                                  \
        }                                                                                          \
    }
#define ARM(x, y)                                                                                  \
    {                                                                                              \
        {0, 0}, {x, y},                                                                            \
        {                                                                                          \
            3 * (x), 3 * (y)                                                                       \
        }                                                                                          \
    }
#define LOOP                                                                                       \
    {                                                                                              \
        {0, 0}, {4, 1}, {4, -1},                                                                   \
        {                                                                                          \
            0, 0                                                                                   \
        }                                                                                          \
    }
#define HOOK                                                                                       \
    {                                                                                              \
        {0, 0}, {2, 0}, {2, 2}, {-2, 2},                                                           \
        {                                                                                          \
            -2, -4                                                                                 \
        }                                                                                          \
    }

static const planted PLANTED[] = {
    {"a shore jumps an islet", false, {SHORE(5), {4, ISLET(1), STAYS}}},
    {"a shore stops short of an islet", true, {SHORE(0.9), {4, ISLET(1), STAYS}}},
    {"an islet jumps a shore", false, {SHORE(0), {4, ISLET(1), true, ISLET(-3)}}},
    {"an islet goes ahead of its shore", true, {SHORE(5), {4, ISLET(1), true, ISLET(6)}}},
    {"an islet jumps another", false, {{4, ISLET(1), STAYS}, {4, ISLET(3), true, ISLET(-3)}}},
    {"a shore jumps a point", false, {SHORE(5), {2, {{3, 1}, {3, 1}}, STAYS}}},
    {"a shore goes away from a point", true, {SHORE(-5), {2, {{3, 1}, {3, 1}}, STAYS}}},
    {"a shore ends on a point", false, {SHORE(3), {2, {{3, 2}, {3, 2}}, STAYS}}},
    {"a shore ends too near a point", false, {SHORE(3 - 1e-5), {2, {{3, 2}, {3, 2}}, STAYS}}},
    {"a segment passes a point and comes back",
     false,
     {{2, {{-1, 1}, {9, 1}}, true, {{-9, 1.5}, {1, -0.1}}}, {2, {{0, 0.9}, {0, 0.9}}, STAYS}}},
    {"two arms swap their order",
     false,
     {{3, ARM(2, 1), true, ARM(2, -1)}, {3, ARM(1, 0), STAYS}, {3, ARM(-1, 0), STAYS}}},
    {"two arms turn together",
     true,
     {{3, ARM(2, 1), true, ARM(2, -1)}, {3, ARM(1, 0), true, ARM(1, -1)}, {3, ARM(-1, 0), STAYS}}},
    {"the two sides of a face swap",
     false,
     {SHORE(2), {3, {{-9, 0}, {1, 1}, {9, 0}}, true, {{-9, 0}, {1, -1}, {9, 0}}}}},
    {"a junction moves",
     true,
     {{2, {{0, 0}, {5, 0}}, true, {{1, 1}, {5, 0}}},
      {2, {{0, 5}, {0, 0}}, true, {{0, 5}, {1, 1}}},
      {2, {{0, 0}, {-5, -5}}, true, {{1, 1}, {-5, -5}}}}},
    {"a junction comes apart",
     false,
     {{2, {{0, 0}, {5, 0}}, true, {{1, 0}, {5, 0}}}, {2, {{0, 5}, {0, 0}}, STAYS}}},
    {"a ring flips", false, {{4, LOOP, true, {{0, 0}, {5, -1}, {3, 1}, {0, 0}}}}},
    {"a ring goes flat", false, {{4, LOOP, true, {{0, 0}, {4, 0}, {2, 0}, {0, 0}}}}},
    {"a ring turns", true, {{4, LOOP, true, {{0, 0}, {1, 4}, {3, 3}, {0, 0}}}}},
    {"a pentagon becomes a pentagram",
     false,
     {{6,
       {{0, 10}, {-9, 3}, {-6, -8}, {6, -8}, {9, 3}, {0, 10}},
       true,
       {{0, 10}, {-6, -8}, {9, 3}, {-9, 3}, {6, -8}, {0, 10}}}}},
    {"a ring ends crossed at its seam",
     false,
     {{6,
       {{0, 0}, {9, 0}, {9, 9}, {1, 9}, {1, 1}, {0, 0}},
       true,
       {{0, 0}, {9, 0}, {9, 9}, {1, 9}, {1, -1}, {0, 0}}}}},
    {"a line ends crossed",
     false,
     {{5,
       {{0, 0}, {9, 0}, {9, 2}, {5, 2}, {0, 2}},
       true,
       {{0, 0}, {9, 0}, {9, 2}, {5, -1}, {0, 2}}}}},
    {"a line ends folded", false, {{3, {{0, 0}, {2, 1}, {4, 0}}, true, {{0, 0}, {6, 0}, {4, 0}}}}},
    {"a line passes its own end",
     false,
     {{5, HOOK, true, {{0, 0}, {2, 0}, {2, -2}, {-2, -2}, {-2, -4}}}}},
    {"a line passes only through itself",
     true,
     {{5,
       {{-9, 0}, {2, 1}, {-2, 2}, {3, 3}, {9, 0}},
       true,
       {{-9, 0}, {2, 4}, {-2, 2}, {3, 1}, {9, 0}}}}},
};

/* The verdict is the same wherever the drawing lies, however it is turned, and in any order. */
static void check_planted(const void *row)
{
    const planted *given = row;
    test_rng rng = {1};
    for (int round = 0; round < 50; round++) {
        double angle = round ? test_rng_real(&rng, 0, 2 * M_PI) : 0;
        tsm_point x = {cos(angle), sin(angle)}, y = {-x.y, x.x},
                  origin = {1e4 * round, -1e5 * round};
        drawing d = {0};
        for (int i = 0; i < 3; i++) {
            planted_line line = given->lines[(i + round) % 3];
            bool is_reversed = test_rng_chance(&rng, 0.5);
            tsm_point placed[2][6];
            for (uint32_t k = 0; k < 2 * line.count; k++) {
                tsm_point p = (k % 2 && line.moves ? line.to : line.from)[k / 2];
                placed[k % 2][is_reversed ? line.count - 1 - k / 2 : k / 2] =
                    tsm_add_scaled(tsm_add_scaled(origin, x, p.x), y, p.y);
            }
            add_line(&d, placed[0], placed[1], line.count);
        }
        if (!CHECK_MSG(is_proved_at_once(&d) == given->is_harmless, "in round %d", round))
            return;
    }
}

/* ---- Random motions ---- */

static double side_of(tsm_point p, tsm_point a, tsm_point b)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

/* Segments with a common end do not cross. */
static bool segments_cross(const tsm_point *s, const tsm_point *t)
{
    return side_of(s[0], t[0], t[1]) * side_of(s[1], t[0], t[1]) < -1e-20 &&
           side_of(t[0], s[0], s[1]) * side_of(t[1], s[0], s[1]) < -1e-20;
}

static bool lines_cross(const drawing *d, const tsm_point *at, uint32_t a, uint32_t b)
{
    for (uint32_t i = d->starts[a]; i + 1 < d->starts[a + 1]; i++)
        for (uint32_t j = d->starts[b]; j + 1 < d->starts[b + 1]; j++)
            if (segments_cross(at + i, at + j))
                return true;
    return false;
}

static double twice_area(const drawing *d, const tsm_point *at, uint32_t line)
{
    double sum = 0;
    for (uint32_t i = d->starts[line]; i + 1 < d->starts[line + 1]; i++)
        sum += side_of(at[d->starts[line]], at[i], at[i + 1]);
    return sum;
}

/* What goes wrong in the motion, or NULL. */
static const char *fault_by_brute_force(const drawing *d)
{
    for (uint32_t a = 0; a < d->lines; a++) {
        if (lines_cross(d, d->to, a, a))
            return "a line ends crossed";
        if (tsm_same(d->from[d->starts[a]], d->from[d->starts[a + 1] - 1]) &&
            twice_area(d, d->from, a) * twice_area(d, d->to, a) < 0)
            return "a ring flips";
    }
    for (int time = 1; time <= TIMES; time++) {
        tsm_point at[MOST_POINTS];
        for (uint32_t i = 0; i < point_count(d); i++)
            at[i] = tsm_lerp(d->from[i], d->to[i], (double)time / TIMES);
        for (uint32_t a = 0; a < d->lines; a++)
            for (uint32_t b = 0; b < a; b++)
                if (lines_cross(d, at, a, b))
                    return "two lines collide";
    }
    return NULL;
}

static tsm_point polar(double radius, double angle)
{
    return (tsm_point){radius * cos(angle), radius * sin(angle)};
}

/* Three arms from the origin, a ring between each two, and a ring around all. */
static void draw_star(drawing *d, test_rng *rng)
{
    for (int line = 0; line < 7; line++) {
        tsm_point at[24];
        bool is_arm = line < 6 && line % 2 == 0;
        int last = test_rng_int(rng, line < 6 ? 3 : 16, line < 6 ? 11 : 23);
        double angle = line * M_PI / 3;
        for (int i = 0; i <= last; i++) {
            double noise = test_rng_real(rng, -1, 1), around = 2 * M_PI * i / last;
            at[i] = is_arm     ? polar(5.0 * i / last, angle + 0.4 * noise)
                    : line < 6 ? tsm_add(polar(3, angle), polar(1 + 0.6 * noise, around))
                               : polar(5.8 + 0.5 * noise, around);
        }
        at[last] = is_arm ? at[last] : at[0];
        add_line(d, at, at, (uint32_t)last + 1);
    }
}

/* Sends a vertex to a goal, with all that are at its place. */
static void send(drawing *d, uint32_t vertex, tsm_point goal)
{
    for (uint32_t i = 0; i < point_count(d); i++) {
        if (tsm_same(d->from[i], d->from[vertex])) {
            d->is_new[i] |= !tsm_same(d->to[i], goal);
            d->to[i] = goal;
        }
    }
}

/* Moves a few vertices, and now and then a whole line. */
static void shake(drawing *d, test_rng *rng)
{
    for (int n = test_rng_int(rng, 1, 4); n > 0; n--) {
        uint32_t line = (uint32_t)test_rng_int(rng, 0, (int)d->lines - 1);
        uint32_t first = d->starts[line], last = d->starts[line + 1] - 1;
        if (test_rng_chance(rng, 0.7))
            first = last = (uint32_t)test_rng_int(rng, (int)first, (int)last);
        double length = pow(10, test_rng_real(rng, -1, 0.9));
        tsm_point step = polar(length, test_rng_real(rng, 0, 2 * M_PI));
        for (uint32_t v = first; v <= last; v++)
            send(d, v, tsm_add(d->from[v], step));
    }
}

static void what_is_accepted_has_no_collision(void)
{
    unsigned long long count = seed_count(SEEDS), sound = 0, accepted = 0;
    for (unsigned long long seed = first_seed(); seed < first_seed() + count; seed++) {
        test_rng rng = {seed};
        drawing d = {0};
        draw_star(&d, &rng);
        shake(&d, &rng);
        const char *fault = fault_by_brute_force(&d);
        bool is_accepted = is_proved_at_once(&d);
        CHECK_MSG(!is_accepted || !fault, "seed %llu: %s", seed, fault);
        sound += !fault;
        accepted += is_accepted;
    }
    CHECK_MSG(10 * accepted >= 9 * sound && 5 * sound >= count && 5 * sound <= 4 * count,
              "%llu of %llu motions are sound, and %llu accepted", sound, count, accepted);
}

/* Takes back what is faulty until all is proved. Each proof must find what a first one would. */
static void give_way(drawing *d, unsigned long long seed)
{
    for (uint32_t proofs = 0; CHECK_MSG(proofs <= point_count(d), "seed %llu", seed); proofs++) {
        bool is_accepted = is_proved(d);
        drawing fresh = *d;
        is_proved_at_once(&fresh);
        CHECK_MSG(memcmp(fresh.is_faulty, d->is_faulty, sizeof d->is_faulty) == 0,
                  "seed %llu: a first proof finds other faults", seed);
        memcpy(d->is_new, d->is_faulty, sizeof d->is_new);
        if (is_accepted)
            return;
        for (uint32_t v = 0; v < point_count(d); v++)
            if (d->is_faulty[v])
                send(d, v, d->from[v]);
    }
}

static void later_proofs_find_what_a_first_one_would(void)
{
    for (unsigned long long seed = first_seed(); seed < first_seed() + seed_count(SEEDS); seed++) {
        test_rng rng = {seed};
        drawing d = {0};
        draw_star(&d, &rng);
        start_proofs(&d);
        for (int round = 0; round < 5; round++) {
            shake(&d, &rng);
            give_way(&d, seed);
        }
        end_proofs(&d);
        const char *fault = fault_by_brute_force(&d);
        CHECK_MSG(!fault, "seed %llu: %s", seed, fault);
    }
}

/* ---- Leashes ---- */

static const tsm_globe PLANE = {0}, WGS84 = {6378137, 6.69437999014e-3, 1};

/* The point in space. A straight line there is no longer than the way on the ground. */
static void place_in_space(const tsm_globe *globe, tsm_point p, double xyz[3])
{
    double longitude = p.x * M_PI / 180, latitude = p.y * M_PI / 180;
    double normal = globe->semi_major / sqrt(1 - globe->eccentricity2 * pow(sin(latitude), 2));
    xyz[0] = globe == &PLANE ? p.x : normal * cos(latitude) * cos(longitude);
    xyz[1] = globe == &PLANE ? p.y : normal * cos(latitude) * sin(longitude);
    xyz[2] = normal * (1 - globe->eccentricity2) * sin(latitude);
}

static double distance_on(const tsm_globe *globe, tsm_point a, tsm_point b)
{
    double p[3], q[3];
    place_in_space(globe, a, p);
    place_in_space(globe, b, q);
    return hypot(hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
}

enum { CHORD_STEPS = 400, MOST_SEGMENTS = 6 };

/* The Fréchet distance from a chord, by trying every order of fine steps along it for the vertices.
 * It is too long by no more than one step. */
static double shortest_leash(const tsm_globe *globe, tsm_point from, tsm_point to,
                             const tsm_point *input, int segments)
{
    double best[CHORD_STEPS + 1]; /* with the last vertex matched at this step or before it */
    for (int i = 0; i <= CHORD_STEPS; i++)
        best[i] = fmax(distance_on(globe, from, input[0]), distance_on(globe, to, input[segments]));
    for (int v = 1; v < segments; v++) {
        for (int i = 0; i <= CHORD_STEPS; i++) {
            tsm_point at = tsm_lerp(from, to, (double)i / CHORD_STEPS);
            best[i] =
                fmin(i ? best[i - 1] : INFINITY, fmax(best[i], distance_on(globe, at, input[v])));
        }
    }
    return best[CHORD_STEPS];
}

static void check_leashes(const void *row)
{
    const tsm_globe *globe = row;
    double bounds = 0, leashes = 0;
    for (unsigned long long seed = first_seed(); seed < first_seed() + seed_count(SEEDS); seed++) {
        test_rng rng = {seed};
        tsm_point centre = {test_rng_real(&rng, -170, 170), test_rng_real(&rng, -84, 84)};
        tsm_point p[MOST_SEGMENTS + 3];
        double size = pow(10, test_rng_real(&rng, -4, 0.7));
        for (size_t i = 0; i < COUNT_OF(p); i++)
            p[i] = tsm_add(centre, polar(size, test_rng_real(&rng, 0, 2 * M_PI)));
        int segments = test_rng_int(&rng, 1, MOST_SEGMENTS);
        double bound = tsm_certify_chord(globe, p[0], p[1], p + 2, (size_t)segments);
        double leash = shortest_leash(globe, p[0], p[1], p + 2, segments);
        CHECK_MSG(bound >= leash - distance_on(globe, p[0], p[1]) / CHORD_STEPS,
                  "seed %llu: a leash of %.17g is given as %.17g", seed, leash, bound);
        bounds += bound / size;
        leashes += leash / size;
    }
    CHECK_MSG(bounds <= 1.2 * leashes, "the bounds are %g times the leashes", bounds / leashes);
}

/* Every point of the input is on the chord, and only their order shows the distance. */
static void a_line_that_doubles_back_needs_a_long_leash(void)
{
    const tsm_point input[] = {{0, 0}, {8, 0}, {2, 0}, {10, 0}};
    CHECK(tsm_certify_chord(&PLANE, input[0], input[3], input, 3) >= 3);
    CHECK(tsm_certify_chord(&PLANE, input[3], input[0], input, 3) >= 10);
    CHECK(tsm_certify_chord(&PLANE, input[0], input[1], input, 1) == 0);
}

/* A degree of longitude is longest between the ends of this chord. */
static void a_leash_across_the_equator_is_measured_there(void)
{
    const tsm_point input[] = {{1, -40}, {1, 40}};
    CHECK(tsm_certify_chord(&WGS84, (tsm_point){0, -40}, (tsm_point){0, 40}, input, 1) >= 111319);
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(PLANTED); i++)
        test_run_with(PLANTED[i].name, check_planted, &PLANTED[i]);
    RUN(what_is_accepted_has_no_collision);
    RUN(later_proofs_find_what_a_first_one_would);
    test_run_with("leashes on the plane", check_leashes, &PLANE);
    test_run_with("leashes on the globe", check_leashes, &WGS84);
    RUN(a_line_that_doubles_back_needs_a_long_leash);
    RUN(a_leash_across_the_equator_is_measured_there);
    return test_finish();
}
