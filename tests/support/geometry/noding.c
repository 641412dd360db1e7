#include "noding.h"

typedef struct {
    point from, to; /* the lesser end first */
} segment;

static segment segment_between(point a, point b)
{
    return point_compare(a, b) <= 0 ? (segment){a, b} : (segment){b, a};
}

/* Segment 0 is the first vertex alone, which lets a point be a path like any other. */
static segment segment_of(const path *line, size_t index)
{
    return segment_between(line->at[index ? index - 1 : 0], line->at[index]);
}

static bool is_inside(point p, segment s)
{
    return point_compare(s.from, p) < 0 && point_compare(p, s.to) < 0 &&
           point_side(p, s.from, s.to) == 0;
}

static bool straddles(segment s, segment line)
{
    return point_side(s.from, line.from, line.to) * point_side(s.to, line.from, line.to) < 0;
}

static bool cross(segment s, segment t)
{
    return s.from.x <= t.to.x && t.from.x <= s.to.x && straddles(s, t) && straddles(t, s);
}

/* On a grid everything up to the one division is exact, so concurrent lines get the same point.
 * Elsewhere, ordering the pair gives both segments the same point. */
static point crossing(segment s, segment t)
{
    if (point_compare(s.from, t.from) > 0)
        return crossing(t, s);
    long double x = s.from.x, y = s.from.y, sx = s.to.x - x, sy = s.to.y - y;
    long double tx = (long double)t.to.x - t.from.x, ty = (long double)t.to.y - t.from.y;
    long double whole = sx * ty - sy * tx, part = (t.from.x - x) * ty - (t.from.y - y) * tx;
    if (whole == 0) /* parallel to within rounding, which is_faithful() will notice */
        return t.from;
    return (point){(x * whole + part * sx) / whole, (y * whole + part * sy) / whole};
}

/* Where the layer touches or crosses the inside of a segment, in no order. */
static path contacts_with(const layer *source, segment s, path *crossings)
{
    path contacts = {0};
    for (size_t i = 0; i < source->path_count; i++) {
        const path *other = &source->paths[i];
        for (size_t k = 0; k < other->count; k++) {
            if (is_inside(other->at[k], s))
                path_add(&contacts, other->at[k]);
            if (cross(s, segment_of(other, k))) {
                point rounded = crossing(s, segment_of(other, k));
                path_add(&contacts, rounded);
                path_add(crossings, rounded);
            }
        }
    }
    return contacts;
}

static void add_unless_repeated(path *line, point vertex)
{
    if (!line->count || !point_equal(line->at[line->count - 1], vertex))
        path_add(line, vertex);
}

static void add_nearest_first(path *line, point start, path *contacts)
{
    while (contacts->count) {
        point *nearest = contacts->at;
        for (size_t i = 1; i < contacts->count; i++)
            if (point_distance(start, contacts->at[i]) < point_distance(start, *nearest))
                nearest = &contacts->at[i];
        add_unless_repeated(line, *nearest);
        *nearest = contacts->at[--contacts->count];
    }
}

static void node_path(const layer *source, size_t index, path *result, void *crossings)
{
    const path *line = &source->paths[index];
    path_add(result, line->at[0]);
    for (size_t k = 1; k < line->count; k++) {
        path contacts = contacts_with(source, segment_of(line, k), crossings);
        add_nearest_first(result, line->at[k - 1], &contacts);
        add_unless_repeated(result, line->at[k]);
        path_free(&contacts);
    }
    /* GEOS wants even a collapsed line to have two vertices, and a ring four. */
    while (result->count < line->count && result->count < 4)
        path_add(result, line->at[line->count - 1]);
}

static bool is_among(point p, const path *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (point_equal(p, points->at[i]))
            return true;
    return false;
}

/* Whether rounding, of the vertex or of an end of a segment, may have put it on the wrong side. */
static bool side_is_in_doubt(point p, const layer *noded, const path *crossings, double rounding)
{
    for (size_t i = 0; i < noded->path_count; i++) {
        for (size_t k = 1; k < noded->paths[i].count; k++) {
            point a = noded->paths[i].at[k - 1], b = noded->paths[i].at[k];
            if (point_segment_distance(p, a, b) > rounding || point_equal(p, a) ||
                point_equal(p, b))
                continue;
            if (is_among(p, crossings) || is_among(a, crossings) || is_among(b, crossings))
                return true;
        }
    }
    return false;
}

static bool is_faithful(const layer *noded, const path *crossings)
{
    double rounding = layer_rounding(noded);
    for (size_t i = 0; crossings->count && i < noded->path_count; i++)
        for (size_t k = 0; k < noded->paths[i].count; k++)
            if (side_is_in_doubt(noded->paths[i].at[k], noded, crossings, rounding))
                return false;
    return true;
}

/* Whether a segment misses the vertex by no more than rounding error. */
static bool is_grazed(const layer *source, point vertex)
{
    double rounding = layer_rounding(source);
    for (size_t i = 0; i < source->path_count; i++) {
        for (size_t k = 1; k < source->paths[i].count; k++) {
            point a = source->paths[i].at[k - 1], b = source->paths[i].at[k];
            if (point_segment_distance(vertex, a, b) <= rounding && point_side(vertex, a, b))
                return true;
        }
    }
    return false;
}

/* A crossing can also round onto an end of one of its own segments, and so vanish. */
static bool any_rounds_onto_an_end(const layer *source, const path *crossings)
{
    for (size_t i = 0; i < source->path_count; i++) {
        for (size_t k = 0; k < source->paths[i].count; k++) {
            point vertex = source->paths[i].at[k];
            if (is_among(vertex, crossings) && is_grazed(source, vertex))
                return true;
        }
    }
    return false;
}

layer layer_noded(const layer *source, bool *faithful)
{
    path crossings = {0};
    layer noded = layer_edited(source, node_path, &crossings);
    *faithful = is_faithful(&noded, &crossings) && !any_rounds_onto_an_end(source, &crossings);
    path_free(&crossings);
    return noded;
}
