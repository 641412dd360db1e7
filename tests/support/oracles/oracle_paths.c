/* Topology path by path. It takes side tests only, so it is exact on any input, valid or not. */
#include "oracle.h"

static GEOSGeometry *as_point_or_line(const path *line)
{
    path first = {.at = line->at, .count = 1};
    return path_to_geos(path_length(line) > 0 ? line : &first);
}

/* A prepared geometry looks for a contact without constructing it. */
static bool paths_meet(const layer *source, size_t i, size_t j)
{
    GEOSGeometry *a = as_point_or_line(&source->paths[i]), *b = as_point_or_line(&source->paths[j]);
    const GEOSPreparedGeometry *prepared = GEOSPrepare(a);
    bool meet = GEOSPreparedIntersects(prepared, b) == 1;
    GEOSPreparedGeom_destroy(prepared);
    GEOSGeom_destroy(a);
    GEOSGeom_destroy(b);
    return meet;
}

bool contacts_are_kept(trial *t)
{
    for (size_t i = 0; i < t->input->path_count; i++) {
        for (size_t j = 0; j < i; j++) {
            bool met = paths_meet(t->input, j, i);
            if (paths_meet(t->output, j, i) != met)
                return complain(t, "paths %zu and %zu %s", j, i, met ? "parted" : "now meet");
        }
    }
    return true;
}

/* 1 for anticlockwise, -1 for clockwise, 0 for anything but a simple ring. */
static int orientation(const path *line)
{
    if (!path_is_closed(line) || line->count < 4)
        return 0;
    GEOSGeometry *ring = path_to_geos_ring(line);
    char anticlockwise = 0;
    bool known =
        GEOSisValid(ring) == 1 && GEOSCoordSeq_isCCW(GEOSGeom_getCoordSeq(ring), &anticlockwise);
    GEOSGeom_destroy(ring);
    return !known ? 0 : anticlockwise ? 1 : -1;
}

bool orientation_is_kept(trial *t)
{
    for (size_t i = 0; i < t->input->path_count; i++) {
        int old = orientation(&t->input->paths[i]);
        if (old && orientation(&t->output->paths[i]) != old)
            return complain(t, "ring %zu turned over or is no longer simple", i);
    }
    return true;
}

static int crossings_seen_from(const layer *source, size_t line, size_t other)
{
    return path_ray_crossings(&source->paths[line], source->paths[other].at[0]);
}

static bool has_same_ends(const trial *t, size_t index)
{
    const path *old = &t->input->paths[index], *new = &t->output->paths[index];
    return point_equal(old->at[0], new->at[0]) &&
           point_equal(old->at[old->count - 1], new->at[new->count - 1]);
}

/* A ring winds around whatever it does not touch as often as before. An open line and its
 * smoothed self make a loop, which must not wind around a point, or around a line's fixed end. */
bool sides_are_kept(trial *t)
{
    for (size_t i = 0; i < t->input->path_count; i++) {
        for (size_t j = 0; j < t->input->path_count; j++) {
            bool comparable = path_is_closed(&t->input->paths[i]) ||
                              (!path_is_closed(&t->input->paths[j]) &&
                               (!(t->options.moves_junctions || t->rounds) ||
                                (has_same_ends(t, i) && has_same_ends(t, j))));
            if (comparable &&
                crossings_seen_from(t->input, i, j) != crossings_seen_from(t->output, i, j) &&
                !paths_meet(t->input, i, j))
                return complain(t, "path %zu is now on the other side of path %zu", j, i);
        }
    }
    return true;
}
