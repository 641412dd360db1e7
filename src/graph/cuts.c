#include "graph/cuts.h"

/* The window reaches this many vertices each way, and this many tolerances. A path with cuts has
 * one in about two such lengths. */
enum { WINDOW_VERTICES = 1024 };
#define WINDOW_LENGTH 256.0

/* One vertex in so many is looked at, by its hash. */
enum { CANDIDATE_RATE = 16 };

/* A bend is measured over this many tolerances each way. Bends that differ by less than a step, in
 * radians, are ranked by their hashes. */
#define LOOK_AHEAD 3.0
#define BEND_STEP 0.01

/* A curve is not cut at a greater bend, nor where two segments turn by more than a staircase does.
 * The turn counts for a share of the bend. */
#define MOST_BEND 0.5
#define MOST_TURN 1.6
#define TURN_SHARE 0.05

/* Lengths are whole numbers, so that their sums are the same in any order. */
#define UNITS_PER_TOLERANCE 0x1p20

typedef struct {
    int64_t vertex;
    uint64_t rank; /* lower is better */
} candidate;

/* Vertices and candidates of a closed path are also counted into the laps before and after. */
typedef struct {
    const tsm_point *points;
    int64_t segments;
    bool is_closed, at_corners;
    int64_t *along; /* the length up to each vertex */
    TSM_ARRAY(candidate) candidates;
} survey;

static int lap_of(int64_t number, int64_t count)
{
    return number < 0 ? -1 : number >= count;
}

static tsm_point point_at(const survey *s, int64_t vertex)
{
    return s->points[vertex - (s->is_closed ? lap_of(vertex, s->segments) : 0) * s->segments];
}

/* The length of the path between two vertices, in tolerances. */
static double length_between(const survey *s, int64_t a, int64_t b)
{
    int laps[2] = {lap_of(a, s->segments), lap_of(b, s->segments)};
    int64_t length = s->along[b - laps[1] * s->segments] - s->along[a - laps[0] * s->segments] +
                     (laps[1] - laps[0]) * s->along[s->segments];
    return fabs((double)length) / UNITS_PER_TOLERANCE;
}

static bool is_in_window(const survey *s, int64_t a, int64_t b)
{
    return llabs(a - b) <= WINDOW_VERTICES || length_between(s, a, b) <= WINDOW_LENGTH;
}

/* Whether the window round the vertex reaches no end of the path, and not its other side. */
static bool has_whole_window(const survey *s, int64_t vertex)
{
    if (s->is_closed)
        return length_between(s, 0, s->segments) > 2 * WINDOW_LENGTH;
    return !is_in_window(s, 0, vertex) && !is_in_window(s, vertex, s->segments);
}

static void measure_path(survey *s, double tolerance)
{
    s->along[0] = 0;
    for (int64_t i = 0; i < s->segments; i++) {
        double length = tsm_distance(s->points[i], s->points[i + 1]) / tolerance;
        s->along[i + 1] =
            s->along[i] + (int64_t)(tsm_min(length, 2 * WINDOW_LENGTH) * UNITS_PER_TOLERANCE);
    }
}

/* The angle between the ways from one vertex to a second, and on to a third. */
static double bend_at(const survey *s, int64_t from, int64_t vertex, int64_t to)
{
    tsm_point at = point_at(s, vertex);
    return tsm_angle(tsm_sub(at, point_at(s, from)), tsm_sub(point_at(s, to), at));
}

/* How badly a vertex suits, from 0 to pi; or more if it does not. */
static double judge(const survey *s, int64_t behind, int64_t vertex, int64_t ahead)
{
    double bend = bend_at(s, behind, vertex, ahead);
    double turn = bend_at(s, vertex - 1, vertex, vertex + 1);
    if (s->at_corners)
        return bend > 0 && turn > 0 ? M_PI - bend : INFINITY;
    return bend < MOST_BEND && turn < MOST_TURN ? bend + TURN_SHARE * turn : INFINITY;
}

