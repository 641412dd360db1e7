/* The promises as checks on one input and its output. They share no code with the library.
 * An oracle is one such check: it returns true, or says what is wrong through complain(). */
#ifndef TSM_TESTS_ORACLE_H
#define TSM_TESTS_ORACLE_H

#include "base/system/system.h"
#include "geometry/network.h"
#include "smoothing.h"

/* One input, its output, and what the oracles work out from both. */
typedef struct trial {
    const layer *input, *output;
    const outcome *result;
    settings options;
    layer reference; /* the input, noded */
    bool faithful;   /* whether the reference has the input's exact topology; see noding.h */
    bool rounds;     /* any end of a line, and any point, may have moved onto a grid */
    network before, after;
    double rounding; /* a few rounding errors of the largest coordinate */
    char complaint[400];
} trial;

/* Nodes the input, and builds the networks of input and output. */
trial trial_of(const layer *input, settings options, const outcome *result);
void trial_free(trial *t);

/* Notes what is wrong, and returns false. */
bool complain(trial *t, const char *format, ...) TSM_PRINTF(2, 3);

typedef struct {
    const char *name;
    bool (*holds)(trial *t);
    bool needs_faithful_reference;
} oracle;

/* By its name in docs/testing.md; NULL if there is none. */
const oracle *oracle_named(const char *name);

/* Runs the oracles in order. Returns the first that fails, or NULL. */
const oracle *first_failed_oracle(trial *t);

/* Types and parts are kept. The other oracles pair up paths, and so rely on this one. */
bool structure_is_kept(trial *t);

/* Each path is within max_deviation of its input and back, and that within the tolerance. */
bool distance_is_bounded(trial *t);

/* Valid features stay valid, and simple ones simple. */
bool validity_is_kept(trial *t);

/* The same pairs of paths meet. */
bool contacts_are_kept(trial *t);

/* Each pair of valid features keeps its DE-9IM matrix. */
bool relations_are_kept(trial *t);

/* The linework bounds as many faces. */
bool faces_are_kept(trial *t);

/* Simple rings stay simple, and keep their direction. */
bool orientation_is_kept(trial *t);

/* Rings keep their nesting; points and the ends of lines keep their side. */
bool sides_are_kept(trial *t);

/* Shared boundaries are equal bit for bit, and the same paths meet at junctions. */
bool sharing_is_kept(trial *t);

/* Whether a path ends or turns back at the vertex, or it is in a stretch that was reported. */
bool corner_is_excused(const trial *t, point vertex);

/* No turn exceeds max_angle, except at junctions and excused corners. */
bool turning_is_gentle(trial *t);

/* Reported stretches lie on both input and output, and add up to unsmoothed_share. */
bool unsmoothed_is_reported_truly(trial *t);

/* With `strict` in the settings, no stretch is left unsmoothed. */
bool all_is_smoothed_if_strict(trial *t);

/* Shuffled features and more threads give the same bits. */
bool order_and_threads_do_not_matter(trial *t);

/* Reversed paths, and rings that start elsewhere, give the same bits. */
bool direction_and_start_do_not_matter(trial *t);

#endif
