#include "forms.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/stroke.h"

#define MOST_KINK 1e-4 /* radians */
#define LEAST_TURN 1e-6

/* PostGIS's EPSILON_SQLMM, which it applies whatever the unit. */
#define POSTGIS_EPSILON 1e-8

/* ---- Arcs ---- */

/* Where a piece ends, and the bearing in which it leaves that point. */
typedef struct {
    point at;
    double bearing;
} piece_end;

static piece_end end_of(const path *piece, bool is_last)
{
    point a = piece->at[is_last ? piece->count - 1 : 0],
          b = piece->at[is_last ? 0 : piece->count - 1];
    double half = piece->count == 3 ? arc_half_turn(piece->at) : 0;
    return (piece_end){a, atan2(b.y - a.y, b.x - a.x) + (is_last ? half : -half)};
}

static int compare_ends(const void *a, const void *b)
{
    return point_compare(((const piece_end *)a)->at, ((const piece_end *)b)->at);
}

static bool is_plain_vertex(const trial *t, point vertex)
{
    size_t degree = 0;
    for (size_t i = 0; i < t->after.count; i++)
        degree += point_equal(t->after.half_edges[i].from, vertex);
    return degree == 2 && !corner_is_excused(t, vertex);
}

/* Ends are matched by their place, so a ring's seam is a joint like any other. Two that leave the
 * same way are copies of one shared piece, or a cusp, which is for the turning oracle. */
static bool tangents_agree(trial *t)
{
    const layer *pieces = &t->result->pieces;
    piece_end *ends = NULL;
    size_t count = 0;
    for (size_t i = 0; i < 2 * pieces->path_count; i++) {
        if (path_length(&pieces->paths[i / 2]) == 0)
            continue;
        ends = room_for_one_more(ends, count, sizeof *ends);
        ends[count++] = end_of(&pieces->paths[i / 2], i % 2);
    }
    if (count)
        qsort(ends, count, sizeof *ends, compare_ends);
    bool agree = true;
    for (size_t i = 1; agree && i < count; i++) {
        point at = ends[i].at;
        double kink = fabs(remainder(ends[i].bearing - ends[i - 1].bearing, M_PI));
        if (point_equal(at, ends[i - 1].at) && kink > MOST_KINK + 1e-12 && is_plain_vertex(t, at))
            agree = complain(t, "a kink of %g radians at %.17g %.17g", kink, at.x, at.y);
    }
    free(ends);
    return agree;
}

/* The two tests of PostGIS's lw_arc_center(), for the arc as stored. */
static bool postgis_sees_an_arc(const point *p)
{
    double x1 = p[1].x - p[0].x, y1 = p[1].y - p[0].y, x2 = p[2].x - p[0].x, y2 = p[2].y - p[0].y;
    return fmax(fabs(x2), fabs(y2)) >= POSTGIS_EPSILON &&
           fabs(2 * (x1 * y2 - x2 * y1)) >= POSTGIS_EPSILON;
}

static bool arcs_are_sound(trial *t)
{
    const layer *pieces = &t->result->pieces;
    double arcs = 0;
    for (size_t i = 0; i < pieces->path_count; i++) {
        const point *p = pieces->paths[i].at;
        if (pieces->paths[i].count != 3)
            continue;
        arcs++;
        double turn = 2 * fabs(arc_half_turn(p));
        if (!(turn >= LEAST_TURN && turn < M_PI))
            return complain(t, "an arc turns by %g radians at %.17g %.17g", turn, p->x, p->y);
        if (!postgis_sees_an_arc(p))
            return complain(t, "PostGIS would mistake the arc at %.17g %.17g", p->x, p->y);
    }
    return arcs == t->result->arcs ||
           complain(t, "%g arcs are counted as %g", arcs, t->result->arcs);
}

static bool arcs_hold(trial *t)
{
    return arcs_are_sound(t) && tangents_agree(t);
}

/* ---- Lines ---- */

static size_t vertex_count(const layer *source)
{
    size_t count = 0;
    for (size_t i = 0; i < source->path_count; i++)
        count += source->paths[i].count;
    return count;
}

static bool is_input_vertex(const trial *t, point vertex)
{
    for (size_t i = 0; i < t->reference.path_count; i++)
        for (size_t k = 0; k < t->reference.paths[i].count; k++)
            if (point_equal(t->reference.paths[i].at[k], vertex))
                return true;
    return false;
}

/* The only new vertices are where lines cross. */
static bool lines_hold(trial *t)
{
    size_t count = vertex_count(t->output);
    if (t->result->arcs != 0 || t->result->output_vertices != (double)count)
        return complain(t, "%zu vertices are counted as %g, with %g arcs", count,
                        t->result->output_vertices, t->result->arcs);
    for (size_t i = 0; t->faithful && i < t->after.count; i += network_degree(&t->after, i)) {
        point vertex = t->after.half_edges[i].from;
        if (network_degree(&t->after, i) == 2 && !is_input_vertex(t, vertex))
            return complain(t, "the vertex %.17g %.17g is new", vertex.x, vertex.y);
    }
    return true;
}

const form AS_ARCS = {"as=arcs", stroke_wkb, arcs_hold, false, false};
const form AS_LINES = {"as=lines", NULL, lines_hold, true, false};
