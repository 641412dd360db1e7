/* The line joins the tips of the rays that fit. The others are in a hollow: a shallow one is
 * bridged, and a deep one is entered at a smaller offset. */
#include "fit/offset.h"

#include "geom/predicates.h"

/* Short of the band's middle, since the leash is longer than the offset in every hollow. */
#define FIRST_OFFSET 0.4

/* What is left of an offset that did not fit; or of its play, if that leaves more. */
#define NEXT_OFFSET 0.75
#define NEXT_PLAY 0.5

/* The play in a band is at least this share of its width, or of its near limit if that is less. It
 * is also this share of the far limit: to keep to a narrower band takes too many vertices. */
#define LEAST_PLAY 0.04
#define NARROWEST_PLAY 2e-4

/* A ring moves inwards by this share at most of the largest play that fits, or it would vanish. */
#define MOST_INWARD 0.6

/* A bridge is this many offsets long at most. It leaves the fit shares of its play: below the far
 * limit, towards the neighbours, and above the near limit. */
#define LONGEST_BRIDGE 1.2
#define BRIDGE_BELOW_FAR 0.25
#define BRIDGE_CLEARANCE_FACTOR 0.15
#define BRIDGE_ABOVE_NEAR 0.7

/* At an end the offsets come down in steps, like each other but ever smaller. They stop this near
 * to it, as a share of the first offset or of the segment. Steps below RAMP_HEIGHT of the first
 * offset become one straight ramp, as long as that keeps RAMP_SLOPE of the steepest. */
#define LAST_STEP 0.02
#define RAMP_HEIGHT 0.4
#define RAMP_SLOPE 0.55

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    double first_offset, least_offset;
    tsm_rays *line;
    tsm_progress *progress;
} sweep;

/* ---- The offsets to try ---- */

static double least_play(const tsm_zone *zone, double near)
{
    return tsm_max(LEAST_PLAY * tsm_min(near, zone->width), NARROWEST_PLAY * (near + zone->width));
}

double tsm_offset_floor(const tsm_zone *zone, double offset)
{
    double near = -tsm_zone_tight_limit(zone);
    return near > 0 && offset - near > least_play(zone, near) ? near : 0;
}

static double first_offset(const tsm_zone *zone)
{
    double tight = tsm_zone_tight_limit(zone);
    if (tight > 0)
        return FIRST_OFFSET * (zone->tolerance - tight);
    double offset = FIRST_OFFSET * zone->width - tight;
    return tsm_offset_floor(zone, offset) == -tight ? offset : NEXT_OFFSET * offset;
}

static double next_offset(const tsm_zone *zone, double offset)
{
    double floor = tsm_offset_floor(zone, offset);
    double next = tsm_max(NEXT_OFFSET * offset, floor + NEXT_PLAY * (offset - floor));
    return tsm_offset_floor(zone, next) == floor ? next : NEXT_OFFSET * next;
}

/* ---- Hollows ---- */

static double foot_distance(const tsm_zone *zone, const tsm_ray *a, const tsm_ray *b)
{
    return tsm_distance(tsm_ray_tip(zone, a, 0), tsm_ray_tip(zone, b, 0));
}

/* Spreads the rays between two along the line from tip to tip, by their way along the input. */
static void lay_bridge(const tsm_zone *zone, tsm_ray *first, tsm_ray *last)
{
    first->at = tsm_ray_tip(zone, first, first->offset);
    last->at = tsm_ray_tip(zone, last, last->offset);
    double whole = 0, done = 0;
    for (const tsm_ray *ray = first + 1; ray <= last; ray++)
        whole += foot_distance(zone, ray - 1, ray);
    for (tsm_ray *ray = first + 1; ray < last; ray++) {
        done += foot_distance(zone, ray - 1, ray);
        ray->at = tsm_lerp(first->at, last->at, whole > 0 ? done / whole : 0.5);
    }
}

/* Of the rays under a bridge only the input's vertices matter, once each. */
static bool is_pier(const tsm_ray *ray, const tsm_ray *last)
{
    return ray->position == floor(ray->position) && ray->position > ray[-1].position &&
           ray->position < last->position;
}

static bool keeps_leashes(const tsm_zone *zone, const tsm_ray *first, const tsm_ray *last,
                          double offset)
{
    double floor = tsm_offset_floor(zone, offset);
    double longest = zone->tolerance - BRIDGE_BELOW_FAR * (offset - floor);
    double before = first->offset;
    for (const tsm_ray *ray = first + 1; ray <= last; ray++) {
        double here = tsm_distance(ray->at, tsm_ray_tip(zone, ray, 0)),
               leash = tsm_max(before, here);
        double radius = leash + BRIDGE_CLEARANCE_FACTOR * (floor > 0 ? offset - floor : leash);
        uint32_t segment = tsm_zone_wrap(zone, (uint32_t)ray[-1].position);
        if ((ray < last && here > longest) ||
            (leash + radius >= zone->clearance[segment] &&
             !tsm_zone_clears_others(zone, segment, ray[-1].at, ray->at, radius)))
            return false;
        before = here;
    }
    return true;
}

