/* -zooms: a set of vector tiles, with a job for each zoom.
 *
 * The highest zoom has the run's own job, so the summary and the further outputs are of that zoom.
 * The others get copies of its input. */
#ifndef IO_TILES_ZOOMS_H
#define IO_TILES_ZOOMS_H

#include "io/tiles/jobs.h"
#include "io/tiles/level.h"

typedef struct zoom_outcome {
    level level;
    double *figures; /* of its job, in the order of tsm_figure_name() */
} zoom_outcome;

/* All zeros is a run without -zooms. */
typedef struct zooms {
    int lowest, count;
    zoom_jobs jobs;
    zoom_outcome at[TILE_ZOOMS]; /* from the lowest */
    tsm_progress_fn progress;
    void *progress_data;
    int done_count;
} zooms;

/* Reads the value of -zooms, and refuses the options that do not go with it. */
bool zooms_parse(zooms *z, const char *text, CSLConstList job_options, const source_options *from,
                 const destination_options *to, messages *m);

/* Once DST is planned: has the source read into Web Mercator, sets the tiler's options, and
 * replaces the empty `job` with that of the highest zoom. */
bool zooms_plan(zooms *z, tsm_job **job, source *s, destination *d, destination_options *to,
                messages *m);

/* Completes the job of the highest zoom, if there is one, after reading. Its store has kept copies
 * of the inputs. `progress` gets the share of all zooms. */
bool zooms_start(zooms *z, store highest, const source *s, tsm_progress_fn progress, void *data,
                 messages *m);

/* Writes every zoom. `highest` is the store of the started job, which this finishes. */
bool zooms_write(zooms *z, store highest, destination *d, const source *s, messages *m);

/* Returns a figure of one zoom's job by name, or NaN. The cuts count in max_deviation. */
double zoom_figure(const zoom_outcome *o, const char *name);

/* Counts the stretches and the cuts for which the zoom's grid was too coarse. */
double zoom_count_coarse_places(const zoom_outcome *o);

/* Frees the figures. */
void zooms_free(zooms *z);

#endif
