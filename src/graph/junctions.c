/* Finding the junctions. A place is a pair of coordinates, which many vertices may share. */
#include "base/thread_pool.h"
#include "graph/cuts.h"
#include "graph/steps.h"

enum { VERTICES_PER_TASK = 1 << 15, LOOK_AHEAD = 16 };

/* The two places between which the first path through a place runs. */
typedef struct {
    uint32_t low, high;
} passage;

/* A slot is 0, or holds 1 + a vertex number in its low bits and more of the hash above them, which
 * spares most comparisons. Threads fill the table together. */
typedef struct {
    const tsm_points *points;
    _Atomic uint32_t *slots;
    uint32_t mask, *place;
    int shift;
} table;

/* 1 + the vertex that stands for the point. If there is none yet, `claim` becomes that, or is 0. */
static inline uint32_t find_vertex(const table *t, tsm_point point, uint32_t claim)
{
    uint64_t hash = tsm_point_hash(point);
    uint32_t tag = (uint32_t)hash & ~t->mask;
    for (uint32_t slot = (uint32_t)(hash >> t->shift);; slot = (slot + 1) & t->mask) {
        uint32_t held = atomic_load_explicit(&t->slots[slot], memory_order_relaxed);
        if (!held &&
            (!claim || atomic_compare_exchange_strong(&t->slots[slot], &held, tag | claim)))
            return claim;
        if ((held & ~t->mask) == tag && tsm_same(t->points->at[(held & t->mask) - 1], point))
            return held & t->mask;
    }
}

static tsm_status place_vertices(void *context, size_t task, unsigned worker)
{
    const table t = *(const table *)context;
    const tsm_point *points = t.points->at;
    size_t end = (task + 1) * VERTICES_PER_TASK;
    end = end < t.points->count ? end : t.points->count;
    (void)worker;
    for (size_t i = task * VERTICES_PER_TASK; i < end; i++) {
#ifdef __GNUC__
        if (i + LOOK_AHEAD < end)
            __builtin_prefetch(&t.slots[tsm_point_hash(points[i + LOOK_AHEAD]) >> t.shift], 1);
#endif
        t.place[i] = find_vertex(&t, points[i], (uint32_t)i + 1) - 1;
    }
    return TSM_OK;
}

static void mark_points(const table *t, const tsm_points *points, uint8_t mark, uint8_t *marks)
{
    for (size_t i = 0; i < points->count; i++) {
        uint32_t found = find_vertex(t, points->at[i], 0);
        if (found)
            marks[found - 1] |= mark;
    }
}

/* Names each vertex's place by one vertex that has its coordinates, and marks the pins and the
 * cuts. Which one that is depends on the threads, but the marks do not. */
static tsm_status find_places(const tsm_layer *layer, uint32_t *place, uint8_t *marks,
                              unsigned threads, tsm_progress *progress)
{
    const tsm_points *points = &layer->vertices.points;
    int bits = 4;
    while (((size_t)1 << bits) < points->count + points->count / 2)
        bits++;
    table t = {.points = points,
               .slots = tsm_alloc_zeroed((size_t)1 << bits, sizeof *t.slots),
               .mask = (1U << bits) - 1,
               .shift = 64 - bits};
    t.place = place;
    if (!t.slots)
        return TSM_ERROR_MEMORY;
    size_t tasks = (points->count + VERTICES_PER_TASK - 1) / VERTICES_PER_TASK;
    tsm_status status = tsm_pool_run(threads, tasks, place_vertices, &t, progress);
    mark_points(&t, &layer->pins, TSM_JUNCTION, marks);
    mark_points(&t, &layer->cuts, TSM_MAY_CUT, marks);
    free((void *)t.slots);
    return status;
}

/* Notes that a path runs through `here`. That is a junction if the path turns back, or an earlier
 * one ran between other places. */
static void pass_through(uint32_t from, uint32_t here, uint32_t to, passage *passages,
                         uint8_t *marks)
{
    passage now = {from < to ? from : to, from < to ? to : from};
    if (!(marks[here] & TSM_ON_LINE))
        passages[here] = now;
    if (from == to || now.low != passages[here].low || now.high != passages[here].high)
        marks[here] |= TSM_JUNCTION;
    marks[here] |= TSM_ON_LINE;
}

