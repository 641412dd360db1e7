/* A libFuzzer target for a whole run.
 *
 * Any bytes make a layer: one picks a frame, one each picks a value of each option, and the rest
 * are features, as a kind, a count and points on a lattice so coarse that ties are the rule. */
#include "fuzz.h"
#include "layer/layer.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MOST_FEATURES = 6, MOST_POINTS = 9, MOST_CHOICES = 6, MOST_PROGRESS_CALLS = 12 };
enum { POINT = 1, LINE = 2, POLYGON = 3, ARCS = 8 };

typedef struct frame {
    double x, y, step;
    bool is_lonlat;
} frame;

/* A step that is no power of two turns ties into near misses. */
static const frame frames[] = {
    {0, 0, 1, false},     {500000, 6000000, 0.1, false}, {-1e25, 1e25, 0x1p70, false},
    {0, 0, 1e-40, false}, {24, 37, 0.01, true},          {165, 75, 1, true}};

/* The first value of each is the default. Lengths are in steps of the lattice. */
static const struct {
    const char *name;
    double steps[MOST_CHOICES];
} lengths[] = {{"tolerance", {0.5, 0.02, 2, 50, 1, 0.2}},
               {"left", {NAN, NAN, NAN, 0, -0.01, 3}},
               {"inside", {NAN, NAN, NAN, 0, -0.01, 3}},
               {"clearance", {NAN, NAN, NAN, NAN, 0.3, 2}},
               {"snap", {NAN, NAN, NAN, NAN, NAN, 0.3}}};

static const char *const words[][MOST_CHOICES] = {
    {"", "", "", "as=arcs", "as=lines", "max_angle=40"},
    {"", "", "", "method=sdm", "method=local", "through_angle=0"},
    {"", "", "keep_area=true", "keep_boundary=true", "keep_corners=45", "through_angle=90"},
    {"", "", "", "precision=auto", "min_area=auto", "min_area=auto drop_features=true"},
    {"", "", "", "", "", "independent=true"},
};

typedef struct input {
    const uint8_t *at, *end;
} input;

static unsigned take(input *in)
{
    return in->at < in->end ? *in->at++ : 0;
}

static void options_take(input *in, frame f, tsm_job *job)
{
    INSIST(tsm_job_set_option(job, "threads", "1") == TSM_OK);
    if (f.is_lonlat)
        INSIST(tsm_job_set_ellipsoid(job, 6378137, 298.257223563, 1) == TSM_OK);
    for (size_t i = 0; i < COUNT(lengths); i++) {
        double length =
            lengths[i].steps[take(in) % MOST_CHOICES] * f.step * (f.is_lonlat ? 1e5 : 1);
        char text[32];
        snprintf(text, sizeof text, "%.17g", length);
        INSIST(isnan(length) || tsm_job_set_option(job, lengths[i].name, text) == TSM_OK);
    }
    for (size_t i = 0; i < COUNT(words); i++)
        INSIST(tsm_job_set_options(job, words[i][take(in) % MOST_CHOICES]) == TSM_OK);
}

typedef struct wkb {
    unsigned char at[13 + 16 * MOST_POINTS];
    size_t size;
} wkb;

static void wkb_put(wkb *w, const void *value, size_t size)
{
    tsm_wkb_copy(w->at + w->size, value, size, true);
    w->size += size;
}

static wkb feature_take(input *in, frame f, uint32_t type)
{
    uint32_t rings = 1, count = type == POINT ? 1 : 2 + take(in) % (MOST_POINTS - 1);
    count |= type == ARCS;
    wkb w = {{1}, 1};
    wkb_put(&w, &type, 4);
    if (type == POLYGON)
        wkb_put(&w, &rings, 4);
    if (type != POINT)
        wkb_put(&w, &count, 4);
    for (uint32_t i = 0; i < count; i++) {
        unsigned place = take(in), column = place % 16, row = place / 16;
        double x = f.x + f.step * column, y = f.y + f.step * row;
        wkb_put(&w, &x, 8);
        wkb_put(&w, &y, 8);
    }
    return w;
}

