#include "bytes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

static void put(bytes *to, uint64_t value, int width, bool big_endian)
{
    if (to->size + width > sizeof to->at)
        abort();
    for (int i = 0; i < width; i++)
        to->at[to->size++] = value >> 8 * (big_endian ? width - 1 - i : i);
}

static void put_double(bytes *to, double value, bool big_endian)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    put(to, bits, 8, big_endian);
}

bytes bytes_from_text(const char *text)
{
    bytes result = {.size = 0};
    bool big_endian = false;
    for (; *(text += strspn(text, " ")); text += strcspn(text, " ")) {
        if (*text == '<' || *text == '>') {
            big_endian = *text == '>';
            put(&result, !big_endian, 1, big_endian);
        } else if (*text == '#') {
            put(&result, strtoul(text + 1, NULL, 0), 4, big_endian);
        } else {
            put_double(&result, strtod(text, NULL), big_endian);
        }
    }
    return result;
}

tsm_status job_add_exactly(tsm_job *job, const unsigned char *wkb, size_t size)
{
    unsigned char *copy = size ? malloc(size) : NULL;
    if (copy)
        memcpy(copy, wkb, size);
    tsm_status status = tsm_job_add(job, copy, size);
    free(copy);
    return status;
}

tsm_status job_add_text(tsm_job *job, const char *text)
{
    bytes wkb = bytes_from_text(text);
    return job_add_exactly(job, wkb.at, wkb.size);
}

tsm_job *job_run_text(const char *text)
{
    tsm_job *job = tsm_job_new();
    CHECK_MSG(tsm_job_set_option(job, "tolerance", "1") == TSM_OK &&
                  job_add_text(job, text) == TSM_OK && tsm_job_run(job) == TSM_OK,
              "%s: %s", text, tsm_job_error(job));
    return job;
}

/* Neighbours come within the tolerance of each other, so each one's zone depends on the next. */
tsm_job *job_of_islands(int count)
{
    return job_of_islands_with(count, "tolerance=1");
}

tsm_job *job_of_islands_with(int count, const char *options)
{
    tsm_job *job = tsm_job_new();
    test_rng rng = {1};
    CHECK(tsm_job_set_options(job, options) == TSM_OK);
    for (int i = 0; i < count; i++) {
        bytes ring = bytes_from_text("< #3 #1 #41");
        for (int k = 0; k <= 40; k++) {
            double radius = k % 40 ? test_rng_real(&rng, 7, 9.9) : 9.9, angle = k % 40 * M_PI / 20;
            put_double(&ring, 20 * i + radius * cos(angle), false);
            put_double(&ring, radius * sin(angle), false);
        }
        CHECK(tsm_job_add(job, ring.at, ring.size) == TSM_OK);
    }
    return job;
}

/* FNV-1a. */
uint64_t job_digest(tsm_job *job)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < tsm_job_figure(job, "features"); i++) {
        const unsigned char *wkb = NULL;
        size_t size = 0;
        CHECK(tsm_job_result(job, i, &wkb, &size) == TSM_OK);
        for (size_t k = 0; k < size; k++)
            hash = (hash ^ wkb[k]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

static uint64_t field_at(const unsigned char *wkb, size_t offset, int width)
{
    uint64_t value = 0;
    while (width-- > 0)
        value = value << 8 | wkb[offset + width];
    return value;
}

uint32_t integer_at(const unsigned char *wkb, size_t offset)
{
    return field_at(wkb, offset, 4);
}

double double_at(const unsigned char *wkb, size_t offset)
{
    uint64_t bits = field_at(wkb, offset, 8);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
