/* Conjugate gradients. Each chain is solved exactly, as if all else stood still, and that is the
 * preconditioner. So a line that is near nothing takes one step. */
#include "relax/system.h"

#define IMMOVABLE 1e100  /* the weight of TSM_STAYS */
#define NEGLIGIBLE 1e-60 /* a coupling that has died away, long before it is slow to work with */

enum {
    MOST_STEPS = 24,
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

/* Replaces the rows' values by the solution for them. */
static void solve_chain(tsm_chain_row *rows, size_t count)
{
    if (count == 1) {
        rows->value = tsm_scale(rows->value, rows->diagonal);
        return;
    }
    tsm_chain_row *last = rows + count - 2;
    tsm_point p = last[0].value, q = last[1].value, own = rows[0].value, next = rows[1].value;
    for (tsm_chain_row *row = rows; row < last; row++) {
        tsm_point value = row->value = own;
        own = tsm_add_scaled(next, value, -row->next[0]);
        next = tsm_add_scaled(row[2].value, value, -row->next[1]);
        p = tsm_add_scaled(p, value, -row->border[0]);
        q = tsm_add_scaled(q, value, -row->border[1]);
    }
    last[1].value = next = q =
        tsm_scale(tsm_add_scaled(q, p, -last[0].border[1]), last[1].diagonal);
    last[0].value = own = p = tsm_add_scaled(tsm_scale(p, last[0].diagonal), q, -last[0].border[1]);
    for (tsm_chain_row *row = last; row-- > rows;) {
        tsm_point value = tsm_scale(row->value, row->diagonal);
        value = tsm_add_scaled(tsm_add_scaled(value, p, -row->border[0]), q, -row->border[1]);
        value = tsm_add_scaled(value, next, -row->next[1]);
        next = own;
        row->value = own = tsm_add_scaled(value, next, -row->next[0]);
    }
}

static void factor_chains(tsm_system *system)
{
    double *diagonal = system->diagonal.at;
    for (size_t i = 0; i < system->unknowns.count; i++)
        diagonal[i] = system->unknowns.at[i].weight;
    const tsm_spring *springs = system->springs.at;
    for (const tsm_spring *s = springs; s < springs + system->springs.count; s++)
        for (int i = 0; i < 3; i++)
            diagonal[s->unknowns[i]] += s->weight * s->shares[i] * s->shares[i];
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

static void precondition(const tsm_system *system, const tsm_point *forces, tsm_point *moves)
{
    memset(moves, 0, system->unknowns.count * sizeof *moves);
    tsm_chain_row *rows = system->rows.at;
    for (size_t c = 0, first = 0; c < system->chain_ends.count;
         first = system->chain_ends.at[c++]) {
        size_t end = system->chain_ends.at[c];
        for (size_t i = first; i < end; i++)
            rows[i].value = forces[rows[i].unknown];
        solve_chain(rows + first, end - first);
        for (size_t i = first; i < end; i++)
            moves[rows[i].unknown] = tsm_add(moves[rows[i].unknown], rows[i].value);
    }
    restrict_to_axes(system, moves);
}

/* The forces on the unknowns after these moves. With a `load` of 0, only what the moves add. */
static void find_forces(const tsm_system *system, const tsm_point *moves, double load,
                        tsm_point *forces)
{
    const tsm_unknown *unknowns = system->unknowns.at;
    for (size_t i = 0; i < system->unknowns.count; i++)
        forces[i] =
            tsm_add_scaled(tsm_scale(unknowns[i].force, load), moves[i], -unknowns[i].weight);
    const tsm_spring *springs = system->springs.at;
    for (const tsm_spring *s = springs; s < springs + system->springs.count; s++) {
        tsm_point force = tsm_scale(s->rest, load);
        for (int i = 0; i < 3; i++)
            force = tsm_add_scaled(force, moves[s->unknowns[i]], -s->shares[i]);
        force = tsm_scale(force, s->weight);
        for (int i = 0; i < 3; i++)
            forces[s->unknowns[i]] = tsm_add_scaled(forces[s->unknowns[i]], force, s->shares[i]);
    }
    for (size_t i = 0; i < system->totals.count; i++) {
        const tsm_total *total = &system->totals.at[i];
        const tsm_term *first = system->terms.at + total->first,
                       *end = system->terms.at + total->end;
        double force = total->goal * load;
        for (const tsm_term *term = first; term < end; term++)
            force -= tsm_dot(term->gradient, moves[term->unknown]);
        force *= total->weight;
        for (const tsm_term *term = first; term < end; term++)
            forces[term->unknown] = tsm_add_scaled(forces[term->unknown], term->gradient, force);
    }
    restrict_to_axes(system, forces);
}

static double dot_all(const tsm_point *a, const tsm_point *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += tsm_dot(a[i], b[i]);
    return sum;
}

bool tsm_system_solve(tsm_system *system, double slack, tsm_progress *progress)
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
    for (int step = 0; step < MOST_STEPS; step++) {
        precondition(system, forces, work);
        double gain = dot_all(forces, work, count);
        if (!(gain > (step ? slack : 0)))
            break;
        for (size_t i = 0; i < count; i++)
            direction[i] = tsm_add_scaled(work[i], direction[i], gain / last_gain);
        find_forces(system, direction, 0, work);
        double length = -gain / dot_all(direction, work, count);
        if (!(length > 0 && length < INFINITY))
            break;
        for (size_t i = 0; i < count; i++) {
            unknowns[i].move = tsm_add_scaled(unknowns[i].move, direction[i], length);
            forces[i] = tsm_add_scaled(forces[i], work[i], length);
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
