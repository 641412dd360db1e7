/* One edge through zone, fit, shape and certify, again and again until it is certified. */
#ifndef TSM_EDGE_H
#define TSM_EDGE_H

#include "assemble/assemble.h"
#include "control/areas.h"
#include "control/through.h"
#include "shape/form.h"
#include "voronoi/diagram.h"

typedef enum { TSM_ZONE, TSM_FIT, TSM_SHAPE, TSM_CERTIFY, TSM_EDGE_STAGES } tsm_edge_stage;

/* The same for all edges of a run. */
typedef struct {
    const tsm_graph *graph;
    const tsm_method *method;
    const tsm_diagram *diagram; /* built if the method needs outlines */
    const tsm_form *form;
    bool keeps_splines;
    const tsm_limits *limits;     /* for each edge */
    const tsm_headings *headings; /* likewise, or NULL */
    tsm_area_account *areas;      /* likewise */
    double min_clearance;
    double max_angle; /* radians */
    tsm_watch *watch;
} tsm_task;

/* What is reported of a part of an edge's line. */
typedef enum { TSM_UNSMOOTHED, TSM_OFF_BAND, TSM_REMARK_KINDS } tsm_remark_kind;

typedef struct {
    uint32_t edge, first, count; /* points of the line */
    const char *reason;
} tsm_remark;

typedef TSM_ARRAY(tsm_remark) tsm_remarks;

/* What one thread has done. */
typedef struct {
    size_t control_points, inflections;
    double deviation;
    double seconds[TSM_EDGE_STAGES];
    tsm_remarks remarks[TSM_REMARK_KINDS];
} tsm_tally;

/* Takes in a leash that is in reaches. */
static inline void tsm_tally_leash(tsm_tally *tally, const tsm_zone *zone, double leash)
{
    tally->deviation = tsm_max(tally->deviation, leash * zone->tolerance / zone->scale);
}

/* Fills the line, which the caller frees even after a failure, and adds to the tally. */
tsm_status tsm_edge_smooth(const tsm_task *task, uint32_t edge, tsm_line *line, tsm_tally *tally);

#endif
