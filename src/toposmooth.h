/* libtoposmooth: smooth a whole layer of geometries within a tolerance, keeping its topology.
 *
 *     tsm_job *job = tsm_job_new();
 *     tsm_job_set_option(job, "tolerance", "200");
 *     for each feature:  tsm_job_add(job, wkb, size);
 *     tsm_job_run(job);
 *     for each feature:  tsm_job_result(job, i, &wkb, &size);
 *     tsm_job_free(job);
 *
 * The library has no global state and never prints, exits or aborts. A job belongs to one thread
 * at a time; different jobs may run at once. Coordinates are planar and lengths are in their unit,
 * unless the job is given an ellipsoid.
 */
#ifndef TOPOSMOOTH_H
#define TOPOSMOOTH_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* After any status but TSM_OK, tsm_job_error() gives the cause and the job is safe to free. */
typedef enum tsm_status {
    TSM_OK = 0,
    TSM_ERROR_USAGE = 1,    /* a null argument, an index out of range or a call out of order */
    TSM_ERROR_OPTION = 2,   /* an unknown option, or a value that it does not take */
    TSM_ERROR_GEOMETRY = 3, /* broken WKB, an unsupported type or a non-finite coordinate */
    TSM_ERROR_LIMIT = 4,    /* too many vertices, or beyond what double precision can resolve */
    TSM_ERROR_MEMORY = 5,
    TSM_CANCELLED = 6,    /* the progress callback asked to stop */
    TSM_ERROR_FORMAT = 7, /* a packed file that is cut, damaged, or of a later version */
    TSM_ERROR_HELPER = 8  /* the program toposmooth-voronoi is missing, or it failed */
} tsm_status;

/* "major.minor.patch" of the library in use. */
const char *tsm_version(void);

/* ---- Jobs ---- */

typedef struct tsm_job tsm_job;

/* An empty job with default options, or NULL when memory is short. */
tsm_job *tsm_job_new(void);

/* Frees the job and everything it returned. NULL is allowed. */
void tsm_job_free(tsm_job *job);

/* One line on the job's last failure, or "". It leaves naming the feature to the caller. */
const char *tsm_job_error(const tsm_job *job);

/* After a failed run: 1 if the cause lies with one feature, and then its number; else 0. */
int tsm_job_failed_feature(const tsm_job *job, size_t *feature);

/* ---- Options ---- */

/* Sets one option before the run. Numbers take a decimal point in every locale.
 * TSM_ERROR_OPTION leaves the option as it was. */
tsm_status tsm_job_set_option(tsm_job *job, const char *name, const char *value);

/* Sets options from "name=value name=value ...". TSM_ERROR_OPTION leaves all as they were. */
tsm_status tsm_job_set_options(tsm_job *job, const char *text);

/* The options, for index 0, 1, ... until NULL: the name, a word for its value in a usage line
 * ("D"), and a sentence of help that includes the default. The word is "" for a switch, which
 * takes true or false. */
const char *tsm_option_name(size_t index);
const char *tsm_option_value_name(size_t index);
const char *tsm_option_help(size_t index);

/* What the option takes: "switch", "choice", "integer", "number", or "quantity" for a number that
 * may be written with a unit, as a scale or as a percentage. */
const char *tsm_option_kind(size_t index);

/* The words that a choice takes, for `word` 0, 1, ... until NULL. */
const char *tsm_option_choice(size_t index, size_t word);

/* ---- The coordinate system: either call, at any time before the run ---- */

/* The length of one unit of planar coordinates. Without it, the option scale and lengths with a
 * unit ("50m") make the run fail with TSM_ERROR_OPTION. */
tsm_status tsm_job_set_unit(tsm_job *job, double metres);

/* Makes x and y longitude and latitude, and lengths in options and figures metres. The semi-major
 * axis is in metres, and an inverse flattening of 0 is a sphere. WGS 84 in degrees is 6378137,
 * 298.257223563, 1. */
tsm_status tsm_job_set_ellipsoid(tsm_job *job, double semi_major, double inverse_flattening,
                                 double degrees_per_unit);

/* ---- Progress and cancelling ---- */

/* Receives the share of the run that is done, rising from 0 to 1. Returns 0 to go on, anything
 * else to cancel. It is called only on the thread that called tsm_job_run(), several times a
 * second, and must return: no longjmp, no exception. */
typedef int (*tsm_progress_fn)(double done, void *data);

/* Has the run call `progress` with `data`; NULL for no calls. */
void tsm_job_set_progress(tsm_job *job, tsm_progress_fn progress, void *data);

/* ---- Features in, features out ---- */

/* Copies in the next feature; features are numbered from 0 in this order. Takes ISO WKB or EWKB in
 * either byte order: points, lines, polygons, their multi forms and collections, with or without
 * Z and M. A size of 0 is a null geometry. A feature that is refused is not added, and the job
 * stays usable.
 *
 * CircularString, CompoundCurve, CurvePolygon, MultiCurve and MultiSurface are taken too. The
 * tolerance holds against their true arcs, and they come out as the linear types. */
