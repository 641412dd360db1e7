/* The last step on a geometry's way in: it is checked, noted, and handed to the store. */
#ifndef IO_INPUT_LOADER_H
#define IO_INPUT_LOADER_H

#include "io/geometry.h"
#include "io/input/source.h"

typedef struct intake {
    store geometries;
    messages *messages;
    size_t next_slot;
    size_t stroked_count;
    wkb_buffer buffer;
} intake;

/* Moves a row's geometries from its feature to the store, and gives it its slot. */
bool intake_row(intake *in, source *s, layer *l, row *r);

/* The same for every row of a source that was read without an intake. */
bool intake_source(intake *in, source *s);

/* Warns of what was changed, and frees the intake. */
void intake_close(intake *in);

#endif
