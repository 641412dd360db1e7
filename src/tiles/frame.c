#include "tiles/frame.h"

static bool add_feature(tsm_frame *frame, const tsm_layer *layer, tsm_feature feature)
{
    if (feature.is_barrier)
        return TSM_PUSH(*frame, 0);
    bool ok = TSM_PUSH(*frame, feature.end_part - feature.first_part);
    for (tsm_parts_walk walk = tsm_parts_of_feature(layer->parts.at, feature);
         ok && tsm_parts_next(&walk);) {
        ok = TSM_PUSH(*frame, walk.part.type) && TSM_PUSH(*frame, walk.part.dimensions) &&
             TSM_PUSH(*frame, walk.part.count);
        while (ok && tsm_parts_next_own_path(&walk))
            ok = TSM_PUSH(*frame,
                          layer->paths.at[walk.path].count ? (uint32_t)walk.path : TSM_EMPTY_PATH);
    }
    return ok;
}

bool tsm_frame_make(tsm_frame *frame, const tsm_layer *layer, uint32_t batch)
{
    bool ok = TSM_PUSH(*frame, tsm_tiles_stamp()) && TSM_PUSH(*frame, batch) &&
              TSM_PUSH(*frame, (uint32_t)layer->features.count);
    for (size_t i = 0; ok && i < layer->features.count; i++)
        ok = add_feature(frame, layer, layer->features.at[i]);
    return ok;
}

uint32_t tsm_frame_take(tsm_frame_reader *reader, uint32_t least, uint32_t most)
{
    uint32_t word = least;
    reader->has_failed |= reader->left < sizeof word;
    if (!reader->has_failed) {
        memcpy(&word, reader->at, sizeof word);
        reader->at += sizeof word;
        reader->left -= sizeof word;
    }
    reader->has_failed |= word < least || word > most;
    return reader->has_failed ? least : word;
}
