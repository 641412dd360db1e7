/* Conjugate gradients. Each chain is solved exactly, as if all else stood still, and that is the
 * preconditioner. So a line that is near nothing takes one step. */
#include "relax/system.h"

#include "base/vectorized.h"

#define IMMOVABLE 1e100  /* the weight of TSM_STAYS */
#define NEGLIGIBLE 1e-60 /* a coupling that has died away, long before it is slow to work with */

enum {
    LEAST_CHAIN = 5,
    LARGE = 1024 /* unknowns: worth asking whether to go on */
};

/* A row of a chain's matrix, and then of its factors L D L'. The matrix has five diagonals, which
 * wrap round on a ring. So the last two unknowns are a border that any row may be coupled with. */
struct tsm_chain_row {
    double diagonal; /* once factored, 1 / D */
    double next[2];
    double border[2];
    tsm_point value;
    uint32_t unknown;
};

/* The products of the coordinates. Sums of these are formed in both lanes of a vector at once. */
static tsm_point times(tsm_point a, tsm_point b)
{
    return (tsm_point){a.x * b.x, a.y * b.y};
}

/* Fills the rows of a chain from its springs. A very short one gets its diagonal alone. */
static void fill_chain(const tsm_system *system, size_t first, size_t count)
{
    const tsm_spring *springs = system->springs.at + first;
    tsm_chain_row *rows = system->rows.at + first;
    for (size_t i = 0; i < count; i++) {
        const tsm_spring *own = springs + i, *next = springs + (i + 1 < count ? i + 1 : 0);
        rows[i] =
            (tsm_chain_row){system->diagonal.at[own->unknowns[1]], .unknown = own->unknowns[1]};
        if (count < LEAST_CHAIN)
            continue;
        rows[i].next[0] = own->weight * own->shares[1] * own->shares[2] +
                          next->weight * next->shares[0] * next->shares[1];
        rows[i].next[1] = next->weight * next->shares[0] * next->shares[2];
    }
    if (count < LEAST_CHAIN)
        return;
    tsm_chain_row *end = rows + count;
    rows[0].border[0] = end[-2].next[1];
    rows[0].border[1] = end[-1].next[0];
    rows[1].border[1] = end[-1].next[1];
    end[-4].border[0] += end[-4].next[1];
    end[-3].border[0] += end[-3].next[0];
    end[-3].border[1] += end[-3].next[1];
    end[-2].border[1] = end[-2].next[0];
    end[-4].next[1] = end[-3].next[0] = end[-3].next[1] = 0;
}

static void factor_chain(tsm_chain_row *rows, size_t count)
{
    if (count == 1) {
        rows->diagonal = 1 / rows->diagonal;
        return;
    }
    tsm_chain_row *last = rows + count - 2;
    for (tsm_chain_row *row = rows; row < last; row++) {
        double inverse = row->diagonal = 1 / row->diagonal;
        double next[2] = {row->next[0] * inverse, row->next[1] * inverse};
        if ((fabs(row->border[0]) + fabs(row->border[1])) * inverse < NEGLIGIBLE)
            row->border[0] = row->border[1] = 0;
        double border[2] = {row->border[0] * inverse, row->border[1] * inverse};
        row[1].next[0] -= next[0] * row->next[1];
        last[0].border[1] -= border[0] * row->border[1];
        for (int i = 0; i < 2; i++) {
            row[1 + i].diagonal -= next[i] * row->next[i];
            row[1 + i].border[0] -= next[i] * row->border[0];
            row[1 + i].border[1] -= next[i] * row->border[1];
            last[i].diagonal -= border[i] * row->border[i];
        }
        for (int i = 0; i < 2; i++) {
            row->next[i] = next[i];
            row->border[i] = border[i];
        }
    }
    last[0].diagonal = 1 / last[0].diagonal;
    last[1].diagonal -= last[0].border[1] * last[0].border[1] * last[0].diagonal;
    last[1].diagonal = 1 / last[1].diagonal;
    last[0].border[1] *= last[0].diagonal;
}

/* The first half of solving a chain for the forces, which leaves its result in the rows. Returns
 * twice what the solution will gain. */
static double eliminate_chain(tsm_chain_row *rows, size_t count, const tsm_point *forces)
{
    if (count == 1) {
        rows->value = forces[rows->unknown];
        return tsm_length2(rows->value) * rows->diagonal;
    }
    tsm_chain_row *last = rows + count - 2;
    tsm_point p = forces[last[0].unknown], q = forces[last[1].unknown], gain = {0, 0};
    tsm_point own = forces[rows[0].unknown], next = forces[rows[1].unknown];
    for (tsm_chain_row *row = rows; row < last; row++) {
        tsm_point value = row->value = own;
        own = tsm_add_scaled(next, value, -row->next[0]);
        next = tsm_add_scaled(forces[row[2].unknown], value, -row->next[1]);
        p = tsm_add_scaled(p, value, -row->border[0]);
        q = tsm_add_scaled(q, value, -row->border[1]);
        gain = tsm_add_scaled(gain, times(value, value), row->diagonal);
    }
    last[0].value = p;
    last[1].value = q = tsm_add_scaled(q, p, -last[0].border[1]);
    return gain.x + gain.y + tsm_length2(p) * last[0].diagonal + tsm_length2(q) * last[1].diagonal;
}

