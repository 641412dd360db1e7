#include "layer/reader.h"

#define EWKB_Z 0x80000000U
#define EWKB_M 0x40000000U
#define EWKB_SRID 0x20000000U

static tsm_status cut_short(tsm_reader *r)
{
    return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "the WKB is cut short");
}

static bool take_word(tsm_reader *r, uint32_t *word)
{
    if (r->end - r->at < 4)
        return false;
    tsm_wkb_copy(word, r->at, 4, r->little_endian);
    r->at += 4;
    return true;
}

/* The caller has checked that the bytes are there. */
static double take_number(tsm_reader *r)
{
    double value;
    tsm_wkb_copy(&value, r->at, 8, r->little_endian);
    r->at += 8;
    return value;
}

tsm_status tsm_reader_take_count(tsm_reader *r, uint32_t *count)
{
    *count = 0;
    return take_word(r, count) ? TSM_OK : cut_short(r);
}

tsm_status tsm_reader_take_vertex(tsm_reader *r, unsigned dimensions, tsm_point *point, tsm_zm *zm)
{
    double x = take_number(r), y = take_number(r);
    zm->z = dimensions & TSM_HAS_Z ? take_number(r) : 0;
    zm->m = dimensions & TSM_HAS_M ? take_number(r) : 0;
    *point = tsm_flush_tiny((tsm_point){x, y});
    if (!isfinite(x) || !isfinite(y))
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "non-finite coordinate (%.15g %.15g)", x, y);
    if (!isfinite(zm->z))
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "non-finite Z coordinate at (%.15g %.15g)", x,
                        y);
    if (tsm_magnitude(*point) > TSM_LARGEST_COORDINATE)
        return TSM_FAIL(r->error, TSM_ERROR_LIMIT,
                        "coordinate (%.15g %.15g) is beyond the limit of %g", x, y,
                        TSM_LARGEST_COORDINATE);
    return TSM_OK;
}

/* Room for `count` more vertices. The first Z or M gives all earlier vertices zeros. */
static bool reserve_vertices(tsm_vertices *v, size_t count, bool with_zm)
{
    if (!TSM_RESERVE(v->points, v->points.count + count))
        return false;
    if (!with_zm)
        return true;
    if (!TSM_RESERVE(v->zm, v->points.count + count))
        return false;
    while (v->zm.count < v->points.count)
        v->zm.at[v->zm.count++] = (tsm_zm){0, 0};
    return true;
}

/* Drops repeated points and closes an unclosed ring. `zm` may be NULL. */
static void tidy_path(tsm_path *path, tsm_point *points, tsm_zm *zm, bool is_ring)
{
    uint32_t last = 0;
    for (uint32_t i = 1; i < path->count; i++) {
        bool moves = !tsm_same(points[i], points[last]);
        last += moves;
        if (moves)
            points[last] = points[i];
        if (zm && (moves || (last > 0 && i + 1 == path->count)))
            zm[last] = zm[i];
    }
    if (last == 0)
        return;
    if (is_ring && !tsm_same(points[0], points[last])) {
        points[++last] = points[0];
        if (zm)
            zm[last] = zm[0];
    }
    path->count = last + 1;
    path->kind = tsm_same(points[0], points[last]) ? TSM_PATH_CLOSED : TSM_PATH_OPEN;
}

tsm_status tsm_reader_expect(tsm_reader *r, unsigned dimensions, uint32_t count, size_t room)
{
    tsm_layer *layer = r->layer;
    tsm_vertices *v = &layer->vertices;
    if (count > (size_t)(r->end - r->at) / tsm_wkb_vertex_size(dimensions))
        return cut_short(r);
    if (v->points.count + layer->paths.count + count >= TSM_MOST_VERTICES)
        return TSM_FAIL(r->error, TSM_ERROR_LIMIT, "more than %u vertices", TSM_MOST_VERTICES);
    layer->given_vertices += count;
    return reserve_vertices(v, room, dimensions || v->zm.count) ? TSM_OK : TSM_ERROR_MEMORY;
}

