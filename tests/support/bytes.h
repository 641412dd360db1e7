/* WKB written as text, field by field, so that tests can write what no library would. */
#ifndef TSM_TESTS_BYTES_H
#define TSM_TESTS_BYTES_H

#include <stdint.h>

#include "toposmooth.h"

/* "<" and ">" are the byte-order marks for little and big endian, and set the order of what
 * follows; "#N" is a 32-bit integer; any other word is a double. A line of two vertices is
 * "< #2 #2  0 0  5 5". */
typedef struct {
    unsigned char at[1024];
    size_t size;
} bytes;

/* Converts such a text. */
bytes bytes_from_text(const char *text);

/* Adds the bytes from a heap block of just their size, where a sanitizer sees any overrun. */
tsm_status job_add_exactly(tsm_job *job, const unsigned char *wkb, size_t size);

/* The same for bytes given as text. */
tsm_status job_add_text(tsm_job *job, const char *text);

/* A job with a tolerance of 1 that has run on this one feature. */
tsm_job *job_run_text(const char *text);

/* A job with `count` ragged rings in a row, which has not run yet. */
tsm_job *job_of_islands(int count);

/* The same with these options, and no others. */
tsm_job *job_of_islands_with(int count, const char *options);

/* A hash of all results of a job that has run. */
uint64_t job_digest(tsm_job *job);

/* Little-endian fields at an offset. */
uint32_t integer_at(const unsigned char *wkb, size_t offset);
double double_at(const unsigned char *wkb, size_t offset);

#endif
