/* Copies of the geometries that go into a job or come out of it, for work that needs them again. */
#ifndef IO_COPIES_H
#define IO_COPIES_H

#include "base/array.h"

typedef struct wkb_copy {
    unsigned char *wkb;
    size_t size; /* 0 for a null geometry */
} wkb_copy;

/* All zeros is an empty list. */
typedef struct copies {
    TSM_ARRAY(wkb_copy) slots;
    bool is_incomplete; /* memory was short */
} copies;

/* Keeps a copy of the geometry in `slot`, which must have none yet. Does nothing if `c` is NULL. */
void copies_put(copies *c, size_t slot, const void *wkb, size_t size);

/* Returns the copy in `slot`, or a null geometry. */
wkb_copy copies_get(const copies *c, size_t slot);

/* Frees the copies, and leaves an empty list. */
void copies_free(copies *c);

#endif
