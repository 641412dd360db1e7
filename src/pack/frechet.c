#include "pack/frechet.h"

#define BLOCKED 2.0 /* beyond the end of any segment */

typedef struct {
    double m_weight, leash_squared;
} metric;

static tsm_vertex difference(metric g, const tsm_vertex *a, const tsm_vertex *b)
{
    tsm_vertex d = tsm_space_sub(*a, *b);
    if (g.m_weight > 0)
        d.at[TSM_M] = (a->at[TSM_M] - b->at[TSM_M]) * g.m_weight;
    return d;
}

static double dot(tsm_vertex a, tsm_vertex b)
{
    return tsm_space_dot(a, b) + a.at[TSM_M] * b.at[TSM_M];
}

static bool is_near(metric g, const tsm_vertex *a, const tsm_vertex *b)
{
    tsm_vertex d = difference(g, a, b);
    return dot(d, d) <= g.leash_squared;
}

/* The least share of the segment, from `earliest` on, that is in the ball round `centre`. The
 * distance to the line is taken from the vector to it: a difference of squares would cancel. */
static double first_in_ball(metric g, const tsm_vertex *segment, const tsm_vertex *centre,
                            double earliest)
{
    tsm_vertex along = difference(g, &segment[1], &segment[0]);
    tsm_vertex off = difference(g, centre, &segment[0]);
    double squared = dot(along, along);
    if (squared == 0)
        return dot(off, off) <= g.leash_squared ? earliest : BLOCKED;
    double foot = dot(off, along) / squared;
    for (int axis = 0; axis < TSM_AXES; axis++)
        off.at[axis] -= foot * along.at[axis];
    double room = g.leash_squared - dot(off, off);
    if (!(room >= 0))
        return BLOCKED;
    double reach = sqrt(room / squared), first = tsm_max(earliest, foot - reach);
    return first <= tsm_min(1, foot + reach) ? first : BLOCKED;
}

/* The free space of one segment against one chord is convex, so it is enough to know the earliest
 * way in on each side. `on_chord[j]` is that for chord j while the input waits at a vertex, and
 * `on_input` for the input's segment while the chords wait at one. Only cells that can be reached
 * are visited: a strip along the diagonal, unless the input doubles back within the leash. */
bool tsm_pca_frechet_within(const tsm_pca_pair *pair, double leash)
{
    const metric g = {pair->m_weight, leash * leash};
    const tsm_vertex *input = pair->input, *chords = pair->chords;
    size_t count = pair->chord_count, first = 0, end = 1;
    if (count == 0 || !is_near(g, input, chords) ||
        !is_near(g, &input[pair->segments], &chords[count]))
        return false;
    double on_chord[TSM_PCA_MOST_CHORDS];
    on_chord[0] = 0;
    for (size_t i = 0; i < pair->segments && first < end; i++) {
        size_t next_first = count, next_end = 0;
        double on_input = BLOCKED;
        for (size_t j = first; j < count && (j < end || on_input != BLOCKED); j++) {
            double below = j < end ? on_chord[j] : BLOCKED, beside = on_input;
            if (below == BLOCKED && beside == BLOCKED)
                continue;
            if (i + 1 == pair->segments && j + 1 == count)
                return true;
            on_chord[j] =
                first_in_ball(g, &chords[j], &input[i + 1], beside == BLOCKED ? below : 0);
            on_input = first_in_ball(g, &input[i], &chords[j + 1], below == BLOCKED ? beside : 0);
            if (on_chord[j] != BLOCKED) {
                next_first = next_end ? next_first : j;
                next_end = j + 1;
            }
        }
        first = next_first;
        end = next_end;
    }
    return false;
}
