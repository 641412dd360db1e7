/* The line joins the tips of the rays that fit (fit/rays.h). The other rays are in a hollow of the
 * input that is too narrow for the offset. A shallow hollow is bridged by a straight line, and a
 * deep one is entered at a smaller offset. */
#include "fit/offset.h"

#include "geom/predicates.h"

/* The first offset to try, as a share of the band. It is short of the middle, since the leash is
 * longer than the offset in every hollow. */
#define FIRST_OFFSET 0.4

/* After an offset that did not fit, the next is this share of it, or keeps this share of its
 * headroom, whichever is larger. */
#define NEXT_OFFSET 0.75
#define NEXT_HEADROOM 0.5

/* A ring moves inwards by this share at most of the largest headroom that fits, or it would vanish.
 */
#define MOST_INWARD 0.6

/* A bridge is this many offsets long at most. It leaves the fit shares of its headroom: below the
 * far limit, towards the neighbours, and above the near limit. */
#define LONGEST_BRIDGE 1.2
#define BRIDGE_BELOW_FAR 0.25
#define BRIDGE_MARGIN 0.15
#define BRIDGE_ABOVE_NEAR 0.7

/* Towards a fixed end the offset comes down in ever smaller steps. They stop this near to the end,
 * as a share of the first offset or of the segment. Steps below RAMP_HEIGHT of the first offset
 * become one straight ramp, as long as its slope is RAMP_SLOPE of the steepest step's. */
#define LAST_STEP 0.02
#define RAMP_HEIGHT 0.4
#define RAMP_SLOPE 0.55

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    double first_offset, least_offset;
    tsm_rays *line;
    tsm_progress *progress;
} line_builder;

/* ---- The offsets to try ---- */

static double first_offset(const tsm_zone *zone)
{
    double tight = tsm_zone_tight_limit(zone);
    if (tight > 0)
        return FIRST_OFFSET * (zone->tolerance - tight);
    double offset = FIRST_OFFSET * zone->width - tight;
    return tsm_offset_floor(zone, offset) == -tight ? offset : NEXT_OFFSET * offset;
}

/* The smaller offset to try where this one did not fit. */
static double next_offset(const tsm_zone *zone, double offset)
{
    double floor = tsm_offset_floor(zone, offset);
    double next = tsm_max(NEXT_OFFSET * offset, floor + NEXT_HEADROOM * (offset - floor));
    return tsm_offset_floor(zone, next) == floor ? next : NEXT_OFFSET * next;
}

/* ---- Hollows ---- */

/* The distance between the points of the input where two rays start. */
static double foot_distance(const tsm_zone *zone, const tsm_ray *a, const tsm_ray *b)
{
    return tsm_distance(tsm_ray_tip(zone, a, 0), tsm_ray_tip(zone, b, 0));
}

/* Sets the points of two rays to their tips, and spreads those between along the line from tip to
 * tip, in proportion to their distance along the input. */
static void place_bridge(const tsm_zone *zone, tsm_ray *first, tsm_ray *last)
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

/* Whether the ray is the first at a vertex of the input. A bridge keeps only such rays. */
static bool is_vertex_under_bridge(const tsm_ray *ray, const tsm_ray *last)
{
    return ray->position == floor(ray->position) && ray->position > ray[-1].position &&
           ray->position < last->position;
}

/* Whether every leash of a placed bridge is short enough, and clear of the other edges. */
static bool keeps_leashes(const tsm_zone *zone, const tsm_ray *first, const tsm_ray *last,
                          double offset)
{
    double floor = tsm_offset_floor(zone, offset);
    double longest = zone->tolerance - BRIDGE_BELOW_FAR * (offset - floor);
    double before = first->offset;
    for (const tsm_ray *ray = first + 1; ray <= last; ray++) {
        double here = tsm_distance(ray->at, tsm_ray_tip(zone, ray, 0)),
               leash = tsm_max(before, here);
        double radius = leash + BRIDGE_MARGIN * (floor > 0 ? offset - floor : leash);
        uint32_t segment = tsm_zone_wrap(zone, (uint32_t)ray[-1].position);
        if ((ray < last && here > longest) ||
            (leash + radius >= zone->clearance[segment] &&
             !tsm_zone_clears_others(zone, segment, ray[-1].at, ray->at, radius)))
            return false;
        before = here;
    }
    return true;
}

