#include "io/preview/detail.h"

#include <math.h>

/* The squares that are tried: each has 2^(-1/8) of the side of the one before. */
enum { SQUARES_PER_HALVING = 8, SQUARES = 40 * SQUARES_PER_HALVING };

/* The overview may have a quarter of the vertices, and is no finer than a large screen. */
enum { OVERVIEW_PART = 4, FINEST_OVERVIEW = 4096 };

/* The distance in which a circle is a square. */
static double distance(tsm_point a, tsm_point b)
{
    return fmax(fabs(a.x - b.x), fabs(a.y - b.y));
}

static tsm_point nearest_vertex(const drawing *d, tsm_point place)
{
    tsm_point nearest = d->points.at[0];
    for (size_t i = 1; i < d->points.count; i++) {
        if (distance(d->points.at[i], place) < distance(nearest, place))
            nearest = d->points.at[i];
    }
    return nearest;
}

/* The largest reach, up to `size`, with at most `most` vertices inside it. */
static double reach_choose(const drawing *d, tsm_point middle, double size, size_t most)
{
    size_t counts[SQUARES] = {0}; /* of the vertices by the last square that holds them */
    for (size_t i = 0; i < d->points.count; i++) {
        double last = SQUARES_PER_HALVING * log2(size / distance(d->points.at[i], middle));
        if (last >= 0)
            counts[(size_t)fmin(last, SQUARES - 1)]++;
    }
    int square = SQUARES;
    for (size_t inside = 0; square > 0 && inside + counts[square - 1] <= most;)
        inside += counts[--square];
    return square == SQUARES ? 0 : size * exp2(-(double)square / SQUARES_PER_HALVING);
}

static bool is_inside(const detail *chosen, tsm_point vertex)
{
    return distance(vertex, chosen->middle) < chosen->reach;
}

/* A long one may run through the square with neither end in it. */
static bool segment_is_kept(const detail *chosen, tsm_point a, tsm_point b)
{
    return is_inside(chosen, a) || is_inside(chosen, b) || distance(a, b) > chosen->spacing;
}

static bool path_is_kept(const detail *chosen, const tsm_point *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (is_inside(chosen, points[i]) || distance(points[i], points[0]) > chosen->spacing)
            return true;
    }
    return false;
}

size_t detail_walk(const detail *chosen, const drawing *d, const drawn_path *path,
                   void (*take)(void *data, tsm_point vertex), void *data)
{
    const tsm_point *p = d->points.at + path->first;
    if (!path_is_kept(chosen, p, path->count))
        return 0;
    size_t kept = 0;
    for (size_t i = 0, last = 0; i < path->count; i++) {
        if (i > 0 && i + 1 < path->count && distance(p[i], p[last]) <= chosen->spacing &&
            !segment_is_kept(chosen, p[i - 1], p[i]) && !segment_is_kept(chosen, p[i], p[i + 1]))
            continue;
        last = i;
        kept++;
        if (take)
            take(data, p[i]);
    }
    return kept;
}

static size_t detail_count(const detail *chosen, const drawing *d)
{
    size_t kept = 0;
    for (size_t i = 0; i < d->paths.count; i++)
        kept += detail_walk(chosen, d, &d->paths.at[i], NULL, NULL);
    return kept;
}

detail detail_choose(const drawing *d, OGREnvelope extent, size_t most)
{
    tsm_point centre = {(extent.MinX + extent.MaxX) / 2, (extent.MinY + extent.MaxY) / 2};
    if (d->points.count <= most)
        return (detail){centre, INFINITY, 0, d->points.count};
    double size = fmax(extent.MaxX - extent.MinX, extent.MaxY - extent.MinY);
    size = size > 0 ? size : 1;
    detail chosen = {.middle = nearest_vertex(d, centre), .spacing = size / FINEST_OVERVIEW};
    while ((chosen.kept = detail_count(&chosen, d)) > most / OVERVIEW_PART)
        chosen.spacing *= 2;
    /* The ends of paths, and of segments that leave the square, come on top of what is in it. */
    for (size_t room = most - chosen.kept;; room -= (room + 3) / 4) {
        chosen.reach = reach_choose(d, chosen.middle, size, room);
        chosen.kept = detail_count(&chosen, d);
        if (chosen.kept <= most)
            return chosen;
    }
}
