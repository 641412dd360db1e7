/* What every edge is smoothed with, and what is counted of the results. */
#ifndef TSM_EDGE_H
#define TSM_EDGE_H

#include "assemble/assemble.h"
#include "constraints/areas.h"
#include "constraints/profile.h"
#include "constraints/tangents.h"
#include "shape/form.h"
#include "tiles/tile.h"
#include "voronoi/diagram.h"

/* The stages that an edge goes through, for timing them. */
typedef enum { TSM_ZONE, TSM_FIT, TSM_SHAPE, TSM_CERTIFY, TSM_EDGE_STAGES } tsm_edge_stage;

/* What smoothing an edge needs. It is the same for all edges of a run. */
typedef struct {
    const tsm_graph *graph;
    const tsm_method *method;
    const tsm_diagram *diagram; /* built if the method needs outlines */
    const tsm_form *form;
    bool keeps_splines;
    const tsm_limits *limits;         /* for each edge */
    const tsm_end_tangents *tangents; /* likewise, or NULL */
    tsm_area_account *areas;          /* likewise */
    const uint8_t *roles;             /* likewise; see tsm_edge_role */
    tsm_profile profile;
    double min_clearance;
    double max_angle; /* radians */
    double rounding;  /* how far the option precision may move a point; or 0 */
    tsm_progress *progress;
} tsm_edge_settings;

/* Why a stretch of an edge's line is reported to the user. */
typedef enum { TSM_UNSMOOTHED, TSM_OFF_BAND, TSM_TOO_COARSE, TSM_FLAG_KINDS } tsm_flag_kind;

typedef struct {
    uint32_t edge, first, count; /* points of the line */
    const char *reason;
    uint32_t feature; /* that it is reported for, if the grid is too coarse */
} tsm_flagged_stretch;

typedef TSM_ARRAY(tsm_flagged_stretch) tsm_flagged_stretches;

/* Counters over the edges that one thread has smoothed, or over those of all threads. */
typedef struct {
    size_t control_points, inflections;
    double deviation;
    double seconds[TSM_EDGE_STAGES];
    tsm_flagged_stretches flagged[TSM_FLAG_KINDS];
} tsm_stats;

/* Raises the largest deviation to cover the certified trace. */
static inline void tsm_stats_add_leashes(tsm_stats *stats, const tsm_zone *zone,
                                         const tsm_trace *trace)
{
    const tsm_mark *marks = trace->marks.at;
    for (size_t i = 0; i + 1 < trace->marks.count; i++)
        stats->deviation =
            tsm_max(stats->deviation, tsm_zone_deviation(zone, marks[i].position,
                                                         marks[i + 1].position, marks[i].leash));
}

#endif
