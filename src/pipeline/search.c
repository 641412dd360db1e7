/* The count falls as the tolerance rises, but not at every step. So the search goes over a fixed
 * ladder of tolerances, and ends at a rung that meets the count while the one below does not. It
 * first strides from the default tolerance until it has a rung of each kind, and then closes in.
 *
 * The strides do not depend on the count that is asked for. So where none meets it, asking for the
 * fewest that they gave is sure to succeed.
 */
#include "pipeline/search.h"

#include "layer/copy.h"
#include "pipeline/budget.h"

#include <stdio.h>

/* The rungs have three digits, and each is at least 95% of the next. A stride is a factor of 4. */
enum { RUNGS_PER_DECADE = 50, STRIDE = 30, MOST_STRIDES_DOWN = 5 };

/* The number of runs is not known, so each takes this share of the progress that is left. */
#define RUN_SHARE 0.25
enum { RUN_UNITS = 1000 };

/* A tolerance under this many cells of the option precision cannot be kept. */
#define LEAST_CELLS 1.5

typedef struct {
    int rung;
    double count; /* infinite if the tolerance cannot be used */
} trial;

typedef struct {
    tsm_layer input; /* as it was read */
    tsm_layer *layer;
    tsm_options options;
    tsm_progress *progress;
    tsm_run *run;
    tsm_error *error;
    tsm_status refusal; /* of the last run that had one */
    double most;        /* vertices */
    int runs;
    trial last, fewest;
} search;

static double tolerance_at(int rung)
{
    int decade = (int)floor((double)rung / RUNGS_PER_DECADE);
    double digits = round(100 * pow(10, (double)rung / RUNGS_PER_DECADE - decade));
    return decade >= 2 ? digits * pow(10, decade - 2) : digits / pow(10, 2 - decade);
}

static int rung_near(double tolerance)
{
    return (int)round(RUNGS_PER_DECADE * log10(tolerance));
}

static bool meets(const search *s, trial t)
{
    return t.count <= s->most;
}

/* Runs a new copy of the input, in place of the last run. */
static tsm_status run_with(search *s, double tolerance)
{
    tsm_run_free(s->run);
    tsm_layer_free(s->layer);
    s->options.tolerance.value = tolerance;
    *s->error = (tsm_error){0};
    s->runs++;
    double done = s->progress->to + RUN_SHARE * (1 - s->progress->to);
    tsm_status status = tsm_layer_copy(s->layer, &s->input)
                            ? tsm_progress_stage(s->progress, done, RUN_UNITS)
                            : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_pipeline_run_within(s->layer, s->options, s->progress, RUN_UNITS,
                                                      s->run, s->error)
                            : status;
}

/* Sets the last trial. A tolerance that is refused, as too small for a limit or for arcs, does not
 * end the search. */
static tsm_status try_rung(search *s, int rung)
{
    double tolerance = tolerance_at(rung);
    tsm_status status = run_with(s, tolerance);
    const tsm_figures *figures = &s->run->figures;
    double cell = figures->precision * tsm_globe_longest_unit(&s->options.globe);
    if (status == TSM_OK && tolerance < LEAST_CELLS * cell)
        status = TSM_FAIL(s->error, TSM_ERROR_OPTION,
                          "max_vertices found no tolerance that a precision of %g can keep",
                          figures->precision);
    s->last = (trial){rung, status == TSM_OK ? figures->output_vertices : INFINITY};
    if (s->last.count < s->fewest.count)
        s->fewest = s->last;
    if (status != TSM_ERROR_OPTION && status != TSM_ERROR_LIMIT)
        return status;
    s->refusal = status;
    return TSM_OK;
}

/* The rung at which a tolerance is as large as the layer. More cannot help. */
static int top_rung(const search *s)
{
    const tsm_points *points = &s->input.vertices.points;
    tsm_box box = tsm_box_around(points->at, points->count);
    double size = tsm_distance(box.low, box.high) * tsm_globe_longest_unit(&s->options.globe);
    return rung_near(tsm_max(size, TSM_SMALLEST_COORDINATE));
}

/* Strides up from a trial that fails until one meets the count. If none does, the last tries are
 * half a stride to each side of the best. */
static tsm_status stride_up(search *s, trial *low)
{
    int first = s->last.rung, top = top_rung(s);
    tsm_status status;
    do {
        *low = s->last;
        status = try_rung(s, low->rung + STRIDE);
    } while (status == TSM_OK && !meets(s, s->last) && s->last.rung < top);
    trial best = s->fewest;
    for (int side = -1; side <= 1 && status == TSM_OK && !meets(s, s->last) && isfinite(best.count);
         side += 2) {
        if (side < 0 && best.rung == first)
            continue;
        *low = side < 0 ? (trial){best.rung - STRIDE, INFINITY} : best;
        status = try_rung(s, best.rung + side * STRIDE / 2);
    }
    return status;
}

/* Strides down from a trial that meets the count until one fails, or the tolerance is too small to
 * matter. */
static tsm_status stride_down(search *s, trial *high)
{
    tsm_status status = TSM_OK;
    for (int i = 0; i < MOST_STRIDES_DOWN && status == TSM_OK && meets(s, s->last); i++) {
        *high = s->last;
        status = try_rung(s, high->rung - STRIDE);
    }
    return status;
}

