#include "layer/copy.h"

#include "base/search.h"

/* Appends the items of another array from `first` up to `end`. */
#define APPEND_RANGE(array, other, first, end)                                                     \
    ((end) == (first) || (TSM_RESERVE(array, (array).count + (end) - (first)) &&                   \
                          (memcpy((array).at + (array).count, (other).at + (first),                \
                                  ((end) - (first)) * sizeof *(array).at),                         \
                           (array).count += (end) - (first), true)))

tsm_layer_piece tsm_layer_whole_feature(const tsm_layer *layer, uint32_t feature)
{
    const tsm_feature *f = &layer->features.at[feature];
    return (tsm_layer_piece){feature, f->first_part, f->end_part, f->first_path,
                             f->first_path + (uint32_t)tsm_layer_paths_of(layer, feature)};
}

bool tsm_layer_list_pieces(const tsm_layer *layer, tsm_layer_pieces *pieces)
{
    for (tsm_parts_walk walk = tsm_parts_all(layer->parts.at, layer->parts.count);
         tsm_parts_next(&walk);) {
        tsm_layer_piece piece = {.first_part = (uint32_t)walk.next_part - 1,
                                 .first_path = (uint32_t)walk.first_path};
        for (uint32_t i = walk.part.type == TSM_WKB_MULTIPOLYGON ? walk.part.count : 0; i > 0; i--)
            tsm_parts_next(&walk);
        piece.end_part = (uint32_t)walk.next_part;
        piece.end_path = (uint32_t)walk.end_path;
        if (piece.end_path == piece.first_path)
            continue;
        piece.feature = layer->paths.at[piece.first_path].feature;
        if (!TSM_PUSH(*pieces, piece))
            return false;
    }
    return true;
}

bool tsm_layer_copy(tsm_layer *to, const tsm_layer *from)
{
    to->given_vertices = from->given_vertices;
    return TSM_APPEND(to->features, from->features) && TSM_APPEND(to->parts, from->parts) &&
           TSM_APPEND(to->paths, from->paths) && TSM_APPEND(to->arcs, from->arcs) &&
           TSM_APPEND(to->vertices.points, from->vertices.points) &&
           TSM_APPEND(to->vertices.zm, from->vertices.zm);
}

static bool starts_before(const void *arc, const void *vertex)
{
    return ((const tsm_layer_arc *)arc)->vertex < *(const uint32_t *)vertex;
}

/* Appends a path of another layer to the last feature. */
static bool append_path(tsm_layer *to, const tsm_layer *from, tsm_path path)
{
    uint32_t first = path.first, end = first + path.count;
    path.first = (uint32_t)to->vertices.points.count;
    path.feature = (uint32_t)to->features.count - 1;
    for (size_t i = TSM_COUNT_BEFORE(from->arcs, starts_before, &first);
         i < from->arcs.count && from->arcs.at[i].vertex < end; i++) {
        tsm_layer_arc arc = from->arcs.at[i];
        arc.vertex = arc.vertex - first + path.first;
        if (!TSM_PUSH(to->arcs, arc))
            return false;
    }
    return TSM_PUSH(to->paths, path) &&
           APPEND_RANGE(to->vertices.points, from->vertices.points, first, end) &&
           (!from->vertices.zm.count ||
            APPEND_RANGE(to->vertices.zm, from->vertices.zm, first, end));
}

bool tsm_layer_append(tsm_layer *to, const tsm_layer *from, tsm_layer_piece piece)
{
    tsm_feature feature = from->features.at[piece.feature];
    feature.first_path = (uint32_t)to->paths.count;
    feature.first_part = (uint32_t)to->parts.count;
    feature.end_part = feature.first_part + piece.end_part - piece.first_part;
    bool ok = TSM_PUSH(to->features, feature) &&
              APPEND_RANGE(to->parts, from->parts, piece.first_part, piece.end_part);
    for (uint32_t path = piece.first_path; ok && path < piece.end_path; path++)
        ok = append_path(to, from, from->paths.at[path]);
    return ok;
}
