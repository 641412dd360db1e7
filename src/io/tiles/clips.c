/* All coordinates here are in steps, and so whole numbers. */
#include "io/tiles/clips.h"

#include "geom/index.h"
#include "geom/predicates.h"
#include "io/crs/mercator.h"

enum { NO_CUT = 0 };

typedef struct segment {
    tsm_point ends[2]; /* in the order of tsm_compare(); the same for a lone point */
} segment;

/* A segment's cuts form a list. Item i of the cutter's nodes is the start of segment i. */
typedef struct node {
    tsm_point at;
    size_t next; /* or NO_CUT, before the segment's end */
} node;

typedef struct cutter {
    tile_grid grid;
    TSM_ARRAY(segment) segments; /* sorted, so that the order of the features cannot matter */
    TSM_ARRAY(node) nodes;
    tsm_index index;
    TSM_ARRAY(tsm_point) path; /* room for rebuilding one */
    clips_outcome outcome;
} cutter;

typedef bool (*path_fn)(cutter *c, OGRGeometryH path);

static bool paths_visit(cutter *c, OGRGeometryH geometry, path_fn visit)
{
    if (!geometry || OGR_G_IsEmpty(geometry))
        return true;
    int members = OGR_G_GetGeometryCount(geometry);
    bool ok = members > 0 || visit(c, geometry);
    for (int i = 0; ok && i < members; i++)
        ok = paths_visit(c, OGR_G_GetGeometryRef(geometry, i), visit);
    return ok;
}

static tsm_point vertex_of(const cutter *c, OGRGeometryH path, int index)
{
    return (tsm_point){round(OGR_G_GetX(path, index) / c->grid.step),
                       round(OGR_G_GetY(path, index) / c->grid.step)};
}

static segment segment_of(tsm_point a, tsm_point b)
{
    segment s;
    tsm_sort_ends((tsm_point[]){a, b}, s.ends);
    return s;
}

static int segments_compare(const void *a, const void *b)
{
    return tsm_compare_segments(((const segment *)a)->ends, ((const segment *)b)->ends);
}

/* ---- The segments, each once ---- */

static bool path_collect(cutter *c, OGRGeometryH path)
{
    int count = OGR_G_GetPointCount(path);
    for (int i = count > 1; i < count; i++) {
        segment s = segment_of(vertex_of(c, path, i - (count > 1)), vertex_of(c, path, i));
        if (!TSM_PUSH(c->segments, s))
            return false;
    }
    return true;
}

static bool cutter_index(cutter *c)
{
    TSM_SORT(c->segments, segments_compare);
    size_t count = 0;
    for (size_t i = 0; i < c->segments.count; i++) {
        if (count == 0 || segments_compare(&c->segments.at[i], &c->segments.at[count - 1]) != 0)
            c->segments.at[count++] = c->segments.at[i];
    }
    c->segments.count = count;
    uint32_t *starts = count < UINT32_MAX / 2 ? tsm_alloc(count + 1, sizeof *starts) : NULL;
    bool ok = starts && TSM_RESERVE(c->nodes, count);
    for (size_t i = 0; ok && i <= count; i++)
        starts[i] = (uint32_t)(2 * i);
    for (size_t i = 0; ok && i < count; i++)
        c->nodes.at[c->nodes.count++] = (node){c->segments.at[i].ends[0], NO_CUT};
    tsm_progress never;
    tsm_progress_init(&never, NULL, NULL);
    ok = ok && tsm_index_build_of_boxes(&c->index, c->segments.at->ends, starts, count, &never);
    free(starts);
    return ok;
}

/* Where the piece of a segment that starts at a node ends. */
static tsm_point piece_end(const cutter *c, size_t segment_number, size_t node_number)
{
    size_t next = c->nodes.at[node_number].next;
    return next == NO_CUT ? c->segments.at[segment_number].ends[1] : c->nodes.at[next].at;
}

