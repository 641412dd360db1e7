/* What the job gives back, in OGR's terms. */
#ifndef IO_RESULT_H
#define IO_RESULT_H

#include "io/input/source.h"
#include "io/store.h"

typedef enum stretch_kind {
    STRETCH_UNSMOOTHED, /* it kept its input vertices */
    STRETCH_OFF_BAND,   /* it is nearer to the input than a negative limit asks */
    STRETCH_REMOVED,    /* -min_area has taken it away */
    STRETCH_TOO_COARSE, /* the grid of -precision cannot keep the promises there */
    STRETCH_KINDS
} stretch_kind;

/* A part of the output that is not as was asked, or has gone, and so is reported. */
typedef struct stretch {
    int layer; /* its index in the source */
    GIntBig fid;
    double x, y; /* its middle vertex */
    double length;
    OGREnvelope box;
    const char *reason; /* lasts as long as the job */
} stretch;

/* Where the curve of an edge was free to go. */
typedef struct edge_zone {
    int layer; /* of the first feature that has the edge */
    GIntBig fid;
    OGRGeometryH area; /* a valid MultiPolygon, for the caller to destroy; empty if it is locked */
} edge_zone;

/* Sets `geometry` to the one in the store's `slot`, for the caller to destroy, or to NULL for a
 * null one. Returns the cause of a failure, or NULL. */
const char *result_geometry(store geometries, size_t slot, OGRGeometryH *geometry);

/* Whether -drop_features has taken all the row's geometries, so that it is not written. */
bool result_is_dropped(store geometries, const layer *l, const row *r);

/* Records why the run failed, with the feature if there is one. Always returns false. */
bool result_fail(const tsm_job *job, const source *s, messages *m);

/* Returns the name of the kind in the report. */
const char *result_stretch_name(stretch_kind kind);

/* Counts the stretches of one kind. */
size_t result_stretch_count(const tsm_job *job, stretch_kind kind);

/* Describes stretch number `index` of its kind. `path`, unless it is NULL, receives the line for
 * the caller to destroy. */
bool result_stretch(tsm_job *job, const source *s, stretch_kind kind, size_t index, stretch *out,
                    OGRGeometryH *path, messages *m);

/* Gives the zone of edge number `index`, with the feature that it belongs to. */
bool result_zone(tsm_job *job, const source *s, size_t index, edge_zone *out, messages *m);

#endif
