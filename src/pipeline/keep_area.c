/* Each control point has a way to go: outwards, as far as it has room. All go the same share of
 * their way, and that share is sought by Newton's method on the area of what would be written. A
 * control point under a fault is held back. */
#include "certify/primitive.h"
#include "fit/adjust.h"
#include "pipeline/touch_up.h"

#define HELD_BACK 0.3 /* of its way, at each fault; and below the next, all */
#define LEAST_WAY 0.05
#define MOST_SHARE 1.5

enum { MOST_ROUNDS = 24, STEPS_PER_CURVED_CHORD = 64, LEAST_SPANS = 3 };

typedef struct {
    tsm_point way;
    double freedom; /* 1 until it is held back */
    size_t held_in; /* the last round that did */
} mover;

typedef struct {
    tsm_edge_state *work;
    tsm_globe globe;
    double base, given;
    mover *movers; /* for the distinct controls of all sections */
} balance;

static double area_under(const balance *b, tsm_point from, tsm_point to)
{
    const tsm_projection *projection = b->work->zone.projection;
    return tsm_globe_area(&b->globe, b->base,
                          projection ? tsm_projection_inverse(projection, from) : from,
                          projection ? tsm_projection_inverse(projection, to) : to);
}

static double measure_gain(const balance *b)
{
    const tsm_trace *trace = &b->work->trace;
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
    return area - b->given;
}

static size_t distinct_controls(const tsm_section *section)
{
    const tsm_spline *spline = &section->curve.spline;
    return spline->controls.count - (section->stretch.periodic ? tsm_spline_degree(spline) : 0);
}

/* The ends of an open curve stay, and so do its tangents there. */
static void lay_ways(const tsm_zone *zone, const tsm_section *section, mover *movers)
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
        movers[i] = (mover){tsm_scale(tsm_curve_mitre(curve, i, count), room), 1, 0};
    }
}

/* A short open curve gets control points that are free to move. */
static bool make_movers(balance *b)
{
    tsm_sections *sections = &b->work->plan.sections;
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
    mover *movers = b->movers = tsm_alloc_zeroed(total, sizeof *b->movers);
    for (size_t i = 0; movers && i < sections->count;
         movers += distinct_controls(&sections->at[i++]))
        lay_ways(&b->work->zone, &sections->at[i], movers);
    return b->movers != NULL;
}

/* Moves the curves from where they were, and returns about how fast the area grows with the share.
 */
static double move_curves(const balance *b, const tsm_snapshot *start, double share)
{
    double rate = 0;
    const mover *movers = b->movers;
    for (size_t i = 0; i < start->count; i++) {
        tsm_section *section = &b->work->plan.sections.at[i];
        tsm_spline *spline = &section->curve.spline;
        const tsm_point *from = start->sections[i].curve.spline.controls.at;
        size_t count = distinct_controls(section);
        for (size_t j = 0; j < spline->controls.count; j++) {
            tsm_point way = tsm_scale(movers[j % count].way, movers[j % count].freedom);
            spline->controls.at[j] = tsm_add_scaled(from[j], way, share);
            if (j >= count)
                continue;
            tsm_point at = tsm_add(spline->origin, from[j]), moved = tsm_add(at, way);
            tsm_point before = tsm_add(spline->origin, from[(j + count - 1) % count]);
            tsm_point after = tsm_add(spline->origin, from[(j + 1) % count]);
            rate += area_under(b, before, moved) + area_under(b, moved, after) -
                    (area_under(b, before, at) + area_under(b, at, after));
        }
        for (size_t j = 0; j < section->curve.notes.count; j++)
            section->curve.notes.at[j].changed = true;
        movers += count;
    }
    return rate;
}

static void hold_back(const balance *b, size_t round)
{
    tsm_sections *sections = &b->work->plan.sections;
    mover *movers = b->movers;
    for (tsm_section *s = sections->at; s < sections->at + sections->count; s++) {
        const tsm_spline *spline = &s->curve.spline;
        size_t degree = tsm_spline_degree(spline), count = distinct_controls(s), span = 0;
        for (size_t i = 0; i < s->faults.count; i++) {
            while (span + degree + 1 < spline->controls.count &&
                   spline->knots.at[span + degree + 1] <= s->faults.at[i].t)
                span++;
            for (size_t j = span; j <= span + degree; j++) {
                mover *m = &movers[j % count];
                if (m->held_in != round)
                    m->freedom = m->freedom * HELD_BACK < LEAST_WAY ? 0 : m->freedom * HELD_BACK;
                m->held_in = round;
            }
        }
        s->faults.count = 0;
        movers += count;
    }
}

static tsm_status search(balance *b, const tsm_snapshot *start, tsm_snapshot *best,
                         tsm_area_account *account)
{
    tsm_edge_state *w = b->work;
    double share = 0, gain = account->gained, rate = move_curves(b, start, 0);
    tsm_status status = TSM_OK;
    for (size_t round = 1; round <= MOST_ROUNDS && rate > 0 && status == TSM_OK; round++) {
        double next = tsm_clamp(share - gain / rate, -MOST_SHARE, MOST_SHARE);
        if (next == share && w->faults.count == 0)
            break;
        share = next;
        move_curves(b, start, share);
        if ((status = tsm_edge_state_judge(w)) != TSM_OK)
            break;
        gain = measure_gain(b);
        if (w->faults.count) {
            hold_back(b, round);
            double slower = move_curves(b, start, share);
            gain += share * (slower - rate);
            rate = slower;
        } else if (fabs(gain) < fabs(account->gained)) {
            account->gained = gain;
            if (fabs(gain) <= account->allowed)
                return TSM_OK;
            if (!tsm_snapshot_take(best, w))
                return TSM_ERROR_MEMORY;
        }
        status = tsm_progress_poll(w->settings->progress);
    }
    if (status == TSM_OK && !tsm_snapshot_restore(best, w))
        status = TSM_ERROR_MEMORY;
    return status;
}

tsm_status tsm_keep_area(tsm_edge_state *w, tsm_area_account *account)
{
    const tsm_zone *zone = &w->zone;
    balance b = {.work = w, .base = zone->points[0].y};
    if (zone->projection) {
        b.globe = zone->projection->globe;
        b.base = tsm_projection_inverse(zone->projection, zone->points[0]).y;
    }
    for (uint32_t i = 0; i < zone->segments; i++)
        b.given += area_under(&b, zone->points[i], zone->points[i + 1]);
    account->gained = measure_gain(&b);
    if (fabs(account->gained) <= account->allowed || w->plan.sections.count == 0)
        return TSM_OK;
    tsm_snapshot start = {0}, best = {0};
    tsm_status status =
        tsm_snapshot_take(&best, w) && make_movers(&b) && tsm_snapshot_take(&start, w)
            ? search(&b, &start, &best, account)
            : TSM_ERROR_MEMORY;
    tsm_snapshot_free(&start);
    tsm_snapshot_free(&best);
    free(b.movers);
    return status;
}
