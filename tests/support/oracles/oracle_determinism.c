/* The same linework gives the same bits, however it is presented. */
#include "harness.h"
#include "oracle.h"

static void shuffle(size_t *order, size_t count, test_rng *rng)
{
    for (size_t i = 0; i < count; i++) {
        size_t other = test_rng_next(rng) % (i + 1);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
}

static bool figures_agree(const outcome *a, const outcome *b)
{
    return !b->error[0] && a->tolerance == b->tolerance && a->max_deviation == b->max_deviation &&
           a->unsmoothed.path_count == b->unsmoothed.path_count;
}

bool order_and_threads_do_not_matter(trial *t)
{
    size_t count = t->input->feature_count, order[count + 1];
    test_rng rng = {t->before.count};
    shuffle(order, count, &rng);
    layer shuffled = {0};
    for (size_t i = 0; i < count; i++)
        layer_add(&shuffled, GEOSGeom_clone(t->input->features[order[i]]));
    settings options = t->options;
    options.threads += test_rng_int(&rng, 1, 4);

    outcome again = smooth(&shuffled, options);
    bool same = figures_agree(t->result, &again);
    for (size_t i = 0; same && i < count; i++)
        same = GEOSEqualsExact(again.output.features[i], t->output->features[order[i]], 0) == 1;
    outcome_free(&again);
    layer_free(&shuffled);
    return same || complain(t, "shuffled and on %d threads, the result differs", options.threads);
}

static void reverse_and_rotate(const layer *source, size_t index, path *result, void *rng)
{
    const path *line = &source->paths[index];
    size_t period = path_is_closed(line) ? line->count - 1 : line->count;
    size_t start = path_is_closed(line) ? test_rng_next(rng) % period : 0;
    for (size_t i = 0; i < line->count; i++)
        path_add(result, line->at[(start + i) % period]);
    if (index == 0 || test_rng_chance(rng, 0.5))
        path_reverse(result);
}

bool direction_and_start_do_not_matter(trial *t)
{
    test_rng rng = {t->before.count};
    layer turned = layer_edited(t->input, reverse_and_rotate, &rng);
    outcome again = smooth(&turned, t->options);
    network after = network_of(&again.output);
    bool same = figures_agree(t->result, &again) && network_equal(&t->after, &after);
    network_free(&after);
    outcome_free(&again);
    layer_free(&turned);
    return same || complain(t, "with paths reversed and rings rotated, the result differs");
}
