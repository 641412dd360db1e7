#include "graph/steps.h"

#define NOBODY UINT32_MAX

/* The two places between which the first path through a place runs. */
typedef struct {
    uint32_t low, high;
} passage;

static uint64_t hash_point(tsm_point p)
{
    uint64_t x, y;
    memcpy(&x, &p.x, sizeof x);
    memcpy(&y, &p.y, sizeof y);
    x = (x ^ x >> 31) * 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 29 ^ y) * 0xBF58476D1CE4E5B9U;
    return (x ^ x >> 32) * 0x94D049BB133111EBU;
}

/* A slot holds a vertex number in its low bits and more of the hash above them, which spares most
 * comparisons. */
typedef struct {
    const tsm_point *points;
    uint32_t *slots, mask;
    int shift;
} table;

/* The slot that holds the point, or else the one where it belongs. */
static inline uint32_t *find_slot(const table *t, tsm_point point, uint64_t hash)
{
    uint32_t slot = (uint32_t)(hash >> t->shift), tag = (uint32_t)hash & ~t->mask;
    while (t->slots[slot] != NOBODY && ((t->slots[slot] & ~t->mask) != tag ||
                                        !tsm_same(t->points[t->slots[slot] & t->mask], point)))
        slot = (slot + 1) & t->mask;
    return &t->slots[slot];
}

/* Names each vertex's place by the first vertex that has its coordinates, and marks the pins. */
static tsm_status find_places(const tsm_layer *layer, uint32_t *place, uint8_t *marks,
                              tsm_watch *watch)
{
    const tsm_points *points = &layer->vertices.points;
    int bits = 4;
    while (((size_t)1 << bits) < points->count + points->count / 2)
        bits++;
    table t = {points->at, tsm_alloc((size_t)1 << bits, sizeof *t.slots), (1U << bits) - 1,
               64 - bits};
    if (!t.slots)
        return TSM_ERROR_MEMORY;
    memset(t.slots, 0xFF, ((size_t)t.mask + 1) * sizeof *t.slots);
    tsm_status status = TSM_OK;
    for (uint32_t i = 0; i < points->count && status == TSM_OK; i++) {
#ifdef __GNUC__
        if (i + 16 < points->count)
            __builtin_prefetch(&t.slots[hash_point(points->at[i + 16]) >> t.shift]);
#endif
        uint64_t hash = hash_point(points->at[i]);
        uint32_t *slot = find_slot(&t, points->at[i], hash);
        if (*slot == NOBODY)
            *slot = ((uint32_t)hash & ~t.mask) | i;
        place[i] = *slot & t.mask;
        status = tsm_watch_step(watch, i);
    }
    for (size_t i = 0; i < layer->pins.count; i++) {
        uint32_t found = *find_slot(&t, layer->pins.at[i], hash_point(layer->pins.at[i]));
        if (found != NOBODY)
            marks[found & t.mask] |= TSM_JUNCTION;
    }
    free(t.slots);
    return status;
}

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

/* A closed path whose Z or M does not close, such as a measured lap, has real ends. */
static bool has_ends(const tsm_layer *layer, const tsm_path *path)
{
    if (path->kind != TSM_PATH_CLOSED || !layer->vertices.zm.count)
        return false;
    const tsm_zm *first = layer->vertices.zm.at + path->first, *last = first + path->count - 1;
    return differ(first->z, last->z) || differ(first->m, last->m);
}

/* An end is treated as a path that turns back. */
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

tsm_status tsm_junctions_mark(const tsm_layer *layer, uint8_t *marks, tsm_watch *watch)
{
    size_t count = layer->vertices.points.count;
    uint32_t *place = tsm_alloc(count, sizeof *place);
    memset(marks, 0, count);
    tsm_status status = place ? find_places(layer, place, marks, watch) : TSM_ERROR_MEMORY;
    passage *passages = status == TSM_OK ? tsm_alloc_zeroed(count, sizeof *passages) : NULL;
    if (passages) {
        for (size_t p = 0; p < layer->paths.count; p++) {
            const tsm_path *path = &layer->paths.at[p];
            mark_path(path, place, passages, marks);
            if (has_ends(layer, path))
                marks[place[path->first]] |= TSM_JUNCTION;
        }
        for (size_t i = 0; i < count; i++)
            marks[i] = marks[place[i]];
    } else if (status == TSM_OK) {
        status = TSM_ERROR_MEMORY;
    }
    free(place);
    free(passages);
    return status;
}