/* ---- The proof ----
 *
 * Bending a-b into a-via-b sweeps a triangle. A piece that does not cross a-b can enter it only by
 * ending in it, by crossing one of the new sides, or through `via`. */

static bool triangle_holds(tsm_point a, tsm_point via, tsm_point b, tsm_point p)
{
    int turn = tsm_orient(a, via, b);
    return !tsm_same(p, a) && !tsm_same(p, b) && tsm_orient(a, via, p) != -turn &&
           tsm_orient(via, b, p) != -turn && tsm_orient(b, a, p) != -turn;
}

static bool bend_meets(tsm_point a, tsm_point via, tsm_point b, tsm_point p, tsm_point q)
{
    return !tsm_segments_cross(a, b, p, q) &&
           (triangle_holds(a, via, b, p) || triangle_holds(a, via, b, q) ||
            tsm_segments_cross(a, via, p, q) || tsm_segments_cross(via, b, p, q) ||
            tsm_segments_meet(via, via, p, q));
}

/* Pieces stay in the box of their segment, so the index still finds them. */
static bool bend_is_safe(const cutter *c, tsm_point a, tsm_point via, tsm_point b)
{
    if (tsm_orient(a, via, b) == 0)
        return true;
    tsm_search search;
    tsm_box box = tsm_box_of(a, b);
    tsm_search_start(&search, &c->index, box, 1, TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        size_t n = leaf->line;
        do {
            tsm_point p = c->nodes.at[n].at, q = piece_end(c, leaf->line, n);
            if (tsm_boxes_meet(box, tsm_box_of(p, q)) && bend_meets(a, via, b, p, q))
                return false;
        } while ((n = c->nodes.at[n].next) != NO_CUT);
    }
    return true;
}

/* ---- Cutting ---- */

/* Returns an edge of a buffer that is strictly between two values, near their middle, or NaN. */
static double edge_between(tile_grid g, double a, double b)
{
    double low = fmax(fmin(a, b), -g.half_world), high = fmin(fmax(a, b), g.half_world);
    for (int side = -1; side <= 1; side += 2) {
        double first = side * g.buffer - g.half_world;
        double edge = first + g.extent * round(((low + high) / 2 - first) / g.extent);
        if (low < edge && edge < high)
            return edge;
    }
    return NAN;
}

static tsm_point swapped_if(bool swaps, tsm_point p)
{
    return swaps ? (tsm_point){p.y, p.x} : p;
}

/* Returns the grid point at which the piece a-b of a segment is to cross x = edge, or else y =
 * edge. Those nearest to the segment are tried first. */
static tsm_point cut_choose(cutter *c, segment whole, tsm_point a, tsm_point b, double edge,
                            bool is_y)
{
    tsm_point from = swapped_if(is_y, whole.ends[0]), to = swapped_if(is_y, whole.ends[1]);
    tsm_box box = tsm_box_of(swapped_if(is_y, a), swapped_if(is_y, b));
    double exact = from.y + (to.y - from.y) * (edge - from.x) / (to.x - from.x);
    double nearest = tsm_clamp(round(exact), box.low.y, box.high.y),
           side = exact > nearest ? 1 : -1;
    const double tries[] = {nearest, nearest + side, nearest - side, nearest + 2 * side};
    for (size_t i = 0; i < sizeof tries / sizeof *tries; i++) {
        tsm_point via = swapped_if(is_y, (tsm_point){edge, tries[i]});
        bool is_near = i == 0 || (fabs(tries[i] - exact) < CLIPS_MOST_SHIFT &&
                                  tries[i] >= box.low.y && tries[i] <= box.high.y);
        if (is_near && bend_is_safe(c, a, via, b))
            return via;
    }
    c->outcome.forced++;
    return swapped_if(is_y, (tsm_point){edge, nearest});
}

