#include "fit/sdm/patch.h"

#include "constraints/tangents.h"

/* The matching spends at least this share of its length on a segment of the target. Where it stood
 * still, knots could not be added to follow the segment. */
#define LEAST_GAP 0.2

/* Whether the span is the last before the curve's end or its seam. */
static bool is_last(const tsm_lsq_span *spans, uint32_t number)
{
    return spans[number].next == 0 || spans[spans[number].next].length == 0;
}

/* Whether the curve is a ring of `most` spans or fewer. */
static bool is_small_ring(const tsm_lsq *fit, int most)
{
    uint32_t number = 0;
    for (int i = 0; fit->target.periodic && i < most; i++)
        if ((number = fit->spans.at[number].next) == 0)
            return true;
    return false;
}

/* Makes a data point of each sample along the patch. The segments that reach out of the patch keep
 * their matching, so both their ends are fixed. */
static bool load_points(tsm_patch *patch, const tsm_target *target, uint32_t last_segment)
{
    const tsm_sample *s = target->samples.at + patch->sample;
    size_t count = tsm_target_find(target, last_segment, patch->knots[patch->spans]) + 2;
    count -= patch->sample;
    if (!TSM_RESERVE(patch->points, count))
        return false;
    tsm_data_point *points = patch->points.at;
    for (size_t i = 0; i < count; i++) {
        points[i] = (tsm_data_point){.at = tsm_sub(s[i].at, patch->origin), .t = s[i].t};
        if (i > 0)
            points[i].gap =
                tsm_min(s[i].t - s[i - 1].t, LEAST_GAP * tsm_distance(s[i].at, s[i - 1].at));
    }
    points[0].is_fixed = points[count - 1].is_fixed = true;
    points[1].is_fixed |= points[0].t < patch->knots[0];
    points[count - 2].is_fixed |= points[count - 1].t > patch->knots[patch->spans];
    patch->points.count = count;
    return true;
}

tsm_point tsm_patch_wanted_tangent(const tsm_patch *patch, const tsm_lsq *fit, int end)
{
    bool has_end = end ? patch->after[0] == 0 && fit->stretch.to == fit->zone->segments
                       : patch->before[1] == 0 && fit->stretch.from == 0;
    return has_end && !fit->zone->is_ring ? fit->zone->tangents[end] : (tsm_point){0, 0};
}

/* Notes the wanted tangents that the curve has already. */
static void load_tangents(tsm_patch *patch, const tsm_lsq *fit)
{
    for (int end = 0; end < 2; end++) {
        const tsm_point *control = &patch->controls[tsm_patch_end_control(patch, end)];
        tsm_point wanted = tsm_patch_wanted_tangent(patch, fit, end);
        bool has_it = !tsm_tangent_differs(wanted, tsm_sub(*control, control[end ? 1 : -1]));
        patch->tangents[end] = has_it ? wanted : (tsm_point){0, 0};
    }
}

int tsm_patch_load(tsm_patch *patch, const tsm_lsq *fit, uint32_t number, int reach)
{
    const tsm_lsq_span *spans = fit->spans.at;
    patch->is_ring = is_small_ring(fit, 2 * reach);
    uint32_t first = number, last = number;
    int knot = 0;
    for (; first != 0 && (knot < reach || patch->is_ring); knot++)
        first = spans[first].previous;
    patch->spans = knot + 1;
    for (; !is_last(spans, last) && (patch->spans < knot + reach || patch->is_ring); patch->spans++)
        last = spans[last].next;

    const tsm_lsq_span *before = &spans[spans[first].previous], *after = &spans[spans[last].next];
    patch->before[0] = spans[before->previous].length;
    patch->before[1] = before->length;
    patch->after[0] = after->length;
    patch->after[1] = spans[after->next].length;
    patch->next = spans[last].next;
    patch->sample = spans[first].sample;
    patch->origin = spans[number].control;
    patch->controls[0] = tsm_sub(before->control, patch->origin);
    for (int i = 0; i < patch->spans + 2; i++, first = spans[first].next) {
        patch->controls[i + 1] = tsm_sub(spans[first].control, patch->origin);
        if (i < patch->spans) {
            patch->numbers[i] = first;
            patch->bends[i].least_radius = spans[first].least_radius * fit->zone->tolerance;
            patch->knots[i] = spans[first].t;
        }
    }
    patch->knots[patch->spans] = patch->next == 0 ? tsm_target_end(&fit->target) : after->t;
    load_tangents(patch, fit);
    return load_points(patch, &fit->target, spans[last].sample) ? knot : -1;
}

/* Controls 1 to `spans` are a ring's own, and the others repeat them. */
static void close_ring(tsm_patch *patch)
{
    if (!patch->is_ring)
        return;
    patch->controls[0] = patch->controls[patch->spans];
    memcpy(patch->controls + patch->spans + 1, patch->controls + 1, 2 * sizeof *patch->controls);
}

