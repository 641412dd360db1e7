#include "round/linework.h"

#include "base/sort.h"
#include "round/segment_tree.h"

/* A change that would pass through more segments of other features than this is not tried. */
enum { MOST_PASSED = 128 };

static double clamp_to_cells(double cells, double low, double high)
{
    return tsm_clamp(cells, ceil(low - 1e-6), floor(high + 1e-6));
}

tsm_point tsm_linework_grid_point(const tsm_linework *work, tsm_point cells)
{
    tsm_point low = tsm_lattice_cells(&work->lattice, work->source->range.low);
    tsm_point high = tsm_lattice_cells(&work->lattice, work->source->range.high);
    return tsm_lattice_point(&work->lattice, (tsm_point){clamp_to_cells(cells.x, low.x, high.x),
                                                         clamp_to_cells(cells.y, low.y, high.y)});
}

/* ---- Making the vertices ---- */

static void add_edge(tsm_linework *work, uint32_t edge)
{
    const tsm_unrounded *source = work->source;
    const tsm_point *points = source->curves.points;
    uint32_t first = source->starts[edge], last = source->starts[edge + 1] - 1;
    for (uint32_t i = first; i <= last; i++) {
        tsm_vertex *v = &work->vertices.at[i];
        *v = (tsm_vertex){.at = points[i],
                          .goal = points[i],
                          .position = i,
                          .before = i > first ? i - 1 : TSM_NO_VERTEX,
                          .after = i < last ? i + 1 : TSM_NO_VERTEX,
                          .twin = i,
                          .edge = edge,
                          .role = source->roles[i],
                          .is_placed = source->roles[i] == TSM_UNWRITTEN};
    }
    if (last == first + 1 && tsm_same(points[first], points[last])) {
        work->vertices.at[first].after = TSM_NO_VERTEX;
        work->vertices.at[last].is_dropped = true;
    }
}

typedef struct {
    tsm_point at;
    uint32_t vertex;
} edge_end;

static int compare_ends(const void *left, const void *right)
{
    const edge_end *a = left, *b = right;
    int order = tsm_compare(a->at, b->at);
    return order ? order : tsm_compare_numbers(a->vertex, b->vertex);
}

/* Makes twins of the ends at one place, with the strictest role of those that are written. */
static void join_ends(tsm_linework *work, const edge_end *ends, size_t count)
{
    tsm_vertex *v = work->vertices.at;
    int role = -1;
    for (size_t i = 0; i < count; i++)
        if (v[ends[i].vertex].role != TSM_UNWRITTEN && v[ends[i].vertex].role > role)
            role = v[ends[i].vertex].role;
    for (size_t i = 0; role >= 0 && i < count; i++) {
        v[ends[i].vertex].twin = ends[(i + 1) % count].vertex;
        v[ends[i].vertex].role = (uint8_t)role;
        v[ends[i].vertex].is_placed = false;
    }
}

static tsm_status find_twins(tsm_linework *work, tsm_progress *progress)
{
    const tsm_unrounded *source = work->source;
    edge_end *ends = tsm_alloc(2 * source->edge_count, sizeof *ends);
    size_t count = 0;
    for (size_t i = 0; ends && i < 2 * source->edge_count; i++) {
        uint32_t vertex = source->starts[(i + 1) / 2] - (uint32_t)(i % 2);
        if (!work->vertices.at[vertex].is_dropped)
            ends[count++] = (edge_end){work->vertices.at[vertex].at, vertex};
    }
    bool ok = ends && tsm_sort(ends, count, sizeof *ends, compare_ends, progress);
    for (size_t first = 0, next = 0; ok && first < count; first = next) {
        while (next < count && tsm_same(ends[next].at, ends[first].at))
            next++;
        join_ends(work, ends + first, next - first);
    }
    free(ends);
    return ok ? TSM_OK : tsm_progress_failure(progress);
}

