/* A stretch prepared for fitting: a polyline with a parameter, and what is known along it.
 * It is the input itself, or its offset line (fit/offset.h) if the sides have different limits.
 *
 * The parameter is arc length, but for the tip of a sharp cape, which takes only as long as the way
 * straight across its base. A smooth curve at a steady speed then rounds the cape, where in plain
 * arc length it would have to slow to a near-cusp.
 */
#ifndef TSM_GUIDE_H
#define TSM_GUIDE_H

#include "fit/method.h"

#define TSM_LEAST_ROOM 1e-4 /* of the tolerance */

/* A vertex, and the piece of line from it to the next. */
typedef struct {
    tsm_point at; /* relative to the guide's origin */
    double t, position;
    double clearance, reach; /* see tsm_zone */
    double room;             /* an estimate, never zero, of the leash that the zone allows */
    double straight;         /* the length of the straight run that the piece is part of */
    float offset;            /* from the input, if the two sides have different limits */
    bool starts_run;
    bool in_tip;
    bool is_fold; /* see tsm_zone_is_fold() */
} tsm_station;

typedef struct {
    tsm_point origin;
    TSM_ARRAY(tsm_station) stations;
    bool periodic;
    tsm_point headings[2]; /* the zone's, for an end on a junction */
} tsm_guide;

tsm_status tsm_guide_build(tsm_guide *guide, const tsm_zone *zone, tsm_stretch stretch,
                           tsm_watch *watch);

/* Where to put the first knots: rising from 0 to the guide's end, both included. */
bool tsm_guide_seed_knots(const tsm_guide *guide, tsm_numbers *knots);

static inline double tsm_guide_end(const tsm_guide *guide)
{
    return guide->stations.at[guide->stations.count - 1].t;
}

static inline bool tsm_guide_is_steered(const tsm_guide *guide, int end)
{
    return tsm_length2(guide->headings[end]) > 0;
}

/* The piece that holds t, looking from the piece `near`. */
static inline uint32_t tsm_guide_find(const tsm_guide *guide, uint32_t near, double t)
{
    const tsm_station *s = guide->stations.at;
    while (near > 0 && s[near].t > t)
        near--;
    while (near + 2 < guide->stations.count && s[near + 1].t <= t)
        near++;
    return near;
}

/* The point at t on the piece that starts at the station. */
static inline tsm_point tsm_station_point(const tsm_station *s, double t)
{
    return tsm_lerp(s[0].at, s[1].at, (t - s[0].t) / (s[1].t - s[0].t));
}

/* A station that cuts the piece which starts at `s`. */
static inline tsm_station tsm_station_between(const tsm_station *s, double share)
{
    tsm_station cut = *s;
    cut.at = tsm_lerp(s->at, s[1].at, share);
    cut.t += share * (s[1].t - s->t);
    cut.position += share * (s[1].position - s->position);
    cut.offset += (float)share * (s[1].offset - s->offset);
    cut.starts_run = s->starts_run && share == 0;
    return cut;
}

/* The point at t. `near` is a piece to look from, and becomes the one that holds t. */
static inline tsm_point tsm_guide_point(const tsm_guide *guide, uint32_t *near, double t)
{
    *near = tsm_guide_find(guide, *near, t);
    return tsm_station_point(&guide->stations.at[*near], t);
}

#endif
