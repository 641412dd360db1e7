/* A plane in which to smooth longitude and latitude.
 *
 * x is the longitude, and y a stretched latitude, as on Mercator's chart: shapes are true, and only
 * the scale varies. But the stretch is constant within each of many narrow belts. A line that is
 * straight in longitude and latitude then stays straight within a belt and folds at its borders, so
 * what is proved of the chart's polylines holds for the coordinates that are written.
 */
#ifndef TSM_CHART_H
#define TSM_CHART_H

#include "geom/globe.h"
#include "graph/graph.h"

/* A belt and its mirror image, from their border towards the equator. */
typedef struct {
    double latitude, y, stretch;
    double least, most; /* bounds on the units in a metre, here and as far around as matters */
} tsm_belt;

typedef struct tsm_chart {
    tsm_globe globe;
    TSM_ARRAY(tsm_belt) belts;
    bool has_folds; /* without them y is the latitude, and circles in degrees stay circles */
    tsm_box range;  /* on the chart, of the coordinates */

    const tsm_graph *source;
    tsm_graph graph; /* the source's edges, with a vertex on every fold */
    double *sources; /* for each point of that, its position on the source's edge */
} tsm_chart;

/* Lays the belts of a zeroed chart. No line folds by more than `most_fold` radians, and with 0 none
 * does. `around` is in metres. False when memory is short. */
bool tsm_chart_lay(tsm_chart *chart, const tsm_globe *globe, tsm_box range, double most_fold,
                   double around);

/* Draws the graph, which must outlive the chart; see tsm_graph_reindex() for the rest. */
tsm_status tsm_chart_draw(tsm_chart *chart, const tsm_graph *source, bool finds_tangles,
                          unsigned threads, tsm_watch *watch, tsm_error *error);

void tsm_chart_free(tsm_chart *chart);

/* From longitude and latitude, and back. */
tsm_point tsm_chart_plot(const tsm_chart *chart, tsm_point place);
tsm_point tsm_chart_read(const tsm_chart *chart, tsm_point point);

/* Bounds on the units in a metre, in and around a box of the chart. */
double tsm_chart_least(const tsm_chart *chart, tsm_box box);
double tsm_chart_most(const tsm_chart *chart, tsm_box box);

/* A walk over the folds that lie strictly between the ends of a line. */
typedef struct {
    const tsm_chart *chart;
    ptrdiff_t border, left, step; /* borders count from 1 northwards, and from 0 southwards */
    double latitude, y;           /* of the fold that the walk has come to */
} tsm_folds;

/* Between two values of y. */
tsm_folds tsm_folds_between(const tsm_chart *chart, double from, double to);
bool tsm_folds_next(tsm_folds *folds);

/* Where the line between two points of the chart passes the current fold. */
static inline tsm_point tsm_folds_cut(const tsm_folds *folds, tsm_point a, tsm_point b)
{
    return (tsm_point){a.x + (b.x - a.x) * (folds->y - a.y) / (b.y - a.y), folds->y};
}

/* Where on the chart the line that is straight between two places passes the current fold. */
static inline tsm_point tsm_folds_crossing(const tsm_folds *folds, tsm_point a, tsm_point b)
{
    double share = a.y == b.y ? 0.5 : tsm_clamp((folds->latitude - a.y) / (b.y - a.y), 0, 1);
    return (tsm_point){a.x + (b.x - a.x) * share, folds->y};
}

/* The position on the source's edge for one on the chart's. Both may be in a second lap. */
double tsm_chart_source_position(const tsm_chart *chart, uint32_t edge, double position);

/* Whether a point of the chart's graph is no vertex of the source. */
static inline bool tsm_chart_is_fold(const tsm_chart *chart, size_t point)
{
    return chart->sources[point] != floor(chart->sources[point]);
}

#endif
