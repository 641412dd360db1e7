/* The zone in its drawn form: the left and the right border, and what lies between them. */
#ifndef TSM_OUTLINE_H
#define TSM_OUTLINE_H

#include "geom/wkb.h"
#include "voronoi/diagram.h"
#include "zone/zone.h"

/* The borders, as lines of the index. For a band both are on one side of the edge. */
enum { TSM_LEFT_BORDER, TSM_RIGHT_BORDER, TSM_BORDERS };

typedef struct tsm_outline {
    tsm_points points;
    uint32_t starts[TSM_BORDERS + 1];
    tsm_index index;
    bool is_cyclic;
} tsm_outline;

/* Draws both borders into a zeroed outline, which the caller frees even after a failure. */
tsm_status tsm_outline_draw(tsm_outline *outline, const tsm_zone *zone, const tsm_diagram *diagram,
                            tsm_progress *progress);

/* Frees the borders and their index. */
void tsm_outline_free(tsm_outline *outline);

/* The nearest point of one border. */
tsm_point tsm_outline_nearest(const tsm_outline *outline, uint32_t border, tsm_point point);

/* Whether the borders, but for one that is skipped (or TSM_NO_LINE), are more than `radius` away
 * from the line from a to b. */
bool tsm_outline_clears(const tsm_outline *outline, uint32_t skipped, tsm_point a, tsm_point b,
                        double radius);

/* A point of the zone and its distance from the borders. */
typedef struct {
    tsm_point at;
    double width;
} tsm_zone_sample;

/* Moves a point of the zone across it to the medial line, where both borders are equally near.
 * Gives the start too, with its width. */
tsm_zone_sample tsm_outline_centre(const tsm_outline *outline, tsm_zone_sample *start);

/* Writes the zone as a polygon. Its rings run out and back along spikes, and wherever the zone
 * meets itself or has no width. */
void tsm_outline_put_polygon(const tsm_outline *outline, const tsm_zone *zone,
                             tsm_wkb_writer *writer);

#endif