static bool list_candidates(survey *s)
{
    int64_t behind = s->is_closed ? -s->segments : 0, ahead = 0;
    for (int64_t vertex = 0; vertex < s->segments; vertex++) {
        uint32_t hash = (uint32_t)(tsm_point_hash(s->points[vertex]) >> 32);
        if (hash % CANDIDATE_RATE || !has_whole_window(s, vertex))
            continue;
        while (behind + 1 < vertex && length_between(s, behind + 1, vertex) >= LOOK_AHEAD)
            behind++;
        while (ahead <= vertex || length_between(s, vertex, ahead) < LOOK_AHEAD)
            ahead++;
        double flaw = judge(s, behind, vertex, ahead);
        if (isfinite(flaw) &&
            !TSM_PUSH(s->candidates,
                      ((candidate){vertex, (uint64_t)(flaw / BEND_STEP) << 32 | hash})))
            return false;
    }
    return true;
}

/* Whether all other candidates in the window are worse. Both ways are searched at once, so that
 * most searches end after a few steps. */
static bool is_best(const survey *s, int64_t number)
{
    int64_t count = (int64_t)s->candidates.count;
    candidate own = s->candidates.at[number];
    bool goes_on[2] = {true, true};
    for (int64_t step = 1; step < count && (goes_on[0] || goes_on[1]); step++) {
        for (int way = 0; way < 2; way++) {
            int64_t next = way ? number + step : number - step;
            int lap = lap_of(next, count);
            candidate other = s->candidates.at[next - lap * count];
            goes_on[way] &= (s->is_closed || lap == 0) &&
                            is_in_window(s, own.vertex, other.vertex + lap * s->segments);
            if (goes_on[way] && other.rank <= own.rank)
                return false;
        }
    }
    return true;
}

static bool are_alike(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* A closed path whose Z or M does not close has to be assembled whole. */
static bool can_be_cut(const tsm_layer *layer, const tsm_path *path)
{
    if (path->kind == TSM_PATH_SPOT || path->count <= 2 * WINDOW_VERTICES + 2)
        return false;
    if (path->kind == TSM_PATH_OPEN || !layer->vertices.zm.count)
        return true;
    const tsm_zm *first = layer->vertices.zm.at + path->first, *last = first + path->count - 1;
    return are_alike(first->z, last->z) && are_alike(first->m, last->m);
}

bool tsm_cuts_of_path(const tsm_layer *layer, const tsm_path *path, tsm_cut_rule rule,
                      tsm_cut_list *cuts)
{
    double tolerance = tsm_cut_tolerance(layer, path);
    if (!(tolerance > rule.least_tolerance) || !can_be_cut(layer, path) ||
        (rule.spares_locked && layer->features.at[path->feature].is_locked))
        return true;
    survey s = {.points = layer->vertices.points.at + path->first,
                .segments = path->count - 1,
                .is_closed = path->kind == TSM_PATH_CLOSED,
                .at_corners = rule.at_corners,
                .along = tsm_alloc(path->count, sizeof *s.along)};
    if (!s.along)
        return false;
    measure_path(&s, tolerance);
    bool ok = list_candidates(&s);
    for (size_t i = 0; ok && i < s.candidates.count; i++)
        ok = !is_best(&s, (int64_t)i) || TSM_PUSH(*cuts, (uint32_t)s.candidates.at[i].vertex);
    free(s.along);
    free(s.candidates.at);
    return ok;
}

tsm_status tsm_cuts_choose(tsm_layer *layer, tsm_cut_rule rule, tsm_progress *progress)
{
    tsm_cut_list cuts = {0};
    tsm_status status = TSM_OK;
    for (size_t p = 0; p < layer->paths.count && status == TSM_OK; p++) {
        const tsm_path *path = &layer->paths.at[p];
        cuts.count = 0;
        bool ok = tsm_cuts_of_path(layer, path, rule, &cuts);
        for (size_t i = 0; ok && i < cuts.count; i++)
            ok = TSM_PUSH(layer->cuts, layer->vertices.points.at[path->first + cuts.at[i]]);
        status = !ok          ? TSM_ERROR_MEMORY
                 : cuts.count ? tsm_progress_poll(progress)
                              : tsm_progress_step(progress, p);
    }
    free(cuts.at);
    return status;
}
