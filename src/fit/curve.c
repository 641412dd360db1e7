#include "fit/curve.h"

/* In rounding errors: the bound on the distance of a segment that has stayed is half of this. */
#define LEAST_MOVE 32

bool tsm_is_moved(const tsm_zone *zone, uint32_t segment)
{
    return tsm_zone_deviation(zone, segment, segment + 1, 0) >
           zone->edges[zone->edge].drift + LEAST_MOVE * zone->noise / zone->scale;
}

void tsm_curve_free(tsm_curve *curve)
{
    tsm_spline_free(&curve->spline);
    free(curve->nodes.at);
    free(curve->matching.at);
    free(curve->notes.at);
    *curve = (tsm_curve){0};
}
