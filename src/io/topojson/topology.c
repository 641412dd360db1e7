#include "io/topojson/topology.h"

#include <math.h>

triple topology_place(OGRGeometryH geometry, int index)
{
    double x, y, z;
    OGR_G_GetPoint(geometry, index, &x, &y, &z);
    /* Adding 0 makes the two zeros one. */
    return (triple){{x + 0.0, y + 0.0, OGR_G_Is3D(geometry) && isfinite(z) ? z + 0.0 : NAN}};
}

/* ---- Finding the junctions ---- */

static void vertex_pass(topology_vertex *v, uint32_t before, uint32_t after)
{
    uint32_t low = before < after ? before : after, high = before < after ? after : before;
    if (v->neighbours[0] == NO_NUMBER) {
        v->neighbours[0] = low;
        v->neighbours[1] = high;
    }
    v->is_junction |= low == high || v->neighbours[0] != low || v->neighbours[1] != high;
}

static void path_mark_junctions(topology *t, const topology_path *path)
{
    const uint32_t *v = t->visits.at + path->visits.first;
    size_t last = path->visits.end - path->visits.first - 1;
    for (size_t i = 1; i < last; i++)
        vertex_pass(&t->vertices.at[v[i]], v[i - 1], v[i + 1]);
    if (path->is_ring)
        vertex_pass(&t->vertices.at[v[0]], v[last - 1], v[1]);
    else
        t->vertices.at[v[0]].is_junction = t->vertices.at[v[last]].is_junction = true;
}

bool topology_add(topology *t, OGRGeometryH line, bool is_ring)
{
    static const topology_vertex unvisited = {{NO_NUMBER, NO_NUMBER}, false};
    size_t first = t->visits.count, count = (size_t)OGR_G_GetPointCount(line);
    if (!TSM_RESERVE(t->visits, first + count + 1))
        return false;
    uint32_t *v = t->visits.at + first;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        v[kept] = numbering_add(&t->places, topology_place(line, (int)i));
        if (v[kept] == NO_NUMBER ||
            (v[kept] == t->vertices.count && !TSM_PUSH(t->vertices, unvisited)))
            return false;
        kept += kept == 0 || v[kept] != v[kept - 1];
    }
    if (kept == 1) /* an arc has two positions at least */
        v[kept++] = v[0];
    t->visits.count += kept;
    /* A ring whose ends differ in Z is cut as a line. */
    topology_path path = {
        {first, first + kept}, {0, 0}, is_ring && kept > 0 && v[0] == v[kept - 1]};
    path_mark_junctions(t, &path);
    return TSM_PUSH(t->paths, path);
}

/* ---- Cutting ---- */

static void visits_reverse(uint32_t *v, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        uint32_t other = v[count - 1 - i];
        v[count - 1 - i] = v[i];
        v[i] = other;
    }
}

/* A ring that has no junction gets one, for all its copies to start at. */
static void ring_start_at_junction(topology *t, const topology_path *ring)
{
    uint32_t *v = t->visits.at + ring->visits.first;
    size_t last = ring->visits.end - ring->visits.first - 1, start = 0;
    while (start < last && !t->vertices.at[v[start]].is_junction)
        start++;
    t->vertices.at[v[start]].is_junction = true;
    visits_reverse(v, start);
    visits_reverse(v + start, last - start);
    visits_reverse(v, last);
    v[last] = v[0];
}

/* Nothing parts from an arc between its ends, so the first segment from either end names it. */
typedef struct arc_finder {
    numbering segments;
    TSM_ARRAY(long long) references; /* of the arc that starts with each */
} arc_finder;

/* Returns the number of a segment. A new one becomes the name of `reference`. */
static uint32_t finder_add(arc_finder *f, uint32_t from, uint32_t to, long long reference)
{
    uint32_t number = numbering_add(&f->segments, (triple){{from, to, 0}});
    return number != f->references.count || TSM_PUSH(f->references, reference) ? number : NO_NUMBER;
}

static bool arc_refer(topology *t, arc_finder *f, topology_range arc)
{
    const uint32_t *v = t->visits.at;
    long long fresh = (long long)t->arcs.count;
    uint32_t name = finder_add(f, v[arc.first], v[arc.first + 1], fresh);
    if (name == NO_NUMBER || !TSM_PUSH(t->references, f->references.at[name]))
        return false;
    return f->references.at[name] != fresh ||
           (finder_add(f, v[arc.end - 1], v[arc.end - 2], -1 - fresh) != NO_NUMBER &&
            TSM_PUSH(t->arcs, arc));
}

static bool path_cut(topology *t, arc_finder *f, topology_path *path)
{
    if (path->is_ring)
        ring_start_at_junction(t, path);
    path->references.first = t->references.count;
    for (size_t first = path->visits.first, i = first + 1; i < path->visits.end; i++) {
        if (!t->vertices.at[t->visits.at[i]].is_junction)
            continue;
        if (!arc_refer(t, f, (topology_range){first, i + 1}))
            return false;
        first = i;
    }
    path->references.end = t->references.count;
    return true;
}

bool topology_cut(topology *t)
{
    arc_finder finder = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < t->paths.count; i++)
        ok = path_cut(t, &finder, &t->paths.at[i]);
    numbering_free(&finder.segments);
    free(finder.references.at);
    return ok;
}

void topology_free(topology *t)
{
    numbering_free(&t->places);
    free(t->vertices.at);
    free(t->visits.at);
    free(t->paths.at);
    free(t->arcs.at);
    free(t->references.at);
    *t = (topology){0};
}
