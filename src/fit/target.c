#include "fit/target.h"

#include "fit/offset.h"

/* A vertex is a tip if the points TIP_DEPTH allowances before and after it are nearer to each other
 * than TIP_SHARPNESS of the way round by the vertex: a corner of 67 degrees or less. */
#define TIP_DEPTH 0.6
#define TIP_SHARPNESS 0.55
#define TIP_LEAST_RATIO 1e-5

/* In rounding errors: the least that a segment raises the parameter. */
#define LEAST_SEGMENT 128

/* A run is straight while its vertices stay within this share of the allowance from one line. */
#define STRAIGHTNESS 0.005

typedef struct {
    double from, to;   /* in arc length */
    double base_ratio; /* the distance across its base, over the length round it */
} tip;

typedef TSM_ARRAY(tip) tips;

/* Guesses the error that the zone allows on a segment from its clearance. The segment at a junction
 * has no clearance, and takes that of the next. A long segment is given a quarter of its length,
 * since a close neighbour is seldom close all along it. */
static double estimate_allowance(const tsm_zone *zone, uint32_t segment, double length)
{
    if (zone->segments > 2 && !zone->is_ring && (segment == 0 || segment + 1 == zone->segments))
        segment = segment ? segment - 1 : 1;
    double clearance = !zone->is_ring && zone->segments <= 2 ? length : zone->clearance[segment];
    double allowance = tsm_max(clearance / TSM_ZONE_HORIZON, length / 4);
    return tsm_clamp(allowance, TSM_LEAST_ALLOWANCE * zone->tolerance,
                     tsm_zone_reach(zone, segment));
}

/* Puts samples at both positions and at the vertices between, with arc length as t. */
static bool sample_input(tsm_target *target, const tsm_zone *zone, double from, double to)
{
    if (!TSM_RESERVE(target->samples, (size_t)(to - from) + 3))
        return false;
    tsm_sample *s = target->samples.at;
    target->origin = tsm_zone_point(zone, from);
    *s = (tsm_sample){.position = from};
    for (uint32_t vertex = (uint32_t)from; s->position < to; vertex++, s++) {
        bool is_last = vertex + 1 > to;
        tsm_point next = is_last ? target->origin : tsm_zone_vertex(zone, vertex + 1);
        s[1] =
            (tsm_sample){.at = tsm_sub(next, target->origin), .position = tsm_min(vertex + 1, to)};
        double length = tsm_distance(s[0].at, s[1].at);
        s[1].t = s->t + tsm_max(length, LEAST_SEGMENT * zone->noise);
        s->clearance = zone->clearance[tsm_zone_wrap(zone, vertex)];
        s->reach = s[1].reach = tsm_zone_reach(zone, vertex);
        s->is_strip_crossing = tsm_zone_is_strip_crossing(zone, vertex);
        s->allowance = s[1].allowance =
            estimate_allowance(zone, tsm_zone_wrap(zone, vertex), length);
    }
    target->samples.count = (size_t)(s - target->samples.at) + 1;
    return true;
}

/* The allowance about an offset line reaches to the band's near limit, or to the input where the
 * line has had to leave the band. */
static double offset_allowance(const tsm_zone *zone, uint32_t segment, double length, double offset)
{
    double tight = tsm_zone_tight_limit(zone);
    if (tight > 0)
        return tsm_min(offset + tight, tsm_max(offset, estimate_allowance(zone, segment, length)));
    return tsm_max(tsm_offset_headroom(zone, offset), TSM_LEAST_OFFSET * zone->tolerance);
}

