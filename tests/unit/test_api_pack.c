/* The contract of toposmooth_pack.h. tests/cli/pack tests the geometry. */
#include "bytes.h"
#include "harness.h"
#include "toposmooth_pack.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* ---- Allocations that fail on request ---- */

static atomic_long allocations_left = -1; /* negative: none fails */

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return allocations_left-- == 0 ? NULL : __real_realloc(block, size);
}

/* ---- A small layer ---- */

static const char *const FEATURES[] = {
    "< #1002 #6  0 0 0  10 4 1  20 6 2  30 6 3  40 4 4  50 0 5",
    "< #1002 #4  40 4 4  30 6 3  20 6 2  20 30 9",
    "< #3 #1 #5  0 50  20 50  20 70  0 70  0 50",
    "> #7 #2  < #1 0.1 0.2  < #2002 #2  0 0 1  5 5 2",
    "",
};

static tsm_status pack_fill(tsm_pack *pack)
{
    tsm_status status = tsm_pack_set_option(pack, "tolerance", "0.5");
    for (size_t i = 0; status == TSM_OK && i < COUNT_OF(FEATURES); i++) {
        bytes wkb = bytes_from_text(FEATURES[i]);
        status = tsm_pack_add(pack, wkb.at, wkb.size);
    }
    return status;
}

static tsm_status pack_into(tsm_pack *pack, bytes *file)
{
    const unsigned char *at;
    tsm_status status = pack_fill(pack);
    if (status == TSM_OK)
        status = tsm_pack_run(pack);
    if (status == TSM_OK)
        status = tsm_pack_bytes(pack, "note", 4, &at, &file->size);
    if (status == TSM_OK && CHECK(file->size < sizeof file->at))
        memcpy(file->at, at, file->size);
    return status;
}

static bytes packed(void)
{
    bytes file = {0};
    tsm_pack *pack = tsm_pack_new();
    CHECK_MSG(pack_into(pack, &file) == TSM_OK, "%s", tsm_pack_error(pack));
    tsm_pack_free(pack);
    return file;
}

static tsm_status unpack_all(tsm_unpack *unpack, const bytes *file)
{
    const unsigned char *wkb;
    size_t size;
    tsm_status status = tsm_unpack_open(unpack, file->at, file->size);
    for (size_t i = 0; status == TSM_OK && i < COUNT_OF(FEATURES); i++)
        status = tsm_unpack_feature(unpack, i, &wkb, &size);
    return status;
}

/* ---- Cases ---- */

