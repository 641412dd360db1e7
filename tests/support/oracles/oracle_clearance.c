/* Paths keep their distance from each other. */
#include <math.h>

#include "bounded_trial.h"

static double distance_between(const path *a, const path *b)
{
    GEOSGeometry *first = path_to_geos(a), *second = path_to_geos(b);
    double distance = NAN;
    GEOSDistance(first, second, &distance);
    GEOSGeom_destroy(first);
    GEOSGeom_destroy(second);
    return distance;
}

bool clearance_is_kept(bounded_trial *bounded)
{
    trial *t = &bounded->common;
    double asked = bounded->limits.clearance;
    for (size_t i = 0; asked > 0 && i < t->input->path_count; i++) {
        for (size_t j = 0; j < i; j++) {
            double before = distance_between(&t->input->paths[i], &t->input->paths[j]);
            double after = distance_between(&t->output->paths[i], &t->output->paths[j]);
            if (!(after >= (before >= asked ? asked : before / 2) - t->rounding))
                return complain(t, "paths %zu and %zu were %.17g apart, and are %.17g", j, i,
                                before, after);
        }
    }
    return true;
}

/* An edge that two paths share may come nearer to itself. */
static bool share_a_segment(const path *a, const path *b)
{
    for (size_t i = 1; i < a->count; i++)
        for (size_t j = 1; j < b->count; j++)
            if ((point_equal(a->at[i - 1], b->at[j - 1]) && point_equal(a->at[i], b->at[j])) ||
                (point_equal(a->at[i - 1], b->at[j]) && point_equal(a->at[i], b->at[j - 1])))
                return true;
    return false;
}

/* The least gap between any two input segments that p and q can have come from. */
static double gap_before(const path *a, point p, const path *b, point q, double reach)
{
    double least = INFINITY;
    for (size_t i = 0; i + 1 < a->count; i++) {
        if (point_segment_distance(p, a->at[i], a->at[i + 1]) > reach)
            continue;
        for (size_t j = 0; j + 1 < b->count; j++)
            if (point_segment_distance(q, b->at[j], b->at[j + 1]) <= reach)
                least = fmin(least, segment_gap(a->at + i, b->at + j));
    }
    return least;
}

static point nearest_vertex(const path *line, point p)
{
    point best = line->at[0];
    for (size_t i = 1; i < line->count; i++)
        if (fabs(line->at[i].x - p.x) + fabs(line->at[i].y - p.y) <
            fabs(best.x - p.x) + fabs(best.y - p.y))
            best = line->at[i];
    return best;
}

static bool pair_keeps_local_gaps(bounded_trial *bounded, size_t i, size_t j)
{
    trial *t = &bounded->common;
    const path *a = &t->reference.paths[i], *b = &t->reference.paths[j];
    if (path_length(a) == 0 || path_length(b) == 0 || share_a_segment(a, b))
        return true;
    for (size_t k = 0; k < t->output->paths[i].count; k++) {
        point p = t->output->paths[i].at[k], q = nearest_vertex(&t->output->paths[j], p);
        double after = point_distance(p, q) + t->rounding;
        if (after < bounded->limits.clearance &&
            after < gap_before(a, p, b, q, t->result->max_deviation + t->rounding) / 2)
            return complain(t, "paths %zu and %zu lose over half their gap at %.17g %.17g", i, j,
                            p.x, p.y);
    }
    return true;
}

/* Paths that meet have no gap as a whole, so they are checked place by place. */
bool local_gaps_are_kept(bounded_trial *bounded)
{
    for (size_t i = 0; bounded->limits.clearance > 0 && bounded->common.faithful &&
                       i < bounded->common.input->path_count;
         i++)
        for (size_t j = 0; j < i; j++)
            if (!pair_keeps_local_gaps(bounded, i, j))
                return false;
    return true;
}