/* Whether a straight line from tip to tip is short and stays in the zone. It places that bridge. */
static bool can_bridge(const line_builder *b, tsm_ray *first, tsm_ray *last)
{
    const tsm_zone *zone = b->zone;
    double lower = tsm_min(first->offset, last->offset), floor = tsm_offset_floor(zone, lower);
    if (lower == 0 || last->position - first->position >= zone->segments)
        return false;
    place_bridge(zone, first, last);
    double longest = LONGEST_BRIDGE * lower + fabs(first->offset - last->offset);
    /* Round most of a ring the bridge is short, too, but its tips are in the wrong order. */
    bool is_backwards =
        b->stretch.periodic && last->position - first->position > 0.5 * zone->segments;
    return tsm_distance(first->at, last->at) <= longest && !is_backwards &&
           keeps_leashes(zone, first, last, lower) &&
           (floor == 0 || tsm_zone_clears_own(zone, first->at, last->at,
                                              floor + BRIDGE_ABOVE_NEAR * (lower - floor)));
}

/* Whether one of the rays is on a fixed end and the other so near that no step is needed
 * between. */
static bool is_last_step(const line_builder *b, const tsm_ray *first, const tsm_ray *last)
{
    return (first->offset == 0) != (last->offset == 0) &&
           last->position - first->position < LAST_STEP &&
           foot_distance(b->zone, first, last) < LAST_STEP * b->first_offset;
}

/* Adds to the line the rays under a bridge, and the one that ends it. */
static bool add_bridge(line_builder *b, const tsm_ray *first, const tsm_ray *last)
{
    for (const tsm_ray *under = first + 1; under < last; under++) {
        tsm_ray ray = *under;
        ray.is_bridged = true;
        if (is_vertex_under_bridge(under, last) && !TSM_PUSH(*b->line, ray))
            return false;
    }
    return TSM_PUSH(*b->line, *last);
}

/* Adds the last of two neighbouring rays that fit. A long segment in a band also gets a ray one
 * offset from each end, so that a dip of the line beside it can end there. */
static bool add_segment(line_builder *b, const tsm_ray *first, const tsm_ray *last)
{
    tsm_ray ray = {.offset = tsm_min(first->offset, last->offset), .normal = first->normal};
    double length = foot_distance(b->zone, first, last);
    if (length > 3 * ray.offset && tsm_offset_floor(b->zone, ray.offset) > 0) {
        double step = (last->position - first->position) * ray.offset / length;
        for (int i = 0; i < 2; i++) {
            ray.position = i ? last->position - step : first->position + step;
            if (!TSM_PUSH(*b->line, ray))
                return false;
        }
    }
    return TSM_PUSH(*b->line, *last);
}

/* Adds the line after the first ray, up to and including the last, at this offset where it fits and
 * at smaller ones elsewhere. */
static tsm_status cover(line_builder *b, const tsm_ray *rays, size_t count, double offset)
{
    tsm_rays tried = {0};
    tsm_status status = tsm_progress_poll(b->progress); /* a hollow has too few rays to poll */
    if (status == TSM_OK)
        status = tsm_rays_try(b->zone, b->stretch, rays, count, offset, &tried, b->progress);
    for (size_t start = 0, i = 1; i < tried.count && status == TSM_OK; i++) {
        if (tried.at[i].offset == 0 && i + 1 < tried.count)
            continue;
        tsm_ray *first = tried.at + start, *last = tried.at + i;
        if (last == first + 1 && first->offset > 0 && last->offset > 0)
            status = add_segment(b, first, last) ? TSM_OK : TSM_ERROR_MEMORY;
        else if (offset < b->least_offset || is_last_step(b, first, last) ||
                 can_bridge(b, first, last))
            status = add_bridge(b, first, last) ? TSM_OK : TSM_ERROR_MEMORY;
        else
            status = cover(b, first, i - start + 1, next_offset(b->zone, offset));
        start = i;
    }
    free(tried.at);
    return status;
}

/* ---- Rings ---- */

/* Finds where a ring's line is to start: the first ray that fits at the largest offset, from this
 * one down. The ray gets that offset. */
static tsm_status find_seam(const line_builder *b, tsm_rays *lap, double offset, tsm_ray **seam)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK; i++) {
        if (i == lap->count) {
            i = 0;
            offset = next_offset(b->zone, offset);
        }
        *seam = &lap->at[i];
        if (offset < b->least_offset || tsm_ray_fits(b->zone, b->stretch, *seam, offset))
            break;
        status = tsm_progress_step(b->progress, i);
    }
    (*seam)->offset = offset;
    return status;
}

