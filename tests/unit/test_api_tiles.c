/* The calls of toposmooth_tiles.h: two tiles give a job's bytes, and bad bytes are refused. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geom/wkb.h"
#include "harness.h"
#include "toposmooth_tiles.h"

enum { VERTICES = 7000, TILES = 2, DAMAGES = 300 };

static tsm_job *new_job(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, "tolerance=1 as=arcs threads=1") == TSM_OK);
    return job;
}

/* A job with a ragged ring that is long enough to be cut. */
static tsm_job *job_with_ring(void)
{
    tsm_job *job = new_job();
    tsm_wkb_writer wkb = {0};
    tsm_wkb_put_header(&wkb, TSM_WKB_POLYGON, TSM_HAS_Z);
    tsm_wkb_put_count(&wkb, 1);
    tsm_wkb_put_count(&wkb, VERTICES + 1);
    for (int i = 0; i <= VERTICES; i++) {
        double angle = 2 * M_PI * (i % VERTICES) / VERTICES, radius = 400 + 2 * sin(131 * angle);
        tsm_wkb_put_vertices(&wkb, &(tsm_point){radius * cos(angle), radius * sin(angle)},
                             &(tsm_zm){radius, 0}, 1, TSM_HAS_Z);
    }
    CHECK(tsm_job_add(job, wkb.bytes.at, wkb.bytes.count) == TSM_OK);
    free(wkb.bytes.at);
    return job;
}

static tsm_status add_item(tsm_job *job, tsm_items items, size_t i, int is_own)
{
    return tsm_job_add_chunks(job, items.bytes + items.starts[i],
                              (size_t)(items.starts[i + 1] - items.starts[i]), is_own);
}

/* Smooths every other chunk, and adds the results to the job that joins. */
static uint64_t run_tile(const tsm_batch *batch, size_t number, tsm_job *joins)
{
    tsm_job *job = new_job();
    tsm_tile_result result;
    CHECK(tsm_job_add_overview(job, &batch->overview, NULL) == TSM_OK);
    for (size_t i = batch->chunks.count; i-- > 0;)
        CHECK(add_item(job, batch->chunks, i, i % TILES == number) == TSM_OK);
    CHECK(tsm_job_run_tile(job, &result) == TSM_OK);
    for (size_t i = 0; i < result.chunks.count; i++)
        CHECK(add_item(joins, result.chunks, i, 1) == TSM_OK);
    tsm_job_free(job);
    return result.checksum;
}

static void tiles_give_the_bytes_of_a_job(void)
{
    tsm_job *whole = job_with_ring(), *splits = job_with_ring(), *joins = new_job();
    tsm_batch batch;
    tsm_joined joined;
    const unsigned char *wkb;
    size_t size;
    if (CHECK(tsm_job_split(splits, 7, &batch) == TSM_OK && batch.chunks.count >= TILES)) {
        uint64_t first = run_tile(&batch, 0, joins), second = run_tile(&batch, 1, joins);
        CHECK(first != 0 && first + second == 0);
        CHECK(tsm_job_join(joins, batch.frame, batch.frame_size, &joined) == TSM_OK &&
              tsm_job_run(whole) == TSM_OK && tsm_job_result(whole, 0, &wkb, &size) == TSM_OK &&
              joined.features.count == 1 && joined.features.starts[1] == size &&
              memcmp(joined.features.bytes, wkb, size) == 0);
    }
    tsm_job_free(whole);
    tsm_job_free(splits);
    tsm_job_free(joins);
}

static void missing_and_doubled_chunks_are_refused(void)
{
    tsm_job *splits = job_with_ring(), *jobs[4] = {new_job(), new_job(), new_job(), new_job()};
    tsm_batch batch;
    tsm_tile_result result;
    tsm_joined joined;
    if (CHECK(tsm_job_split(splits, 0, &batch) == TSM_OK)) {
        CHECK(tsm_job_run_tile(jobs[0], &result) == TSM_ERROR_USAGE);
        for (int i = 1; i <= 2; i++) {
            tsm_job_add_overview(jobs[i], &batch.overview, NULL);
            for (int times = 0; times < i; times++)
                add_item(jobs[i], batch.chunks, 0, 1);
            CHECK(tsm_job_run_tile(jobs[i], &result) == TSM_ERROR_USAGE);
            CHECK(strstr(tsm_job_error(jobs[i]), i == 1 ? "lacks a chunk" : "twice"));
        }
        CHECK(tsm_job_join(jobs[3], batch.frame, batch.frame_size, &joined) == TSM_ERROR_FORMAT);
        CHECK(tsm_job_run(splits) == TSM_ERROR_USAGE);
    }
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        tsm_job_free(jobs[i]);
    tsm_job_free(splits);
}

static void cut_and_foreign_bytes_are_refused(void)
{
    tsm_job *splits = job_with_ring(), *job = new_job();
    tsm_batch batch;
    unsigned char *copy = NULL;
    if (CHECK(tsm_job_split(splits, 0, &batch) == TSM_OK &&
              (copy = malloc((size_t)batch.chunks.starts[1])))) {
        size_t size = (size_t)batch.chunks.starts[1];
        memcpy(copy, batch.chunks.bytes, size);
        for (size_t less = 1; less <= DAMAGES; less++)
            CHECK(tsm_job_add_chunks(job, copy, less % 2 ? less : size - less, 1) ==
                  TSM_ERROR_FORMAT);
        CHECK(tsm_job_add_chunks(job, copy, size, 1) == TSM_OK);
        copy[0] ^= 1;
        CHECK(tsm_job_add_chunks(job, copy, size, 1) == TSM_ERROR_FORMAT);
    }
    free(copy);
    tsm_job_free(job);
    tsm_job_free(splits);
}

int main(void)
{
    RUN(tiles_give_the_bytes_of_a_job);
    RUN(missing_and_doubled_chunks_are_refused);
    RUN(cut_and_foreign_bytes_are_refused);
    return test_finish();
}
