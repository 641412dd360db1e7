/* Bringing a patch within its limits: steps of minimization, with more weight after each on the
 * points and bends that are over. That is Lawson's way from least squares to the least maximum. */
#ifndef TSM_SDM_CONVERGE_H
#define TSM_SDM_CONVERGE_H

#include "fit/sdm/patch.h"

/* How many steps to try before giving up. */
typedef enum { TSM_QUICK, TSM_THOROUGH } tsm_effort;

/* The error that the curve may have at a sample. Near other edges, and about an offset line, this
 * is a guess, and the check has the last word. */
double tsm_sdm_limit(const tsm_lsq *fit, const tsm_sample *sample);

/* Sets each span's least radius from the curve as it is. */
void tsm_sdm_limit_bends(tsm_lsq *fit);

/* Gives a patch that was just loaded its limits, weights and error terms. */
void tsm_sdm_prepare(tsm_patch *patch, const tsm_lsq *fit);

/* Widens the limits that the curve exceeds as it is, and weighs the points that are near theirs. */
void tsm_sdm_accept_as_is(tsm_patch *patch);

/* Divides the point's limit by the factor. */
void tsm_sdm_narrow(tsm_data_point *point, double factor);

/* Steps until the patch is within its limits and turns no more than `most_turning`, and then puts
 * it into the fit. False, with the fit as it was, if that fails or the run is to stop. */
bool tsm_sdm_converge(tsm_patch *patch, tsm_lsq *fit, tsm_effort effort, double most_turning);

/* The most that a curve may turn if it replaces one with this turning. More would be ripples. */
double tsm_sdm_most_turning(double turning);

#endif
