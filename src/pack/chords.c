#include "pack/chords.h"

/* How far chords may lie from their arc, as a share of the tolerance. Half of it would cost 1.4
 * times the vertices. */
#define CHORD_SAG 0.25

bool tsm_pca_frame_of(tsm_pca_frame *frame, tsm_vertex from, tsm_vertex to)
{
    tsm_vertex d = tsm_space_sub(to, from);
    double length = tsm_space_length(d), plan = sqrt(d.at[0] * d.at[0] + d.at[1] * d.at[1]);
    if (!(length > 0))
        return false;
    frame->length = length;
    frame->along = (tsm_vertex){{d.at[0] / length, d.at[1] / length, d.at[2] / length, 0}};
    frame->across = plan > 0 ? (tsm_vertex){{-d.at[1] / plan, d.at[0] / plan, 0, 0}}
                             : (tsm_vertex){{1, 0, 0, 0}};
    frame->up = tsm_space_cross(frame->along, frame->across);
    return true;
}

/* The bulge of an arc of angle a is tan(a / 4), so this is the tangent's half-angle formula. */
static double halve_bulge(double bulge)
{
    return bulge / (1 + sqrt(1 + bulge * bulge));
}

typedef struct {
    size_t count;
    double bulge;
    tsm_vertex side; /* towards the arc's middle, and as long as the chord */
} shape;

/* An arc's bulge and plane, and how many chords it takes; none if it is not a valid arc. */
static shape shape_of(tsm_pca_grid grid, tsm_vertex from, const tsm_pca_arc *arc)
{
    if (arc->bulge[0] == 0 && arc->bulge[1] == 0)
        return (shape){.count = 1};
    tsm_pca_frame frame;
    if (!tsm_pca_frame_of(&frame, from, arc->end))
        return (shape){0};
    double u = (double)arc->bulge[0] * grid.step, v = (double)arc->bulge[1] * grid.step;
    double height = sqrt(u * u + v * v), half = frame.length / 2;
    shape s = {.count = 1, .bulge = height / half};
    if (!(s.bulge <= TSM_PCA_MOST_BULGE))
        return (shape){0};
    for (int axis = 0; axis < TSM_M; axis++)
        s.side.at[axis] =
            (u * frame.across.at[axis] + v * frame.up.at[axis]) * (frame.length / height);
    double bulge = s.bulge;
    for (; height > CHORD_SAG * grid.tolerance && s.count < TSM_PCA_MOST_CHORDS; s.count *= 2) {
        half = sqrt(half * half + height * height) / 2;
        bulge = halve_bulge(bulge);
        height = bulge * half;
    }
    return s;
}

size_t tsm_pca_chords_count(tsm_pca_grid grid, tsm_vertex from, const tsm_pca_arc *arc)
{
    return shape_of(grid, from, arc).count;
}

/* Halves the arc from (0, 0) to (1, 0) again and again, in the first two axes of `plane`. */
static void bisect_in_plane(tsm_vertex *plane, size_t count, double bulge)
{
    plane[0] = (tsm_vertex){{0, 0, 0, 0}};
    plane[count] = (tsm_vertex){{1, 0, 0, 0}};
    for (size_t span = count; span > 1; span /= 2) {
        for (size_t i = 0; i < count; i += span) {
            const double *p = plane[i].at, *q = plane[i + span].at;
            plane[i + span / 2].at[0] = (p[0] + q[0] - bulge * (q[1] - p[1])) / 2;
            plane[i + span / 2].at[1] = (p[1] + q[1] + bulge * (q[0] - p[0])) / 2;
        }
        bulge = halve_bulge(bulge);
    }
}

size_t tsm_pca_chords_make(tsm_pca_grid grid, tsm_vertex from, const tsm_pca_arc *arc,
                           tsm_vertex vertices[TSM_PCA_MOST_CHORDS + 1])
{
    shape s = shape_of(grid, from, arc);
    bisect_in_plane(vertices, s.count, s.bulge);
    tsm_vertex chord = tsm_space_sub(arc->end, from);
    double m = from.at[TSM_M], end_m = arc->end.at[TSM_M];
    for (size_t i = 1; i < s.count; i++) {
        double *at = vertices[i].at, t = at[0], w = at[1];
        for (int axis = 0; axis < TSM_M; axis++)
            at[axis] = from.at[axis] + (t * chord.at[axis] + w * s.side.at[axis]);
        bool is_constant = tsm_bits_of(m) == tsm_bits_of(end_m);
        at[TSM_M] = is_constant ? m : m + (end_m - m) * ((double)i / (double)s.count);
    }
    vertices[0] = from;
    vertices[s.count] = arc->end;
    return s.count;
}
