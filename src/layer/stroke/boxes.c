#include "layer/stroke/boxes.h"

bool tsm_boxes_add(tsm_boxes *boxes, tsm_box box, size_t owner)
{
    /* The index numbers corners in 32 bits. */
    return boxes->corners.count < UINT32_MAX - 2 && TSM_PUSH(boxes->corners, box.low) &&
           TSM_PUSH(boxes->corners, box.high) && TSM_PUSH(boxes->owners, (uint32_t)owner);
}

bool tsm_boxes_index(tsm_boxes *boxes, tsm_progress *progress)
{
    size_t count = boxes->owners.count;
    uint32_t *starts = tsm_alloc(count + 1, sizeof *starts);
    for (size_t i = 0; starts && i <= count; i++)
        starts[i] = (uint32_t)(2 * i);
    bool ok = starts &&
              tsm_index_build_of_boxes(&boxes->index, boxes->corners.at, starts, count, progress);
    free(starts);
    return ok;
}

void tsm_boxes_free(tsm_boxes *boxes)
{
    free(boxes->corners.at);
    free(boxes->owners.at);
    tsm_index_free(&boxes->index);
    *boxes = (tsm_boxes){0};
}