/* Puts a sample at each vertex of an offset line, with arc length as t. */
static bool sample_rays(tsm_target *target, const tsm_zone *zone, const tsm_rays *rays,
                        tsm_progress *progress)
{
    if (!TSM_RESERVE(target->samples, rays->count))
        return false;
    tsm_sample *s = target->samples.at;
    target->origin = rays->at[0].at;
    *s = (tsm_sample){.position = rays->at[0].position, .offset = (float)rays->at[0].offset};
    for (const tsm_ray *ray = rays->at + 1; ray < rays->at + rays->count; ray++) {
        if (tsm_progress_step(progress, (size_t)(ray - rays->at)) != TSM_OK)
            return false;
        s[1] = (tsm_sample){.at = tsm_sub(ray->at, target->origin),
                            .position = ray->position,
                            .offset = (float)ray->offset};
        if (s[1].position == s->position && tsm_same(s[1].at, s->at))
            continue;
        double length = tsm_distance(s[0].at, s[1].at);
        uint32_t segment = tsm_zone_wrap(zone, (uint32_t)s->position);
        s[1].t = s->t + tsm_max(length, LEAST_SEGMENT * zone->noise);
        s->clearance = zone->clearance[segment];
        s->reach = s[1].reach = zone->tolerance;
        s->allowance = s[1].allowance =
            offset_allowance(zone, segment, length, (s->offset + s[1].offset) / 2);
        s++;
    }
    target->samples.count = (size_t)(s - target->samples.at) + 1;
    return true;
}

static tsm_status sample_offset_line(tsm_target *target, const tsm_zone *zone, tsm_stretch stretch,
                                     tsm_progress *progress)
{
    tsm_rays rays = {0};
    tsm_status status = tsm_offset_line(zone, stretch, &rays, progress);
    if (status == TSM_OK && !sample_rays(target, zone, &rays, progress))
        status = tsm_progress_failure(progress);
    free(rays.at);
    return status;
}

/* How far along the target a tip at the vertex between the two segments would extend each way. */
static double tip_depth(const tsm_sample *before, const tsm_sample *after)
{
    return TIP_DEPTH * tsm_min(before->allowance, after->allowance);
}

/* A ring starts at its least vertex, which is often a tip. If so, this samples it again from just
 * past the tip, and sets `last` to the tip, which now ends the ring. */
static bool move_seam_off_tip(tsm_target *target, const tsm_zone *zone, tip *last)
{
    const tsm_sample *s = target->samples.at;
    uint32_t ahead = 0, behind = (uint32_t)target->samples.count - 2;
    double depth = tip_depth(&s[behind], s);
    double base = tsm_distance(tsm_target_point(target, &ahead, depth),
                               tsm_target_point(target, &behind, tsm_target_end(target) - depth));
    if (base >= TIP_SHARPNESS * 2 * depth)
        return true;
    /* On a coarse grid, so that the position one lap on is exact and no segment is tiny. */
    double from =
        ahead + floor(0x1p20 * (depth - s[ahead].t) / (s[ahead + 1].t - s[ahead].t)) / 0x1p20;
    if (!sample_input(target, zone, from, from + zone->segments))
        return false;
    *last = (tip){tsm_target_end(target) - 2 * depth, tsm_target_end(target), base / (2 * depth)};
    return true;
}

/* Lists the tips that lie between 0 and `end`. Of tips that overlap, the sharpest stays. */
static bool find_tips(const tsm_target *target, double end, tips *found)
{
    const tsm_sample *s = target->samples.at;
    uint32_t behind = 0, ahead = 0;
    for (uint32_t i = 1; i + 1 < target->samples.count; i++) {
        double depth = tip_depth(&s[i - 1], &s[i]);
        tip next = {s[i].t - depth, s[i].t + depth, 0};
        if (next.from <= 0 || next.to >= end)
            continue;
        if (next.from >= s[i - 1].t && next.to <= s[i + 1].t &&
            tsm_dot(tsm_sub(s[i].at, s[i - 1].at), tsm_sub(s[i + 1].at, s[i].at)) >= 0)
            continue;
        next.base_ratio = tsm_distance(tsm_target_point(target, &behind, next.from),
                                       tsm_target_point(target, &ahead, next.to)) /
                          (2 * depth);
        if (next.base_ratio >= TIP_SHARPNESS)
            continue;
        while (found->count && found->at[found->count - 1].to >= next.from &&
               found->at[found->count - 1].base_ratio > next.base_ratio)
            found->count--;
        if ((!found->count || found->at[found->count - 1].to < next.from) &&
            !TSM_PUSH(*found, next))
            return false;
    }
    return true;
}

/* Adds a sample at each shoulder of a tip, and shortens the parameter between the two to the length
 * of the tip's base. A shoulder that falls close to a vertex moves onto it. */
