/* The attachment of a packed file: a tag, the size of the tables, and the tables deflated. */
#ifndef IO_PACKED_ATTACHMENT_H
#define IO_PACKED_ATTACHMENT_H

#include "io/input/source.h"
#include "io/packed/archive.h"
#include "toposmooth_pack.h"

/* Writes the attachment for a source's tables into an empty archive. */
bool attachment_make(archive *attachment, source *s);

/* The same, from tables that are serialized already. */
bool attachment_wrap(archive *attachment, const void *tables, size_t size);

/* Gives a source that has nothing but its name the layers and rows of an open file. */
bool attachment_load(source *s, tsm_unpack *unpack, messages *m);

#endif
