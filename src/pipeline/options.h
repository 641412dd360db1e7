/* The one table of options, and its parser. Every front end goes through them. */
#ifndef TSM_OPTIONS_H
#define TSM_OPTIONS_H

#include "base/option.h"
#include "graph/cuts.h"

/* With min_area auto, the area is a square of so many tolerances: 0.4 mm on a map of the given
 * scale, about the least that can be told from a dot. */
#define TSM_AUTO_SIDE 2

typedef struct {
    tsm_measure tolerance;                    /* 0: derive it from the layer */
    tsm_measure left, right, outside, inside; /* NaN: the tolerance */
    tsm_measure clearance, snap;
    tsm_measure min_area;     /* NaN if it is not given; may be TSM_AUTO */
    tsm_measure precision;    /* may be TSM_AUTO; on a globe it keeps its unit */
    tsm_measure max_vertices; /* 0 if it is not given */
    double scale;             /* the denominator, or 0 */
    double max_angle, keep_corners, through_angle; /* degrees */
    unsigned keeps_boundary, keeps_area, drops_features;
    unsigned keep_zone, move_junctions, from_raster, independent;
    unsigned threads; /* 0: one for each processor */
    unsigned method;  /* a row of the method table */
    unsigned form;    /* a row of the form table */

    /* Set through the API alone. */
    bool keeps_splines, keeps_zones;
    bool has_own_tolerances; /* features may differ in their tolerance */
    bool is_lone_line;       /* the layer is one line, whose contacts with itself do not matter */
    double stroking; /* how far the layer is from its input already, by having its arcs stroked */
    double unit;     /* of planar coordinates, in metres; 0 if it is unknown */
    tsm_globe globe;
} tsm_options;

/* The options that hold until one is set. */
tsm_options tsm_options_default(void);

/* Sets one option from text. A failure leaves the options as they were. */
tsm_status tsm_options_set(tsm_options *options, const char *name, const char *value,
                           tsm_error *error);

/* Sets options from words of the form name=value. A failure leaves all as they were. */
tsm_status tsm_options_parse(tsm_options *options, const char *text, tsm_error *error);

/* Reads the tolerance of one feature, which may be 0. */
tsm_status tsm_options_read_own_tolerance(const char *text, tsm_measure *length, tsm_error *error);

/* Turns a length that has a unit into a bare number. `name` is for the error. */
tsm_status tsm_options_convert(const tsm_options *options, tsm_measure *length, const char *name,
                               tsm_error *error);

/* Before the run: applies the scale, and turns every length into a bare number. That is in the unit
 * of the coordinates, or in metres on a globe. Sets move_junctions if from_raster is set, and
 * refuses options that contradict each other. */
tsm_status tsm_options_resolve(tsm_options *options, tsm_error *error);

/* Whether the two sides of a line have different limits. The options must be resolved. */
bool tsm_options_tell_sides(const tsm_options *options);

/* Whether neighbouring lines move together before they are fitted. They do unless keep_zone is set
 * or implied. The options must be resolved. */
bool tsm_options_relaxes(const tsm_options *options);

/* Before they are resolved: refuses the options that a tile cannot follow. */
tsm_status tsm_options_check_for_tiles(const tsm_options *options, tsm_error *error);

/* Whether and where very long paths are cut. The options must be resolved. */
tsm_cut_rule tsm_options_cut_rule(const tsm_options *options);

#endif
