#include "constraints/tangents.h"

#include "graph/ends.h"
#include "lonlat/projection.h"

/* An edge's direction from a junction is that to its point this many tolerances along. */
#define LOOK_AHEAD 2.5

/* A curve must leave in its own Voronoi cone, which reaches half way to the next segment. */
#define CONE_SHARE 0.42
#define WIDEST_CONE (52 * M_PI / 180)

/* A run of this many tolerances is stiff: it is better left straight, and its partner bent. If both
 * are stiff they bend alike, unless one is so much longer or the turn is too slight to see. */
#define STIFF_RUN 4
#define OUTWEIGHS 4
#define UNSEEN_TURN (0.5 * M_PI / 180)

/* Two first segments closer than this bound a sliver, in which nothing can bend. */
#define SLIVER_ANGLE (2 * M_PI / 180)

enum { MOST_ENDS = 12, MOST_STEPS = 4096 };

#define SEVERAL_ENDS (UINT32_MAX - 1)

/* An end, as it is seen from its junction. */
typedef struct {
    tsm_point first, ahead; /* vectors along the first segment, and to LOOK_AHEAD */
    double stiffness;       /* the length of a stiff run, or 0 */
    uint32_t number;
    bool is_taken; /* it has a partner, or may not have one */
} arm;

typedef struct {
    const tsm_graph *graph;
    const tsm_limits *limits;
    const uint32_t *continuations;
    tsm_through_rule rule;
    tsm_end_tangents *tangents;
} pairing;

static void note_continuation(uint32_t *continuations, uint32_t from, uint32_t to)
{
    continuations[from] =
        continuations[from] == TSM_NO_END || continuations[from] == to ? to : SEVERAL_ENDS;
}

/* For each end, the one with which the open lines along it go on. */
static uint32_t *find_continuations(const tsm_graph *graph, const tsm_layer *layer)
{
    uint32_t *continuations = tsm_alloc(2 * graph->edge_count, sizeof *continuations);
    if (!continuations)
        return NULL;
    memset(continuations, 0xFF, 2 * graph->edge_count * sizeof *continuations);
    for (size_t p = 0; p < layer->paths.count; p++) {
        bool is_open = layer->paths.at[p].kind == TSM_PATH_OPEN &&
                       !layer->features.at[layer->paths.at[p].feature].is_of_closed_path;
        for (uint32_t u = graph->first_use[p] + 1; is_open && u < graph->first_use[p + 1]; u++) {
            uint32_t arrives = 2 * graph->uses[u - 1].edge + !graph->uses[u - 1].reversed;
            uint32_t leaves = 2 * graph->uses[u].edge + graph->uses[u].reversed;
            note_continuation(continuations, arrives, leaves);
            note_continuation(continuations, leaves, arrives);
        }
    }
    return continuations;
}

/* Measures the edge from one of its ends. */
static arm measure_arm(const pairing *s, uint32_t number)
{
    const tsm_graph *graph = s->graph;
    uint32_t edge = number / 2, segments = tsm_graph_segments(graph, edge);
    ptrdiff_t step = number % 2 ? -1 : 1;
    const tsm_point *start = tsm_graph_points(graph, edge) + (number % 2 ? segments : 0);
    tsm_limits limits = s->limits[edge];
    double tolerance = tsm_max(limits.left, limits.right);
    if (graph->projection)
        tolerance *= tsm_projection_least_scale(graph->projection, (tsm_box){*start, *start},
                                                graph->edges[edge].widest);
    arm a = {.number = number, .first = tsm_sub(start[step], *start)};
    a.ahead = a.first;
    a.is_taken = !graph->edges[edge].is_locked && tsm_min(limits.left, limits.right) <= 0;
    if (graph->edges[edge].is_locked || graph->is_unnoded[start - graph->points - number % 2]) {
        a.stiffness = INFINITY;
        return a;
    }
    uint32_t most = segments < MOST_STEPS ? segments : MOST_STEPS, i = 1;
    double first = tsm_length(a.first), run = first;
    for (; i < most; i++) {
        tsm_point next = tsm_sub(start[step * (i + 1)], *start);
        if (fabs(tsm_cross(a.first, next)) > 0.005 * tolerance * first ||
            tsm_dot(a.first, next) <= run * first)
            break;
        run = tsm_length(next);
    }
    a.stiffness = i == segments || run >= STIFF_RUN * tolerance ? run : 0;
    a.ahead = tsm_graph_look_ahead(graph, number, LOOK_AHEAD * tolerance, (tsm_point){1, 1});
    return a;
}

/* The turns from an arm's first segment in which its curve can leave. */
typedef struct {
    double low, high;
} cone;

static cone cone_of(const arm *arms, size_t count, const arm *own)
{
    cone c = {-WIDEST_CONE, WIDEST_CONE};
    for (const arm *other = arms; other < arms + count; other++) {
        double turn = other == own ? M_PI : CONE_SHARE * tsm_turn(own->first, other->first);
        c = turn > 0 ? (cone){c.low, tsm_min(c.high, turn)} : (cone){tsm_max(c.low, turn), c.high};
    }
    return isinf(own->stiffness) ? (cone){0, 0} : c;
}

static tsm_point unit_along(tsm_point step)
{
    return tsm_scale(step, 1 / tsm_length(step));
}

