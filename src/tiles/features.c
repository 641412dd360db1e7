#include "tiles/features.h"

tsm_status tsm_features_cover(const tsm_layer *layer, tsm_split_layer *split,
                              tsm_progress *progress)
{
    split->extent = tsm_split_extent(layer);
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        size_t first = split->boxes.count;
        if ((path->count > 0 &&
             !tsm_split_add_boxes(split, layer->vertices.points.at + path->first, path->count,
                                  tsm_cut_tolerance(layer, path))) ||
            tsm_progress_step(progress, p) != TSM_OK)
            return tsm_progress_failure(progress);
        for (size_t i = first; i < split->boxes.count; i++)
            split->boxes.at[i].chunk = path->feature;
    }
    return TSM_OK;
}

static void put_feature(tsm_wkb_writer *wkb, const tsm_layer *layer, tsm_feature feature)
{
    for (tsm_parts_walk walk = tsm_parts_of_feature(layer->parts.at, feature);
         tsm_parts_next(&walk);) {
        tsm_part_put(wkb, walk.part.type, walk.part.dimensions, walk.part.count, false);
        while (tsm_parts_next_own_path(&walk)) {
            tsm_path path = layer->paths.at[walk.path];
            tsm_output_path given = {.count = path.count, .dimensions = walk.part.dimensions};
            if (path.count > 0) {
                given.points = layer->vertices.points.at + path.first;
                given.zm = given.dimensions ? layer->vertices.zm.at + path.first : NULL;
            }
            tsm_path_put(wkb, walk.part.type, false, &given);
        }
    }
}

tsm_status tsm_features_put(const tsm_layer *layer, const unsigned char *is_chosen,
                            tsm_item_list *list, tsm_progress *progress)
{
    tsm_wkb_writer wkb = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < layer->features.count; i++) {
        if (!is_chosen[i])
            continue;
        tsm_wkb_restart(&wkb);
        put_feature(&wkb, layer, layer->features.at[i]);
        ok = !wkb.failed && TSM_APPEND(list->bytes, wkb.bytes) && tsm_items_end(list, 0) &&
             tsm_progress_step(progress, list->batches.count) == TSM_OK;
    }
    free(wkb.bytes.at);
    return ok ? TSM_OK : tsm_progress_failure(progress);
}
