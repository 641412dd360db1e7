/* One run of the library on a layer, through the public API. */
#ifndef TSM_TESTS_SMOOTHING_H
#define TSM_TESTS_SMOOTHING_H

#include "geometry/layer.h"

enum { DEFAULT_MAX_ANGLE = 12, TOP_LATITUDE = 60 };

struct outcome;
struct trial;

/* How to ask for, read and judge another form than the densified one. */
typedef struct {
    const char *options;
    /* NULL if GEOS can read the results. */
    GEOSGeometry *(*read)(const unsigned char *wkb, size_t size, struct outcome *result);
    bool (*holds)(struct trial *t); /* the form's own promises, or NULL */
    bool has_corners;
    bool is_on_globe; /* the layer is spread from the equator to TOP_LATITUDE at most */
} form;

typedef struct {
    double tolerance; /* 0 leaves it to the library */
    double max_angle;
    int threads;
    bool strict;    /* for the oracles: an unsmoothed stretch is a failure, even if reported */
    const form *as; /* NULL for the default */
    bool moves_junctions;
} settings;

typedef struct outcome {
    char error[256];  /* "" after a run that succeeded */
    bool never_ended; /* it was cancelled because it did not seem to end */
    layer output;
    layer unsmoothed; /* one line for each stretch; its path names the feature that has it */
    layer too_coarse; /* likewise */
    double tolerance, max_deviation, unsmoothed_share, areas_missed;
    /* At most so many units of the coordinates make one unit of those lengths: 1 on the plane. */
    double units_per_length;
    /* If the output is a stroked copy of arcs: how far it is from them at most, and what was
     * written, as a path of three points for each arc and of two for each segment. */
    double stroking_error;
    layer pieces;
    double arcs, output_vertices, off_band_share; /* as the run counted them */
} outcome;

/* Runs the library, and reads its results and figures back. */
outcome smooth(const layer *input, settings options);

/* Frees what the outcome holds. */
void outcome_free(outcome *result);

#endif
