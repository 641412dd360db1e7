/* Fails the first allocation, then the second, and so on, until a whole job gets through. The
 * linker sends the core's calls of the allocator here. */
#include "scene.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

static long until_failure = -1, live_blocks;

static bool must_fail(void)
{
    return until_failure >= 0 && until_failure-- == 0;
}

void *__wrap_malloc(size_t size)
{
    void *block = must_fail() ? NULL : __real_malloc(size);
    live_blocks += block != NULL;
    return block;
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = must_fail() ? NULL : __real_calloc(count, size);
    live_blocks += block != NULL;
    return block;
}

void *__wrap_realloc(void *block, size_t size)
{
    bool is_new = block == NULL;
    void *moved = must_fail() ? NULL : __real_realloc(block, size);
    live_blocks += is_new && moved;
    return moved;
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}

enum { FEATURES = 11 };

static tsm_wkb_writer features[FEATURES];

static void write_polygon(tsm_wkb_writer *wkb, const tsm_point *ring, size_t count)
{
    tsm_wkb_put_header(wkb, TSM_WKB_POLYGON, 0);
    tsm_wkb_put_count(wkb, 1);
    tsm_wkb_put_count(wkb, count);
    tsm_wkb_put_vertices(wkb, ring, NULL, count, 0);
}

/* A ring with a sharp cape, lines that cross at a rounded point, a T, a point that pinches, and a
 * polygon with a small face, a gap and an islet beside it. */
static void write_features(void)
{
    scene_write(&features[0], POINTS({0, 0}, {40, 1}, {3, 4}, {5, 20}, {-9, 11}, {0, 0}));
    scene_write(&features[1], POINTS({50, 0}, {61, 13}, {70, 2}, {80, 2}, {90, 9}, {99, 1}));
    scene_write(&features[2], POINTS({50, 9}, {63, 1}, {66, -7}));
    scene_write(&features[3], POINTS({75, 2}, {76, -9}, {71, -12}));
    scene_write(&features[4], POINTS({0, 50}, {9, 57}, {20, 50}, {30, 50}, {40, 58}, {50, 51}));
    scene_write(&features[5], POINTS({25, 50.000000001}));
    tsm_point wave[41]; /* dense and smooth, which sdm fits afresh */
    for (size_t i = 0; i < COUNT_OF(wave); i++)
        wave[i] = (tsm_point){3 * (double)i, 100 + 15 * sin((double)i / 4)};
    scene_write(&features[6], wave, COUNT_OF(wave));
    write_polygon(&features[7], POINTS({0, -40}, {30, -40}, {30, -20}, {0, -20}, {0, -40}));
    write_polygon(&features[8], POINTS({30, -30}, {34, -28}, {30, -25}, {30, -30}));
    write_polygon(&features[10], POINTS({0, -40}, {-20, -30}, {0, -20}, {-1, -30}, {0, -40}));
    write_polygon(&features[9], POINTS({40, -30}, {44, -28}, {40, -25}, {40, -30}));
    tsm_point track[24] = {{60, -40}, [23] = {90, -35}}; /* with the tangle of a stop */
    for (int i = 1; i < 23; i++)
        track[i] = (tsm_point){75 + sin(2 * i), -40 + cos(3 * i)};
    scene_write(&features[10], track, COUNT_OF(track));
}

/* `digest` comes to depend on every byte of the results. */
static tsm_status run_job(tsm_job *job, const char *options, uint64_t *digest)
{
    tsm_status status = tsm_job_set_options(job, options);
    if (status == TSM_OK) /* on a sphere where the layer is as large as on the plane */
        status = strstr(options, "3m") ? tsm_job_set_ellipsoid(job, 360 / M_PI, 0, 0.5)
                                       : tsm_job_keep_splines(job);
    /* Options that make many runs get only the last few features, and the others not the track. */
    bool has_many_runs = strstr(options, "independent") || strstr(options, "max_vertices");
    size_t first = has_many_runs ? FEATURES - 3 : 0,
           count = FEATURES - first - !strstr(options, "independent");
    for (size_t i = first; i < first + count && status == TSM_OK; i++)
        status = tsm_job_add(job, features[i].bytes.at, features[i].bytes.count);
    if (status == TSM_OK)
        status = tsm_job_run(job);
    const unsigned char *wkb;
    size_t size, feature;
    if (status == TSM_OK && tsm_job_figure(job, "unsmoothed_stretches") > 0)
        status = tsm_job_unsmoothed(job, 0, &feature, &wkb, &size);
    if (status == TSM_OK)
        status = tsm_job_path_edges(job, 1, 0, &(const ptrdiff_t *){NULL}, &size);
    for (size_t i = 0; i < count && status == TSM_OK; i++) {
        status = tsm_job_result(job, i, &wkb, &size);
        for (size_t k = 0; k < size; k++)
            *digest = *digest * 1099511628211U + wkb[k];
    }
    return status;
}

static void survives_each_failure(const void *options)
{
    uint64_t expected = 0;
    tsm_job *job = tsm_job_new();
    CHECK_MSG(run_job(job, options, &expected) == TSM_OK, "%s", tsm_job_error(job));
    tsm_job_free(job);
    long before = live_blocks, nth = 0;
    for (bool has_failed = true; has_failed; nth++) {
        uint64_t digest = 0;
        until_failure = nth;
        job = tsm_job_new();
        tsm_status status = job ? run_job(job, options, &digest) : TSM_ERROR_MEMORY;
        has_failed = until_failure < 0;
        until_failure = -1;
        bool is_told = !job || strcmp(tsm_job_error(job), "out of memory") == 0;
        tsm_job_free(job);
        if (!CHECK_MSG(has_failed ? status == TSM_ERROR_MEMORY && is_told : digest == expected,
                       "allocation %ld: status %d", nth, status) ||
            !CHECK_MSG(live_blocks == before, "allocation %ld: a leak", nth))
            return;
    }
    CHECK_MSG(nth > 100, "only %ld allocations", nth);
}

int main(void)
{
    static const char *const options[] = {
        "threads=1 tolerance=3",
        "threads=1 as=arcs",
        "threads=1 as=lines",
        "threads=1 as=lines tolerance=3 precision=8",
        "threads=1 method=local tolerance=3",
        "threads=1 tolerance=3 snap=8",
        "threads=1 as=lines min_area=20 drop_features=on",
        "threads=1 method=sdm tolerance=0.5",
        "threads=1 tolerance=3m keep_area=on keep_corners=30",
        "threads=1 tolerance=1 keep_boundary=on",
        "threads=1 independent=on tolerance=3m keep_area=on",
        "threads=1 independent=on tolerance=3 min_area=20 precision=0.1",
        "threads=1 as=lines max_vertices=8",
        "threads=1 left=3 right=-0.5 clearance=1"};
    write_features();
    for (size_t i = 0; i < COUNT_OF(options); i++)
        test_run_with(options[i], survives_each_failure, options[i]);
    for (size_t i = 0; i < FEATURES; i++)
        free(features[i].bytes.at);
    return test_finish();
}
