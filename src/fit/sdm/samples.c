#include "fit/sdm/samples.h"

enum { SAMPLES_PER_SPAN = 3 };

/* A new seam keeps this share of its segment from both ends. */
#define LEAST_CUT 0.001

typedef TSM_ARRAY(tsm_sample) samples;

static samples allocate_samples(size_t count)
{
    return (samples){.at = tsm_alloc(count, sizeof(tsm_sample)), .capacity = count};
}

/* Gives the target the new samples, and each span the one at its knot. */
static void replace_samples(tsm_lsq *fit, samples *with)
{
    free(fit->target.samples.at);
    fit->target.samples.at = with->at;
    fit->target.samples.count = with->count;
    fit->target.samples.capacity = with->capacity;
    uint32_t number = 0, sample = 0;
    do {
        tsm_lsq_span *span = &fit->spans.at[number];
        span->sample = sample = tsm_target_find(&fit->target, sample, span->t);
        span->is_integrated = false;
        number = span->next;
    } while (number != 0);
}

bool tsm_sdm_add_samples(tsm_lsq *fit)
{
    samples all = allocate_samples(fit->target.samples.count + SAMPLES_PER_SPAN * fit->spans.count);
    if (!all.at)
        return false;
    const tsm_sample *s = fit->target.samples.at, *last = s + fit->target.samples.count - 1;
    all.at[all.count++] = *s;
    uint32_t number = 0;
    do {
        const tsm_lsq_span *span = &fit->spans.at[number];
        double step = span->length / SAMPLES_PER_SPAN;
        for (int i = 0; i < SAMPLES_PER_SPAN && step > 0; i++) {
            double t = span->t + (i + 0.5) * step;
            while (s + 1 < last && s[1].t <= t)
                all.at[all.count++] = *++s;
            if (t - s->t > step / 2 && s[1].t - t > step / 2)
                all.at[all.count++] = tsm_sample_between(s, (t - s->t) / (s[1].t - s->t));
        }
        number = span->next;
    } while (number != 0);
    while (s < last)
        all.at[all.count++] = *++s;
    replace_samples(fit, &all);
    return true;
}

bool tsm_sdm_renumber(tsm_lsq *fit, uint32_t first)
{
    tsm_lsq_span *spans = tsm_alloc(fit->spans.count, sizeof *spans);
    if (!spans)
        return false;
    uint32_t count = 0, number = first;
    do {
        spans[count] = fit->spans.at[number];
        number = spans[count].next;
        spans[count].previous = count - 1;
        spans[count].next = count + 1;
        count++;
    } while (number != first);
    spans[0].previous = count - 1;
    spans[count - 1].next = 0;
    free(fit->spans.at);
    fit->spans.at = spans;
    fit->spans.capacity = fit->spans.count;
    fit->spans.count = count;
    return true;
}

/* The sample at the span's knot, if that can be a seam. Its position one lap on must be exact. */
static bool cut_at_knot(const tsm_lsq *fit, const tsm_lsq_span *span, tsm_sample *seam)
{
    const tsm_sample *s = &fit->target.samples.at[span->sample];
    double share = (span->t - s->t) / (s[1].t - s->t), lap = fit->zone->segments;
    *seam = tsm_sample_between(s, share);
    seam->t = span->t;
    seam->position = (seam->position + lap) - lap;
    return (share == 0 || share > LEAST_CUT) && share < 1 - LEAST_CUT &&
           seam->position >= s->position && seam->position <= s[1].position;
}

/* Appends the sample, moved on by t and position, unless rounding has put it out of order. */
static void add_shifted(samples *all, tsm_sample sample, double t, double position)
{
    sample.t += t;
    sample.position += position;
    if (all->count == 0 || sample.t > all->at[all->count - 1].t)
        all->at[all->count++] = sample;
}

bool tsm_sdm_move_seam(tsm_lsq *fit, uint32_t first)
{
    uint32_t count = (uint32_t)fit->spans.count;
    tsm_sample seam;
    while (first < count && !cut_at_knot(fit, &fit->spans.at[first], &seam))
        first++;
    if (first == 0 || first >= count)
        return true;
    const tsm_sample *s = fit->target.samples.at;
    size_t segment = fit->spans.at[first].sample, segments = fit->target.samples.count - 1;
    samples all = allocate_samples(segments + 2);
    if (!all.at || !tsm_sdm_renumber(fit, first)) {
        free(all.at);
        return false;
    }
    double lap = fit->zone->segments, back = seam.position >= lap ? lap : 0;
    double rest = tsm_target_end(&fit->target) - seam.t;
    add_shifted(&all, seam, -seam.t, -back);
    for (size_t i = segment + 1; i < segments; i++)
        add_shifted(&all, s[i], -seam.t, -back);
    for (size_t i = 0; i <= segment && s[i].t < seam.t; i++)
        add_shifted(&all, s[i], rest, lap - back);
    add_shifted(&all, seam, rest, lap - back);
    for (uint32_t i = 0; i < count; i++)
        fit->spans.at[i].t += i < count - first ? -seam.t : rest;
    replace_samples(fit, &all);
    return true;
}
