#include "lonlat/globe.h"

static double radians_per_unit(const tsm_globe *globe)
{
    return globe->degrees * (M_PI / 180);
}

tsm_point tsm_globe_metres(const tsm_globe *globe, double y)
{
    if (!tsm_globe_exists(globe))
        return (tsm_point){1, 1};
    double cosine = fabs(cos(y * radians_per_unit(globe)));
    double w2 = 1 - globe->eccentricity2 * (1 - cosine * cosine);
    double across = radians_per_unit(globe) * globe->semi_major / sqrt(w2);
    return (tsm_point){across * cosine, across * (1 - globe->eccentricity2) / w2};
}

double tsm_globe_longest_unit(const tsm_globe *globe)
{
    return tsm_globe_exists(globe) ? tsm_globe_metres(globe, 90 / globe->degrees).y : 1;
}

tsm_box tsm_globe_grow(const tsm_globe *globe, tsm_box box, double length)
{
    if (!tsm_globe_exists(globe))
        return tsm_box_grow(box, length);
    tsm_point by = {.y = length / tsm_globe_metres(globe, 0).y};
    double latitude = tsm_min(tsm_max(-box.low.y, box.high.y) + by.y, 90 / globe->degrees);
    by.x = tsm_min(length / tsm_globe_metres(globe, latitude).x, 720 / globe->degrees);
    return (tsm_box){tsm_sub(box.low, by), tsm_add(box.high, by)};
}

/* The area between the equator and y, to first order in the flattening. */
static double area_to_equator(const tsm_globe *globe, double y)
{
    double sine = sin(y * radians_per_unit(globe));
    return sine * (1 + globe->eccentricity2 * sine * sine * 2 / 3);
}

double tsm_globe_area(const tsm_globe *globe, double base, tsm_point a, tsm_point b)
{
    if (!tsm_globe_exists(globe))
        return (a.x - b.x) * ((a.y - base) + (b.y - base)) / 2;
    double mean = (area_to_equator(globe, a.y) + area_to_equator(globe, b.y) +
                   4 * area_to_equator(globe, (a.y + b.y) / 2)) /
                  6;
    return (a.x - b.x) * (mean - area_to_equator(globe, base));
}

/* From the least vertex, and both ways at once. */
double tsm_globe_ring_area(const tsm_globe *globe, const tsm_point *p, size_t segments)
{
    size_t start = tsm_least_point(p, segments);
    double area = 0;
    for (size_t i = 0; 2 * i < segments; i++) {
        size_t on = (start + i) % segments, back = (start + segments - 1 - i) % segments;
        area += tsm_globe_area(globe, p[start].y, p[on], p[on + 1]) +
                (on == back ? 0 : tsm_globe_area(globe, p[start].y, p[back], p[back + 1]));
    }
    return area;
}

double tsm_globe_area_unit(const tsm_globe *globe)
{
    return tsm_globe_exists(globe) ? globe->semi_major * globe->semi_major *
                                         (1 - globe->eccentricity2) * radians_per_unit(globe)
                                   : 1;
}
