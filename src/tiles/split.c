#include "tiles/split.h"

typedef struct {
    const tsm_layer *layer;
    tsm_split_layer *split;
    tsm_cut_rule rule;
    tsm_cut_list cuts;
    tsm_vertices wrapped; /* a chunk that runs over the start of a closed path */
} splitter;

/* The path from one vertex to another. The second is in the next lap if it is not after the first,
 * and then the vertices are copied. False when memory is short. */
static bool take_vertices(splitter *s, const tsm_path *path, uint32_t from, uint32_t to,
                          tsm_output_path *taken)
{
    const tsm_point *points = s->layer->vertices.points.at + path->first;
    const tsm_zm *zm = taken->dimensions ? s->layer->vertices.zm.at + path->first : NULL;
    uint32_t segments = path->count - 1;
    if (from < to || path->kind == TSM_PATH_SPOT) {
        *taken = (tsm_output_path){points + from, zm ? zm + from : NULL, NULL, to - from + 1,
                                   taken->dimensions};
        return true;
    }
    size_t count = segments - from + to + 1;
    if (!TSM_RESERVE(s->wrapped.points, count) || (zm && !TSM_RESERVE(s->wrapped.zm, count)))
        return false;
    for (size_t i = 0; i < count; i++) {
        s->wrapped.points.at[i] = points[(from + i) % segments];
        if (zm)
            s->wrapped.zm.at[i] = zm[(from + i) % segments];
    }
    *taken =
        (tsm_output_path){s->wrapped.points.at, s->wrapped.zm.at, NULL, count, taken->dimensions};
    return true;
}

static bool add_chunk(splitter *s, const tsm_path *path, tsm_chunk header)
{
    const tsm_cut_list *cuts = &s->cuts;
    uint32_t number = header.number, from = 0, to = path->count - 1;
    if (path->kind == TSM_PATH_CLOSED && cuts->count) {
        from = cuts->at[number];
        to = cuts->at[(number + 1) % cuts->count];
        if (from == 0 || (to > 0 && to <= from))
            header.start = from ? path->count - 1 - from : 0;
    } else if (cuts->count) {
        from = number > 0 ? cuts->at[number - 1] : from;
        to = number < cuts->count ? cuts->at[number] : to;
    }
    tsm_output_path taken = {.dimensions = header.dimensions};
    return take_vertices(s, path, from, to, &taken) &&
           tsm_chunk_put(&s->split->chunks, header, &taken) &&
           tsm_split_add_boxes(s->split, taken.points, taken.count,
                               tsm_cut_tolerance(s->layer, path));
}

static bool split_path(splitter *s, uint32_t batch, size_t number, tsm_part part)
{
    const tsm_path *path = &s->layer->paths.at[number];
    const tsm_feature *feature = &s->layer->features.at[path->feature];
    s->cuts.count = 0;
    if (path->count == 0)
        return true;
    bool ok = tsm_cuts_of_path(s->layer, path, s->rule, &s->cuts);
    tsm_chunk header = {.batch = batch,
                        .feature = path->feature,
                        .path = (uint32_t)number,
                        .total = (uint32_t)s->cuts.count +
                                 (path->kind != TSM_PATH_CLOSED || !s->cuts.count),
                        .start = TSM_NO_START,
                        .type = part.type,
                        .dimensions = part.dimensions,
                        .kind = (uint8_t)path->kind,
                        .flags = (s->cuts.count ? TSM_CHUNK_HAS_CUTS : 0) |
                                 (feature->is_locked ? TSM_CHUNK_LOCKED : 0) |
                                 (feature->is_barrier ? TSM_CHUNK_BARRIER : 0),
                        .tolerance = feature->own_tolerance.value};
    for (; ok && header.number < header.total; header.number++)
        ok = add_chunk(s, path, header);
    return ok;
}

tsm_box tsm_split_extent(const tsm_layer *layer)
{
    const tsm_points *points = &layer->vertices.points;
    return points->count ? tsm_box_around(points->at, points->count)
                         : (tsm_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

tsm_status tsm_layer_split(const tsm_layer *layer, uint32_t batch, tsm_cut_rule rule,
                           tsm_split_layer *split, tsm_progress *progress)
{
    split->extent = tsm_split_extent(layer);
    splitter s = {.layer = layer, .split = split, .rule = rule};
    tsm_status status = tsm_frame_make(&split->frame, layer, batch) ? TSM_OK : TSM_ERROR_MEMORY;
    tsm_parts_walk walk = tsm_parts_all(layer->parts.at, layer->parts.count);
    while (status == TSM_OK && tsm_parts_next_path(&walk))
        status = split_path(&s, batch, walk.path, walk.part)
                     ? tsm_progress_step(progress, walk.path)
                     : TSM_ERROR_MEMORY;
    free(s.cuts.at);
    tsm_vertices_free(&s.wrapped);
    return status;
}

void tsm_split_layer_free(tsm_split_layer *split)
{
    tsm_items_free(&split->chunks);
    free(split->boxes.at);
    free(split->frame.at);
    *split = (tsm_split_layer){0};
}
