/* A libFuzzer target for the WKB reader, between two sound features. */
#include "fuzz.h"
#include "layer/layer.h"

static const unsigned char origin[21] = {1, 1}; /* POINT (0 0) */

static void layer_check(const tsm_layer *layer)
{
    const tsm_vertices *v = &layer->vertices;
    INSIST(v->zm.count == 0 || v->zm.count == v->points.count);
    for (size_t i = 0; i < v->points.count; i++)
        INSIST(tsm_magnitude(v->points.at[i]) <= TSM_LARGEST_COORDINATE);
    for (size_t i = 0; i < layer->arcs.count; i++)
        INSIST(layer->arcs.at[i].vertex + 1 < v->points.count);
    size_t next = 0;
    for (size_t i = 0; i < layer->paths.count; i++) {
        const tsm_path *path = &layer->paths.at[i];
        INSIST(path->first == next && path->feature < layer->features.count);
        next += path->count;
        INSIST(next <= v->points.count && (path->kind == TSM_PATH_SPOT || path->count >= 2));
        if (path->kind == TSM_PATH_CLOSED)
            INSIST(tsm_distance(v->points.at[path->first], v->points.at[next - 1]) == 0);
    }
    INSIST(next == v->points.count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tsm_layer layer = {0};
    tsm_error error = {0};
    INSIST(tsm_layer_read(&layer, origin, sizeof origin, &error) == TSM_OK);
    tsm_status status = tsm_layer_read(&layer, data, size, &error);
    if (status != TSM_OK) {
        INSIST((status == TSM_ERROR_GEOMETRY || status == TSM_ERROR_LIMIT) && *error.text);
        INSIST(layer.features.count == 1 && layer.parts.count == 1 && layer.paths.count == 1);
        INSIST(layer.given_vertices == 1 && layer.arcs.count == 0);
    }
    INSIST(tsm_layer_read(&layer, origin, sizeof origin, &error) == TSM_OK);
    layer_check(&layer);
    tsm_layer_free(&layer);
    return 0;
}