static void features_and_attachment_come_back(void)
{
    bytes file = packed();
    bytes exact = bytes_from_text("< #7 #2  < #1 0.1 0.2  < #2002 #2  0 0 1  5 5 2");
    tsm_unpack *unpack = tsm_unpack_new();
    const unsigned char *at;
    size_t size;
    CHECK(tsm_unpack_open(unpack, file.at, file.size) == TSM_OK);
    memset(file.at, 0, file.size);
    CHECK(tsm_unpack_figure(unpack, "features") == 5 && tsm_unpack_figure(unpack, "edges") == 6);
    CHECK(isnan(tsm_unpack_figure(unpack, "max_deviation")));
    CHECK(tsm_unpack_feature(unpack, 3, &at, &size) == TSM_OK && size == exact.size &&
          memcmp(at, exact.at, size) == 0);
    CHECK(tsm_unpack_feature(unpack, 4, &at, &size) == TSM_OK && !at && size == 0);
    CHECK(tsm_unpack_feature(unpack, 5, &at, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_unpack_attachment(unpack, &at, &size) == TSM_OK && size == 4 &&
          memcmp(at, "note", 4) == 0);
    tsm_unpack_free(unpack);
}

static void calls_out_of_order_are_refused(void)
{
    tsm_pack *pack = tsm_pack_new();
    tsm_unpack *unpack = tsm_unpack_new();
    const unsigned char *at;
    size_t size;
    CHECK(tsm_pack_bytes(pack, NULL, 0, &at, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_unpack_feature(unpack, 0, &at, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_pack_run(pack) == TSM_ERROR_OPTION && strstr(tsm_pack_error(pack), "tolerance"));
    CHECK(tsm_pack_set_option(pack, "tolerance", "0") == TSM_ERROR_OPTION);
    CHECK(tsm_pack_set_option(pack, "search", "best") == TSM_ERROR_OPTION);
    CHECK(tsm_pack_set_option(pack, "tolerance", "1") == TSM_OK);
    CHECK(isnan(tsm_pack_figure(pack, "arcs")));
    CHECK(tsm_pack_run(pack) == TSM_OK);
    for (size_t i = 0; tsm_pack_figure_name(i); i++)
        CHECK(!isnan(tsm_pack_figure(pack, tsm_pack_figure_name(i))));
    CHECK(tsm_pack_run(pack) == TSM_ERROR_USAGE && tsm_pack_add(pack, NULL, 0) == TSM_ERROR_USAGE);
    CHECK(tsm_pack_bytes(pack, NULL, 0, &at, &size) == TSM_OK);
    CHECK(tsm_unpack_open(unpack, at, size) == TSM_OK);
    CHECK(tsm_unpack_figure(unpack, "features") == 0);
    CHECK(tsm_unpack_open(unpack, at, size) == TSM_ERROR_USAGE);
    CHECK(tsm_pack_run(NULL) == TSM_ERROR_USAGE && tsm_unpack_open(NULL, at, 1) == TSM_ERROR_USAGE);
    tsm_unpack_free(unpack);
    tsm_pack_free(pack);
}

static void a_refused_feature_leaves_the_packer_usable(void)
{
    tsm_pack *pack = tsm_pack_new();
    bytes arc = bytes_from_text("< #7 #2  < #1 1 1  < #8 #3  0 0  1 1  2 0"), file,
          plain = packed();
    CHECK(tsm_pack_add(pack, arc.at, arc.size) == TSM_ERROR_GEOMETRY);
    CHECK(strstr(tsm_pack_error(pack), "stroked"));
    CHECK(pack_into(pack, &file) == TSM_OK && file.size == plain.size &&
          memcmp(file.at, plain.at, file.size) == 0);
    tsm_pack_free(pack);
}

static void every_cut_and_every_flipped_bit_is_noticed(void)
{
    bytes file = packed();
    tsm_unpack *unpack = tsm_unpack_new();
    for (size_t size = 1; size < file.size; size++)
        CHECK(tsm_unpack_open(unpack, file.at, size) == TSM_ERROR_FORMAT &&
              strstr(tsm_unpack_error(unpack), "cut short"));
    for (size_t bit = 0; bit < 8 * file.size; bit++) {
        file.at[bit / 8] ^= 1U << bit % 8;
        CHECK(tsm_unpack_open(unpack, file.at, file.size) == TSM_ERROR_FORMAT &&
              strstr(tsm_unpack_error(unpack), bit < 64 ? "not made by" : "damaged"));
        file.at[bit / 8] ^= 1U << bit % 8;
    }
    CHECK(tsm_unpack_open(unpack, file.at, file.size + 1) == TSM_ERROR_FORMAT);
    CHECK(unpack_all(unpack, &file) == TSM_OK);
    tsm_unpack_free(unpack);
}

typedef struct {
    int calls_left;
    double done;
} patience;

static int progress_until_spent(double done, void *data)
{
    patience *p = data;
    CHECK(done >= p->done && done <= 1);
    p->done = done;
    return p->calls_left-- == 0;
}

static void any_call_of_the_callback_can_cancel(void)
{
    tsm_status status = TSM_CANCELLED;
    for (int calls = 0; status == TSM_CANCELLED; calls++) {
        patience p = {calls, 0};
        tsm_pack *pack = tsm_pack_new();
        tsm_pack_set_progress(pack, progress_until_spent, &p);
        CHECK(pack_fill(pack) == TSM_OK);
        status = tsm_pack_run(pack);
        CHECK(p.calls_left < 0 ? status == TSM_CANCELLED : status == TSM_OK && p.done == 1);
        tsm_pack_free(pack);
    }
}

static void any_allocation_may_fail(const void *search)
{
    bool has_failed = true;
    for (long n = 0; has_failed; n++) {
        bytes file;
        tsm_pack *pack = tsm_pack_new();
        tsm_unpack *unpack = tsm_unpack_new();
        CHECK(tsm_pack_set_option(pack, "search", search) == TSM_OK);
        allocations_left = n;
        tsm_status status = pack_into(pack, &file);
        if (status == TSM_OK)
            status = unpack_all(unpack, &file);
        has_failed = allocations_left < 0;
        allocations_left = -1;
        CHECK_MSG(status == (has_failed ? TSM_ERROR_MEMORY : TSM_OK), "%d at %ld", status, n);
        tsm_unpack_free(unpack);
        tsm_pack_free(pack);
    }
}

int main(void)
{
    RUN(features_and_attachment_come_back);
    RUN(calls_out_of_order_are_refused);
    RUN(a_refused_feature_leaves_the_packer_usable);
    RUN(every_cut_and_every_flipped_bit_is_noticed);
    RUN(any_call_of_the_callback_can_cancel);
    test_run_with("any_allocation_may_fail, greedy", any_allocation_may_fail, "greedy");
    test_run_with("any_allocation_may_fail, optimal", any_allocation_may_fail, "optimal");
    return test_finish();
}
