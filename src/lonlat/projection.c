#include "lonlat/projection.h"

#include "base/search.h"

/* How much the scale grows from one strip to the next, at most. Lines bend by half that, and shapes
 * are out of true by as much. */
#define MOST_GROWTH 0.02

/* The last strip begins about 64 m from the pole. */
#define LEAST_COSINE 1e-5

static bool starts_by_latitude(const void *strip, const void *latitude)
{
    return ((const tsm_strip *)strip)->latitude <= *(const double *)latitude;
}

static bool starts_by_y(const void *strip, const void *y)
{
    return ((const tsm_strip *)strip)->y <= *(const double *)y;
}

/* The strip that holds a latitude, or a projected y, of either hemisphere. */
static size_t find_strip(const tsm_projection *projection, double value, bool is_latitude)
{
    value = fabs(value);
    size_t count = is_latitude ? TSM_COUNT_BEFORE(projection->strips, starts_by_latitude, &value)
                               : TSM_COUNT_BEFORE(projection->strips, starts_by_y, &value);
    return count ? count - 1 : 0;
}

static double project_in(const tsm_strip *strip, double latitude)
{
    return strip->y + (latitude - strip->latitude) * strip->stretch;
}

/* Makes strips from the equator to the pole, each with a scale that is `growth` above the last. */
static bool make_strips(tsm_projection *projection, double growth)
{
    const tsm_globe *globe = &projection->globe;
    tsm_strip strip = {0};
    int count = (int)(-log(LEAST_COSINE) / log1p(growth));
    for (int i = 1; i <= count; i++) {
        double end = acos(pow(1 + growth, -i)) * (180 / M_PI) / globe->degrees;
        tsm_point low = tsm_globe_metres(globe, strip.latitude),
                  high = tsm_globe_metres(globe, end);
        strip.stretch = projection->has_strips ? sqrt(low.y * high.y / (low.x * high.x)) : 1;
        strip.least = 1 / tsm_max(low.x, high.y / strip.stretch);
        strip.most = 1 / tsm_min(high.x, low.y / strip.stretch);
        if (!TSM_PUSH(projection->strips, strip))
            return false;
        strip = (tsm_strip){.latitude = end,
                            .y = projection->has_strips ? project_in(&strip, end) : end};
    }
    return true;
}

/* Widens each strip's bounds on the scale to cover the strips on one side of it. */
static void widen_bounds(tsm_projection *projection)
{
    tsm_strip *strips = projection->strips.at;
    size_t last = projection->strips.count - 1;
    for (size_t i = last; i > 0; i--)
        strips[i - 1].least = tsm_min(strips[i - 1].least, strips[i].least);
    for (size_t i = 0; i < last; i++)
        strips[i + 1].most = tsm_max(strips[i + 1].most, strips[i].most);
}

bool tsm_projection_init(tsm_projection *projection, const tsm_globe *globe, tsm_box range,
                         double most_bend, double clearance)
{
    projection->globe = *globe;
    projection->clearance = clearance;
    projection->metres = tsm_globe_metres(globe, 0).y;
    projection->has_strips = most_bend > 0;
    if (!make_strips(projection,
                     projection->has_strips ? tsm_min(2 * most_bend, MOST_GROWTH) : MOST_GROWTH))
        return false;
    widen_bounds(projection);
    projection->range = (tsm_box){tsm_projection_forward(projection, range.low),
                                  tsm_projection_forward(projection, range.high)};
    return true;
}

void tsm_projection_free(tsm_projection *projection)
{
    free(projection->strips.at);
    free(projection->sources);
    tsm_graph_free(&projection->graph);
    *projection = (tsm_projection){0};
}

tsm_point tsm_projection_forward(const tsm_projection *projection, tsm_point place)
{
    if (!projection->has_strips)
        return place;
    const tsm_strip *strip = &projection->strips.at[find_strip(projection, place.y, true)];
    return (tsm_point){place.x, copysign(project_in(strip, fabs(place.y)), place.y)};
}

tsm_point tsm_projection_inverse(const tsm_projection *projection, tsm_point point)
{
    if (!projection->has_strips)
        return point;
    const tsm_strip *strip = &projection->strips.at[find_strip(projection, point.y, false)];
    double latitude = strip->latitude + (fabs(point.y) - strip->y) / strip->stretch;
    return (tsm_point){point.x,
                       copysign(tsm_min(latitude, 90 / projection->globe.degrees), point.y)};
}

double tsm_projection_least_scale(const tsm_projection *projection, tsm_box box, double limit)
{
    const tsm_strip *strips = projection->strips.at;
    size_t i = find_strip(projection, tsm_clamp(0, box.low.y, box.high.y), false);
    double latitude = strips[i].latitude - (limit + projection->clearance) / projection->metres;
    while (strips[i].latitude > tsm_max(latitude, 0))
        i--;
    return strips[i].least;
}

double tsm_projection_most_scale(const tsm_projection *projection, tsm_box box, double limit)
{
    const tsm_strip *strips = projection->strips.at;
    size_t next = find_strip(projection, tsm_max(-box.low.y, box.high.y), false) + 1;
    double latitude = next < projection->strips.count ? strips[next].latitude : INFINITY;
    latitude += (limit + projection->clearance) / projection->metres;
    return strips[find_strip(projection, latitude, true)].most;
}

/* The number of the last border that lies south of y, or on it too if `inclusive`. */
static ptrdiff_t border_below(const tsm_projection *projection, double y, bool inclusive)
{
    ptrdiff_t strip = (ptrdiff_t)find_strip(projection, y, false);
    bool is_on = strip > 0 && projection->strips.at[strip].y == fabs(y);
    return y >= 0 ? strip - (is_on && !inclusive) : -strip + (is_on && inclusive);
}

tsm_strip_crossings tsm_strip_crossings_between(const tsm_projection *projection, double from,
                                                double to)
{
    if (!projection->has_strips || from == to)
        return (tsm_strip_crossings){.projection = projection};
    ptrdiff_t first = border_below(projection, tsm_min(from, to), true) + 1;
    ptrdiff_t last = border_below(projection, tsm_max(from, to), false);
    return (tsm_strip_crossings){.projection = projection,
                                 .border = from < to ? first : last,
                                 .left = last - first + 1,
                                 .step = from < to ? 1 : -1};
}

bool tsm_strip_crossings_next(tsm_strip_crossings *crossings)
{
    if (crossings->left <= 0)
        return false;
    double side = crossings->border > 0 ? 1 : -1;
    const tsm_strip *strip =
        &crossings->projection->strips.at[side > 0 ? crossings->border : 1 - crossings->border];
    crossings->latitude = side * strip->latitude;
    crossings->y = side * strip->y;
    crossings->border += crossings->step;
    crossings->left--;
    return true;
}
