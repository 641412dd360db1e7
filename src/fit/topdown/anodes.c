#include "fit/topdown/anodes.h"

#include "zone/outline.h"

/* An a-node is in its band if it has this share of the band's width on both sides. */
#define LEAST_IN_BAND 0.05

enum { MOST_NARROWINGS = 10 };

tsm_status tsm_anodes_start(tsm_anodes *anodes, const tsm_zone *zone, tsm_stretch stretch,
                            tsm_progress *progress)
{
    *anodes = (tsm_anodes){.zone = zone, .stretch = stretch};
    if (tsm_zone_tight_limit(zone) <= 0)
        return tsm_offset_line(zone, stretch, &anodes->seed, progress);
    for (uint32_t i = stretch.from; i <= stretch.to; i++)
        if (!TSM_PUSH(anodes->seed, ((tsm_ray){.position = i, .at = tsm_zone_vertex(zone, i)})))
            return TSM_ERROR_MEMORY;
    return TSM_OK;
}

/* A node on the seed line itself, with its u, position and point. */
static tsm_anode place_on_seed(const tsm_anodes *anodes, double u)
{
    double end = tsm_anodes_end(anodes), laps = anodes->stretch.periodic ? floor(u / end) : 0;
    double within = tsm_clamp(u - laps * end, 0, end);
    const tsm_ray *ray = anodes->seed.at + (size_t)within;
    double share = within - floor(within);
    tsm_anode node = {.u = u, .position = ray->position, .at = ray->at};
    if (share > 0) {
        node.position += share * (ray[1].position - ray->position);
        node.at = tsm_lerp(ray->at, ray[1].at, share);
    }
    node.position += laps * anodes->zone->segments;
    return node;
}

tsm_point tsm_anodes_seed(const tsm_anodes *anodes, double u)
{
    return place_on_seed(anodes, u).at;
}

/* Marks the node as off its band, which is too narrow here. Its zone is then what lies between the
 * input and the far border. */
static void leave_band(const tsm_zone *zone, tsm_anode *node, double offset)
{
    uint32_t far = tsm_zone_loose_side(zone) > 0 ? TSM_LEFT_BORDER : TSM_RIGHT_BORDER;
    node->is_off_band = true;
    node->width =
        tsm_min(offset, tsm_distance(node->at, tsm_outline_nearest(zone->outline, far, node->at)));
}

/* Lessens the node's width until it clears the other edges. The drawn borders leave out unnoded
 * segments, and keep only half of a minimum clearance. */
static void narrow_for_others(const tsm_zone *zone, tsm_anode *node)
{
    uint32_t segment = tsm_zone_wrap(zone, (uint32_t)node->position);
    if (zone->clearance[segment] > 2 * zone->tolerance)
        return;
    for (int i = 0; i < MOST_NARROWINGS &&
                    !tsm_zone_clears_others(zone, segment, node->at, node->at, node->width / 2);
         i++)
        node->width /= 4;
}

tsm_anode tsm_anode_at(const tsm_anodes *anodes, double u, float centring, float slack_scale)
{
    const tsm_zone *zone = anodes->zone;
    double near = -tsm_zone_tight_limit(zone);
    tsm_anode node = place_on_seed(anodes, u);
    node.centring = centring;
    node.slack_scale = slack_scale;
    if (!anodes->stretch.periodic && (u == 0 || u == tsm_anodes_end(anodes))) {
        node.width = INFINITY;
        node.is_off_band = near > 0;
        return node;
    }
    tsm_zone_sample seed = {node.at, 0}, centre = tsm_outline_centre(zone->outline, &seed);
    double offset = near > 0 ? fabs(tsm_zone_offset(zone, seed.at)) : 0;
    if (near > 0 && (offset <= near || centre.width < LEAST_IN_BAND * (zone->left + zone->right))) {
        leave_band(zone, &node, offset);
        return node;
    }
    node.at = tsm_lerp(seed.at, centre.at, centring);
    node.width = seed.width + centring * (centre.width - seed.width);
    narrow_for_others(zone, &node);
    return node;
}
