/* One path as WKB, in the linear or the curved types. */
#ifndef TSM_PATH_WKB_H
#define TSM_PATH_WKB_H

#include "geom/wkb.h"

typedef struct {
    const tsm_point *points;
    const tsm_zm *zm;
    const bool *is_middle; /* of an arc, for each point; may be NULL */
    size_t count;
    unsigned dimensions;
} tsm_output_path;

/* The type that holds the same as a linear one, and arcs. Points and collections stay. */
unsigned tsm_wkb_curved_type(unsigned type);

/* Writes the body of a LineString or a ring. */
void tsm_path_put_linear(tsm_wkb_writer *wkb, const tsm_output_path *path);

/* Writes the body of a CompoundCurve: its arcs and lines, gathered into as few members as can be.
 */
void tsm_path_put_compound(tsm_wkb_writer *wkb, const tsm_output_path *path);

/* Writes what comes before a part's paths or members. `type` is a linear one. */
void tsm_part_put(tsm_wkb_writer *wkb, unsigned type, unsigned dimensions, size_t count,
                  bool has_arcs);

/* Writes a path of such a part. */
void tsm_path_put(tsm_wkb_writer *wkb, unsigned type, bool has_arcs, const tsm_output_path *path);

#endif
