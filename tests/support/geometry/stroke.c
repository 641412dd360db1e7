#include "stroke.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define MOST_STEP (M_PI / 180)

enum { LEAST_STEPS = 8 }; /* in half an arc: within 1/256 of its rise */

enum {
    POINT = 1,
    LINESTRING = 2,
    MULTIPOINT = 4,
    COLLECTION = 7,
    CIRCULARSTRING,
    COMPOUNDCURVE,
    CURVEPOLYGON,
    MULTICURVE,
    MULTISURFACE
};

typedef struct {
    const unsigned char *at, *end;
    size_t extra; /* the bytes of a vertex's Z and M */
    bool is_broken;
    outcome *result;
} reader;

/* ---- Arcs ---- */

static double angle_between(point u, point v)
{
    return atan2(u.x * v.y - u.y * v.x, u.x * v.x + u.y * v.y);
}

static point from_to(point a, point b)
{
    return (point){b.x - a.x, b.y - a.y};
}

double arc_half_turn(const point arc[3])
{
    return angle_between(from_to(arc[0], arc[1]), from_to(arc[1], arc[2]));
}

/* Adds the points after a, up to b, of the arc that turns by twice `half`. The chord to a point has
 * turned by half as much as the arc, so no centre is needed, which a flat arc has far away. */
static double stroke_part(path *line, point a, point b, double half)
{
    int steps = (int)fmax(LEAST_STEPS, ceil(2 * fabs(half) / MOST_STEP));
    point chord = from_to(a, b);
    for (int i = 1; i < steps; i++) {
        double done = half * i / steps, scale = sin(done) / sin(half);
        double c = scale * cos(done - half), s = scale * sin(done - half);
        path_add(line,
                 (point){a.x + (c * chord.x - s * chord.y), a.y + (s * chord.x + c * chord.y)});
    }
    path_add(line, b);
    return point_distance(a, b) / sin(half) * pow(sin(half / steps / 2), 2);
}

/* By the inscribed angle theorem, the angle at one end is half the turn of the part opposite. */
static void stroke_arc(path *line, const point arc[3], double *error)
{
    bool is_reversed = point_compare(arc[0], arc[2]) > 0;
    point a = arc[is_reversed ? 2 : 0], m = arc[1], b = arc[is_reversed ? 0 : 2];
    path chords = {0};
    path_add(&chords, a);
    double first = stroke_part(&chords, a, m, angle_between(from_to(a, b), from_to(m, b)));
    double second = stroke_part(&chords, m, b, angle_between(from_to(a, m), from_to(a, b)));
    *error = fmax(*error, fmax(fabs(first), fabs(second)));
    if (is_reversed)
        path_reverse(&chords);
    for (size_t i = 1; i < chords.count; i++)
        path_add(line, chords.at[i]);
    path_free(&chords);
}

/* ---- WKB ---- */

static void take(reader *r, void *value, size_t size, size_t skipped)
{
    r->is_broken |= (size_t)(r->end - r->at) < size + skipped;
    if (r->is_broken)
        return;
    memcpy(value, r->at, size);
    r->at += size + skipped;
}

static uint64_t take_bits(reader *r, size_t size, size_t skipped)
{
    unsigned char bytes[8] = {0};
    take(r, bytes, size, skipped);
    uint64_t bits = 0;
    while (size-- > 0)
        bits = bits << 8 | bytes[size];
    return bits;
}

static uint32_t take_count(reader *r)
{
    return (uint32_t)take_bits(r, 4, 0);
}

static unsigned take_type(reader *r)
{
    r->is_broken |= take_bits(r, 1, 0) != 1;
    uint32_t code = take_count(r);
    r->extra = sizeof(double) * ((code / 1000 + 1) / 2);
    return code % 1000;
}

static point take_point(reader *r)
{
    uint64_t bits[2];
    bits[0] = take_bits(r, 8, 0);
    bits[1] = take_bits(r, 8, r->extra);
    point p;
    memcpy(&p, bits, sizeof p);
    return p;
}

static void note_piece(reader *r, point *at, size_t count)
{
    layer_add(&r->result->pieces, path_to_geos(&(path){.at = at, .count = count}));
}

static void take_member(reader *r, path *line)
{
    unsigned type = take_type(r);
    uint32_t count = take_count(r), step = type == CIRCULARSTRING ? 2 : 1;
    point piece[3] = {take_point(r)};
    r->is_broken |= (type != CIRCULARSTRING && type != LINESTRING) || count <= step ||
                    (count - 1) % step != 0 ||
                    (line->count && !point_equal(piece[0], line->at[line->count - 1]));
    if (!line->count)
        path_add(line, piece[0]);
    for (uint32_t done = 1; done < count && !r->is_broken; done += step) {
        for (uint32_t i = 1; i <= step; i++)
            piece[i] = take_point(r);
        note_piece(r, piece, step + 1);
        if (type == CIRCULARSTRING)
            stroke_arc(line, piece, &r->result->stroking_error);
        else
            path_add(line, piece[1]);
        piece[0] = piece[step];
    }
}

static GEOSGeometry *take_compound(reader *r, bool is_ring)
{
    path line = {0};
    for (uint32_t left = take_count(r); left > 0 && !r->is_broken; left--)
        take_member(r, &line);
    r->is_broken |= is_ring && line.count && !(path_is_closed(&line) && line.count > 3);
    if (r->is_broken)
        path_free(&line);
    GEOSGeometry *stroked = is_ring ? path_to_geos_ring(&line) : path_to_geos(&line);
    path_free(&line);
    return stroked;
}

static GEOSGeometry *take_polygon(reader *r)
{
    uint32_t count = take_count(r);
    if (count == 0)
        return GEOSGeom_createEmptyPolygon();
    GEOSGeometry *rings[count];
    for (uint32_t i = 0; i < count; i++) {
        r->is_broken |= take_type(r) != COMPOUNDCURVE;
        rings[i] = take_compound(r, true);
    }
    return GEOSGeom_createPolygon(rings[0], rings + 1, count - 1);
}

static GEOSGeometry *take_geometry(reader *r);

static GEOSGeometry *take_collection(reader *r, int geos_type)
{
    uint32_t count = take_count(r);
    GEOSGeometry *members[count + 1];
    for (uint32_t i = 0; i < count; i++)
        members[i] = take_geometry(r);
    return GEOSGeom_createCollection(geos_type, members, count);
}

static GEOSGeometry *take_geometry(reader *r)
{
    switch (take_type(r)) {
    case POINT: {
        point p = take_point(r);
        return isnan(p.x) ? GEOSGeom_createEmptyPoint() : GEOSGeom_createPointFromXY(p.x, p.y);
    }
    case COMPOUNDCURVE:
        return take_compound(r, false);
    case CURVEPOLYGON:
        return take_polygon(r);
    case MULTIPOINT:
        return take_collection(r, GEOS_MULTIPOINT);
    case MULTICURVE:
        return take_collection(r, GEOS_MULTILINESTRING);
    case MULTISURFACE:
        return take_collection(r, GEOS_MULTIPOLYGON);
    case COLLECTION:
        return take_collection(r, GEOS_GEOMETRYCOLLECTION);
    default:
        r->is_broken = true;
        return GEOSGeom_createEmptyPoint();
    }
}

GEOSGeometry *stroke_wkb(const unsigned char *wkb, size_t size, outcome *result)
{
    reader r = {.at = wkb, .end = wkb + size, .result = result};
    GEOSGeometry *stroked = take_geometry(&r);
    if (!r.is_broken && r.at == r.end)
        return stroked;
    GEOSGeom_destroy(stroked);
    return NULL;
}
