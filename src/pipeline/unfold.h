/* From the chart back to longitude and latitude.
 *
 * A chord that passes a fold is bent there in longitude and latitude, and would need a vertex. So
 * the line that is straight between the same ends is drawn on the chart and certified, and only
 * where that fails is the vertex written. */
#ifndef TSM_UNFOLD_H
#define TSM_UNFOLD_H

#include "pipeline/work.h"

/* Replaces the points of a certified trace of straight chords. Positions stay those on the chart.
 */
tsm_status tsm_unfold(tsm_work *work);

#endif
