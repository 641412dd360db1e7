/* The bytes of a packed file's tables, written and read by the same calls.
 *
 * Each call takes the value to write, which a reader ignores, and returns the value that is in the
 * archive. After a failure nothing more is written, and reads give 0 or "". */
#ifndef IO_PACKED_ARCHIVE_H
#define IO_PACKED_ARCHIVE_H

#include "base/array.h"

#include <ogr_api.h>
#include <stdint.h>

/* A zeroed one is a writer. The owner frees `bytes.at`. */
typedef struct archive {
    TSM_ARRAY(unsigned char) bytes;
    size_t position; /* of a reader */
    bool is_reading;
    bool failed; /* a writer is out of memory, or a reader has met nonsense */
} archive;

/* Marks the archive as failed unless `holds`. Returns whether it has not failed. */
static inline bool archive_require(archive *a, bool holds)
{
    a->failed = a->failed || !holds;
    return !a->failed;
}

/* Writes or reads an unsigned number, in as few bytes as it needs. */
uint64_t archive_number(archive *a, uint64_t value);

/* Writes or reads a signed number. */
int64_t archive_signed(archive *a, int64_t value);

/* Writes or reads a signed number, which a reader refuses outside this range. */
int archive_integer(archive *a, int value, int least, int most);

/* Writes or reads a truth value. */
bool archive_flag(archive *a, bool value);

/* Writes or reads the length of a list whose items take a byte or more each. */
int archive_count(archive *a, size_t count);

/* Writes or reads a double, bit for bit. */
double archive_real(archive *a, double value);

/* Writes or reads a string. NULL is written as "". A reader's result points into the archive. */
const char *archive_text(archive *a, const char *text);

/* Writes or reads `size` bytes. A reader's result points into the archive. */
const void *archive_block(archive *a, const void *block, size_t size);

/* Writes or reads a field's value, which may be null or unset. Returns what a reader has allocated
 * for it, or NULL, for CPLFree() once the value has been used. */
void *archive_value(archive *a, OGRFieldType type, OGRField *value);

#endif