void tsm_patch_remove(tsm_patch *patch, int knot)
{
    size_t rest = (size_t)(--patch->spans - knot);
    memmove(patch->numbers + knot, patch->numbers + knot + 1, rest * sizeof *patch->numbers);
    patch->bends[knot - 1].least_radius =
        tsm_min(patch->bends[knot - 1].least_radius, patch->bends[knot].least_radius);
    memmove(patch->bends + knot, patch->bends + knot + 1, rest * sizeof *patch->bends);
    memmove(patch->knots + knot, patch->knots + knot + 1, (rest + 1) * sizeof *patch->knots);
    memmove(patch->controls + knot + 1, patch->controls + knot + 2,
            (rest + 2) * sizeof *patch->controls);
    close_ring(patch);
}

void tsm_patch_insert(tsm_patch *patch, int span, double t)
{
    int knot = span + 1;
    size_t rest = (size_t)(patch->spans++ - knot);
    memmove(patch->numbers + knot + 1, patch->numbers + knot, rest * sizeof *patch->numbers);
    memmove(patch->knots + knot + 1, patch->knots + knot, (rest + 1) * sizeof *patch->knots);
    memmove(patch->controls + knot + 2, patch->controls + knot + 1,
            (rest + 2) * sizeof *patch->controls);
    memmove(patch->bends + knot, patch->bends + span, (rest + 1) * sizeof *patch->bends);
    patch->numbers[knot] = TSM_NEW_SPAN;
    patch->knots[knot] = t;
    close_ring(patch);
}

/* Exchanges the t of the points with those of the target's samples. Done twice, it undoes
 * itself. */
static void swap_matching(tsm_patch *patch, tsm_target *target)
{
    tsm_sample *s = target->samples.at + patch->sample;
    for (size_t i = 0; i < patch->points.count; i++) {
        double t = s[i].t;
        s[i].t = patch->points.at[i].t;
        patch->points.at[i].t = t;
    }
}

/* Copies the patch into the fit. `numbers` has those of its spans and of the one that follows. */
static void write_spans(const tsm_patch *patch, tsm_lsq *fit, const uint32_t *numbers)
{
    tsm_lsq_span *spans = fit->spans.at;
    uint32_t sample = patch->sample;
    for (int i = 0; i < patch->spans; i++) {
        tsm_lsq_span *span = &spans[numbers[i]];
        if (patch->numbers[i] == TSM_NEW_SPAN)
            *span = spans[numbers[i - 1]];
        span->t = patch->knots[i];
        span->length = patch->knots[i + 1] - span->t;
        span->sample = sample = tsm_target_find(&fit->target, sample, span->t);
        span->next = numbers[i + 1];
        span->is_changed = true;
        span->is_integrated = false;
        span->roundings = 0;
        span->least_radius = (float)(patch->bends[i].least_radius / fit->zone->tolerance);
    }
    for (int i = 0; i < patch->spans; i++)
        spans[numbers[i + 1]].previous = numbers[i];
    for (int i = patch->is_ring ? 1 : tsm_patch_first_free(patch);
         i < tsm_patch_free_end(patch) + patch->is_ring; i++) {
        spans[numbers[i - 1]].control = tsm_add(patch->controls[i], patch->origin);
        spans[numbers[i - 1]].is_pinned = false;
    }
}

static bool passes_checks(const tsm_patch *patch, tsm_lsq *fit, const uint32_t *numbers,
                          double *fault)
{
    for (int i = 0; i < patch->spans; i++) {
        tsm_lsq_span *span = &fit->spans.at[numbers[i]];
        tsm_lsq_check(fit, span);
        if (span->excess != 0) {
            *fault = span->t + span->worst_u * span->length;
            return false;
        }
    }
    return true;
}

bool tsm_patch_commit(tsm_patch *patch, tsm_lsq *fit, double *fault)
{
    uint32_t numbers[TSM_PATCH_SPANS + 1] = {0}, count = (uint32_t)fit->spans.count;
    tsm_lsq_span saved[TSM_PATCH_SPANS + 1];
    for (int i = 0; i <= patch->spans; i++) {
        uint32_t number = i < patch->spans ? patch->numbers[i] : patch->next;
        numbers[i] = number == TSM_NEW_SPAN ? count++ : number;
        saved[i] = fit->spans.at[number == TSM_NEW_SPAN ? 0 : number];
    }
    swap_matching(patch, &fit->target);
    write_spans(patch, fit, numbers);
    if (passes_checks(patch, fit, numbers, fault)) {
        fit->spans.count = count;
        return true;
    }
    swap_matching(patch, &fit->target);
    for (int i = 0; i <= patch->spans; i++)
        fit->spans.at[numbers[i]] = saved[i];
    return false;
}