static void set_tangent(const pairing *s, const arm *a, tsm_point tangent)
{
    s->tangents[a->number / 2].at[a->number % 2] = tangent;
}

/* Chooses a tangent that both arms can take, if there is one. Angles here are turns from a's first
 * segment, and b is taken backwards. */
static void share_tangent(const pairing *s, const arm *arms, size_t count, const arm *a,
                          const arm *b)
{
    double first_b = tsm_turn(a->first, tsm_scale(b->first, -1));
    if (a->stiffness > 0 && b->stiffness > 0 && fabs(first_b) < UNSEEN_TURN) {
        set_tangent(s, a, unit_along(a->first));
        set_tangent(s, b, unit_along(b->first));
        return;
    }
    cone of_a = cone_of(arms, count, a), of_b = cone_of(arms, count, b);
    double low = tsm_max(of_a.low, first_b + of_b.low),
           high = tsm_min(of_a.high, first_b + of_b.high);
    if (low > high)
        return;
    double wanted = (tsm_turn(a->first, a->ahead) + first_b + tsm_turn(b->first, b->ahead)) / 2;
    if (a->stiffness > OUTWEIGHS * b->stiffness)
        wanted = 0;
    else if (b->stiffness > OUTWEIGHS * a->stiffness)
        wanted = first_b;
    wanted = tsm_clamp(wanted, low, high);
    tsm_point tangent = tsm_rotate(unit_along(a->first), (tsm_point){cos(wanted), sin(wanted)});
    set_tangent(s, a, tangent);
    set_tangent(s, b, tsm_scale(tangent, -1));
}

/* How well two of a junction's `count` arms run through it. Lower is better, and from 2 on they are
 * no pair. */
static double rank_pair(const pairing *s, const arm *a, const arm *b, size_t count)
{
    double turn = tsm_angle(a->ahead, tsm_scale(b->ahead, -1)), share = turn / s->rule.most_turn;
    if (a->stiffness > 0 && b->stiffness > 0 && turn >= s->rule.corner * (1 - 1e-9))
        return 2;
    if (count == 2 ||
        (s->continuations[a->number] == b->number && s->continuations[b->number] == a->number))
        return share < 2 ? share / 2 : 2;
    return 1 + share;
}

/* At a cut the tangent halves the turn. That is always on the outside of it, where there is room.
 */
static void share_at_cut(const pairing *s, const tsm_end ends[2])
{
    tsm_point across = tsm_sub(unit_along(tsm_sub(ends[0].next, ends[0].at)),
                               unit_along(tsm_sub(ends[1].next, ends[1].at)));
    for (int i = 0; i < 2; i++)
        s->tangents[ends[i].number / 2].at[ends[i].number % 2] =
            tsm_scale(across, (i ? -1 : 1) / tsm_max(tsm_length(across), DBL_MIN));
}

/* Pairs the ends at one junction, the straightest pair first. */
static void pair_arms(void *context, const tsm_end *ends, size_t count)
{
    const pairing *s = context;
    if (count == 2 && ends[0].number != TSM_NO_END && tsm_end_is_cut(s->graph, ends[0].number)) {
        share_at_cut(s, ends);
        return;
    }
    if (s->rule.most_turn == 0 || count < 2 || count > MOST_ENDS ||
        ends[count - 1].number == TSM_NO_END)
        return;
    arm arms[MOST_ENDS];
    for (size_t i = 0; i < count; i++)
        arms[i] = measure_arm(s, ends[i].number);
    for (arm *a = arms; a < arms + count; a++)
        for (arm *b = a + 1; b < arms + count; b++)
            if (fabs(tsm_cross(a->first, b->first)) < SLIVER_ANGLE * tsm_dot(a->first, b->first))
                a->is_taken = b->is_taken = true;
    for (size_t round = 0; round < count / 2; round++) {
        arm *best[2] = {NULL, NULL};
        double best_rank = 2;
        for (arm *a = arms; a < arms + count; a++) {
            for (arm *b = a + 1; !a->is_taken && b < arms + count; b++) {
                double rank = b->is_taken ? 2 : rank_pair(s, a, b, count);
                if (rank < best_rank) {
                    best_rank = rank;
                    best[0] = a;
                    best[1] = b;
                }
            }
        }
        if (!best[0])
            return;
        share_tangent(s, arms, count, best[0], best[1]);
        best[0]->is_taken = best[1]->is_taken = true;
    }
}

tsm_status tsm_tangents_find(const tsm_graph *graph, const tsm_layer *layer,
                             const tsm_limits *limits, tsm_through_rule rule,
                             tsm_end_tangents *tangents, tsm_progress *progress)
{
    const tsm_graph *source = tsm_graph_unprojected(graph);
    uint32_t *continuations = find_continuations(source->input ? source->input : source, layer);
    tsm_points pins = {0};
    bool is_ready = continuations && TSM_APPEND(pins, layer->pins);
    for (size_t i = 0; graph->projection && i < pins.count; i++)
        pins.at[i] = tsm_projection_forward(graph->projection, pins.at[i]);
    pairing s = {graph, limits, continuations, rule, tangents};
    tsm_status status = is_ready ? tsm_graph_visit_junctions(graph, &pins, pair_arms, &s, progress)
                                 : TSM_ERROR_MEMORY;
    free(continuations);
    free(pins.at);
    return status;
}