static double distance_to_path(tsm_point p, const tsm_point *path, size_t count)
{
    double least = tsm_distance(p, path[0]);
    for (size_t i = 1; i < count; i++) {
        tsm_point along = tsm_sub(path[i], path[i - 1]), to = tsm_sub(p, path[i - 1]);
        double share = fmin(fmax(tsm_dot(to, along) / tsm_dot(along, along), 0), 1);
        least = fmin(least, hypot(to.x - share * along.x, to.y - share * along.y));
    }
    return least;
}

static void check_near(const tsm_points *a, const tsm_points *b, double bound)
{
    for (size_t i = 0; i < a->count; i++)
        INSIST(distance_to_path(a->at[i], b->at, b->count) <= bound);
}

static void check_result(tsm_job *job, size_t index, const wkb *given, frame f)
{
    const unsigned char *bytes;
    size_t size;
    tsm_layer before = {0}, after = {0};
    tsm_error error;
    INSIST(tsm_job_result(job, index, &bytes, &size) == TSM_OK);
    INSIST(tsm_layer_read(&before, given->at, given->size, &error) == TSM_OK);
    INSIST(tsm_layer_read(&after, bytes, size, &error) == TSM_OK);
    INSIST(after.paths.count == 1 && (after.paths.at[0].kind == before.paths.at[0].kind ||
                                      tsm_job_figure(job, "too_coarse_stretches") > 0));
    if (!f.is_lonlat && before.arcs.count + after.arcs.count == 0) {
        double bound = tsm_job_figure(job, "max_deviation") + 1e-7 * f.step;
        check_near(&before.vertices.points, &after.vertices.points, bound);
        check_near(&after.vertices.points, &before.vertices.points, bound);
    }
    tsm_layer_free(&before);
    tsm_layer_free(&after);
}

static void check_figures(tsm_job *job)
{
    for (size_t i = 0; tsm_figure_name(i); i++)
        INSIST(tsm_job_figure(job, tsm_figure_name(i)) >= 0);
    INSIST(tsm_job_figure(job, "max_deviation") <= tsm_job_figure(job, "tolerance") ||
           tsm_job_figure(job, "snapped_vertices") > 0 ||
           tsm_job_figure(job, "too_coarse_stretches") > 0);
    for (size_t i = 0; (double)i < tsm_job_figure(job, "unsmoothed_stretches"); i++) {
        const unsigned char *bytes;
        size_t feature, size;
        INSIST(tsm_job_unsmoothed(job, i, &feature, &bytes, &size) == TSM_OK);
        INSIST(feature < MOST_FEATURES && *tsm_job_unsmoothed_reason(job, i));
    }
}

/* A few layers take many times as long as the rest, and serve to test cancelling. */
static int cancel_if_slow(double done, void *calls)
{
    INSIST(done >= 0 && done <= 1);
    return ++*(int *)calls > MOST_PROGRESS_CALLS;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t types[] = {LINE, POLYGON, LINE, POLYGON, LINE, POLYGON, POINT, ARCS};
    input in = {data, data + size};
    frame f = frames[take(&in) % COUNT(frames)];
    tsm_job *job = tsm_job_new();
    options_take(&in, f, job);
    wkb features[MOST_FEATURES];
    size_t count = 0;
    while (count < MOST_FEATURES && in.at < in.end) {
        unsigned kind = take(&in);
        wkb w = features[count] = feature_take(&in, f, types[kind % COUNT(types)]);
        bool is_locked = kind >= 224;
        count += (is_locked ? tsm_job_add_locked : tsm_job_add)(job, w.at, w.size) == TSM_OK;
    }
    tsm_job_set_progress(job, cancel_if_slow, &(int){0});
    tsm_status status = tsm_job_run(job);
    if (status == TSM_OK) {
        check_figures(job);
        for (size_t i = 0; i < count && tsm_job_figure(job, "removed_paths") == 0; i++)
            check_result(job, i, &features[i], f);
    } else {
        INSIST(status != TSM_ERROR_USAGE && status != TSM_ERROR_MEMORY && *tsm_job_error(job));
    }
    tsm_job_free(job);
    return 0;
}