tsm_status tsm_linework_init(tsm_linework *work, const tsm_unrounded *source, tsm_lattice lattice,
                             tsm_progress *progress)
{
    size_t count = source->starts[source->edge_count];
    *work = (tsm_linework){.source = source, .lattice = lattice};
    if (!TSM_RESERVE(work->vertices, count))
        return TSM_ERROR_MEMORY;
    work->vertices.count = count;
    for (uint32_t edge = 0; edge < source->edge_count; edge++)
        add_edge(work, edge);
    tsm_status status = find_twins(work, progress);
    for (size_t i = 0; i < count && status == TSM_OK; i++) {
        tsm_vertex *v = &work->vertices.at[i];
        if (!v->is_placed)
            v->goal = tsm_linework_grid_point(work, tsm_linework_origin(work, v));
        status = tsm_progress_step(progress, i);
    }
    return status == TSM_OK ? tsm_segment_tree_build(work, progress) : status;
}

void tsm_linework_free(tsm_linework *work)
{
    free(work->vertices.at);
    free(work->boxes);
    free(work->first_of_leaf);
    *work = (tsm_linework){0};
}

/* ---- Proving a change ---- */

typedef struct {
    const tsm_linework *work;
    tsm_change change;
    double margin;
    uint32_t edge, passed;
    bool is_too_close;
} trial;

static bool share_an_owner(const tsm_unrounded *source, uint32_t edge, uint32_t other)
{
    uint32_t i = source->first_owner[edge], j = source->first_owner[other];
    while (i < source->first_owner[edge + 1] && j < source->first_owner[other + 1]) {
        if (source->owners[i] == source->owners[j])
            return true;
        ++*(source->owners[i] < source->owners[j] ? &i : &j);
    }
    return false;
}

static bool share_an_end(const tsm_unrounded *source, uint32_t edge, uint32_t other)
{
    const tsm_point *p = source->curves.points;
    for (uint32_t i = 0; i < 4; i++)
        if (tsm_same(p[source->starts[edge + i % 2] - i % 2],
                     p[source->starts[other + i / 2] - i / 2]))
            return true;
    return false;
}

static bool clears(void *context, uint32_t from, uint32_t to)
{
    trial *t = context;
    const tsm_vertex *v = t->work->vertices.at;
    if (t->work->minds_only_owners && !share_an_owner(t->work->source, t->edge, v[from].edge))
        return ++t->passed <= MOST_PASSED;
    const tsm_unrounded *source = t->work->source;
    if (source->clearance > 0 && !t->is_too_close && !share_an_end(source, t->edge, v[from].edge))
        t->is_too_close = !tsm_change_keeps_gap(&t->change, &source->curves.globe,
                                                source->clearance, v[from].at, v[to].at);
    return (!t->is_too_close || t->work->yields_clearance) &&
           tsm_change_clears(&t->change, t->margin, v[from].at, v[to].at);
}

/* Sets `is_too_close` if a change that is safe would not keep the clearance. */
static bool is_safe(const tsm_linework *work, uint32_t edge, tsm_change change, bool *is_too_close)
{
    if (work->source->may_cross)
        return !tsm_same(change.a, change.c) &&
               !(change.kind == TSM_SPLIT && tsm_same(change.b, change.c));
    trial t = {work, change, tsm_change_margin(&change), edge, 0, false};
    const tsm_point triangle[3] = {change.a, change.b, change.c};
    double reach = tsm_change_reach(&change, &work->source->curves.globe, work->source->clearance);
    bool ok = tsm_segment_tree_visit(work, triangle, t.margin + reach, clears, &t);
    *is_too_close |= t.is_too_close;
    return ok;
}

/* Whether the segments at one vertex may follow it to a new place. */
static bool may_follow(const tsm_linework *work, const tsm_vertex *vertex, tsm_point to,
                       bool *is_too_close)
{
    const uint32_t others[2] = {vertex->before, vertex->after};
    tsm_change change = {TSM_MOVE, vertex->at, vertex->at, to};
    if (others[0] == TSM_NO_VERTEX && others[1] == TSM_NO_VERTEX)
        return is_safe(work, vertex->edge, change, is_too_close);
    for (int i = 0; i < 2; i++) {
        if (others[i] == TSM_NO_VERTEX)
            continue;
        change.a = work->vertices.at[others[i]].at;
        if (!is_safe(work, vertex->edge, change, is_too_close))
            return false;
    }
    return true;
}

