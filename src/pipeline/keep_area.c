/* Keeping an edge's area. Each control point has a shift: sideways, as far as it has room. All move
 * by the same share of their shift, and that share is sought by Newton's method on the area of what
 * would be written. A control point under a fault is held back. */
#include "certify/primitive.h"
#include "fit/adjust.h"
#include "pipeline/touch_up.h"

#define HELD_BACK 0.3      /* a fault multiplies a control point's freedom by this */
#define LEAST_FREEDOM 0.05 /* below this it does not move at all */
#define MOST_SHARE 1.5

enum { MOST_ROUNDS = 24, STEPS_PER_CURVED_CHORD = 64, LEAST_SPANS = 3 };

typedef struct {
    tsm_point shift;
    double freedom; /* 1 until it is held back */
    size_t held_in; /* the last round that held it back */
} control_shift;

typedef struct {
    tsm_edge_state *state;
    tsm_globe globe;
    double base, input_area;
    control_shift *shifts; /* for the distinct controls of all sections */
} area_search;

/* The part that a line of the plane adds to a ring's area. */
static double area_under(const area_search *b, tsm_point from, tsm_point to)
{
    const tsm_projection *projection = b->state->zone.projection;
    return tsm_globe_area(&b->globe, b->base,
                          projection ? tsm_projection_inverse(projection, from) : from,
                          projection ? tsm_projection_inverse(projection, to) : to);
}

/* The area that the trace has gained over the input. */
static double measure_gain(const area_search *b)
{
    const tsm_trace *trace = &b->state->trace;
    double area = 0;
    for (size_t i = 0; i + 1 < trace->points.count; i++) {
        tsm_primitive primitive;
        tsm_primitive_load(&primitive, trace, i);
        int steps = primitive.kind == TSM_STRAIGHT ? 1 : STEPS_PER_CURVED_CHORD;
        tsm_point from = primitive.origin;
        for (int step = 1; step <= steps; step++) {
            tsm_point to =
                tsm_add(primitive.origin, tsm_primitive_point(&primitive, (double)step / steps));
            area += area_under(b, from, to);
            from = to;
        }
    }
    return area - b->input_area;
}

/* The number of control points, without the repeats of a closed curve. */
static size_t distinct_controls(const tsm_section *section)
{
    const tsm_spline *spline = &section->curve.spline;
    return spline->controls.count - (section->stretch.periodic ? tsm_spline_degree(spline) : 0);
}

/* Gives each control point of the section its shift. The ends of an open curve stay, and so do its
 * tangents there. */
static void set_shifts(const tsm_zone *zone, const tsm_section *section, control_shift *shifts)
{
    const tsm_curve *curve = &section->curve;
    size_t count = distinct_controls(section), degree = tsm_spline_degree(&curve->spline);
    size_t fixed = section->stretch.periodic ? 0 : (degree + 1) / 2;
    const tsm_match *match = curve->matching.at, *last = match + curve->matching.count - 1;
    for (size_t i = fixed; i + fixed < count; i++) {
        while (match + 1 < last && match[1].t <= curve->spline.knots.at[i + (degree + 1) / 2])
            match++;
        uint32_t segment = tsm_zone_wrap(zone, (uint32_t)match->position);
        double reach = tsm_zone_reach(zone, segment);
        double room = tsm_clamp(zone->clearance[segment] / TSM_ZONE_HORIZON, reach / 4, reach);
        shifts[i] = (control_shift){tsm_scale(tsm_curve_mitre(curve, i, count), room), 1, 0};
    }
}

/* Sets the shifts of all sections. A short open curve gets control points that are free to move. */
static bool make_shifts(area_search *b)
{
    tsm_sections *sections = &b->state->plan.sections;
    size_t total = 0;
    for (tsm_section *s = sections->at; s < sections->at + sections->count; s++) {
        const tsm_spline *spline = &s->curve.spline;
        while (!spline->periodic && tsm_spline_degree(spline) == 3 &&
               tsm_spline_spans(spline) < LEAST_SPANS) {
            const double *k = spline->knots.at + 3;
            k += k[2] - k[1] > k[1] - k[0];
            if (!tsm_curve_add_knot(&s->curve, (k[0] + k[1]) / 2))
                return false;
        }
        total += distinct_controls(s);
    }
    control_shift *shifts = b->shifts = tsm_alloc_zeroed(total, sizeof *b->shifts);
    for (size_t i = 0; shifts && i < sections->count;
         shifts += distinct_controls(&sections->at[i++]))
        set_shifts(&b->state->zone, &sections->at[i], shifts);
    return b->shifts != NULL;
}

/* Moves the curves from where they were, and returns about how fast the area grows with the share.
 */
