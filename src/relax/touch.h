/* The segments that cannot be sampled. A sample is off its segment by a rounding error, and that
 * must carry the segment over nothing. */
#ifndef TSM_TOUCH_H
#define TSM_TOUCH_H

#include "relax/sheet.h"

/* No stretch of a segment is cut into more pieces. */
enum { TSM_MOST_PIECES = 64 };

/* Marks, for each point of the graph, whether something is within rounding of the segment from it.
 * A segment at a crowded junction counts as such, since there are too many pairs to look at. */
tsm_status tsm_sheet_find_touched(const tsm_sheet *sheet, atomic_bool *is_touched);

#endif
