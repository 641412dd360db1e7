#include "assemble/assemble.h"

#include "assemble/path_wkb.h"

/* A ring that runs to and fro on one segment has three vertices, which readers refuse. */
enum { LEAST_RING_VERTICES = 4 };

/* How many points the edge is written with. */
static uint32_t line_count(const tsm_assembler *a, uint32_t edge)
{
    return a->lines[edge].count ? a->lines[edge].count : tsm_graph_segments(a->graph, edge) + 1;
}

/* How many points the path is written with, in a geometry of that type. */
static size_t path_count(const tsm_assembler *a, size_t path, unsigned type)
{
    if (a->layer->paths.at[path].kind == TSM_PATH_SPOT)
        return a->layer->paths.at[path].count;
    size_t count = 1;
    for (uint32_t u = a->graph->first_use[path]; u < a->graph->first_use[path + 1]; u++)
        count += line_count(a, a->graph->uses[u].edge) - 1;
    return type == TSM_WKB_POLYGON && count < LEAST_RING_VERTICES ? LEAST_RING_VERTICES : count;
}

/* Chains the path's edges. Each one's first point replaces the last of the one before. */
static void join_edges(tsm_assembler *a, size_t path)
{
    size_t at = 0;
    for (uint32_t u = a->graph->first_use[path]; u < a->graph->first_use[path + 1]; u++) {
        tsm_use use = a->graph->uses[u];
        const tsm_line *line = &a->lines[use.edge];
        const tsm_point *points =
            line->points ? line->points : tsm_graph_points(a->graph, use.edge);
        uint32_t last = line_count(a, use.edge) - 1;
        double segments = tsm_graph_segments(a->graph, use.edge);
        for (uint32_t i = 0; i <= last; i++) {
            uint32_t from = use.reversed ? last - i : i;
            double position = line->points ? line->positions[from] : from;
            a->joined.at[at + i] = points[from];
            a->joined_middles.at[at + i] = line->is_middle && line->is_middle[from];
            a->positions.at[at + i] = use.offset + (use.reversed ? segments - position : position);
        }
        at += last;
    }
    a->joined.count = at + 1;
}

static double lap_position(double position, double segments)
{
    return position - segments * floor(position / segments);
}

/* A closed path starts again at the vertex that is matched nearest to its old start. */
static size_t find_start(const tsm_assembler *a, double segments)
{
    size_t start = 0;
    double nearest = INFINITY;
    for (size_t i = 0; i + 1 < a->joined.count; i++) {
        double position = lap_position(a->positions.at[i], segments);
        double away = a->joined_middles.at[i] ? INFINITY : tsm_min(position, segments - position);
        start = away < nearest ? i : start;
        nearest = tsm_min(away, nearest);
    }
    return start;
}

/* The input's Z and M at a position on its path. */
static tsm_zm zm_at(const tsm_zm *zm, uint32_t segments, double position)
{
    uint32_t vertex = position < segments ? (uint32_t)position : segments - 1;
    return tsm_zm_between(zm[vertex], zm[vertex + 1], position - vertex);
}

/* A value that differs between the ends of a closed path, as a measure does, keeps both. */
static void keep_end_values(tsm_zm *out, size_t last, tsm_zm first_in, tsm_zm last_in)
{
    if (first_in.z != last_in.z) {
        out[0].z = first_in.z;
        out[last].z = last_in.z;
    }
    if (first_in.m != last_in.m) {
        out[0].m = first_in.m;
        out[last].m = last_in.m;
    }
}

/* Copies the joined points into the path to write, from its proper start and with Z and M. */
static void fill_path(tsm_assembler *a, const tsm_path *path, size_t count, bool with_zm)
{
    uint32_t segments = path->count - 1;
    bool is_closed = path->kind == TSM_PATH_CLOSED;
    size_t last = a->joined.count - 1, start = is_closed ? find_start(a, segments) : 0;
    const tsm_zm *zm = with_zm ? a->layer->vertices.zm.at + path->first : NULL;
    for (size_t i = 0; i < count; i++) {
        size_t from = start + (i < last ? i : last);
        from -= is_closed && from >= last ? last : 0;
        a->path.points.at[i] = a->joined.at[from];
        a->middles.at[i] = a->joined_middles.at[from];
        double position = a->positions.at[from];
        if (zm)
            a->path.zm.at[i] =
                zm_at(zm, segments, is_closed ? lap_position(position, segments) : position);
    }
    if (zm)
        keep_end_values(a->path.zm.at, count - 1, zm[0], zm[segments]);
}

