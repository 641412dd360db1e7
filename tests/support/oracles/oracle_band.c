/* The near limit of a band is broken in the stretches that the run reports, and only there. */
#include <math.h>

#include "bounded_trial.h"

static double distance_to_path(const point chord[2], const path *line)
{
    double least = INFINITY;
    for (size_t i = 0; i + 1 < line->count; i++)
        least = fmin(least, segment_gap(chord, line->at + i));
    return least;
}

static bool has_chord(const layer *source, const point chord[2])
{
    for (size_t i = 0; i < source->path_count; i++) {
        const point *p = source->paths[i].at;
        for (size_t k = 1; k < source->paths[i].count; k++)
            if ((point_equal(p[k - 1], chord[0]) && point_equal(p[k], chord[1])) ||
                (point_equal(p[k - 1], chord[1]) && point_equal(p[k], chord[0])))
                return true;
    }
    return false;
}

bool band_is_kept_or_reported(bounded_trial *bounded)
{
    trial *t = &bounded->common;
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i], *new = &t->output->paths[i];
        double near = bounds_near_limit(bounded->limits, path_bounds_polygon(t->input, old));
        for (size_t k = 0; near > 0 && k + 1 < new->count; k++) {
            const point *chord = new->at + k;
            if (!point_equal(chord[0], chord[1]) &&
                distance_to_path(chord, old) < near - t->rounding &&
                !has_chord(&bounded->result->off_band, chord))
                return complain(t, "path %zu leaves its band silently at %.17g %.17g", i, chord->x,
                                chord->y);
        }
    }
    return true;
}

static bool is_near_input(const trial *t, const point chord[2], double reach)
{
    for (size_t i = 0; i < t->input->path_count; i++)
        if (distance_to_path(chord, &t->input->paths[i]) <= reach)
            return true;
    return false;
}

bool off_band_is_reported_truly(bounded_trial *bounded)
{
    trial *t = &bounded->common;
    const layer *stretches = &bounded->result->off_band;
    double near =
        fmax(bounds_near_limit(bounded->limits, false), bounds_near_limit(bounded->limits, true));
    double share = bounded->result->off_band_share;
    if (!(share >= 0 && share <= 1) || (share > 0 && !stretches->path_count) ||
        (near == 0 && stretches->path_count))
        return complain(t, "off_band_share is %g for %zu stretches", share, stretches->path_count);
    for (size_t i = 0; i < stretches->path_count; i++) {
        for (size_t k = 0; k + 1 < stretches->paths[i].count; k++) {
            const point *chord = stretches->paths[i].at + k;
            if (!has_chord(t->output, chord) || !is_near_input(t, chord, near + t->rounding))
                return complain(t, "stretch %zu is in the band, or not on the output", i);
        }
    }
    return true;
}
