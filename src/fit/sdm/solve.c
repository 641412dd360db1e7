/* The error terms couple x and y, so a control point has two unknowns; a knot has one. A patch is
 * small, and its system is held as a full matrix. */
#include "fit/sdm/solve.h"

#include "fit/sdm/energy.h"

/* How hard a knot is drawn to the middle between its neighbours, against the damping of its move.
 */
#define KNOT_CENTRING 0.1

/* No step changes a span's length by more than this share. */
#define MOST_STRETCH 0.4

#define TANGENT_STIFFNESS 1e4 /* against all else that holds the control point */
#define NUDGE 1e-5            /* of a span, for the derivative by a knot */
#define LEAST_PIVOT 1e-12

enum { MOST_UNKNOWNS = 3 * (TSM_PATCH_SPANS + 1) };

typedef struct {
    int count;
    int control_rows[TSM_PATCH_SPANS + 3];       /* the first of two; -1 for what is fixed */
    int knot_rows[TSM_PATCH_SPANS + 5];          /* from knot -2 */
    double matrix[MOST_UNKNOWNS][MOST_UNKNOWNS]; /* the lower half */
    double right[MOST_UNKNOWNS];
} equations;

/* The derivatives of a span's coefficients by the unknowns: of 4 control points and 6 knots. */
typedef struct {
    int count, rows[14];
    double by[14][8];
} jacobian;

static tsm_cubic cubic_from(const tsm_blend *blend, const tsm_point *controls)
{
    tsm_bezier bezier = tsm_blend_apply(blend, controls);
    return tsm_cubic_of(&bezier);
}

static void add_control_derivatives(jacobian *s, const equations *system, const tsm_patch *patch,
                                    int span)
{
    tsm_blend blend = tsm_patch_blend(patch, span);
    for (int i = 0; i < 4; i++) {
        int row = system->control_rows[span + i];
        if (row < 0)
            continue;
        tsm_point units[4] = {{0, 0}};
        units[i].x = 1;
        tsm_cubic basis = cubic_from(&blend, units);
        double *x = s->by[s->count], *y = s->by[s->count + 1];
        for (int k = 0; k < 4; k++) {
            x[k] = y[k + 4] = basis.c[k].x;
            x[k + 4] = y[k] = 0;
        }
        s->rows[s->count++] = row;
        s->rows[s->count++] = row + 1;
    }
}

/* By finite differences. */
static void add_knot_derivatives(jacobian *s, const equations *system, const tsm_patch *patch,
                                 int span, const tsm_cubic *cubic)
{
    for (int i = 0; i < 6; i++) {
        if (system->knot_rows[span + i] < 0)
            continue;
        double lengths[5], nudge = NUDGE * tsm_patch_length(patch, span);
        for (int j = 0; j < 5; j++)
            lengths[j] = tsm_patch_length(patch, span + j - 2) + nudge * ((j + 1 == i) - (j == i));
        tsm_blend blend = tsm_blend_of(lengths);
        tsm_cubic moved = cubic_from(&blend, patch->controls + span);
        for (int k = 0; k < 4; k++) {
            s->by[s->count][k] = (moved.c[k].x - cubic->c[k].x) * (1 / nudge);
            s->by[s->count][k + 4] = (moved.c[k].y - cubic->c[k].y) * (1 / nudge);
        }
        s->rows[s->count++] = system->knot_rows[span + i];
    }
}

static inline double dot8(const double *a, const double *b)
{
    double sums[2] = {0, 0};
#pragma GCC unroll 4
    for (int k = 0; k < 8; k += 2) {
        sums[0] += a[k] * b[k];
        sums[1] += a[k + 1] * b[k + 1];
    }
    return sums[0] + sums[1];
}

/* Adds the span's energy to the normal equations, by the chain rule. */
static void add_span(equations *system, const jacobian *s, const tsm_energy *e)
{
    for (int i = 0; i < s->count; i++) {
        double force[8] = {0}, *row = system->matrix[s->rows[i]];
#pragma GCC unroll 8
        for (int j = 0; j < 8; j++)
#pragma GCC unroll 8
            for (int k = 0; k < 8; k++)
                force[k] += s->by[i][j] * e->quadratic[j][k];
        system->right[s->rows[i]] += dot8(s->by[i], e->linear);
        for (int j = 0; j < s->count; j++)
            if (s->rows[j] <= s->rows[i])
                row[s->rows[j]] += dot8(force, s->by[j]);
    }
}

/* Clears the system, and gives each free control point and knot its rows. */
static void number_rows(equations *system, const tsm_patch *patch, bool with_knots)
{
    int spans = patch->spans, *controls = system->control_rows, *knots = system->knot_rows + 2;
    system->count = 0;
    memset(system->control_rows, -1, sizeof system->control_rows);
    memset(system->knot_rows, -1, sizeof system->knot_rows);
    memset(system->right, 0, sizeof system->right);
    for (int i = 0; i < spans + 3; i++) {
        bool is_free = i >= tsm_patch_first_free(patch) && i < tsm_patch_free_end(patch);
        controls[i] = is_free ? system->count : patch->is_ring ? controls[i - spans] : -1;
        system->count += 2 * is_free;
        knots[i - 1] = with_knots && tsm_patch_can_move(patch, i - 1) ? system->count++ : -1;
    }
    for (int i = 1; i <= 2 && patch->is_ring; i++) {
        knots[-i] = knots[spans - i];
        knots[spans + i] = knots[i];
    }
    memset(system->matrix, 0, (size_t)system->count * sizeof *system->matrix);
}