static bool can_bridge(const sweep *w, tsm_ray *first, tsm_ray *last)
{
    const tsm_zone *zone = w->zone;
    double lower = tsm_min(first->offset, last->offset), floor = tsm_offset_floor(zone, lower);
    if (lower == 0 || last->position - first->position >= zone->segments)
        return false;
    lay_bridge(zone, first, last);
    double longest = LONGEST_BRIDGE * lower + fabs(first->offset - last->offset);
    /* Round most of a ring the bridge is short, too, but its tips are in the wrong order. */
    bool is_backwards =
        w->stretch.periodic && last->position - first->position > 0.5 * zone->segments;
    return tsm_distance(first->at, last->at) <= longest && !is_backwards &&
           keeps_leashes(zone, first, last, lower) &&
           (floor == 0 || tsm_zone_clears_own(zone, first->at, last->at,
                                              floor + BRIDGE_ABOVE_NEAR * (lower - floor)));
}

static bool is_last_step(const sweep *w, const tsm_ray *first, const tsm_ray *last)
{
    return (first->offset == 0) != (last->offset == 0) &&
           last->position - first->position < LAST_STEP &&
           foot_distance(w->zone, first, last) < LAST_STEP * w->first_offset;
}

static bool add_bridge(sweep *w, const tsm_ray *first, const tsm_ray *last)
{
    for (const tsm_ray *under = first + 1; under < last; under++) {
        tsm_ray ray = *under;
        ray.is_bridged = true;
        if (is_pier(under, last) && !TSM_PUSH(*w->line, ray))
            return false;
    }
    return TSM_PUSH(*w->line, *last);
}

/* A long piece in a band gets a ray one offset from each end, for a dip beside it to end on. */
static bool add_piece(sweep *w, const tsm_ray *first, const tsm_ray *last)
{
    tsm_ray ray = {.offset = tsm_min(first->offset, last->offset), .normal = first->normal};
    double length = foot_distance(w->zone, first, last);
    if (length > 3 * ray.offset && tsm_offset_floor(w->zone, ray.offset) > 0) {
        double step = (last->position - first->position) * ray.offset / length;
        for (int i = 0; i < 2; i++) {
            ray.position = i ? last->position - step : first->position + step;
            if (!TSM_PUSH(*w->line, ray))
                return false;
        }
    }
    return TSM_PUSH(*w->line, *last);
}

/* Adds the line after the first ray, up to and with the last. */
static tsm_status cover(sweep *w, const tsm_ray *rays, size_t count, double offset)
{
    tsm_rays tried = {0};
    tsm_status status = tsm_rays_try(w->zone, w->stretch, rays, count, offset, &tried, w->progress);
    for (size_t start = 0, i = 1; i < tried.count && status == TSM_OK; i++) {
        if (tried.at[i].offset == 0 && i + 1 < tried.count)
            continue;
        tsm_ray *first = tried.at + start, *last = tried.at + i;
        if (last == first + 1 && first->offset > 0 && last->offset > 0)
            status = add_piece(w, first, last) ? TSM_OK : TSM_ERROR_MEMORY;
        else if (offset < w->least_offset || is_last_step(w, first, last) ||
                 can_bridge(w, first, last))
            status = add_bridge(w, first, last) ? TSM_OK : TSM_ERROR_MEMORY;
        else
            status = cover(w, first, i - start + 1, next_offset(w->zone, offset));
        start = i;
    }
    free(tried.at);
    return status;
}

/* ---- Rings ---- */

/* Gives the first ray that fits at the largest offset, from this one down, that offset. */
static tsm_status find_seam(const sweep *w, tsm_rays *lap, double offset, tsm_ray **seam)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK; i++) {
        if (i == lap->count) {
            i = 0;
            offset = next_offset(w->zone, offset);
        }
        *seam = &lap->at[i];
        if (offset < w->least_offset || tsm_ray_fits(w->zone, w->stretch, *seam, offset))
            break;
        status = tsm_progress_step(w->progress, i);
    }
    (*seam)->offset = offset;
    return status;
}

static tsm_status limit_inward(const sweep *w, tsm_rays *lap, double *offset)
{
    tsm_ray *widest;
    double beyond = tsm_offset_play(w->zone, *offset) * (1 / MOST_INWARD - 1);
    tsm_status status = find_seam(w, lap, *offset + beyond, &widest);
    double floor = tsm_offset_floor(w->zone, widest->offset);
    double wanted = floor + MOST_INWARD * (widest->offset - floor);
    *offset =
        tsm_min(*offset, tsm_offset_floor(w->zone, wanted) == floor ? wanted : widest->offset);
    return status;
}