static bool segment_cut(cutter *c, size_t number)
{
    segment whole = c->segments.at[number];
    for (size_t n = number;;) {
        tsm_point a = c->nodes.at[n].at, b = piece_end(c, number, n);
        double x = edge_between(c->grid, a.x, b.x), y = edge_between(c->grid, a.y, b.y);
        if (isnan(x) && isnan(y)) {
            if ((n = c->nodes.at[n].next) == NO_CUT)
                return true;
            continue;
        }
        node cut = {cut_choose(c, whole, a, b, isnan(x) ? y : x, isnan(x)), c->nodes.at[n].next};
        if (!TSM_PUSH(c->nodes, cut))
            return false;
        c->nodes.at[n].next = c->nodes.count - 1;
        double shift = sqrt(tsm_segment_distance2(cut.at, whole.ends[0], whole.ends[1]));
        c->outcome.shift = fmax(c->outcome.shift, shift * c->grid.step);
    }
}

/* ---- Rebuilding ---- */

/* Appends the cuts between a and b to the path, in that direction. */
static bool path_add_cuts(cutter *c, tsm_point a, tsm_point b)
{
    segment key = segment_of(a, b);
    const segment *found =
        bsearch(&key, c->segments.at, c->segments.count, sizeof key, segments_compare);
    size_t first = c->path.count;
    for (size_t n = (size_t)(found - c->segments.at); (n = c->nodes.at[n].next) != NO_CUT;) {
        if (!TSM_PUSH(c->path, c->nodes.at[n].at))
            return false;
    }
    for (size_t last = c->path.count - 1; tsm_compare(a, b) > 0 && first < last; first++, last--) {
        tsm_point other = c->path.at[last];
        c->path.at[last] = c->path.at[first];
        c->path.at[first] = other;
    }
    return true;
}

/* Turns steps into metres. The edge of a buffer is worked out as the tiler does it, to the last
 * bit. A vertex that missed it by a hair would leave a sliver, which rounding makes invalid, and
 * older tilers then redraw the whole polygon. */
static double easting_of(tile_grid g, double steps)
{
    double side = MERCATOR_HALF_WORLD / (g.half_world / g.extent),
           buffer = side * g.buffer / g.extent;
    double east_tile = (steps + g.half_world + g.buffer) / g.extent;
    double west_tile = (steps + g.half_world - g.buffer) / g.extent - 1;
    if (east_tile == floor(east_tile))
        return -MERCATOR_HALF_WORLD + east_tile * side - buffer;
    if (west_tile == floor(west_tile))
        return -MERCATOR_HALF_WORLD + west_tile * side + side + buffer;
    return steps * g.step;
}

static bool path_rebuild(cutter *c, OGRGeometryH path)
{
    c->path.count = 0;
    for (int i = 0; i < OGR_G_GetPointCount(path); i++) {
        tsm_point vertex = vertex_of(c, path, i);
        if ((i > 0 && !path_add_cuts(c, vertex_of(c, path, i - 1), vertex)) ||
            !TSM_PUSH(c->path, vertex))
            return false;
    }
    for (tsm_point *p = c->path.at; p < c->path.at + c->path.count; p++)
        *p = (tsm_point){easting_of(c->grid, p->x), -easting_of(c->grid, -p->y)};
    OGR_G_SetPoints(path, (int)c->path.count, &c->path.at->x, sizeof(tsm_point), &c->path.at->y,
                    sizeof(tsm_point), NULL, 0);
    return true;
}

bool clips_insert(OGRGeometryH *geometries, size_t count, tile_grid grid, clips_outcome *outcome)
{
    cutter c = {.grid = grid};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = paths_visit(&c, geometries[i], path_collect);
    ok = ok && (c.segments.count == 0 || cutter_index(&c));
    for (size_t i = 0; ok && i < c.segments.count; i++)
        ok = segment_cut(&c, i);
    for (size_t i = 0; ok && c.segments.count > 0 && i < count; i++)
        ok = paths_visit(&c, geometries[i], path_rebuild);
    *outcome = c.outcome;
    tsm_index_free(&c.index);
    free(c.segments.at);
    free(c.nodes.at);
    free(c.path.at);
    return ok;
}