/* Damps each knot's move, and draws it a little towards the middle between its neighbours. */
static void hold_knots(equations *system, const tsm_patch *patch)
{
    for (int i = 1; i < patch->spans; i++) {
        int row = system->knot_rows[i + 2];
        if (row < 0)
            continue;
        double a = tsm_patch_length(patch, i - 1), b = tsm_patch_length(patch, i);
        double stiffness = (a + b) / (a * b);
        system->matrix[row][row] += patch->excess * patch->excess * stiffness * stiffness;
        system->right[row] += KNOT_CENTRING * stiffness * (b - a) / (a + b);
    }
}

/* A stiff spring draws the control point beside an end onto the tangent. */
static void hold_tangent(equations *system, const tsm_patch *patch, int end)
{
    int control = tsm_patch_end_control(patch, end), row = system->control_rows[control];
    tsm_point across = {-patch->tangents[end].y, patch->tangents[end].x};
    if (system->count == 0 || row < 0 || tsm_length2(across) == 0)
        return;
    double *x = system->matrix[row] + row, *y = system->matrix[row + 1] + row;
    double stiffness = TANGENT_STIFFNESS * (x[0] + y[1]);
    double off = tsm_dot(
        across, tsm_sub(patch->controls[control], patch->controls[control + (end ? 1 : -1)]));
    x[0] += stiffness * across.x * across.x;
    y[0] += stiffness * across.x * across.y;
    y[1] += stiffness * across.y * across.y;
    system->right[row] -= stiffness * off * across.x;
    system->right[row + 1] -= stiffness * off * across.y;
}

/* Puts the control point exactly on the tangent, which the spring only nearly does. False if the
 * curve would leave backwards. */
static bool put_on_tangent(tsm_patch *patch, int end)
{
    tsm_point tangent = patch->tangents[end];
    if (tsm_length2(tangent) == 0)
        return true;
    tsm_point *control = &patch->controls[tsm_patch_end_control(patch, end)],
              tip = control[end ? 1 : -1];
    double along = tsm_dot(tangent, tsm_sub(*control, tip));
    *control = tsm_add_scaled(tip, tangent, along);
    return along > 0;
}

static void set_up(equations *system, const tsm_patch *patch, tsm_scope scope)
{
    number_rows(system, patch, scope == TSM_KNOTS);
    const tsm_data_point *point = patch->points.at + !tsm_patch_holds(patch, patch->points.at);
    for (int span = 0; span < patch->spans; span++) {
        tsm_cubic cubic = tsm_patch_cubic(patch, span);
        tsm_energy e;
        point = tsm_energy_start(&e, patch, span, &cubic, point);
        if (scope != TSM_POINTS)
            tsm_energy_add_bend(&e, &cubic, &patch->bends[span]);
        jacobian s;
        s.count = 0;
        add_control_derivatives(&s, system, patch, span);
        add_knot_derivatives(&s, system, patch, span, &cubic);
        add_span(system, &s, &e);
    }
    hold_knots(system, patch);
    hold_tangent(system, patch, 0);
    hold_tangent(system, patch, 1);
}

/* L D L^T in place, with 1 / D on the diagonal. The right-hand side becomes the solution. */
static bool solve(equations *system)
{
    double *x = system->right;
    for (int i = 0; i < system->count; i++) {
        double *row = system->matrix[i], scaled[MOST_UNKNOWNS], pivot = row[i];
        int first = 0;
        while (first < i && row[first] == 0)
            first++;
        for (int j = first; j < i; j++) {
            double sum = row[j];
            for (int k = first; k < j; k++)
                sum -= scaled[k] * system->matrix[j][k];
            scaled[j] = sum;
            row[j] = sum * system->matrix[j][j];
            pivot -= sum * row[j];
            x[i] -= row[j] * x[j];
        }
        if (!(pivot > LEAST_PIVOT * row[i]))
            return false;
        row[i] = 1 / pivot;
    }
    for (int i = 0; i < system->count; i++)
        x[i] *= system->matrix[i][i];
    for (int i = system->count; i-- > 0;)
        for (int j = 0; j < i; j++)
            x[j] -= system->matrix[i][j] * x[i];
    return isfinite(x[0]);
}

/* Moves the knots by as much of the step as is safe, and returns that share. The data points keep
 * their places in their spans. */
static double move_knots(tsm_patch *patch, const equations *system)
{
    double share = 1, moves[TSM_PATCH_SPANS + 1] = {0};
    for (int i = 1; i <= patch->spans; i++) {
        int row = system->knot_rows[i + 2];
        moves[i] = row < 0 ? 0 : system->right[row];
        double stretch = fabs(moves[i] - moves[i - 1]) / tsm_patch_length(patch, i - 1);
        share = tsm_min(share, MOST_STRETCH / tsm_max(stretch, MOST_STRETCH));
    }
    int span = 0;
    for (tsm_data_point *point = patch->points.at; point < patch->points.at + patch->points.count;
         point++) {
        while (span + 1 < patch->spans && patch->knots[span + 1] <= point->t)
            span++;
        double u = (point->t - patch->knots[span]) / tsm_patch_length(patch, span);
        if (!point->is_fixed)
            point->t += share * (moves[span] + u * (moves[span + 1] - moves[span]));
    }
    for (int i = 1; i < patch->spans; i++)
        patch->knots[i] += share * moves[i];
    return share;
}

bool tsm_sdm_step(tsm_patch *patch, tsm_scope scope)
{
    equations system;
    set_up(&system, patch, scope);
    if (!solve(&system))
        return false;
    double share = scope == TSM_KNOTS ? move_knots(patch, &system) : 1;
    for (int i = 0; i < patch->spans + 3; i++) {
        int row = system.control_rows[i];
        if (row >= 0) {
            tsm_point move = {system.right[row], system.right[row + 1]};
            patch->controls[i] = tsm_add_scaled(patch->controls[i], move, share);
        }
    }
    return put_on_tangent(patch, 0) && put_on_tangent(patch, 1);
}
