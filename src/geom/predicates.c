#include "geom/predicates.h"

/* A number held as an unevaluated sum. */
typedef struct {
    double high, low;
} wide;

/* An exact sum: terms that do not overlap, smallest first, none zero. */
typedef struct {
    double term[24];
    int count;
} expansion;

static wide exact_sum(double a, double b)
{
    double sum = a + b, b_part = sum - a;
    return (wide){sum, (a - (sum - b_part)) + (b - b_part)};
}

static wide exact_product(double a, double b)
{
    return (wide){a * b, tsm_lost_in_product(a, b)};
}

static void expansion_add(expansion *e, double value)
{
    int kept = 0;
    for (int i = 0; i < e->count; i++) {
        wide sum = exact_sum(value, e->term[i]);
        value = sum.high;
        if (sum.low != 0)
            e->term[kept++] = sum.low;
    }
    if (value != 0)
        e->term[kept++] = value;
    e->count = kept;
}

/* Adds twice the signed area of the triangle: twelve terms. */
static void expansion_add_area(expansion *e, tsm_point a, tsm_point b, tsm_point c)
{
    const double factors[6][2] = {{a.x, b.y},  {-a.y, b.x}, {b.x, c.y},
                                  {-b.y, c.x}, {c.x, a.y},  {-c.y, a.x}};
    for (int i = 0; i < 6; i++) {
        wide product = exact_product(factors[i][0], factors[i][1]);
        expansion_add(e, product.low);
        expansion_add(e, product.high);
    }
}

static wide expansion_value(const expansion *e)
{
    wide value = {0, 0};
    for (int i = 0; i < e->count; i++) {
        wide sum = exact_sum(value.high, e->term[i]);
        value = exact_sum(sum.high, sum.low + value.low);
    }
    return value;
}

int tsm_orient_exact(tsm_point a, tsm_point b, tsm_point c)
{
    if (((b.x == a.x || c.y == a.y) && (b.y == a.y || c.x == a.x)) || tsm_same(b, c))
        return 0;
    expansion area = {.count = 0};
    expansion_add_area(&area, a, b, c);
    return area.count ? tsm_compare_numbers(area.term[area.count - 1], 0) : 0;
}

bool tsm_segments_cross(tsm_point a, tsm_point b, tsm_point c, tsm_point d)
{
    return tsm_orient(a, b, c) * tsm_orient(a, b, d) < 0 &&
           tsm_orient(c, d, a) * tsm_orient(c, d, b) < 0;
}

bool tsm_segments_meet(tsm_point a, tsm_point b, tsm_point c, tsm_point d)
{
    return tsm_boxes_meet(tsm_box_of(a, b), tsm_box_of(c, d)) &&
           tsm_orient(a, b, c) * tsm_orient(a, b, d) <= 0 &&
           tsm_orient(c, d, a) * tsm_orient(c, d, b) <= 0;
}

static wide wide_divide(wide a, wide b)
{
    double first = a.high / b.high;
    wide back = exact_product(first, b.high);
    return exact_sum(first, ((a.high - back.high) - back.low + a.low - first * b.low) / b.high);
}

/* from + share (to - from) */
static wide wide_lerp(double from, double to, wide share)
{
    wide step = exact_sum(to, -from), move = exact_product(step.high, share.high);
    wide sum = exact_sum(from, move.high);
    sum = exact_sum(sum.high, sum.low + move.low + step.high * share.low + step.low * share.high);
    /* What is left of a total cancellation is noise, and differs from line to line. */
    return fabs(sum.high) <= 0x1p-90 * fabs(from) ? (wide){0, 0} : sum;
}

tsm_point tsm_segments_crossing(tsm_point a, tsm_point b, tsm_point c, tsm_point d,
                                tsm_point *residue)
{
    expansion area = {.count = 0};
    expansion_add_area(&area, c, d, a);
    wide before = expansion_value(&area);
    expansion_add_area(&area, d, c, b);
    wide share = wide_divide(before, expansion_value(&area));
    wide x = wide_lerp(a.x, b.x, share), y = wide_lerp(a.y, b.y, share);
    tsm_box other = tsm_box_of(c, d);
    *residue = (tsm_point){x.low, y.low};
    return (tsm_point){tsm_clamp(x.high, other.low.x, other.high.x),
                       tsm_clamp(y.high, other.low.y, other.high.y)};
}

int tsm_ring_orient(const tsm_point *ring, size_t segments)
{
    size_t least = tsm_least_point(ring, segments);
    return tsm_orient(ring[least ? least - 1 : segments - 1], ring[least], ring[least + 1]);
}
