/* The bytes of a packed file's tables, written and read by the same calls.
 *
 * Each call takes the value to write, which a reader ignores, and returns the value that is on the
 * tape. After a failure nothing more is written, and reads give 0 or "". */
#ifndef IO_PACKED_ARCHIVE_H
#define IO_PACKED_ARCHIVE_H

#include "base/array.h"

#include <ogr_api.h>
#include <stdint.h>

/* A zeroed one is a writer. The owner frees `bytes.at`. */
typedef struct tape {
    TSM_ARRAY(unsigned char) bytes;
    size_t position; /* of a reader */
    bool is_reading;
    bool failed; /* a writer is out of memory, or a reader has met nonsense */
} tape;

/* Fails unless `holds`. Returns whether the tape is still sound. */
static inline bool tape_require(tape *t, bool holds)
{
    t->failed = t->failed || !holds;
    return !t->failed;
}

uint64_t tape_number(tape *t, uint64_t value);
int64_t tape_signed(tape *t, int64_t value);

/* A signed number that a reader refuses outside this range. */
int tape_integer(tape *t, int value, int least, int most);
bool tape_flag(tape *t, bool value);

/* The length of a list whose items take a byte or more each. */
int tape_count(tape *t, size_t count);

double tape_real(tape *t, double value);

/* A reader's results point into the tape. NULL is written as "". */
const char *tape_text(tape *t, const char *text);
const void *tape_block(tape *t, const void *block, size_t size);

/* A field's value, which may be null or unset. Returns what a reader has allocated for it, or NULL,
 * for CPLFree() once the value has been used. */
void *tape_value(tape *t, OGRFieldType type, OGRField *value);

#endif
