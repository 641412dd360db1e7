/* Straight runs, and how much of each is to stay straight. */
#ifndef TSM_STRAIGHT_H
#define TSM_STRAIGHT_H

#include "relax/sheet.h"

/* The part of a run that lies on one edge. It may be a single segment. */
typedef struct {
    uint32_t first, last; /* points of the graph */
    bool is_held;         /* it stays straight; if not, the rest says nothing */
    bool is_loose;        /* its curve has the whole tolerance, to round a corner with */
    struct {
        tsm_point at; /* where the run ends, perhaps on another edge */
        double bend;  /* how far from there it is free to bend, in the unit of the options */
        bool is_fixed;
    } corners[2];
} tsm_straight_run;

/* How far a held run bends from a corner, in tolerances. */
#define TSM_RUN_BEND 2.5

/* The run that starts at a point of the edge. */
tsm_straight_run tsm_straight_run_from(const tsm_sheet *sheet, uint32_t edge, uint32_t first);

#endif
