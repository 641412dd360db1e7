#include "oracle.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "geometry/noding.h"
#include "harness.h"

static bool form_is_kept(trial *t)
{
    return !t->options.as || !t->options.as->holds || t->options.as->holds(t);
}

static const oracle ORACLES[] = {
    {"structure", structure_is_kept, false},
    {"distance", distance_is_bounded, false},
    {"validity", validity_is_kept, false},
    {"contacts", contacts_are_kept, false},
    {"orientation", orientation_is_kept, false},
    {"sides", sides_are_kept, false},
    {"relations", relations_are_kept, true},
    {"faces", faces_are_kept, true},
    {"sharing", sharing_is_kept, true},
    {"turning", turning_is_gentle, false},
    {"form", form_is_kept, false},
    {"honesty", unsmoothed_is_reported_truly, false},
    {"order", order_and_threads_do_not_matter, false},
    {"direction", direction_and_start_do_not_matter, false},
    {"completeness", all_is_smoothed_if_strict, false},
};

trial trial_of(const layer *input, settings options, const outcome *result)
{
    trial t = {.input = input, .output = &result->output, .result = result, .options = options};
    t.reference = layer_noded(input, &t.faithful);
    t.before = network_of(&t.reference);
    t.after = network_of(t.output);
    t.rounding = layer_rounding(input);
    return t;
}

void trial_free(trial *t)
{
    layer_free(&t->reference);
    network_free(&t->before);
    network_free(&t->after);
}

bool complain(trial *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(t->complaint, sizeof t->complaint, format, arguments);
    va_end(arguments);
    return false;
}

const oracle *oracle_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(ORACLES); i++)
        if (strcmp(ORACLES[i].name, name) == 0)
            return &ORACLES[i];
    return NULL;
}

const oracle *first_failed_oracle(trial *t)
{
    for (size_t i = 0; i < COUNT_OF(ORACLES); i++)
        if ((t->faithful || !ORACLES[i].needs_faithful_reference) && !ORACLES[i].holds(t))
            return &ORACLES[i];
    return NULL;
}
