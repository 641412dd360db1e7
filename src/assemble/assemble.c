#include "assemble/assemble.h"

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

static bool reserve_path(tsm_assembler *a, size_t count, bool with_zm)
{
    return TSM_RESERVE(a->joined, count) && TSM_RESERVE(a->positions, count) &&
           TSM_RESERVE(a->joined_middles, count) && TSM_RESERVE(a->middles, count) &&
           TSM_RESERVE(a->path.points, count) && (!with_zm || TSM_RESERVE(a->path.zm, count));
}

/* Chains some of the path's edges. Each one's first point replaces the last of the one before.
 * False when memory is short. */
static bool join_edges(tsm_assembler *a, size_t path, uint32_t first, uint32_t count, bool with_zm)
{
    const uint32_t *uses = a->graph->first_use + path;
    size_t at = 0;
    for (uint32_t u = first; u < first + count; u++) {
        tsm_use use = a->graph->uses[uses[0] + u % (uses[1] - uses[0])];
        const tsm_line *line = &a->lines[use.edge];
        const tsm_point *points =
            line->points ? line->points : tsm_graph_points(a->graph, use.edge);
        uint32_t last = line_count(a, use.edge) - 1;
        uint32_t segments = tsm_graph_segments(a->graph, use.edge);
        if (!reserve_path(a, at + last + LEAST_RING_VERTICES, with_zm))
            return false;
        for (uint32_t i = 0; i <= last; i++) {
            uint32_t from = use.reversed ? last - i : i;
            double position = line->points ? line->positions[from] : from;
            a->joined.at[at + i] = points[from];
            a->joined_middles.at[at + i] = line->is_middle && line->is_middle[from];
            a->positions.at[at + i] =
                (tsm_path_position){use.offset, use.reversed ? segments - position : position};
        }
        at += last;
        a->positions.at[at] = (tsm_path_position){use.offset + segments, 0};
    }
    a->joined.count = count ? at + 1 : 0;
    return true;
}

/* A number of segments that is a lap or two out at most, in the first lap. */
static uint32_t in_lap(int64_t number, uint32_t segments)
{
    while (number < 0 || number >= segments)
        number += number < 0 ? segments : -(int64_t)segments;
    return (uint32_t)number;
}

/* Of two points that are as near, that of the edge which begins sooner after the vertex is taken.
 */
size_t tsm_assemble_find_start(const tsm_assembler *a, size_t path, uint32_t vertex)
{
    uint32_t segments = a->layer->paths.at[path].count - 1, soonest = 0;
    size_t start = 0;
    double nearest = INFINITY;
    for (size_t i = 0; i < a->joined.count; i++) {
        tsm_path_position p = a->positions.at[i];
        uint32_t begins = in_lap((int64_t)p.offset - vertex, segments);
        double whole = floor(p.along), share = p.along - whole;
        uint32_t after = in_lap(begins + (int64_t)whole, segments);
        double away = tsm_min(after + share, (segments - after) - share);
        if (!a->joined_middles.at[i] && (away < nearest || (away == nearest && begins < soonest))) {
            start = i;
            nearest = away;
            soonest = begins;
        }
    }
    return start;
}

/* The input's Z and M at a position on its path. */
static tsm_zm zm_at(const tsm_layer *layer, const tsm_path *path, tsm_path_position p)
{
    const tsm_zm *zm = layer->vertices.zm.at + path->first;
    double whole = floor(p.along);
    int64_t vertex = p.offset + (int64_t)whole;
    if (path->kind != TSM_PATH_CLOSED && vertex + 1 >= path->count)
        return zm[path->count - 1];
    zm += in_lap(vertex, path->count - 1);
    return tsm_zm_between(zm[0], zm[1], p.along - whole);
}

/* A value that differs between the ends of a closed path, as a measure does, keeps both. */
static void keep_end_values(tsm_zm *out, size_t last, tsm_zm first_in, tsm_zm last_in)
{
    if (first_in.z != last_in.z) {
        out[0].z = first_in.z;
        out[last].z = last_in.z;
    }
    if (first_in.m != last_in.m && !(isnan(first_in.m) && isnan(last_in.m))) {
        out[0].m = first_in.m;
        out[last].m = last_in.m;
    }
}

/* Copies the joined points into the path to write, from its proper start and with Z and M. */
static void fill_path(tsm_assembler *a, size_t number, size_t count, bool with_zm)
{
    const tsm_path *path = &a->layer->paths.at[number];
    bool is_closed = path->kind == TSM_PATH_CLOSED;
    size_t last = a->joined.count - 1;
    a->joined.count -= is_closed;
    size_t start = is_closed ? tsm_assemble_find_start(a, number, 0) : 0;
    for (size_t i = 0; i < count; i++) {
        size_t from = start + (i < last ? i : last);
        from -= is_closed && from >= last ? last : 0;
        a->path.points.at[i] = a->joined.at[from];
        a->middles.at[i] = a->joined_middles.at[from];
        if (with_zm)
            a->path.zm.at[i] = zm_at(a->layer, path, a->positions.at[from]);
    }
    const tsm_zm *zm = with_zm ? a->layer->vertices.zm.at + path->first : NULL;
    if (zm)
        keep_end_values(a->path.zm.at, count - 1, zm[0], zm[path->count - 1]);
}

bool tsm_assemble_uses(tsm_assembler *a, size_t path, uint32_t first, uint32_t count,
                       unsigned dimensions, tsm_output_path *out)
{
    if (!join_edges(a, path, first, count, dimensions != 0))
        return false;
    for (size_t i = 0; dimensions && i < a->joined.count; i++)
        a->path.zm.at[i] = zm_at(a->layer, &a->layer->paths.at[path], a->positions.at[i]);
    *out = (tsm_output_path){a->joined.at, a->path.zm.at, a->joined_middles.at, a->joined.count,
                             dimensions};
    return true;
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

bool tsm_assemble_path(tsm_assembler *a, size_t number, tsm_part part, tsm_output_path *out)
{
    const tsm_path *path = &a->layer->paths.at[number];
    const tsm_vertices *in = &a->layer->vertices;
    const uint32_t *uses = a->graph->first_use + number;
    *out =
        (tsm_output_path){.count = path_count(a, number, part.type), .dimensions = part.dimensions};
    if (path->kind != TSM_PATH_SPOT) {
        if (!join_edges(a, number, 0, uses[1] - uses[0], part.dimensions != 0))
            return false;
        fill_path(a, number, out->count, part.dimensions != 0);
        *out = (tsm_output_path){a->path.points.at, a->path.zm.at, a->middles.at, out->count,
                                 part.dimensions};
    } else if (out->count) {
        out->points = a->spots ? repeat_spot(a, number, out->count) : in->points.at + path->first;
        out->zm = part.dimensions ? in->zm.at + path->first : NULL;
    }
    return out->points || out->count == 0;
}

void tsm_assemble_feature(tsm_assembler *a, size_t feature)
{
    tsm_parts_walk walk = tsm_parts_of_feature(a->layer->parts.at, a->layer->features.at[feature]);
    tsm_wkb_restart(&a->wkb);
    while (!a->layer->features.at[feature].is_barrier && tsm_parts_next(&walk)) {
        tsm_part part = walk.part;
        tsm_part_put(&a->wkb, part.type, part.dimensions, part.count, a->has_arcs);
        for (tsm_output_path path; !a->wkb.failed && tsm_parts_next_own_path(&walk);)
            if (tsm_assemble_path(a, walk.path, part, &path))
                tsm_path_put(&a->wkb, part.type, a->has_arcs, &path);
            else
                a->wkb.failed = true;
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
