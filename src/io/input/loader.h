/* The last step on a geometry's way in: it is checked, noted, and handed to the store. */
#ifndef IO_INPUT_LOADER_H
#define IO_INPUT_LOADER_H

#include "io/geometry.h"
#include "io/input/source.h"

typedef struct loader {
    store geometries;
    messages *messages;
    size_t next_slot;
    size_t stroked_count;
    wkb_buffer buffer;
} loader;

/* Moves a row's geometries from its feature to the store, and gives it its slot. With
 * -skipfailures, a row that the store refuses is dropped. */
bool loader_add_row(loader *ld, source *s, layer *l, row *r);

/* The same for every row of a source that was read without a loader. */
bool loader_add_source(loader *ld, source *s);

/* Warns of what was changed, and frees the loader. */
void loader_close(loader *ld);

#endif