static void add_to(tsm_point *sum, tsm_point part)
{
    *sum = tsm_add(*sum, part);
}

/* The second half, which adds the solution to the moves. */
static void substitute_chain(const tsm_chain_row *rows, size_t count, tsm_point *moves)
{
    const tsm_chain_row *last = rows + count - 1;
    tsm_point q = tsm_scale(last->value, last->diagonal);
    add_to(moves + last->unknown, q);
    if (count == 1)
        return;
    last--;
    tsm_point p = tsm_add_scaled(tsm_scale(last->value, last->diagonal), q, -last->border[1]);
    tsm_point own = p, next = q;
    add_to(moves + last->unknown, p);
    for (const tsm_chain_row *row = last; row-- > rows;) {
        tsm_point value = tsm_scale(row->value, row->diagonal);
        value = tsm_add_scaled(tsm_add_scaled(value, p, -row->border[0]), q, -row->border[1]);
        value = tsm_add_scaled(value, next, -row->next[1]);
        next = own;
        own = tsm_add_scaled(value, next, -row->next[0]);
        add_to(moves + row->unknown, own);
    }
}

static void factor_chains(tsm_system *system)
{
    double *diagonal = system->diagonal.at;
    for (size_t i = 0; i < system->unknowns.count; i++)
        diagonal[i] = system->unknowns.at[i].weight;
    const tsm_spring *springs = system->springs.at;
    for (const tsm_spring *s = springs; s < springs + system->springs.count; s++) {
        diagonal[s->unknowns[0]] += s->weight * s->shares[0] * s->shares[0];
        diagonal[s->unknowns[1]] += s->weight * s->shares[1] * s->shares[1];
        diagonal[s->unknowns[2]] += s->weight * s->shares[2] * s->shares[2];
    }
    diagonal[TSM_STAYS] = IMMOVABLE;
    for (size_t c = 0, first = 0; c < system->chain_ends.count;
         first = system->chain_ends.at[c++]) {
        fill_chain(system, first, system->chain_ends.at[c] - first);
        factor_chain(system->rows.at + first, system->chain_ends.at[c] - first);
    }
}

/* Keeps of each vector only what its unknown may do. */
static void restrict_to_axes(const tsm_system *system, tsm_point *vectors)
{
    vectors[TSM_STAYS] = (tsm_point){0, 0};
    for (size_t i = 1; system->has_axes && i < system->unknowns.count; i++) {
        tsm_point axis = system->unknowns.at[i].axis;
        if (axis.x != 0 || axis.y != 0)
            vectors[i] = tsm_scale(axis, tsm_dot(axis, vectors[i]));
    }
}

/* Returns twice what solving each chain for the forces would gain. */
static double eliminate(const tsm_system *system, const tsm_point *forces)
{
    double gain = 0;
    for (size_t c = 0, first = 0; c < system->chain_ends.count; first = system->chain_ends.at[c++])
        gain += eliminate_chain(system->rows.at + first, system->chain_ends.at[c] - first, forces);
    return gain;
}

/* Adds those solutions to the moves. */
static void substitute(const tsm_system *system, tsm_point *moves)
{
    for (size_t c = 0, first = 0; c < system->chain_ends.count; first = system->chain_ends.at[c++])
        substitute_chain(system->rows.at + first, system->chain_ends.at[c] - first, moves);
    restrict_to_axes(system, moves);
}

/* Adds the forces of a chain's springs. Those on an unknown are summed before they are stored. */
static void add_chain_forces(const tsm_spring *springs, size_t count, const tsm_point *moves,
                             double load, tsm_point *restrict forces)
{
    tsm_point before = moves[springs->unknowns[0]], own = moves[springs->unknowns[1]];
    tsm_point on_before = {0, 0}, on_own = {0, 0};
    for (const tsm_spring *s = springs; s < springs + count; s++) {
        tsm_point after = moves[s->unknowns[2]];
        tsm_point force = tsm_add_scaled(tsm_scale(s->rest, load), before, -s->shares[0]);
        force = tsm_add_scaled(tsm_add_scaled(force, own, -s->shares[1]), after, -s->shares[2]);
        force = tsm_scale(force, s->weight);
        add_to(forces + s->unknowns[0], tsm_add_scaled(on_before, force, s->shares[0]));
        on_before = tsm_add_scaled(on_own, force, s->shares[1]);
        on_own = tsm_scale(force, s->shares[2]);
        before = own;
        own = after;
    }
    add_to(forces + springs[count - 1].unknowns[1], on_before);
    add_to(forces + springs[count - 1].unknowns[2], on_own);
}