/* ---- The changes ---- */

void tsm_linework_aim(tsm_linework *work, uint32_t vertex, tsm_point goal)
{
    uint32_t i = vertex;
    do {
        tsm_vertex *v = &work->vertices.at[i];
        v->goal = goal;
        if (v->before != TSM_NO_VERTEX)
            work->vertices.at[v->before].is_aimed = false;
        if (v->after != TSM_NO_VERTEX)
            work->vertices.at[v->after].is_aimed = false;
        i = v->twin;
    } while (i != vertex);
}

static void place(tsm_linework *work, uint32_t vertex, tsm_point to, bool is_forced,
                  bool is_too_close)
{
    uint32_t i = vertex;
    do {
        tsm_vertex *v = &work->vertices.at[i];
        v->at = v->goal = to;
        v->is_placed = true;
        v->is_forced |= is_forced;
        v->is_too_close |= is_too_close;
        if (v->before != TSM_NO_VERTEX)
            tsm_segment_tree_update(work, v->before);
        if (tsm_vertex_starts_segment(v))
            tsm_segment_tree_update(work, i);
        i = v->twin;
    } while (i != vertex);
}

bool tsm_linework_move(tsm_linework *work, uint32_t vertex, tsm_point to)
{
    uint32_t i = vertex;
    bool is_too_close = false;
    do {
        if (!may_follow(work, &work->vertices.at[i], to, &is_too_close))
            return false;
    } while ((i = work->vertices.at[i].twin) != vertex);
    place(work, vertex, to, work->minds_only_owners, is_too_close);
    return true;
}

void tsm_linework_force(tsm_linework *work, uint32_t vertex)
{
    place(work, vertex, work->vertices.at[vertex].goal, true, false);
}

bool tsm_linework_drop(tsm_linework *work, uint32_t vertex)
{
    tsm_vertex *v = &work->vertices.at[vertex];
    tsm_vertex *before = &work->vertices.at[v->before], *after = &work->vertices.at[v->after];
    bool is_too_close = v->is_too_close;
    if (!is_safe(work, v->edge, (tsm_change){TSM_DROP, before->at, v->at, after->at},
                 &is_too_close))
        return false;
    v->is_dropped = true;
    before->after = v->after;
    after->before = v->before;
    before->is_aimed = after->is_aimed = false;
    before->is_forced |= work->minds_only_owners || v->is_forced;
    before->is_too_close |= is_too_close;
    tsm_segment_tree_update(work, v->before);
    return true;
}

bool tsm_linework_split(tsm_linework *work, uint32_t vertex, tsm_point at, double position)
{
    tsm_vertex *before = &work->vertices.at[vertex], *after = &work->vertices.at[before->after];
    bool is_too_close = before->is_too_close || after->is_too_close;
    if (!is_safe(work, before->edge, (tsm_change){TSM_SPLIT, before->at, after->at, at},
                 &is_too_close))
        return false;
    uint32_t added = (uint32_t)work->vertices.count++;
    work->vertices.at[added] = (tsm_vertex){.at = at,
                                            .goal = at,
                                            .position = position,
                                            .before = vertex,
                                            .after = before->after,
                                            .twin = added,
                                            .edge = before->edge,
                                            .leaf = before->leaf,
                                            .sibling = before->sibling,
                                            .role = TSM_FREE,
                                            .is_placed = true,
                                            .is_too_close = is_too_close,
                                            .is_pushed = true};
    before->after = before->sibling = after->before = added;
    tsm_segment_tree_update(work, vertex);
    tsm_segment_tree_update(work, added);
    return true;
}