static bool reserve_path(tsm_assembler *a, size_t count, bool with_zm)
{
    return TSM_RESERVE(a->joined, count) && TSM_RESERVE(a->positions, count) &&
           TSM_RESERVE(a->joined_middles, count) && TSM_RESERVE(a->middles, count) &&
           TSM_RESERVE(a->path.points, count) && (!with_zm || TSM_RESERVE(a->path.zm, count));
}

/* The points of a path that stays on one, which has been rounded. NULL when memory is short. */
static const tsm_point *repeat_spot(tsm_assembler *a, size_t path, size_t count)
{
    if (!TSM_RESERVE(a->path.points, count))
        return NULL;
    for (size_t i = 0; i < count; i++)
        a->path.points.at[i] = a->spots[path];
    return a->path.points.at;
}

static void put_path(tsm_assembler *a, size_t number, tsm_part part)
{
    const tsm_path *path = &a->layer->paths.at[number];
    const tsm_vertices *in = &a->layer->vertices;
    tsm_output_path out = {.points = &(tsm_point){NAN, NAN}, /* as an empty point is written */
                           .zm = &(tsm_zm){NAN, NAN},
                           .count = path_count(a, number, part.type),
                           .dimensions = part.dimensions};
    if (path->kind != TSM_PATH_SPOT) {
        if (!reserve_path(a, out.count, part.dimensions != 0)) {
            a->wkb.failed = true;
            return;
        }
        join_edges(a, number);
        fill_path(a, path, out.count, part.dimensions != 0);
        out = (tsm_output_path){a->path.points.at, a->path.zm.at, a->middles.at, out.count,
                                part.dimensions};
    } else if (out.count) {
        out.points = in->points.at + path->first;
        out.zm = part.dimensions ? in->zm.at + path->first : NULL;
        if (a->spots && !(out.points = repeat_spot(a, number, out.count))) {
            a->wkb.failed = true;
            return;
        }
    }
    if (a->has_arcs && part.type == TSM_WKB_POLYGON)
        tsm_wkb_put_header(&a->wkb, tsm_wkb_curved_type(TSM_WKB_LINESTRING), part.dimensions);
    if (part.type == TSM_WKB_POINT)
        tsm_wkb_put_vertices(&a->wkb, out.points, out.zm, 1, part.dimensions);
    else if (a->has_arcs)
        tsm_path_put_compound(&a->wkb, &out);
    else
        tsm_path_put_linear(&a->wkb, &out);
}

void tsm_assemble_feature(tsm_assembler *a, size_t feature)
{
    tsm_parts_walk walk = tsm_parts_of_feature(a->layer->parts.at, a->layer->features.at[feature]);
    tsm_wkb_restart(&a->wkb);
    while (!a->layer->features.at[feature].is_barrier && tsm_parts_next(&walk)) {
        tsm_part part = walk.part;
        tsm_wkb_put_header(&a->wkb, a->has_arcs ? tsm_wkb_curved_type(part.type) : part.type,
                           part.dimensions);
        if (part.type >= TSM_WKB_POLYGON)
            tsm_wkb_put_count(&a->wkb, part.count);
        while (tsm_parts_next_own_path(&walk))
            put_path(a, walk.path, part);
    }
}

tsm_written tsm_assemble_count(const tsm_assembler *a)
{
    tsm_written written = {0, 0};
    tsm_parts_walk walk = tsm_parts_all(a->layer->parts.at, a->layer->parts.count);
    while (tsm_parts_next_path(&walk))
        if (!a->layer->features.at[a->layer->paths.at[walk.path].feature].is_barrier)
            written.vertices += path_count(a, walk.path, walk.part.type);
    for (uint32_t u = 0; u < a->graph->first_use[a->layer->paths.count]; u++)
        written.arcs += a->lines[a->graph->uses[u].edge].arcs;
    return written;
}

void tsm_assembler_free(tsm_assembler *a)
{
    free(a->spots);
    free(a->wkb.bytes.at);
    free(a->joined.at);
    free(a->positions.at);
    free(a->joined_middles.at);
    free(a->middles.at);
    tsm_vertices_free(&a->path);
    *a = (tsm_assembler){0};
}