/* Turns one lap of rays into one that starts and ends on the same ray, at a settled offset. */
static tsm_status close_lap(const sweep *w, tsm_rays *lap, double *offset)
{
    const tsm_zone *zone = w->zone;
    tsm_status status = TSM_OK;
    tsm_ray *seam;
    if (tsm_ring_orient(zone->points, zone->segments) == tsm_zone_loose_side(zone))
        status = limit_inward(w, lap, offset);
    if (status != TSM_OK || (status = find_seam(w, lap, *offset, &seam)) != TSM_OK)
        return status;
    size_t start = (size_t)(seam - lap->at), count = lap->count;
    double back = seam->position >= zone->segments ? zone->segments : 0;
    if (!TSM_RESERVE(*lap, count + start + 1))
        return TSM_ERROR_MEMORY;
    for (size_t i = 0; i <= start; i++) {
        lap->at[count + i] = lap->at[i];
        lap->at[count + i].position += zone->segments;
    }
    for (size_t i = 0; i <= count; i++) {
        lap->at[i] = lap->at[start + i];
        lap->at[i].position -= back;
    }
    lap->count++;
    return TSM_OK;
}

/* ---- The line ---- */

/* Lowers offsets so that they change gently, in one direction. A ray fits at any smaller offset. */
static void ease(const tsm_zone *zone, tsm_ray *ray, const tsm_ray *last, ptrdiff_t step)
{
    for (const tsm_ray *before = ray; ray != last;) {
        ray += step;
        if (ray->is_bridged)
            continue;
        if (ray->offset > before->offset) {
            double apart = tsm_distance(tsm_ray_tip(zone, before, before->offset),
                                        tsm_ray_tip(zone, ray, before->offset));
            ray->offset = tsm_min(ray->offset, before->offset + TSM_MOST_SLOPE * apart);
        }
        before = ray;
    }
}

/* Lowers a ray so that the straight way to it from the end passes under all rays between. Returns
 * how many those are. */
static size_t straighten_ramp(const sweep *w, tsm_ray *end, ptrdiff_t step)
{
    double least = INFINITY, most = 0;
    tsm_ray *top = end;
    for (tsm_ray *ray = end + step; fabs(ray->position - end->position) < 1; ray += step) {
        double slope = ray->offset / tsm_max(foot_distance(w->zone, end, ray), DBL_MIN);
        most = tsm_max(most, slope);
        if (ray->is_bridged || ray->offset > RAMP_HEIGHT * w->first_offset ||
            tsm_min(least, slope) <= RAMP_SLOPE * most)
            break;
        least = tsm_min(least, slope);
        top = ray;
    }
    if (top == end)
        return 0;
    top->offset = least * foot_distance(w->zone, end, top);
    return (size_t)((top - end) * step) - 1;
}

static void straighten_ramps(const sweep *w)
{
    tsm_rays *line = w->line;
    size_t skipped = straighten_ramp(w, line->at, 1);
    line->count -= skipped;
    memmove(line->at + 1, line->at + 1 + skipped, (line->count - 1) * sizeof *line->at);
    skipped = straighten_ramp(w, line->at + line->count - 1, -1);
    line->count -= skipped;
    line->at[line->count - 1] = line->at[line->count - 1 + skipped];
}

static void place_tips(const sweep *w)
{
    tsm_ray *first = w->line->at, *last = first + w->line->count - 1;
    for (int lap = 0; lap < 1 + w->stretch.periodic; lap++) {
        ease(w->zone, first, last, 1);
        ease(w->zone, last, first, -1);
        first->offset = last->offset = tsm_min(first->offset, last->offset);
    }
    for (tsm_ray *before = first, *ray = first + 1; ray <= last; ray++) {
        if (ray->is_bridged)
            continue;
        lay_bridge(w->zone, before, ray);
        for (tsm_ray *under = before + 1; under < ray; under++)
            under->offset = tsm_min(before->offset, ray->offset);
        before = ray;
    }
}

tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_progress *progress)
{
    double offset = first_offset(zone);
    sweep w = {zone, stretch, offset, tsm_max(TSM_LEAST_OFFSET * offset, 1e3 * zone->noise),
               rays, progress};
    tsm_rays all = {0};
    tsm_status status =
        tsm_rays_lay(zone, stretch, offset, &all, progress) ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK && stretch.periodic)
        status = close_lap(&w, &all, &offset);
    if (status == TSM_OK)
        status =
            TSM_PUSH(*rays, all.at[0]) ? cover(&w, all.at, all.count, offset) : TSM_ERROR_MEMORY;
    free(all.at);
    if (status == TSM_OK && !stretch.periodic)
        straighten_ramps(&w);
    if (status == TSM_OK)
        place_tips(&w);
    return status;
}
