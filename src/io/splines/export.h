/* The splines of a finished job with the features that use them: what a spline file is made from.
 *
 * A failure is recorded in the messages and in `failed`. Writers go on regardless, as they do after
 * a failure of their FILE, and both are looked at once, at the end. */
#ifndef IO_SPLINES_EXPORT_H
#define IO_SPLINES_EXPORT_H

#include "geom/point.h"
#include "io/input/source.h"
#include "toposmooth.h"

#include <stdio.h>

typedef struct spline_export {
    const source *source;
    tsm_job *job;
    messages *messages;
    bool failed;
    bool drops_zm; /* some path had a measure, or a Z that varies along it */
} spline_export;

/* As tsm_job_spline() gives it. */
typedef struct exported_spline {
    unsigned degree;
    size_t count;
    const double *knots;
    const tsm_point *controls;
    bool is_periodic;
} exported_spline;

/* A point, a line or a ring. */
typedef struct exported_path {
    OGRwkbGeometryType type; /* wkbPoint, wkbLineString or wkbLinearRing */
    size_t number;           /* in its geometry */
    const ptrdiff_t *edges;  /* signed, as tsm_job_path_edges() gives them */
    size_t edge_count;
    bool is_point; /* it has no edges, and is at `point` */
    tsm_point point;
    bool is_level; /* it has a Z, which is `z` all along it */
    double z;
} exported_path;

/* What a writer does with the parts of a geometry. `open` and `close` go around the members of a
 * polygon or a collection, and may be NULL. */
typedef struct export_visitor {
    void (*open)(void *data, OGRwkbGeometryType type);
    void (*path)(void *data, const exported_path *path);
    void (*close)(void *data, OGRwkbGeometryType type);
} export_visitor;

/* Visits the geometry in the job's `slot`. False if it is null. */
bool export_visit(spline_export *ex, size_t slot, const export_visitor *visitor, void *data);

/* Returns the number of the edge that a signed reference names, whichever way it runs. */
size_t export_edge(ptrdiff_t reference);

/* Gives spline number `index`, counted in the direction of the signed reference. The spline itself
 * is not reversed. Returns false past the last. */
bool export_spline(spline_export *ex, ptrdiff_t reference, size_t index, exported_spline *spline);

/* Gives the four Bezier points of a cubic's span. Neighbours agree on their joint but for rounding.
 */
void export_bezier(const exported_spline *spline, size_t span, tsm_point points[4]);

/* Returns the CRS as WKT 2 for CPLFree(), or NULL. */
char *export_crs_text(const spline_export *ex);

/* Passes on a block that was just allocated, and records the failure if it is NULL. */
void *export_allocated(spline_export *ex, void *block);

/* Writes the whole file as JSON. */
void export_write_json(spline_export *ex, FILE *file);

/* Writes the whole file as DXF. */
void export_write_dxf(spline_export *ex, FILE *file);

/* Writes the whole file as SVG. */
void export_write_svg(spline_export *ex, FILE *file);

/* Whether the row is written: -drop_features has not taken it. */
bool export_has_row(const spline_export *ex, const layer *l, const row *r);

#endif
