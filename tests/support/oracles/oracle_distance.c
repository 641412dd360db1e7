/* Nothing vanishes, and nothing strays. */
#include <math.h>

#include "oracle.h"

/* Whether the input goes on from this end of a line in more than one direction. */
static bool is_junction(const trial *t, point end)
{
    size_t near = 0;
    for (size_t i = 0; i < t->before.count; i++) {
        const half_edge *h = &t->before.half_edges[i];
        near += point_segment_distance(end, h->from, h->to) <= t->rounding;
    }
    return near > 2; /* each segment is there from both its ends */
}

static bool end_is_kept(const trial *t, point old, point new)
{
    return point_equal(old, new) || (t->options.moves_junctions && is_junction(t, old));
}

static bool ends_are_kept(const trial *t, const path *old, const path *new)
{
    if (t->options.moves_junctions && old->count == 1)
        return point_equal(old->at[0], new->at[0]);
    if (path_is_closed(old))
        return path_is_closed(new);
    return end_is_kept(t, old->at[0], new->at[0]) &&
           end_is_kept(t, old->at[old->count - 1], new->at[new->count - 1]);
}

static bool is_finite(const path *line)
{
    for (size_t i = 0; i < line->count; i++)
        if (!isfinite(line->at[i].x) || !isfinite(line->at[i].y))
            return false;
    return true;
}

bool structure_is_kept(trial *t)
{
    if (t->result->never_ended)
        return complain(t, "the run does not end");
    if (t->result->error[0])
        return complain(t, "%s", t->result->error);
    if (t->output->path_count != t->input->path_count)
        return complain(t, "%zu paths became %zu", t->input->path_count, t->output->path_count);
    for (size_t i = 0; i < t->input->feature_count; i++)
        if (GEOSGeomTypeId(t->input->features[i]) != GEOSGeomTypeId(t->output->features[i]))
            return complain(t, "feature %zu changed its type", i);
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i], *new = &t->output->paths[i];
        if (old->feature != new->feature || !is_finite(new))
            return complain(t, "path %zu is in another feature or not finite", i);
        if (!ends_are_kept(t, old, new))
            return complain(t, "path %zu was opened or had an end moved", i);
        if (path_length(old) > 0 && path_length(new) == 0)
            return complain(t, "path %zu collapsed", i);
    }
    return true;
}

bool distance_is_bounded(trial *t)
{
    double claimed = t->result->max_deviation, tolerance = t->result->tolerance;
    if (t->options.tolerance != 0 && tolerance != t->options.tolerance)
        return complain(t, "the tolerance used is %.17g", tolerance);
    if (!(claimed >= 0 && claimed <= tolerance))
        return complain(t, "max_deviation is %.17g for a tolerance of %.17g", claimed, tolerance);
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i], *new = &t->output->paths[i];
        point stray;
        /* The margin is for the rounding of the points that this check makes itself. */
        double bound = claimed * fmax(t->result->units_per_length, 1) + t->rounding +
                       t->result->stroking_error;
        if (!path_is_within(new, old, bound, &stray) || !path_is_within(old, new, bound, &stray))
            return complain(t, "path %zu strays beyond max_deviation %.17g at %.17g %.17g", i,
                            claimed, stray.x, stray.y);
    }
    return true;
}
