#include "layer/read_curve.h"

#include "geom/arc.h"

/* A line needs two vertices and a ring four, even if they are all the same. */
enum { LEAST_LINE_VERTICES = 2, LEAST_RING_VERTICES = 4 };

typedef struct {
    tsm_point at;
    tsm_zm zm;
} vertex;

/* A path in the making, at the end of the layer's vertices. */
typedef struct {
    tsm_reader *reader;
    tsm_vertices *vertices;
    size_t first;
    unsigned dimensions;
} path_builder;

static bool is_empty(const path_builder *p)
{
    return p->vertices->points.count == p->first;
}

static vertex last_vertex(const path_builder *p)
{
    const tsm_vertices *v = p->vertices;
    size_t last = v->points.count - 1;
    return (vertex){v->points.at[last], v->zm.count ? v->zm.at[last] : (tsm_zm){0, 0}};
}

static void put_vertex(path_builder *p, vertex next)
{
    tsm_vertices *v = p->vertices;
    v->points.at[v->points.count++] = next.at;
    if (p->dimensions || v->zm.count)
        v->zm.at[v->zm.count++] = next.zm;
}

static void add_line(path_builder *p, vertex to)
{
    if (is_empty(p) || !tsm_same(last_vertex(p).at, to.at))
        put_vertex(p, to);
}

/* Three points that give no arc are joined by straight lines. */
static tsm_status add_arc(path_builder *p, vertex middle, vertex to)
{
    tsm_point from = last_vertex(p).at;
    if (!tsm_arc_exists(from, middle.at, to.at)) {
        add_line(p, middle);
        add_line(p, to);
        return TSM_OK;
    }
    if (tsm_arc_through(from, middle.at, to.at).length > TSM_LARGEST_COORDINATE)
        return TSM_FAIL(p->reader->error, TSM_ERROR_LIMIT,
                        "the arc from (%.15g %.15g) is longer than the limit of %g", from.x, from.y,
                        TSM_LARGEST_COORDINATE);
    tsm_layer_arc arc = {(uint32_t)p->vertices->points.count - 1, middle.at, middle.zm, false};
    put_vertex(p, to);
    return TSM_PUSH(p->reader->layer->arcs, arc) ? TSM_OK : TSM_ERROR_MEMORY;
}

static tsm_status add_half_circle(path_builder *p, vertex to)
{
    vertex from = last_vertex(p);
    tsm_point centre = tsm_scale(tsm_add(from.at, to.at), 0.5);
    tsm_point radius = tsm_scale(tsm_sub(to.at, from.at), 0.5);
    tsm_point top = {centre.x + radius.y, centre.y - radius.x};
    return add_arc(p, (vertex){tsm_flush_tiny(top), tsm_zm_between(from.zm, to.zm, 0.5)}, to);
}

/* An arc that ends where it starts is a whole circle, anticlockwise, with `middle` opposite. */
static tsm_status add_arc_or_circle(path_builder *p, vertex middle, vertex to)
{
    if (!tsm_same(last_vertex(p).at, to.at))
        return add_arc(p, middle, to);
    tsm_layer *layer = p->reader->layer;
    size_t before = layer->arcs.count;
    tsm_status status = add_half_circle(p, middle);
    if (status == TSM_OK)
        status = add_half_circle(p, to);
    if (layer->arcs.count == before + 2)
        layer->arcs.at[before + 1].ends_circle = true;
    return status;
}

/* Adds the first vertex of a string, which must be where the path has come to. */
static tsm_status add_start(path_builder *p, vertex start)
{
    tsm_point end = is_empty(p) ? start.at : last_vertex(p).at;
    if (!tsm_same(end, start.at))
        return TSM_FAIL(p->reader->error, TSM_ERROR_GEOMETRY,
                        "a CompoundCurve has a gap from (%.17g %.17g) to (%.17g %.17g)", end.x,
                        end.y, start.at.x, start.at.y);
    add_line(p, start);
    return TSM_OK;
}

/* The body of a LineString or CircularString. */
static tsm_status read_string(path_builder *p, unsigned type)
{
    tsm_reader *r = p->reader;
    uint32_t count;
    tsm_status status = tsm_reader_take_count(r, &count);
    if (status != TSM_OK)
        return status;
    if (type == TSM_WKB_CIRCULARSTRING && count > 0 && (count < 3 || count % 2 == 0))
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY,
                        "a CircularString needs an odd number of points, 3 or more, and has %u",
                        count);
    status = tsm_reader_expect(r, p->dimensions, count, (size_t)count + LEAST_RING_VERTICES);
    vertex before = {0}, next;
    for (uint32_t i = 0; i < count && status == TSM_OK; i++, before = next) {
        status = tsm_reader_take_vertex(r, p->dimensions, &next.at, &next.zm);
        if (status != TSM_OK)
            return status;
        if (i == 0)
            status = add_start(p, next);
        else if (type == TSM_WKB_LINESTRING)
            add_line(p, next);
        else if (i % 2 == 0)
            status = add_arc_or_circle(p, before, next);
    }
    return status;
}

/* Takes the header of a part of a CompoundCurve or a ring of a CurvePolygon, and checks its
 * type. */
static tsm_status take_member_header(tsm_reader *r, tsm_part parent, tsm_part *member)
{
    tsm_status status = tsm_reader_take_header(r, member);
    if (status != TSM_OK)
        return status;
    if (tsm_wkb_linear_type(member->type) != TSM_WKB_LINESTRING || member->type == parent.type)
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "WKB type %d has a member of type %d",
                        parent.type, member->type);
    if (member->dimensions != parent.dimensions)
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "the parts of a curve differ in Z or M");
    return TSM_OK;
}

static tsm_status read_compound(path_builder *p, tsm_part compound)
{
    uint32_t count = 0;
    tsm_status status = tsm_reader_take_count(p->reader, &count);
    for (uint32_t i = 0; i < count && status == TSM_OK; i++) {
        tsm_part member = {0};
        status = take_member_header(p->reader, compound, &member);
        if (status == TSM_OK)
            status = read_string(p, member.type);
    }
    return status;
}

tsm_status tsm_reader_take_curve(tsm_reader *r, tsm_part curve, bool is_ring)
{
    path_builder p = {r, &r->layer->vertices, r->layer->vertices.points.count, curve.dimensions};
    tsm_status status = tsm_reader_expect(r, curve.dimensions, 0, 1);
    if (status == TSM_OK)
        status = curve.type == TSM_WKB_COMPOUNDCURVE ? read_compound(&p, curve)
                                                     : read_string(&p, curve.type);
    if (status != TSM_OK)
        return status;
    if (p.vertices->points.count == p.first + 1)
        for (int i = 1; i < (is_ring ? LEAST_RING_VERTICES : LEAST_LINE_VERTICES); i++)
            put_vertex(&p, last_vertex(&p));
    return tsm_reader_end_path(r, p.first, is_ring);
}

tsm_status tsm_reader_take_curved_ring(tsm_reader *r, tsm_part polygon)
{
    tsm_part ring = {0};
    tsm_status status = take_member_header(r, polygon, &ring);
    return status == TSM_OK ? tsm_reader_take_curve(r, ring, true) : status;
}