/* The rung between two at which the count would be met if it fell as a power of the tolerance. */
static int interpolate(const search *s, trial low, trial high)
{
    double share = isfinite(low.count) && high.count > 0
                       ? log(low.count / (s->most + 0.5)) / log(low.count / high.count)
                       : 0.5;
    return (int)tsm_clamp(ceil(low.rung + share * (high.rung - low.rung)), low.rung + 1,
                          high.rung - 1);
}

/* Brings a trial that fails and one that does not to neighbouring rungs, and ends with a run at the
 * higher. After three guesses that fell on one side, it halves. */
static tsm_status close_in(search *s, trial low, trial high)
{
    tsm_status status = TSM_OK;
    for (int streak = 0; high.rung - low.rung > 1 && status == TSM_OK;) {
        status =
            try_rung(s, abs(streak) < 3 ? interpolate(s, low, high) : (low.rung + high.rung) / 2);
        int side = meets(s, s->last) ? 1 : -1;
        streak = side * streak > 0 ? streak + side : side;
        *(side > 0 ? &high : &low) = s->last;
    }
    return status == TSM_OK && s->last.rung != high.rung ? run_with(s, tolerance_at(high.rung))
                                                         : status;
}

/* What would give fewer vertices, as a list for a sentence. */
static void list_remedies(const search *s, char *text, size_t size)
{
    const tsm_options *o = &s->options;
    size_t rings = 0, locked = 0;
    for (size_t i = 0; i < s->input.paths.count; i++) {
        const tsm_path *path = &s->input.paths.at[i];
        const tsm_feature *feature = &s->input.features.at[path->feature];
        bool is_locked = feature->is_locked || feature->own_tolerance.value == 0;
        rings += path->kind == TSM_PATH_CLOSED && !is_locked;
        locked += is_locked && !feature->is_barrier;
    }
    const char *remedies[] = {tsm_form_at(o->form)->step ? "as=lines, " : "",
                              rings > 1 && o->min_area.value != TSM_AUTO ? "min_area=auto, " : "",
                              rings > 1 && !o->drops_features ? "drop_features, " : "",
                              o->keeps_boundary ? "no keep_boundary, " : "",
                              o->keep_corners > 0 ? "no keep_corners, " : "",
                              locked > 0 ? "fewer locks, " : ""};
    for (size_t i = 0; i < sizeof remedies / sizeof *remedies; i++)
        (void)snprintf(text + strlen(text), size - strlen(text), "%s", remedies[i]);
}

static tsm_status fail_to_meet(const search *s)
{
    if (isinf(s->fewest.count))
        return s->refusal;
    char remedies[128] = "", where[64] = "";
    list_remedies(s, remedies, sizeof remedies);
    if (s->options.tolerance.value > 0)
        (void)snprintf(where, sizeof where, ", at a tolerance of %g", tolerance_at(s->fewest.rung));
    s->error->feature = 0;
    return TSM_FAIL(
        s->error, TSM_ERROR_OPTION,
        "max_vertices %.0f cannot be met: the fewest that the search reached is %.0f%s. "
        "What would help: %sfewer features",
        s->most, s->fewest.count, where, remedies);
}

static tsm_status search_from(search *s, int rung)
{
    tsm_status status = try_rung(s, rung);
    trial other = s->last;
    if (status == TSM_OK && !meets(s, s->last)) {
        status = stride_up(s, &other);
        if (status != TSM_OK)
            return status;
        return meets(s, s->last) ? close_in(s, other, s->last) : fail_to_meet(s);
    }
    if (status == TSM_OK)
        status = stride_down(s, &other);
    if (status != TSM_OK)
        return status;
    if (!meets(s, s->last))
        return close_in(s, s->last, other);
    tsm_hints_add_any_tolerance(&s->run->prepared.hints);
    return TSM_OK;
}

/* A layer without segments has the same count at any tolerance. */
static tsm_status run_once(search *s)
{
    tsm_status status = run_with(s, 0);
    s->fewest.count = s->run->figures.output_vertices;
    return status != TSM_OK || meets(s, s->fewest) ? status : fail_to_meet(s);
}

tsm_status tsm_run_to_count(tsm_layer *layer, tsm_options options, tsm_run *run, tsm_error *error)
{
    double start = tsm_layer_mean_segment(layer, &options.globe) / 2;
    if (start > 0 && !tsm_budget_needs_layer_tolerance(&options, layer))
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "max_vertices has no tolerance to find: every feature has its own");
    tsm_measure most = options.max_vertices;
    options.max_vertices = (tsm_measure){0};
    search s = {.input = *layer,
                .layer = layer,
                .options = options,
                .progress = run->progress,
                .run = run,
                .error = error,
                .most = most.unit > 0
                            ? floor(most.value * (double)layer->given_vertices / 100 + 1e-6)
                            : most.value,
                .fewest.count = INFINITY};
    *layer = (tsm_layer){0};
    tsm_status status = start > 0 ? search_from(&s, rung_near(start)) : run_once(&s);
    run->figures.max_vertices = s.most;
    run->figures.found_tolerance = s.options.tolerance.value;
    run->figures.runs = s.runs;
    tsm_layer_free(&s.input);
    return status;
}