/* Lowers the offset of a ring that moves inwards, so that it does not shrink to nothing. */
static tsm_status limit_inward(const line_builder *b, tsm_rays *lap, double *offset)
{
    tsm_ray *widest;
    double beyond = tsm_offset_headroom(b->zone, *offset) * (1 / MOST_INWARD - 1);
    tsm_status status = find_seam(b, lap, *offset + beyond, &widest);
    double floor = tsm_offset_floor(b->zone, widest->offset);
    double wanted = floor + MOST_INWARD * (widest->offset - floor);
    *offset =
        tsm_min(*offset, tsm_offset_floor(b->zone, wanted) == floor ? wanted : widest->offset);
    return status;
}

/* Turns one lap of rays into one that starts and ends on the same ray, at a settled offset. */
static tsm_status close_lap(const line_builder *b, tsm_rays *lap, double *offset)
{
    const tsm_zone *zone = b->zone;
    tsm_status status = TSM_OK;
    tsm_ray *seam;
    if (tsm_ring_orient(zone->points, zone->segments) == tsm_zone_loose_side(zone))
        status = limit_inward(b, lap, offset);
    if (status != TSM_OK || (status = find_seam(b, lap, *offset, &seam)) != TSM_OK)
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
static void limit_slope(const tsm_zone *zone, tsm_ray *ray, const tsm_ray *last, ptrdiff_t step)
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
static size_t straighten_ramp(const line_builder *b, tsm_ray *end, ptrdiff_t step)
{
    double least = INFINITY, most = 0;
    tsm_ray *top = end;
    for (tsm_ray *ray = end + step; fabs(ray->position - end->position) < 1; ray += step) {
        double slope = ray->offset / tsm_max(foot_distance(b->zone, end, ray), DBL_MIN);
        most = tsm_max(most, slope);
        if (ray->is_bridged || ray->offset > RAMP_HEIGHT * b->first_offset ||
            tsm_min(least, slope) <= RAMP_SLOPE * most)
            break;
        least = tsm_min(least, slope);
        top = ray;
    }
    if (top == end)
        return 0;
    top->offset = least * foot_distance(b->zone, end, top);
    return (size_t)((top - end) * step) - 1;
}

/* Replaces the small steps at each end of an open line by one ramp. */
static void straighten_ramps(const line_builder *b)
{
    tsm_rays *line = b->line;
    size_t skipped = straighten_ramp(b, line->at, 1);
    line->count -= skipped;
    memmove(line->at + 1, line->at + 1 + skipped, (line->count - 1) * sizeof *line->at);
    skipped = straighten_ramp(b, line->at + line->count - 1, -1);
    line->count -= skipped;
    line->at[line->count - 1] = line->at[line->count - 1 + skipped];
}

/* Limits the slope of the offsets, and gives every ray of the line its point. */
static void place_tips(const line_builder *b)
{
    tsm_ray *first = b->line->at, *last = first + b->line->count - 1;
    for (int lap = 0; lap < 1 + b->stretch.periodic; lap++) {
        limit_slope(b->zone, first, last, 1);
        limit_slope(b->zone, last, first, -1);
        first->offset = last->offset = tsm_min(first->offset, last->offset);
    }
    for (tsm_ray *before = first, *ray = first + 1; ray <= last; ray++) {
        if (ray->is_bridged)
            continue;
        place_bridge(b->zone, before, ray);
        for (tsm_ray *under = before + 1; under < ray; under++)
            under->offset = tsm_min(before->offset, ray->offset);
        before = ray;
    }
}

tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_progress *progress)
{
    double offset = first_offset(zone);
    line_builder b = {zone, stretch, offset, tsm_max(TSM_LEAST_OFFSET * offset, 1e3 * zone->noise),
                      rays, progress};
    tsm_rays all = {0};
    tsm_status status =
        tsm_rays_cast(zone, stretch, offset, &all, progress) ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK && stretch.periodic)
        status = close_lap(&b, &all, &offset);
    if (status == TSM_OK)
        status =
            TSM_PUSH(*rays, all.at[0]) ? cover(&b, all.at, all.count, offset) : TSM_ERROR_MEMORY;
    free(all.at);
    if (status == TSM_OK && !stretch.periodic)
        straighten_ramps(&b);
    if (status == TSM_OK)
        place_tips(&b);
    return status;
}
