/* The promises as checks on one input and its output. They share no code with the library. */
#ifndef TSM_TESTS_ORACLE_H
#define TSM_TESTS_ORACLE_H

#include "geometry/network.h"
#include "smoothing.h"

typedef struct trial {
    const layer *input, *output;
    const outcome *result;
    settings options;
    layer reference; /* the input, noded */
    bool faithful;   /* whether the reference has the input's exact topology; see noding.h */
    network before, after;
    double rounding;
    char complaint[400];
} trial;

trial trial_of(const layer *input, settings options, const outcome *result);
void trial_free(trial *t);

/* Notes what is wrong, and returns false. */
bool complain(trial *t, const char *format, ...) __attribute__((format(printf, 2, 3)));

typedef struct {
    const char *name;
    bool (*holds)(trial *t);
    bool needs_faithful_reference;
} oracle;

const oracle *oracle_named(const char *name);

/* The first oracle that objects, or NULL. */
const oracle *trial_judge(trial *t);

/* The others pair up paths, and so rely on this one. */
bool structure_is_kept(trial *t);

bool distance_is_bounded(trial *t);

bool validity_is_kept(trial *t);
bool contacts_are_kept(trial *t);
bool relations_are_kept(trial *t);
bool faces_are_kept(trial *t);
bool orientation_is_kept(trial *t);
bool sides_are_kept(trial *t);
bool sharing_is_kept(trial *t);

/* Whether a path ends or turns back at the vertex, or it is in a stretch that was reported. */
bool corner_is_excused(const trial *t, point vertex);

bool turning_is_gentle(trial *t);
bool unsmoothed_is_reported_truly(trial *t);
bool all_is_smoothed_if_strict(trial *t);

bool order_and_threads_do_not_matter(trial *t);
bool direction_and_start_do_not_matter(trial *t);

#endif
