/* The ways in which the number of control points changes. Each takes a fit whose spans all pass
 * their check, and leaves one. `patch` is memory to work in. */
#ifndef TSM_SDM_KNOTS_H
#define TSM_SDM_KNOTS_H

#include "fit/sdm/patch.h"

enum { TSM_LEAST_RING_SPANS = 3 };

/* Removes knots that are not marked as needed, the most redundant first, until none can go. The
 * spans are then numbered in order. */
tsm_status tsm_sdm_remove_knots(tsm_lsq *fit, tsm_patch *patch);

/* A growing list of faults. */
typedef TSM_ARRAY(tsm_match) tsm_matches;

/* Brings the curve closer to the target at each fault, with new knots where the error is greatest.
 * The faults where that fails are added to `left`. */
tsm_status tsm_sdm_insert_knots(tsm_lsq *fit, tsm_patch *patch, tsm_faults faults,
                                tsm_matches *left);

/* Turns the ends onto the tangents that the zone asks for, with new knots if need be. Where it
 * cannot, that is left to the pipeline, which takes more knots. */
tsm_status tsm_sdm_steer(tsm_lsq *fit, tsm_patch *patch);

/* Removal ends in a local optimum. If the curve is short and smooth, this fits it as a whole from
 * the fewest control points up, and replaces the fit if fewer will do. */
tsm_status tsm_sdm_restart(tsm_lsq **fit, tsm_patch *patch);

#endif
