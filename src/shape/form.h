/* The forms in which a curve can be written. To add one, write its step and add a row in form.c. */
#ifndef TSM_FORM_H
#define TSM_FORM_H

#include "shape/walk.h"

/* The largest turn between two arcs, in radians. Their tangents agree but for the rounding of their
 * points, and for flat arcs that are written as lines. */
#define TSM_ARC_KINK 1e-4

/* On the plane an arc has a least size (biarc.c). Under this tolerance many bends need smaller
 * ones, and so lines are not moved first: they must be able to fall back on their input. */
#define TSM_LEAST_TOLERANCE_TO_MOVE_ARCS 0.01

typedef struct {
    const char *name;
    /* How a spline is walked; NULL for a form that has no spline, and simplifies the input. */
    tsm_step_fn step;
    /* The largest kink to certify, in radians; 0 for the option max_angle. */
    double max_angle;
    bool has_arcs;
} tsm_form;

/* The forms, for index 0, 1, ... until NULL. The first is the default. */
const tsm_form *tsm_form_at(size_t index);

/* Chords, with vertices where the turning angle or the deviation calls for them. */
bool tsm_step_chord(tsm_walk *walk, tsm_curve_point *here, double stop);

/* Pairs of circular arcs that share their tangents with the spline and with each other. */
bool tsm_step_biarc(tsm_walk *walk, tsm_curve_point *here, double stop);

/* The spline itself, as a trace of cubics. */
bool tsm_step_cubic(tsm_walk *walk, tsm_curve_point *here, double stop);

#endif
