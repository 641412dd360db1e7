#include "pipeline/sieve_apart.h"

#include "layer/copy.h"

typedef struct {
    const tsm_layer *layer;
    const tsm_options *options;
    tsm_progress *progress;
    tsm_error *error;
    tsm_layer left; /* of the features so far */
    tsm_sieved *sieved;
    double stroking;
} sieving;

static bool has_closed_path(const tsm_layer *layer)
{
    for (size_t i = 0; i < layer->paths.count; i++)
        if (layer->paths.at[i].kind == TSM_PATH_CLOSED)
            return true;
    return false;
}

static bool add_sieved(tsm_sieved *all, const tsm_sieved *own, uint32_t feature)
{
    all->area = tsm_max(all->area, own->area);
    all->dropped_features += own->dropped_features;
    all->small_features += own->small_features;
    for (size_t i = 0; i < own->removals.count; i++) {
        tsm_removal removal = own->removals.at[i];
        removal.feature = feature;
        removal.first += all->points.count;
        if (!TSM_PUSH(all->removals, removal))
            return false;
    }
    return TSM_APPEND(all->points, own->points);
}

static tsm_status sieve_feature(sieving *s, uint32_t feature)
{
    tsm_layer one = {0};
    tsm_prepared_layer prepared = {0};
    tsm_layer_piece whole = tsm_layer_whole_feature(s->layer, feature);
    tsm_status status = tsm_layer_append(&one, s->layer, whole) ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK && has_closed_path(&one))
        status = tsm_prepare_only_sieve(&prepared, &one, s->options, s->progress, s->error);
    s->error->feature = status == TSM_ERROR_GEOMETRY || status == TSM_ERROR_LIMIT ? feature + 1 : 0;
    bool has_changed = prepared.sieved.removals.count > 0;
    if (has_changed)
        s->stroking = tsm_max(s->stroking, prepared.drift);
    if (status == TSM_OK &&
        !(add_sieved(s->sieved, &prepared.sieved, feature) &&
          (has_changed ? tsm_layer_append(&s->left, &one, tsm_layer_whole_feature(&one, 0))
                       : tsm_layer_append(&s->left, s->layer, whole))))
        status = TSM_ERROR_MEMORY;
    tsm_prepared_layer_free(&prepared);
    tsm_layer_free(&one);
    return status;
}

tsm_status tsm_sieve_apart(tsm_layer *layer, tsm_options *options, tsm_sieved *sieved,
                           tsm_progress *progress, tsm_error *error)
{
    sieving s = {layer, options, progress, error, .sieved = sieved};
    tsm_status status = TSM_OK;
    sieved->area = tsm_max(options->min_area.value, 0);
    for (uint32_t feature = 0; feature < layer->features.count && status == TSM_OK; feature++) {
        status = sieve_feature(&s, feature);
        if (status == TSM_OK)
            status = tsm_progress_poll(progress);
    }
    s.left.given_vertices = layer->given_vertices;
    tsm_layer_free(status == TSM_OK ? layer : &s.left);
    if (status == TSM_OK)
        *layer = s.left;
    options->stroking = s.stroking;
    options->min_area.value = 0;
    return status;
}