tsm_status tsm_reader_end_path(tsm_reader *r, size_t first, bool is_ring)
{
    tsm_layer *layer = r->layer;
    tsm_vertices *v = &layer->vertices;
    tsm_path path = {(uint32_t)first, (uint32_t)(v->points.count - first),
                     (uint32_t)layer->features.count, TSM_PATH_SPOT};
    if (!layer->is_verbatim)
        tidy_path(&path, v->points.at + first, v->zm.count ? v->zm.at + first : NULL, is_ring);
    v->points.count = first + path.count;
    v->zm.count = v->zm.count ? v->points.count : 0;
    return TSM_PUSH(layer->paths, path) ? TSM_OK : TSM_ERROR_MEMORY;
}

/* The usual case in bulk: takes vertices of x and y up to the first that is out of the ordinary,
 * and returns how many. */
static uint32_t take_plain_vertices(tsm_reader *r, uint32_t count)
{
    tsm_points *points = &r->layer->vertices.points;
    tsm_reader ahead = *r;
    uint32_t taken = 0;
    for (tsm_point *next = points->at + points->count; taken < count; taken++) {
        double x = take_number(&ahead), y = take_number(&ahead);
        if (!(fabs(x) <= TSM_LARGEST_COORDINATE && fabs(y) <= TSM_LARGEST_COORDINATE &&
              tsm_min(fabs(x), fabs(y)) >= TSM_SMALLEST_COORDINATE))
            break;
        next[taken] = (tsm_point){x, y};
    }
    points->count += taken;
    r->at += taken * sizeof(tsm_point);
    return taken;
}

tsm_status tsm_reader_take_path(tsm_reader *r, tsm_part part, uint32_t count)
{
    tsm_vertices *v = &r->layer->vertices;
    size_t first = v->points.count;
    tsm_status status = tsm_reader_expect(r, part.dimensions, count, (size_t)count + 1);
    bool with_zm = part.dimensions || v->zm.count;
    tsm_zm unused;
    uint32_t taken = status == TSM_OK && !with_zm ? take_plain_vertices(r, count) : 0;
    for (uint32_t i = taken; i < count && status == TSM_OK; i++)
        status = tsm_reader_take_vertex(r, part.dimensions, &v->points.at[v->points.count++],
                                        with_zm ? &v->zm.at[v->zm.count++] : &unused);
    return status == TSM_OK ? tsm_reader_end_path(r, first, part.type == TSM_WKB_POLYGON) : status;
}

/* WKB writes an empty point with NaN for x and y. */
tsm_status tsm_reader_take_point(tsm_reader *r, tsm_part part)
{
    size_t size = tsm_wkb_vertex_size(part.dimensions);
    if ((size_t)(r->end - r->at) < size)
        return cut_short(r);
    tsm_reader ahead = *r;
    double x = take_number(&ahead), y = take_number(&ahead);
    bool is_empty = isnan(x) && isnan(y);
    if (is_empty)
        r->at += size;
    return tsm_reader_take_path(r, part, !is_empty);
}

/* Fails, and names the type if it is a known one. */
static tsm_status refuse_type(tsm_reader *r, uint32_t code)
{
    static const char *const names[] = {"Curve", "Surface", "PolyhedralSurface", "TIN", "Triangle"};
    uint32_t type = code % 1000;
    if (code < 4000 && type >= 13 && type <= 17)
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "geometry type %s is not supported",
                        names[type - 13]);
    return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "unknown WKB geometry type %u", code);
}

tsm_status tsm_reader_take_header(tsm_reader *r, tsm_part *part)
{
    uint32_t word, srid;
    if (r->at == r->end)
        return cut_short(r);
    if (*r->at > 1)
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "not WKB: byte order %d", *r->at);
    r->little_endian = *r->at++ == 1;
    if (!take_word(r, &word) || (word & EWKB_SRID && !take_word(r, &srid)))
        return cut_short(r);
    uint32_t code = word & ~(EWKB_Z | EWKB_M | EWKB_SRID), type = code % 1000;
    if (code >= 4000 || type < TSM_WKB_POINT || type > TSM_WKB_MULTISURFACE)
        return refuse_type(r, code);
    unsigned flags = (word & EWKB_Z ? TSM_HAS_Z : 0) | (word & EWKB_M ? TSM_HAS_M : 0);
    *part = (tsm_part){(uint8_t)type, (uint8_t)(code / 1000 | flags), 1};
    bool is_one_path = tsm_wkb_linear_type(type) <= TSM_WKB_LINESTRING;
    return is_one_path ? TSM_OK : tsm_reader_take_count(r, &part->count);
}
