/* The job of one zoom: its pixel is the tolerance, and its tiles' grid the precision. */
#ifndef IO_TILES_JOBS_H
#define IO_TILES_JOBS_H

#include "io/input/source.h"
#include "io/tiles/clips.h"
#include "io/tiles/specks.h"
#include "toposmooth.h"

enum { TILE_PIXELS = 256 };

/* What the jobs of all zooms share. */
typedef struct zoom_jobs {
    CSLConstList options;   /* the user's, as NAME=VALUE */
    double least_tolerance; /* of -tolerance or -scale, or 0 */
    const copies *inputs;
    feature_boxes boxes;
} zoom_jobs;

/* Finds the least tolerance from the options. */
bool jobs_take_tolerance(zoom_jobs *jobs, messages *m);

/* Returns a job with the options of one zoom, or NULL. */
tsm_job *jobs_new(const zoom_jobs *jobs, tile_grid grid, messages *m);

/* Takes note of the copies of what has been read. They must outlive `jobs`. */
bool jobs_take_inputs(zoom_jobs *jobs, const copies *inputs, const source *s, messages *m);

/* Gives those to a new job. */
bool jobs_fill(const zoom_jobs *jobs, tsm_job *job, const source *s, messages *m);

/* Gives a job that has its features what depends on them. It can then be started. */
bool jobs_complete(const zoom_jobs *jobs, tsm_job *job, tile_grid grid, const source *s,
                   messages *m);

#endif
