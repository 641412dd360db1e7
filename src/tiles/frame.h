/* The frame of a batch: its features without their coordinates, as 32-bit words.
 *
 * They are the stamp, the batch and the number of features. Each feature then has its number of
 * parts, and each part its type, its dimensions and its count. A part with paths goes on with each
 * one's number in the batch, or TSM_EMPTY_PATH for an empty one. A barrier has no parts.
 */
#ifndef TSM_FRAME_H
#define TSM_FRAME_H

#include "tiles/chunk.h"

#define TSM_EMPTY_PATH UINT32_MAX

typedef TSM_ARRAY(uint32_t) tsm_frame;

/* Fills the empty frame. False when memory is short. */
bool tsm_frame_make(tsm_frame *frame, const tsm_layer *layer, uint32_t batch);

/* Reads a frame that may be damaged. */
typedef struct {
    const unsigned char *at;
    size_t left;
    bool has_failed;
} tsm_frame_reader;

/* The next word. If there is none, or it is not from `least` to `most`, the reader has failed and
 * gives `least` from then on. */
uint32_t tsm_frame_take(tsm_frame_reader *reader, uint32_t least, uint32_t most);

#endif