static double move_curves(const area_search *b, const tsm_snapshot *start, double share)
{
    double rate = 0;
    const control_shift *shifts = b->shifts;
    for (size_t i = 0; i < start->count; i++) {
        tsm_section *section = &b->state->plan.sections.at[i];
        tsm_spline *spline = &section->curve.spline;
        const tsm_point *from = start->sections[i].curve.spline.controls.at;
        size_t count = distinct_controls(section);
        for (size_t j = 0; j < spline->controls.count; j++) {
            tsm_point shift = tsm_scale(shifts[j % count].shift, shifts[j % count].freedom);
            spline->controls.at[j] = tsm_add_scaled(from[j], shift, share);
            if (j >= count)
                continue;
            tsm_point at = tsm_add(spline->origin, from[j]), moved = tsm_add(at, shift);
            tsm_point before = tsm_add(spline->origin, from[(j + count - 1) % count]);
            tsm_point after = tsm_add(spline->origin, from[(j + 1) % count]);
            rate += area_under(b, before, moved) + area_under(b, moved, after) -
                    (area_under(b, before, at) + area_under(b, at, after));
        }
        for (size_t j = 0; j < section->curve.notes.count; j++)
            section->curve.notes.at[j].changed = true;
        shifts += count;
    }
    return rate;
}

/* Lowers the freedom of the control points under each fault, once in a round. */
static void hold_back(const area_search *b, size_t round)
{
    tsm_sections *sections = &b->state->plan.sections;
    control_shift *shifts = b->shifts;
    for (tsm_section *s = sections->at; s < sections->at + sections->count; s++) {
        const tsm_spline *spline = &s->curve.spline;
        size_t degree = tsm_spline_degree(spline), count = distinct_controls(s), span = 0;
        for (size_t i = 0; i < s->faults.count; i++) {
            while (span + degree + 1 < spline->controls.count &&
                   spline->knots.at[span + degree + 1] <= s->faults.at[i].t)
                span++;
            for (size_t j = span; j <= span + degree; j++) {
                control_shift *m = &shifts[j % count];
                if (m->held_in != round)
                    m->freedom =
                        m->freedom * HELD_BACK < LEAST_FREEDOM ? 0 : m->freedom * HELD_BACK;
                m->held_in = round;
            }
        }
        s->faults.count = 0;
        shifts += count;
    }
}

/* Moves the curves until the gain is allowed. Failing that, leaves the best that was certified. */
static tsm_status find_share(area_search *b, const tsm_snapshot *start, tsm_snapshot *best,
                             tsm_area_account *account)
{
    tsm_edge_state *state = b->state;
    double share = 0, gain = account->gained, rate = move_curves(b, start, 0);
    tsm_status status = TSM_OK;
    for (size_t round = 1; round <= MOST_ROUNDS && rate > 0 && status == TSM_OK; round++) {
        double next = tsm_clamp(share - gain / rate, -MOST_SHARE, MOST_SHARE);
        if (next == share && state->faults.count == 0)
            break;
        share = next;
        move_curves(b, start, share);
        if ((status = tsm_shape_and_certify(state)) != TSM_OK)
            break;
        gain = measure_gain(b);
        if (state->faults.count) {
            hold_back(b, round);
            double slower = move_curves(b, start, share);
            gain += share * (slower - rate);
            rate = slower;
        } else if (fabs(gain) < fabs(account->gained)) {
            account->gained = gain;
            if (fabs(gain) <= account->allowed)
                return TSM_OK;
            if (!tsm_snapshot_take(best, state))
                return TSM_ERROR_MEMORY;
        }
        status = tsm_progress_poll(state->settings->progress);
    }
    if (status == TSM_OK && !tsm_snapshot_restore(best, state))
        status = TSM_ERROR_MEMORY;
    return status;
}

tsm_status tsm_keep_area(tsm_edge_state *state, tsm_area_account *account)
{
    const tsm_zone *zone = &state->zone;
    area_search b = {.state = state, .base = zone->points[0].y, .input_area = -account->moved};
    if (zone->projection) {
        b.globe = zone->projection->globe;
        b.base = tsm_projection_inverse(zone->projection, zone->points[0]).y;
    }
    for (uint32_t i = 0; i < zone->segments; i++)
        b.input_area += area_under(&b, zone->points[i], zone->points[i + 1]);
    account->gained = measure_gain(&b);
    if (fabs(account->gained) <= account->allowed || state->plan.sections.count == 0)
        return TSM_OK;
    tsm_snapshot start = {0}, best = {0};
    tsm_status status =
        tsm_snapshot_take(&best, state) && make_shifts(&b) && tsm_snapshot_take(&start, state)
            ? find_share(&b, &start, &best, account)
            : TSM_ERROR_MEMORY;
    tsm_snapshot_free(&start);
    tsm_snapshot_free(&best);
    free(b.shifts);
    return status;
}
