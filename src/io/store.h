/* Where geometries are between reading and writing: in a job, a packer or a packed file. */
#ifndef IO_STORE_H
#define IO_STORE_H

#include "toposmooth_pack.h"

#include <stdbool.h>

/* The calls return the cause of a failure, or NULL. A store need not have all of them. */
typedef struct store {
    void *owner;
    const char *(*add)(void *owner, const void *wkb, size_t size);
    const char *(*add_locked)(void *owner, const void *wkb, size_t size);
    const char *(*get)(void *owner, size_t slot, const unsigned char **wkb, size_t *size);
    bool takes_curves;
} store;

store store_of_job(tsm_job *job);
store store_of_pack(tsm_pack *pack);
store store_of_unpack(tsm_unpack *unpack);

#endif