static bool differ(double a, double b)
{
    return a < b || a > b;
}

bool tsm_path_has_ends(const tsm_layer *layer, const tsm_path *path)
{
    if (path->kind != TSM_PATH_CLOSED || !layer->vertices.zm.count)
        return false;
    const tsm_zm *first = layer->vertices.zm.at + path->first, *last = first + path->count - 1;
    return differ(first->z, last->z) || differ(first->m, last->m);
}

/* Marks the places of one path. An end is treated as a path that turns back. */
static void mark_path(const tsm_path *path, const uint32_t *place, passage *passages,
                      uint8_t *marks)
{
    const uint32_t *p = place + path->first, last = path->count - 1;
    if (path->kind == TSM_PATH_SPOT) {
        if (path->count)
            marks[p[0]] |= TSM_JUNCTION;
        return;
    }
    for (uint32_t i = 1; i < last; i++)
        pass_through(p[i - 1], p[i], p[i + 1], passages, marks);
    if (path->kind == TSM_PATH_CLOSED) {
        pass_through(p[last - 1], p[0], p[1], passages, marks);
    } else {
        pass_through(p[1], p[0], p[1], passages, marks);
        pass_through(p[last - 1], p[last], p[last - 1], passages, marks);
    }
}

/* Whether the path comes to a junction within that length of a vertex, going one way. */
static bool nears_junction(const tsm_layer *layer, const tsm_path *path, const uint32_t *place,
                           const uint8_t *marks, uint32_t vertex, bool forwards, double length)
{
    const tsm_point *points = layer->vertices.points.at + path->first;
    uint32_t segments = path->count - 1;
    for (uint32_t steps = 0; length > 0 && steps <= segments; steps++) {
        if (marks[place[path->first + vertex]] & TSM_JUNCTION)
            return true;
        vertex = forwards ? vertex % segments : vertex ? vertex : segments;
        uint32_t next = forwards ? vertex + 1 : vertex - 1;
        length -= tsm_distance(points[vertex], points[next]);
        vertex = next;
    }
    return length > 0;
}

/* Makes a cut of each place on the path that may be one, and is clear of junctions. */
static void mark_cuts(const tsm_layer *layer, const tsm_path *path, const uint32_t *place,
                      uint8_t *marks)
{
    double margin = TSM_CUT_MARGIN * tsm_cut_tolerance(layer, path);
    for (uint32_t i = 0; path->kind != TSM_PATH_SPOT && i < path->count; i++)
        if (marks[place[path->first + i]] & TSM_MAY_CUT &&
            !nears_junction(layer, path, place, marks, i, true, margin) &&
            !nears_junction(layer, path, place, marks, i, false, margin))
            marks[place[path->first + i]] |= TSM_CUT;
}

tsm_status tsm_junctions_mark(const tsm_layer *layer, uint8_t *marks, unsigned threads,
                              tsm_progress *progress)
{
    size_t count = layer->vertices.points.count;
    uint32_t *place = tsm_alloc(count, sizeof *place);
    memset(marks, 0, count);
    tsm_status status =
        place ? find_places(layer, place, marks, threads, progress) : TSM_ERROR_MEMORY;
    passage *passages = status == TSM_OK ? tsm_alloc_zeroed(count, sizeof *passages) : NULL;
    if (passages) {
        for (size_t p = 0; p < layer->paths.count; p++) {
            const tsm_path *path = &layer->paths.at[p];
            mark_path(path, place, passages, marks);
            if (tsm_path_has_ends(layer, path))
                marks[place[path->first]] |= TSM_JUNCTION;
        }
        for (size_t p = 0; layer->cuts.count && p < layer->paths.count; p++)
            mark_cuts(layer, &layer->paths.at[p], place, marks);
        for (size_t i = 0; i < count; i++)
            marks[i] = marks[place[i]] | (marks[place[i]] & TSM_CUT ? TSM_JUNCTION : 0);
    } else if (status == TSM_OK) {
        status = TSM_ERROR_MEMORY;
    }
    free(place);
    free(passages);
    return status;
}
