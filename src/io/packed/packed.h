/* A packed file as DST and as SRC. */
#ifndef IO_PACKED_PACKED_H
#define IO_PACKED_PACKED_H

#include "io/output/destination.h"
#include "toposmooth_pack.h"

/* Plans a packed file as DST, in place of output_plan(). There is no dataset to open. */
bool packed_plan(destination *d, const destination_options *options, const source *s, messages *m);

/* Writes the file in the staging place: the packer's geometry with the source's tables. */
bool packed_write(const destination *d, source *s, tsm_pack *pack, size_t *size, messages *m);

/* Opens a packed file as SRC, with its geometries in `unpack` and its rows in the layers. Call
 * source_close() whatever the outcome. */
bool packed_open(source *s, const source_options *options, tsm_unpack *unpack, size_t *size,
                 messages *m);

#endif
