/* Where geometries are between reading and writing: in a job, a packer or a packed file. */
#ifndef IO_STORE_H
#define IO_STORE_H

#include "io/copies.h"
#include "toposmooth_pack.h"

#include <stdbool.h>

typedef const char *(*store_add_fn)(void *owner, const void *wkb, size_t size);

/* The calls return the cause of a failure, or NULL. A store need not have all of them. A slot is
 * the number of a geometry, counted from 0 in the order of adding. */
typedef struct store {
    void *owner;
    store_add_fn add, add_locked, add_barrier;
    const char *(*set_tolerance)(void *owner, size_t slot, const char *length);
    const char *(*get)(void *owner, size_t slot, const unsigned char **wkb, size_t *size);
    bool (*is_dropped)(void *owner, size_t slot); /* its feature is not to be written */
    bool takes_curves;
    copies *inputs, *results; /* if not NULL, they get a copy of what is added and of what is got */
} store;

/* Returns a store that adds to a smoothing job, and gets its results. */
store store_of_job(tsm_job *job);

/* Returns a store that only adds, to a packer. */
store store_of_pack(tsm_pack *pack);

/* Returns a store that only gets, from a packed file. */
store store_of_unpack(tsm_unpack *unpack);

#endif
