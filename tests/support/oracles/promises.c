#include "promises.h"

#include <stdio.h>
#include <string.h>

#include "harness.h"

/* Shrinking is a convenience, and must not turn one failure into a run that never ends. */
enum { MOST_SHRINKING_RUNS = 1500 };

static check_result verdict_on(const layer *input, settings options)
{
    outcome result = smooth(input, options);
    trial t = trial_of(input, options, &result);
    check_result found = {first_failed_oracle(&t), "", t.faithful, result.never_ended,
                          result.unsmoothed_share};
    memcpy(found.complaint, t.complaint, sizeof found.complaint);
    trial_free(&t);
    outcome_free(&result);
    return found;
}

static layer without_feature(const layer *source, size_t unwanted)
{
    layer rest = {0};
    for (size_t i = 0; i < source->feature_count; i++)
        if (i != unwanted)
            layer_add(&rest, GEOSGeom_clone(source->features[i]));
    return rest;
}

/* A vertex is dropped from every path that has it, so that shared boundaries stay shared. */
static void drop_vertex(const layer *source, size_t index, path *result, void *unwanted)
{
    const path *line = &source->paths[index];
    size_t closed = path_is_closed(line), least = closed ? 3 : 2, left = line->count - closed;
    for (size_t i = 0; i + closed < line->count; i++) {
        if (left > least && point_equal(line->at[i], *(point *)unwanted))
            left--;
        else
            path_add(result, line->at[i]);
    }
    if (closed)
        path_close(result);
}

typedef struct {
    layer least;
    check_result failure;
    settings options;
    int runs;
} shrinker;

static bool adopt_if_it_fails(shrinker *s, layer candidate)
{
    check_result found = {0};
    if (s->runs++ < MOST_SHRINKING_RUNS && !s->failure.never_ended)
        found = verdict_on(&candidate, s->options);
    /* A run that never ends is the worse fault, and too slow to shrink any further. */
    if (found.broken != s->failure.broken && !found.never_ended) {
        layer_free(&candidate);
        return false;
    }
    layer_free(&s->least);
    s->least = candidate;
    s->failure = found;
    return true;
}

static void drop_features(shrinker *s)
{
    for (size_t i = s->least.feature_count; i-- > 0;)
        adopt_if_it_fails(s, without_feature(&s->least, i));
}

static void drop_vertices(shrinker *s)
{
    for (size_t i = 0; i < s->least.path_count; i++) {
        for (size_t k = s->least.paths[i].count; k-- > 0;) {
            if (k >= s->least.paths[i].count)
                continue;
            point unwanted = s->least.paths[i].at[k];
            adopt_if_it_fails(s, layer_edited(&s->least, drop_vertex, &unwanted));
        }
    }
}

static void print_least_failure(const char *name, const layer *input, settings options,
                                check_result failure)
{
    shrinker s = {without_feature(input, input->feature_count), failure, options, 0};
    drop_features(&s);
    drop_vertices(&s);
    drop_features(&s);
    test_note("shrunk to the next line, where: %s", s.failure.complaint);
    printf("# %s-%s\t%.17g", name, s.failure.broken->name, options.tolerance);
    if (options.max_angle != DEFAULT_MAX_ANGLE)
        printf(" max_angle=%g", options.max_angle);
    if (options.moves_junctions)
        fputs(" move_junctions", stdout);
    layer_print(&s.least);
    putchar('\n');
    layer_free(&s.least);
}

check_result check_promises(const char *name, const layer *input, settings options)
{
    check_result found = verdict_on(input, options);
    if (!CHECK_MSG(!found.broken, "%s: %s: %s", name, found.broken->name, found.complaint))
        print_least_failure(name, input, options, found);
    return found;
}