static void add_spring_forces(const tsm_spring *s, const tsm_point *moves, double load,
                              tsm_point *restrict forces)
{
    tsm_point force =
        tsm_add_scaled(tsm_scale(s->rest, load), moves[s->unknowns[0]], -s->shares[0]);
    force = tsm_add_scaled(force, moves[s->unknowns[1]], -s->shares[1]);
    force = tsm_scale(tsm_add_scaled(force, moves[s->unknowns[2]], -s->shares[2]), s->weight);
    add_to(forces + s->unknowns[0], tsm_scale(force, s->shares[0]));
    add_to(forces + s->unknowns[1], tsm_scale(force, s->shares[1]));
    add_to(forces + s->unknowns[2], tsm_scale(force, s->shares[2]));
}

static void add_total_forces(const tsm_system *system, const tsm_total *total,
                             const tsm_point *moves, double load, tsm_point *restrict forces)
{
    const tsm_term *first = system->terms.at + total->first, *end = system->terms.at + total->end;
    tsm_point sum = {0, 0};
    for (const tsm_term *term = first; term < end; term++)
        add_to(&sum, times(term->gradient, moves[term->unknown]));
    double force = (total->goal * load - sum.x - sum.y) * total->weight;
    for (const tsm_term *term = first; term < end; term++)
        add_to(forces + term->unknown, tsm_scale(term->gradient, force));
}

/* The forces on the unknowns after these moves. With a `load` of 0, only what the moves add. */
static void find_forces(const tsm_system *system, const tsm_point *moves, double load,
                        tsm_point *restrict forces)
{
    const tsm_unknown *unknowns = system->unknowns.at;
    for (size_t i = 0; i < system->unknowns.count; i++)
        forces[i] =
            tsm_add_scaled(tsm_scale(unknowns[i].force, load), moves[i], -unknowns[i].weight);
    size_t first = 0;
    for (size_t c = 0; c < system->chain_ends.count; first = system->chain_ends.at[c++])
        add_chain_forces(system->springs.at + first, system->chain_ends.at[c] - first, moves, load,
                         forces);
    for (size_t i = first; i < system->springs.count; i++)
        add_spring_forces(system->springs.at + i, moves, load, forces);
    for (size_t i = 0; i < system->totals.count; i++)
        add_total_forces(system, system->totals.at + i, moves, load, forces);
    restrict_to_axes(system, forces);
}

static double dot_all(const tsm_point *a, const tsm_point *b, size_t count)
{
    tsm_point sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        add_to(&sum, times(a[i], b[i]));
    return sum.x + sum.y;
}

TSM_VECTORIZED bool tsm_system_solve(tsm_system *system, double slack, int most_steps,
                                     tsm_progress *progress)
{
    size_t count = system->unknowns.count;
    if (!TSM_RESERVE(system->rows, system->chain_ends.at[system->chain_ends.count - 1]) ||
        !TSM_RESERVE(system->diagonal, count) || !TSM_RESERVE(system->vectors, 3 * count))
        return false;
    tsm_unknown *unknowns = system->unknowns.at;
    tsm_point *forces = system->vectors.at, *direction = forces + count, *work = direction + count;
    if (count > LARGE && tsm_progress_poll(progress) != TSM_OK)
        return false;
    factor_chains(system);
    system->has_axes = false;
    for (size_t i = 0; i < count; i++) {
        direction[i] = unknowns[i].move;
        system->has_axes |= tsm_length2(unknowns[i].axis) > 0;
    }
    find_forces(system, direction, 1, forces);
    double last_gain = INFINITY;
    for (int step = 0; step < most_steps; step++) {
        double gain = eliminate(system, forces), kept = gain / last_gain;
        if (!(gain > (step ? slack : 0)))
            break;
        for (size_t i = 0; i < count; i++)
            direction[i] = tsm_scale(direction[i], kept);
        substitute(system, direction);
        find_forces(system, direction, 0, work);
        double length = -gain / dot_all(direction, work, count);
        if (!(length > 0 && length < INFINITY))
            break;
        for (size_t i = 0; i < count; i++) {
            add_to(&unknowns[i].move, tsm_scale(direction[i], length));
            add_to(forces + i, tsm_scale(work[i], length));
        }
        last_gain = gain;
        if (count > LARGE && tsm_progress_poll(progress) != TSM_OK)
            return false;
    }
    return true;
}

void tsm_system_free(tsm_system *system)
{
    free(system->unknowns.at);
    free(system->springs.at);
    free(system->chain_ends.at);
    free(system->terms.at);
    free(system->totals.at);
    free(system->rows.at);
    free(system->diagonal.at);
    free(system->vectors.at);
    *system = (tsm_system){0};
}
