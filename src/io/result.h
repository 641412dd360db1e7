/* What the job gives back, in OGR's terms. */
#ifndef IO_RESULT_H
#define IO_RESULT_H

#include "io/source.h"
#include "toposmooth.h"

/* A stretch that kept its input vertices. */
typedef struct stretch {
    int layer; /* its index in the source */
    GIntBig fid;
    double x, y; /* its middle vertex */
    double length;
    OGREnvelope box;
} stretch;

/* The smoothed geometry in the job's `slot`, for the caller to destroy; NULL for a null one.
 * Returns the cause of a failure, or NULL. */
const char *result_geometry(tsm_job *job, size_t slot, OGRGeometryH *geometry);

bool result_stretch(tsm_job *job, const source *s, size_t index, stretch *out, messages *m);

#endif
