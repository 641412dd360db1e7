/* One job of the library inside a backend: its statuses become errors with SQLSTATEs, it can be
 * cancelled, and it is freed with a memory context, so no error can leak it. */
#ifndef SQL_SMOOTHING_H
#define SQL_SMOOTHING_H

#include "crs.h"
#include "geometry.h"
#include "toposmooth.h"

/* What one call in a query keeps from row to row and from partition to partition. */
typedef struct call_site {
    geometry_type type;
    int32 srid;
    crs_units units; /* of that SRID */
} call_site;

typedef struct smoothing {
    tsm_job *job; /* NULL once ended */
    call_site *site;
    MemoryContext owner;
    MemoryContextCallback on_reset;
    size_t count, bytes; /* of the geometries added */
    bool has_rows;       /* whether they are a partition's, so that errors can number them */
    bool has_srid;
    int32 srid;
    ErrorData *interruption;         /* a cancel that came during the run, to be raised after it */
    struct stretch_index *stretches; /* for json.c */
} smoothing;

/* Makes a job that lives as long as `owner`. An empty `tolerance` leaves it to the options or the
 * default. */
smoothing *smoothing_begin(FmgrInfo *function, MemoryContext owner, const char *tolerance,
                           const char *options);

/* Adds a row, which may be NULL. All rows must have one SRID. */
void smoothing_add(smoothing *s, NullableDatum geometry, bool is_locked);

/* Gives the last row a tolerance of its own, or with NULL that of the options. */
void smoothing_set_own_tolerance(smoothing *s, const char *tolerance);

/* Whether options that a job has accepted say what the tolerance is. */
bool smoothing_options_set_tolerance(const char *options);

/* Runs the job, and gives notice of what it could not do. */
void smoothing_run(smoothing *s);

/* A row's smoothed geometry, after the run. */
NullableDatum smoothing_geometry(smoothing *s, size_t row);

/* Raises the error for any status but TSM_OK. */
void smoothing_check(smoothing *s, tsm_status status);

/* Frees the job before its owner would. */
void smoothing_end(smoothing *s);

#endif