static bool shorten_tips(tsm_target *target, const tips *found, double noise)
{
    size_t capacity = target->samples.count + 2 * found->count, shoulder = 0;
    tsm_sample *copy = tsm_alloc(capacity, sizeof *copy), *out = copy;
    if (!copy)
        return false;
    const tsm_sample *s = target->samples.at, *last = s + target->samples.count - 1;
    double done = 0, t = 0;
    while (s < last) {
        const tip *next = shoulder < 2 * found->count ? &found->at[shoulder / 2] : NULL;
        bool in_tip = next && shoulder % 2;
        double until = !next ? INFINITY : in_tip ? next->to : next->from;
        double close = next ? 0.01 * (next->to - next->from) : 0;
        if (until <= done + close) {
            shoulder++;
            continue;
        }
        until = until < s[1].t - close ? until : s[1].t;
        *out = tsm_sample_between(s, (done - s->t) / (s[1].t - s->t));
        out->t = t;
        out++->in_tip = in_tip;
        double base_ratio = in_tip ? tsm_max(next->base_ratio, TIP_LEAST_RATIO) : 1;
        t += tsm_max((until - done) * base_ratio, LEAST_SEGMENT * noise);
        done = until;
        s += until == s[1].t;
    }
    *out = *last;
    out->t = t;
    free(target->samples.at);
    target->samples.at = copy;
    target->samples.count = (size_t)(out - copy) + 1;
    target->samples.capacity = capacity;
    return true;
}

/* The last sample of the straight run from `first`. Each vertex narrows the range of slopes, taken
 * against the first segment, that pass close to all so far. */
static size_t find_run_end(const tsm_sample *s, size_t first, size_t count)
{
    tsm_point along = tsm_sub(s[first + 1].at, s[first].at);
    double low = -INFINITY, high = INFINITY, reached = 0, length = tsm_length(along);
    size_t next = first + 1;
    for (; next < count && s[next - 1].in_tip == s[first].in_tip; next++) {
        tsm_point offset = tsm_sub(s[next].at, s[first].at);
        double x = tsm_dot(offset, along), y = tsm_cross(along, offset);
        if (x <= reached || y < low * x || y > high * x)
            break;
        double width = STRAIGHTNESS * s[next - 1].allowance * length, per_x = 1 / x;
        low = tsm_max(low, (y - width) * per_x);
        high = tsm_min(high, (y + width) * per_x);
        reached = x;
    }
    return next > first + 1 ? next - 1 : next;
}

/* Divides the target into straight runs, and gives each sample the length of its run. */
static void mark_runs(tsm_target *target)
{
    tsm_sample *s = target->samples.at;
    for (size_t first = 0; first + 1 < target->samples.count;) {
        size_t end = find_run_end(s, first, target->samples.count);
        double length = s[end].t - s[first].t;
        s[first].starts_run = true;
        for (; first < end; first++)
            s[first].run_length = length;
    }
}

tsm_status tsm_target_build(tsm_target *target, const tsm_zone *zone, tsm_stretch stretch,
                            tsm_progress *progress)
{
    tip at_seam = {INFINITY, INFINITY, 0};
    tsm_status status = TSM_OK;
    target->periodic = stretch.periodic;
    target->tangents[0] = stretch.from == 0 ? zone->tangents[0] : (tsm_point){0, 0};
    target->tangents[1] = stretch.to == zone->segments ? zone->tangents[1] : (tsm_point){0, 0};
    for (int end = 0; end < 2; end++)
        target->is_cut[end] = tsm_target_is_steered(target, end) && tsm_zone_is_cut(zone, end);
    if (tsm_zone_loose_side(zone))
        status = sample_offset_line(target, zone, stretch, progress);
    else if (!sample_input(target, zone, stretch.from, stretch.to) ||
             (stretch.periodic && !move_seam_off_tip(target, zone, &at_seam)))
        status = TSM_ERROR_MEMORY;
    if (status != TSM_OK)
        return status;
    tips found = {0};
    bool ok = find_tips(target, tsm_min(at_seam.from, tsm_target_end(target)), &found) &&
              (isinf(at_seam.from) || TSM_PUSH(found, at_seam)) &&
              (found.count == 0 || shorten_tips(target, &found, zone->noise));
    free(found.at);
    if (ok)
        mark_runs(target);
    return ok ? TSM_OK : TSM_ERROR_MEMORY;
}
