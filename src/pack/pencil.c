#include "pack/pencil.h"

/* 169 degrees, a bulge of 10: with rounding, still within the most that a file may have. */
#define MOST_ANGLE 2.95

typedef struct {
    const tsm_pca_frame *chord;
    tsm_vertex from;
    const tsm_vertex *centres;
    size_t count;
    double radius;
} balls;

/* A ball's centre as seen along the chord: across and up. */
static tsm_point centre_across(const balls *b, size_t i)
{
    tsm_vertex d = tsm_space_sub(b->centres[i], b->from);
    return (tsm_point){tsm_space_dot(d, b->chord->across), tsm_space_dot(d, b->chord->up)};
}

/* The direction of the centre that is furthest from the chord's line. */
static tsm_point furthest_direction(const balls *b, bool *is_level)
{
    tsm_point furthest = {0, 0};
    *is_level = true;
    for (size_t i = 0; i < b->count; i++) {
        tsm_point p = centre_across(b, i);
        *is_level = *is_level && p.y == 0;
        if (tsm_dot(p, p) > tsm_dot(furthest, furthest))
            furthest = p;
    }
    double length = sqrt(tsm_dot(furthest, furthest));
    return *is_level || length == 0 ? (tsm_point){1, 0} : tsm_scale(furthest, 1 / length);
}

/* A ball at distance D from the line is cut by the planes within asin(radius / D) of its centre's.
 * Planes repeat every half turn, so angles are taken from the ball that allows the fewest. */
static bool find_plane(const balls *b, tsm_point *direction)
{
    bool is_level;
    tsm_point base = *direction = furthest_direction(b, &is_level);
    double low = -M_PI_2, high = M_PI_2;
    for (size_t i = 0; !is_level && i < b->count && low <= high; i++) {
        tsm_point p = centre_across(b, i);
        double distance = sqrt(tsm_dot(p, p));
        if (distance <= b->radius)
            continue;
        double angle = atan(tsm_cross(base, p) / tsm_dot(base, p));
        double spread = asin(b->radius / distance);
        low = tsm_max(low, angle - spread);
        high = tsm_min(high, angle + spread);
    }
    double c = cos((low + high) / 2), s = sin((low + high) / 2);
    *direction = (tsm_point){c * base.x - s * base.y, s * base.x + c * base.y};
    return low <= high;
}

/* With the chord from (-c, 0) to (c, 0), the circle of tangent angle h meets the disk of radius r
 * round (x, y) when |A sin h + B cos h| <= 2cr, where A = x^2 + y^2 - c^2 - r^2 and B = 2cy. That
 * is h within asin(2cr / |(A, B)|) of atan2(B, -A). A disk that holds an end meets every arc. */
static void narrow_pencil(tsm_pca_pencil *pencil, double c, tsm_point centre, double r_squared)
{
    double x = fabs(centre.x), y = centre.y;
    if ((x - c) * (x - c) + y * y <= r_squared)
        return;
    double a = (x - c) * (x + c) + y * y - r_squared, b = 2 * c * y;
    double angle = atan2(b, -a);
    double spread = asin(tsm_min(1, 2 * c * sqrt(r_squared / (a * a + b * b))));
    pencil->low = tsm_max(pencil->low, angle - spread);
    pencil->high = tsm_min(pencil->high, angle + spread);
}

bool tsm_pca_find_pencil(tsm_pca_pencil *pencil, const tsm_pca_frame *chord, tsm_vertex from,
                         const tsm_vertex *centres, size_t count, double radius)
{
    const balls b = {chord, from, centres, count, radius};
    tsm_point direction;
    if (!find_plane(&b, &direction))
        return false;
    *pencil = (tsm_pca_pencil){direction.x, direction.y, -MOST_ANGLE, MOST_ANGLE};
    double half = chord->length / 2;
    for (size_t i = 0; i < count && pencil->low <= pencil->high; i++) {
        tsm_point aside = centre_across(&b, i);
        double x = tsm_space_dot(tsm_space_sub(centres[i], from), chord->along) - half;
        double off = tsm_cross(direction, aside);
        narrow_pencil(pencil, half, (tsm_point){x, tsm_dot(direction, aside)},
                      tsm_max(0, radius * radius - off * off));
    }
    return pencil->low <= pencil->high;
}
