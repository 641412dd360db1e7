#include "shape/simplify.h"

#include "fit/offset.h"

/* A segment that fails at one node may still reach a later one, so a few more are tried. */
enum { LOOK_PAST = 6, STEP_BACK = 3 };

/* The curve's matching lists all nodes, with their number as t. Its knots are the corners' numbers.
 */
typedef struct {
    const tsm_shaping *shaping;
    const tsm_match *matching;
    const tsm_point *nodes;
    tsm_numbers corners;
    tsm_numbers *stuck;
} simplifier;

/* Whether the segment between two nodes is in the zone. A trial costs as much as it is long, so
 * once the run is stopped, long ones fail at once. */
static bool reaches(const simplifier *s, size_t from, size_t to)
{
    if (to - from > 4096 && tsm_progress_poll(s->shaping->progress) != TSM_OK)
        return false;
    tsm_point points[2] = {s->nodes[from], s->nodes[to]};
    tsm_mark marks[2] = {tsm_mark_at(s->matching[from].position, 0),
                         tsm_mark_at(s->matching[to].position, 0)};
    tsm_trace trial = {.points = {points, 2, 2}, .marks = {marks, 2, 2}};
    return !tsm_same(points[0], points[1]) && s->shaping->is_in_zone(s->shaping->zone, &trial);
}

/* The farthest node, up to `last`, that a segment from `from` reaches; `from` itself if there is
 * none. */
static size_t farthest(const simplifier *s, size_t from, size_t last)
{
    size_t good = from, bad = last + 1;
    for (size_t step = 2; good < last && bad > last; step *= 2) {
        size_t to = step < last - from ? from + step : last;
        *(reaches(s, from, to) ? &good : &bad) = to;
    }
    while (bad - good > 1) {
        size_t to = good + (bad - good) / 2;
        *(reaches(s, from, to) ? &good : &bad) = to;
    }
    for (size_t to = bad + 1; to <= last && to <= good + LOOK_PAST; to++)
        good = reaches(s, from, to) ? to : good;
    return good;
}

/* Adds the corners after `from`, up to and with `last`. The farthest node is often a poor start
 * for the next segment, so those just before it compete by how far that one gets. */
static tsm_status add_corners(simplifier *s, size_t from, size_t last)
{
    tsm_status status = TSM_OK;
    for (size_t far = farthest(s, from, last); from < last && status == TSM_OK;) {
        double between = (s->matching[from].position + s->matching[from + 1].position) / 2;
        if (far == from && !TSM_PUSH(*s->stuck, between))
            return TSM_ERROR_MEMORY;
        far += far == from;
        size_t corner = far, next = farthest(s, far, last);
        for (size_t other = far - 1; other > from && far - other <= STEP_BACK && next < last;
             other--) {
            size_t beyond = farthest(s, other, last);
            if (beyond > next && reaches(s, from, other)) {
                corner = other;
                next = beyond;
            }
        }
        if (!TSM_PUSH(s->corners, (double)corner))
            return TSM_ERROR_MEMORY;
        from = corner;
        far = next;
        status = tsm_progress_step(s->shaping->progress, 64 * s->corners.count - 1);
    }
    return status;
}

/* A segment at fault gets a corner on the node that is farthest from it. */
static tsm_status mend_segment(simplifier *s, size_t from, size_t to)
{
    size_t worst = from + (to - from) / 2;
    double most = 0;
    for (size_t i = from + 1; i < to; i++) {
        double distance2 = tsm_segment_distance2(s->nodes[i], s->nodes[from], s->nodes[to]);
        worst = distance2 > most ? i : worst;
        most = tsm_max(distance2, most);
    }
    tsm_status status = add_corners(s, from, worst);
    return status == TSM_OK ? add_corners(s, worst, to) : status;
}

static bool add_node(tsm_curve *curve, tsm_point at, double position)
{
    tsm_match match = {(double)curve->nodes.count, position};
    return TSM_PUSH(curve->nodes, at) && TSM_PUSH(curve->matching, match);
}

/* Lists the points that corners may be chosen from. */
static tsm_status list_nodes(const tsm_shaping *shaping, tsm_stretch stretch, tsm_curve *curve)
{
    const tsm_zone *zone = shaping->zone;
    tsm_rays rays = {0};
    tsm_status status = TSM_OK;
    bool ok = true, is_offset = tsm_zone_tight_limit(zone) <= 0;
    if (is_offset)
        status = tsm_offset_line(zone, stretch, &rays, shaping->progress);
    for (size_t i = 0; ok && i < rays.count; i++)
        if (i == 0 || i + 1 == rays.count || !tsm_same(rays.at[i].at, rays.at[i - 1].at))
            ok = add_node(curve, rays.at[i].at, rays.at[i].position);
    for (uint32_t i = stretch.from; ok && !is_offset && i <= stretch.to; i++)
        ok = add_node(curve, tsm_zone_vertex(zone, i), i);
    free(rays.at);
    return ok ? status : TSM_ERROR_MEMORY;
}

/* Chooses the corners: all of them at first, and later more in each segment that has a fault. */
static tsm_status choose_corners(simplifier *s, const tsm_curve *curve, tsm_faults faults)
{
    const double *old = curve->spline.knots.at;
    if (!TSM_PUSH(s->corners, 0))
        return TSM_ERROR_MEMORY;
    if (!old)
        return add_corners(s, 0, curve->nodes.count - 1);
    tsm_status status = TSM_OK;
    const tsm_match *fault = faults.at, *end = faults.at + faults.count;
    for (size_t i = 1; i + 2 < curve->spline.knots.count && status == TSM_OK; i++) {
        if (fault < end && fault->t <= old[i + 1] && old[i + 1] > old[i] + 1)
            status = mend_segment(s, (size_t)old[i], (size_t)old[i + 1]);
        else if (!TSM_PUSH(s->corners, old[i + 1]))
            status = TSM_ERROR_MEMORY;
        while (fault < end && fault->t <= old[i + 1])
            fault++;
    }
    /* A segment that skips no node is usually at fault only for touching one that does. */
    bool is_unchanged = s->corners.count == curve->spline.controls.count;
    for (size_t i = 0; is_unchanged && status == TSM_OK && i < faults.count; i++)
        if (!TSM_PUSH(*s->stuck, faults.at[i].position))
            status = TSM_ERROR_MEMORY;
    return status;
}

tsm_status tsm_simplify(const tsm_shaping *shaping, tsm_stretch stretch, tsm_faults faults,
                        tsm_curve *curve, tsm_numbers *stuck)
{
    tsm_status status = curve->nodes.count ? TSM_OK : list_nodes(shaping, stretch, curve);
    simplifier s = {shaping, curve->matching.at, curve->nodes.at, {0}, stuck};
    if (status == TSM_OK)
        status = choose_corners(&s, curve, faults);
    if (status == TSM_OK &&
        !tsm_spline_set_polyline(&curve->spline, curve->nodes.at, s.corners.at, s.corners.count))
        status = TSM_ERROR_MEMORY;
    free(s.corners.at);
    return status;
}

bool tsm_simplify_trace(const tsm_curve *curve, tsm_trace *trace)
{
    for (size_t i = 0; i + 1 < curve->spline.controls.count; i++) {
        tsm_match match = curve->matching.at[(size_t)curve->spline.knots.at[i + 1]];
        if (!tsm_trace_add(trace, curve->spline.controls.at[i],
                           tsm_mark_at(match.position, match.t)))
            return false;
    }
    return true;
}
