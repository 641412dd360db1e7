/* The bytes of a file: a header, the coded geometry, the attachment, and checksums. */
#ifndef TSM_PACK_CONTAINER_H
#define TSM_PACK_CONTAINER_H

#include "pack/bits.h"
#include "pack/model.h"

enum { TSM_PCA_HEADER_SIZE = 56, TSM_PCA_CHECKSUM_SIZE = 4 };

typedef struct {
    tsm_pca_grid grid;
    const unsigned char *geometry, *attachment;
    size_t geometry_size, attachment_size;
} tsm_pca_container;

/* Replaces the content of `file`. False when memory is short. */
bool tsm_pca_container_write(const tsm_pca_container *container, tsm_bytes *file);

/* Sets both checksums of a file that has room for them. */
void tsm_pca_container_seal(unsigned char *file, size_t size);

/* Checks the file and finds its parts. The container points into `file`. */
tsm_status tsm_pca_container_read(tsm_pca_container *container, const unsigned char *file,
                                  size_t size, tsm_error *error);

#endif
