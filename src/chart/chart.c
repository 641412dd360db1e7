#include "chart/chart.h"

/* How much the scale grows from one belt to the next, at most. Lines fold by half that, and shapes
 * are out of true by as much. */
#define MOST_GROWTH 0.02

/* The last belt begins about 64 m from the pole. */
#define LEAST_COSINE 1e-5

static size_t find_belt(const tsm_chart *chart, double value, bool is_latitude)
{
    size_t low = 0, high = chart->belts.count;
    for (value = fabs(value); high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        const tsm_belt *belt = &chart->belts.at[middle];
        if ((is_latitude ? belt->latitude : belt->y) <= value)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static double plot_in(const tsm_belt *belt, double latitude)
{
    return belt->y + (latitude - belt->latitude) * belt->stretch;
}

static bool lay_belts(tsm_chart *chart, double growth)
{
    const tsm_globe *globe = &chart->globe;
    tsm_belt belt = {0};
    int count = (int)(-log(LEAST_COSINE) / log1p(growth));
    for (int i = 1; i <= count; i++) {
        double end = acos(pow(1 + growth, -i)) * (180 / M_PI) / globe->degrees;
        tsm_point low = tsm_globe_metres(globe, belt.latitude), high = tsm_globe_metres(globe, end);
        belt.stretch = chart->has_folds ? sqrt(low.y * high.y / (low.x * high.x)) : 1;
        belt.least = 1 / tsm_max(low.x, high.y / belt.stretch);
        belt.most = 1 / tsm_min(high.x, low.y / belt.stretch);
        if (!TSM_PUSH(chart->belts, belt))
            return false;
        belt = (tsm_belt){.latitude = end, .y = chart->has_folds ? plot_in(&belt, end) : end};
    }
    return true;
}

/* A belt's bounds take in those of the belts within the angle. */
static void widen_bounds(tsm_chart *chart, double angle)
{
    tsm_belt *belts = chart->belts.at;
    size_t last = chart->belts.count - 1;
    for (size_t i = last; i > 0; i--)
        belts[i - 1].least = tsm_min(belts[i - 1].least, belts[i].least);
    for (size_t i = last; i > 0; i--)
        belts[i].least = belts[find_belt(chart, tsm_max(belts[i].latitude - angle, 0), true)].least;
    for (size_t i = 0; i < last; i++)
        belts[i + 1].most = tsm_max(belts[i + 1].most, belts[i].most);
    for (size_t i = 0; i < last; i++)
        belts[i].most = belts[find_belt(chart, belts[i + 1].latitude + angle, true)].most;
}

bool tsm_chart_lay(tsm_chart *chart, const tsm_globe *globe, tsm_box range, double most_fold,
                   double around)
{
    chart->globe = *globe;
    chart->has_folds = most_fold > 0;
    if (!lay_belts(chart, chart->has_folds ? tsm_min(2 * most_fold, MOST_GROWTH) : MOST_GROWTH))
        return false;
    widen_bounds(chart, around / tsm_globe_metres(globe, 0).y);
    chart->range = (tsm_box){tsm_chart_plot(chart, range.low), tsm_chart_plot(chart, range.high)};
    return true;
}

void tsm_chart_free(tsm_chart *chart)
{
    free(chart->belts.at);
    free(chart->sources);
    tsm_graph_free(&chart->graph);
    *chart = (tsm_chart){0};
}

tsm_point tsm_chart_plot(const tsm_chart *chart, tsm_point place)
{
    if (!chart->has_folds)
        return place;
    const tsm_belt *belt = &chart->belts.at[find_belt(chart, place.y, true)];
    return (tsm_point){place.x, copysign(plot_in(belt, fabs(place.y)), place.y)};
}

tsm_point tsm_chart_read(const tsm_chart *chart, tsm_point point)
{
    if (!chart->has_folds)
        return point;
    const tsm_belt *belt = &chart->belts.at[find_belt(chart, point.y, false)];
    double latitude = belt->latitude + (fabs(point.y) - belt->y) / belt->stretch;
    return (tsm_point){point.x, copysign(tsm_min(latitude, 90 / chart->globe.degrees), point.y)};
}

double tsm_chart_least(const tsm_chart *chart, tsm_box box)
{
    return chart->belts.at[find_belt(chart, tsm_clamp(0, box.low.y, box.high.y), false)].least;
}

double tsm_chart_most(const tsm_chart *chart, tsm_box box)
{
    return chart->belts.at[find_belt(chart, tsm_max(-box.low.y, box.high.y), false)].most;
}

/* The number of the last border that lies south of y, or on it too if `inclusive`. */
static ptrdiff_t border_below(const tsm_chart *chart, double y, bool inclusive)
{
    ptrdiff_t belt = (ptrdiff_t)find_belt(chart, y, false);
    bool is_on = belt > 0 && chart->belts.at[belt].y == fabs(y);
    return y >= 0 ? belt - (is_on && !inclusive) : -belt + (is_on && inclusive);
}

tsm_folds tsm_folds_between(const tsm_chart *chart, double from, double to)
{
    if (!chart->has_folds || from == to)
        return (tsm_folds){.chart = chart};
    ptrdiff_t first = border_below(chart, tsm_min(from, to), true) + 1;
    ptrdiff_t last = border_below(chart, tsm_max(from, to), false);
    return (tsm_folds){.chart = chart,
                       .border = from < to ? first : last,
                       .left = last - first + 1,
                       .step = from < to ? 1 : -1};
}

bool tsm_folds_next(tsm_folds *folds)
{
    if (folds->left <= 0)
        return false;
    double side = folds->border > 0 ? 1 : -1;
    const tsm_belt *belt = &folds->chart->belts.at[side > 0 ? folds->border : 1 - folds->border];
    folds->latitude = side * belt->latitude;
    folds->y = side * belt->y;
    folds->border += folds->step;
    folds->left--;
    return true;
}