tsm_status tsm_job_add(tsm_job *job, const void *wkb, size_t size);

/* The same for a feature that does not move, and that nothing comes to cross. Its result has its
 * own vertices, less repeats, and one more wherever other linework meets it. Arcs become chords. */
tsm_status tsm_job_add_locked(tsm_job *job, const void *wkb, size_t size);

/* The same for a barrier: a locked feature that is no part of the result. It takes a number, but
 * its result is a null geometry, and no figure, zone or spline is of an edge that only barriers
 * have. */
tsm_status tsm_job_add_barrier(tsm_job *job, const void *wkb, size_t size);

/* Gives a feature that has been added a tolerance of its own, in place of the option's: a number,
 * perhaps with a unit ("50", "0.5km"). NULL or "" takes the option's, and 0 locks the feature. An
 * edge that features share has the smallest of theirs. TSM_ERROR_OPTION changes nothing. */
tsm_status tsm_job_set_tolerance(tsm_job *job, size_t feature, const char *length);

/* Smooths all features together. A job runs once, whatever the outcome. */
tsm_status tsm_job_run(tsm_job *job);

/* A feature after a successful run, as little-endian ISO WKB with the type, parts and dimensions
 * that it came with, but for what min_area changes; NULL and 0 for a null geometry. With as=arcs,
 * lines and polygons and their multi forms are CompoundCurve, CurvePolygon, MultiCurve and
 * MultiSurface. The bytes belong to the job and last until the next call of this function or of
 * tsm_job_unsmoothed(). */
tsm_status tsm_job_result(tsm_job *job, size_t feature, const unsigned char **wkb, size_t *size);

/* tsm_job_run() in two halves, for a caller that writes results while others are being made.
 * Between them tsm_job_result() waits for its feature and can fail as the run can; the two
 * tolerances and the precision are known, and max_deviation is an upper bound. Ask for features in
 * order, on the thread that started. Each result is given only once and its memory then freed,
 * unless splines are kept.
 */
tsm_status tsm_job_start(tsm_job *job);
tsm_status tsm_job_finish(tsm_job *job);

/* ---- What a successful run did ---- */

/* The names of the figures, for index 0, 1, ... until NULL. Later releases may add more.
 *
 *   features, edges, input_vertices, output_vertices, control_points
 *   inflections           how often the splines change from bending one way to the other
 *   arcs                  circular arcs in the results
 *   tolerance             the one used, given or derived; if sides or features differ, the largest
 *   least_tolerance       the smallest that an edge has; an edge has the larger of its two limits
 *   max_deviation         certified bound on the distance between any path and its input
 *   unsmoothed_share      share of the edges' length that kept its input vertices, 0 to 1
 *   unsmoothed_stretches  how many stretches that is
 *   off_band_share, off_band_stretches
 *                         the same for where a negative limit could not be kept
 *   precision             the step of the grid that the results are on, in the unit of the
 *                         coordinates; 0 without that option
 *   too_coarse_share, too_coarse_stretches
 *                         the same for where that grid cannot keep the promises
 *   precision_needed      a step that has room for those places, or 0 if none was found; without
 *                         such places, precision
 *   corners               those that keep_corners has kept
 *   areas_missed          with keep_area, the rings whose area changed by more than 0.1%
 *   snapped_vertices      those that snap has moved or added
 *   sliver_share          share of the edges' length that runs along another feature's edge, within
 *                         5% of the tolerance; 0 if that is less than 0.002
 *   sliver_width          a value for snap that closes those slivers, or 0
 *   min_area              the one used, in the square of the unit of lengths, or 0
 *   removed_paths         how many it has taken away: the sum of the next five
 *   removed_islands, removed_holes, removed_closed_lines
 *   removed_nested        open lines and points that lay in those
 *   merged_faces          polygons that have joined a neighbour
 *   dropped_features      those of which drop_features has left nothing
 *   small_features        those too small that are there only for lack of that option
 *   cell_width, cell_height
 *                         the sides of the cells that from_raster has found, or 0
 *   max_vertices, found_tolerance, search_runs
 *                         with that option: the count to meet, the tolerance that was found for it,
 *                         and how many runs that took; else 0. The rest are of the last run
 *   independent           1 if that option was set, so that topology was not kept; else 0
 *   threads               the most that ran at once
 *   seconds.graph, seconds.zone, seconds.fit, seconds.shape, seconds.certify
 *                         wall time; the last four run interleaved, and each is the mean over
 *                         the threads of the time that they spent in it
 */
const char *tsm_figure_name(size_t index);

/* The value of a figure, or NaN for an unknown name or before a successful run. */
double tsm_job_figure(const tsm_job *job, const char *name);

/* Stretch number `index`, below the figure unsmoothed_stretches, of those that could not be
 * certified and kept their input vertices: the first feature that has it, and the stretch as a WKB
 * LineString that lasts as the bytes of tsm_job_result() do. */
