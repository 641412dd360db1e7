/* The splines of a finished job with the features that use them: what a spline file is made from.
 *
 * A failure is recorded in the messages and in `failed`. Writers go on regardless, as they do after
 * a failure of their FILE, and both are looked at once, at the end. */
#ifndef IO_SPLINES_DRAWING_H
#define IO_SPLINES_DRAWING_H

#include "geom/point.h"
#include "io/input/source.h"
#include "toposmooth.h"

#include <stdio.h>

typedef struct drawing {
    const source *source;
    tsm_job *job;
    messages *messages;
    bool failed;
    bool drops_zm; /* some path had a measure, or a Z that varies along it */
} drawing;

/* As tsm_job_spline() gives it. */
typedef struct drawn_spline {
    unsigned degree;
    size_t count;
    const double *knots;
    const tsm_point *controls;
    bool is_periodic;
} drawn_spline;

/* A point, a line or a ring. */
typedef struct drawn_path {
    OGRwkbGeometryType type; /* wkbPoint, wkbLineString or wkbLinearRing */
    size_t number;           /* in its geometry */
    const ptrdiff_t *edges;  /* signed, as tsm_job_path_edges() gives them */
    size_t edge_count;
    bool is_spot; /* it has no edges, and is at `spot` */
    tsm_point spot;
    bool is_level; /* it has a Z, which is `z` all along it */
    double z;
} drawn_path;

/* What a writer does with the parts of a geometry. `open` and `close` go around the members of a
 * polygon or a collection, and may be NULL. */
typedef struct drawing_visitor {
    void (*open)(void *data, OGRwkbGeometryType type);
    void (*path)(void *data, const drawn_path *path);
    void (*close)(void *data, OGRwkbGeometryType type);
} drawing_visitor;

/* Visits the geometry in the job's `slot`. False if it is null. */
bool drawing_visit(drawing *d, size_t slot, const drawing_visitor *visitor, void *data);

/* The edge of a signed reference. */
size_t drawing_edge(ptrdiff_t reference);

/* Spline number `index` along a signed edge, which itself is not turned round. False past the
 * last. */
bool drawing_spline(drawing *d, ptrdiff_t reference, size_t index, drawn_spline *spline);

/* The four Bezier points of a cubic's span. Neighbours agree on their joint but for rounding. */
void drawing_bezier(const drawn_spline *spline, size_t span, tsm_point points[4]);

/* The CRS as WKT 2 for CPLFree(), or NULL. */
char *drawing_crs_text(const drawing *d);

/* Passes on a block that was just allocated, and records the failure if it is NULL. */
void *drawing_allocated(drawing *d, void *block);

/* The formats. */
void drawing_write_json(drawing *d, FILE *file);
void drawing_write_dxf(drawing *d, FILE *file);
void drawing_write_svg(drawing *d, FILE *file);

#endif