tsm_status tsm_job_unsmoothed(tsm_job *job, size_t index, size_t *feature,
                              const unsigned char **wkb, size_t *size);

/* A phrase on why that stretch was left, or NULL if there is no such stretch. */
const char *tsm_job_unsmoothed_reason(const tsm_job *job, size_t index);

/* Likewise the stretches, below off_band_stretches, that lie nearer to their input than a
 * negative limit asks, at junctions or for lack of room. */
tsm_status tsm_job_off_band(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                            size_t *size);

/* Likewise the paths, below removed_paths, that min_area has taken away, and a phrase on why. A
 * polygon is given as its outer ring, and a point as a line of no length. */
tsm_status tsm_job_removed(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                           size_t *size);
const char *tsm_job_removed_reason(const tsm_job *job, size_t index);

/* 1 if drop_features has left nothing of the feature, else 0. Its result is then an empty geometry
 * of its type. This is known as soon as the job has started. */
int tsm_job_is_dropped(const tsm_job *job, size_t feature);

/* Likewise the stretches, below too_coarse_stretches, for which the grid of the option precision is
 * too coarse, and a phrase on each. One that may make a polygon invalid is listed for every feature
 * that has it. */
tsm_status tsm_job_too_coarse(tsm_job *job, size_t index, size_t *feature,
                              const unsigned char **wkb, size_t *size);
const char *tsm_job_too_coarse_reason(const tsm_job *job, size_t index);

/* Hints on why the run could use little of its tolerance, for index 0, 1, ... until NULL. Most runs
 * have none. A hint is a sentence for the user, with a name and the option that it speaks of. The
 * strings last as long as the library. Later releases may add more.
 *
 *   grid             from_raster      the lines follow the cells of a raster
 *   short_pieces     move_junctions   they are stored in short pieces
 *   many_crossings   move_junctions   they cross or meet every few tolerances
 *   points_on_lines  NULL             points hold them in place
 *   any_tolerance    NULL             max_vertices is met by the smallest tolerance that is tried
 *
 * These say that the run could not do as it was asked, and should be shown as warnings:
 *
 *   no_grid          from_raster      that option found no cells
 *   snapped_far      snap             that option has taken max_deviation past the tolerance
 *   too_coarse       precision        there are stretches that its grid is too coarse for
 */
const char *tsm_job_hint(const tsm_job *job, size_t index);
const char *tsm_job_hint_name(const tsm_job *job, size_t index);
const char *tsm_job_hint_option(const tsm_job *job, size_t index);
int tsm_job_hint_is_warning(const tsm_job *job, size_t index);

/* ---- Zones ----
 *
 * Zones, and the method "topdown", need a Voronoi diagram. For that tsm_job_run() starts the
 * program toposmooth-voronoi as a child process, and has ended it by the time it returns. */

/* Asks, before the run, that the zones be kept for tsm_job_zone(). */
tsm_status tsm_job_keep_zones(tsm_job *job);

/* Where the curve of edge number `index`, below the figure edges, was free to go: the first feature
 * that has the edge, and a WKB Polygon that lasts as the bytes of tsm_job_result() do. Its rings
 * may run out and back along a line; a buffer of 0 takes that away and makes it valid. */
tsm_status tsm_job_zone(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                        size_t *size);

/* ---- Splines ----
 *
 * The curves that the results were drawn from, in x and y. An edge is a chain of B-splines, nearly
 * always one cubic, and a path is a chain of edges. Edges are numbered from 0 to below the figure
 * edges. */

/* Asks, before the run, that the splines be kept. They are then certified as the results are. */
tsm_status tsm_job_keep_splines(tsm_job *job);

/* How many splines the edge has; 0 if there is no such edge, or no splines were kept. */
size_t tsm_job_spline_count(const tsm_job *job, size_t edge);

/* Spline number `index` of an edge: `count` control points as x, y, x, y, ..., and count + degree +
 * 1 knots, which last as long as the job. The curve runs from knots[degree] to knots[count].
 *
 * The degree is 3, or 1 for an edge of one segment, a stretch left unsmoothed, and as=lines. If
 * knots[0] < knots[degree], the spline is periodic: it is a whole ring, and its last three control
 * points repeat the first three. Any other starts and ends exactly on its outer control points. */
tsm_status tsm_job_spline(tsm_job *job, size_t edge, size_t index, unsigned *degree, size_t *count,
                          const double **knots, const double **controls);

/* The edges along a path, in order: e for edge e as it is, -1 - e for edge e backwards. A feature's
 * paths are its points, lines and rings, numbered from 0 in the order of its WKB. One that is empty
 * or stays on one point has no edges. The list lasts until the next call of this function. */
tsm_status tsm_job_path_edges(tsm_job *job, size_t feature, size_t path, const ptrdiff_t **edges,
                              size_t *count);

#ifdef __cplusplus
}
#endif

#endif
