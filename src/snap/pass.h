/* One pass of snapping, and its stages.
 *
 *     rank -> pair -> choose destinations -> route -> rewrite -> verify
 *
 * Of two edges that run together, the one of better rank keeps its course and the other is routed
 * along it. Where that would harm a feature, the segments there are frozen and the last four stages
 * are done again. Every choice is made on the graph's edges, in their own order and direction, so
 * those of the features cannot matter. */
#ifndef TSM_SNAP_PASS_H
#define TSM_SNAP_PASS_H

#include "snap/owners.h"

#define TSM_NONE UINT32_MAX

/* A search gives up here, which keeps the time linear when the distance takes in much of a layer.
 */
enum { TSM_SNAP_MOST_LEAVES = 256 };

/* An end of an edge. Those at one place are neighbours in the list, the best rank first. */
typedef struct {
    tsm_point at;
    uint32_t rank, edge, point;
    uint32_t first, end; /* the ends at this place */
    bool is_pinned;      /* by a point feature, or as a pin of the layer; set on the first end */
    bool is_welded;      /* merged with a copy, and has its destination; also on the first */
} tsm_edge_end;

/* What a pass knows of an edge. */
typedef struct {
    uint32_t rank;                 /* 0 is the best */
    uint32_t ends[2];              /* in the list of ends */
    bool has_foreign_near;         /* an edge of other features may be within the distance */
    uint32_t first_step, end_step; /* its route */
} tsm_snap_edge;

/* The nearest point of an edge that a vertex runs along. */
typedef struct {
    tsm_point foot;
    double gap;             /* infinite if there is no partner */
    uint32_t edge, segment; /* TSM_NONE also at a junction that is shared already */
} tsm_partner;

enum { TSM_BETTER, TSM_WORSE }; /* the partner's rank */

/* A place that an edge's route goes through. Slot 2 i is the graph's point i, and slot 2 i + 1 is
 * the foot that was made for that point on another edge. */
typedef struct {
    tsm_point at;
    uint32_t edge, slot;
} tsm_destination;

/* A destination that a segment is to go through, at a share of its length. */
typedef struct {
    uint32_t segment;
    double share;
    tsm_destination destination;
} tsm_waypoint;

/* A vertex of a route, which is an edge's new course. */
typedef struct {
    tsm_point at;
    double from, to; /* the positions on the old edge that it stands for */
    double move;     /* how far it is from the input, at most */
    uint32_t edge;
    uint32_t foot; /* its slot, if it is no more than a foot */
    bool is_new;   /* it was moved or added in this pass */
} tsm_route_step;

/* Where a vertex of a rewritten path came from. */
typedef struct {
    uint32_t step; /* the segment that follows is that from this step to the next, or its reverse */
    uint32_t origins[2]; /* the least and the greatest number of the places that it stands for */
} tsm_vertex_history;

/* The paths after a pass. Path p is the vertices from starts[p] up to starts[p + 1]. */
typedef struct {
    tsm_vertices vertices;
    tsm_numbers moves;
    TSM_ARRAY(tsm_vertex_history) histories;
    uint32_t *starts;
} tsm_draft;

typedef struct {
    const tsm_layer *layer;
    const tsm_globe *globe;
    const double *sizes; /* of each path in the input */
    double distance;
    tsm_progress *progress;

    tsm_graph graph;
    tsm_owners owners;
    tsm_snap_edge *edges; /* for each edge */
    uint32_t *by_rank;    /* the edges but for obstacles */
    size_t ranked;
    TSM_ARRAY(tsm_edge_end) ends;

    /* For each point of the graph, or the segment from it. */
    double *moves; /* in earlier passes */
    tsm_partner *partners[2];
    bool *is_frozen;
    tsm_destination *destinations;

    TSM_ARRAY(tsm_waypoint) waypoints; /* by segment, then along it */
    TSM_ARRAY(tsm_route_step) steps;
    size_t changes; /* vertices that the routes move or add */
    tsm_draft draft;
    int attempt;
    bool has_faults;
} tsm_snap_pass;

/* Fills the owners, the edges' ranks and the ends. False when memory is short. */
bool tsm_snap_rank(tsm_snap_pass *pass);

/* Fills the partners: for each vertex, a better and a worse edge that it runs along. */
tsm_status tsm_snap_pair(tsm_snap_pass *pass, unsigned threads);

/* Fills the destinations, which are where the vertices go, and the waypoints. */
tsm_status tsm_snap_choose_destinations(tsm_snap_pass *pass);

/* The part of that for junctions which are copies of each other. */
tsm_status tsm_snap_weld(tsm_snap_pass *pass);

/* Whether point `i` of the edge, with all that meets there, is free to go. */
bool tsm_snap_may_move(const tsm_snap_pass *pass, uint32_t edge, uint32_t i);

/* Fills the steps: each edge's route through its destinations and waypoints. */
tsm_status tsm_snap_route(tsm_snap_pass *pass);

/* Fills the draft with the paths, put together from the routes. */
tsm_status tsm_snap_rewrite(tsm_snap_pass *pass);

/* Freezes the places where the draft harms a feature, and sets `has_faults` if there are any. */
tsm_status tsm_snap_verify(tsm_snap_pass *pass);

/* Notes a fault of the route from step `first` to `last`, which the next attempt leaves alone. */
void tsm_snap_freeze(tsm_snap_pass *pass, uint32_t first, uint32_t last);

/* The same for a whole edge. */
void tsm_snap_freeze_edge(tsm_snap_pass *pass, uint32_t edge);

/* The length of an open path, and the signed area of a closed one: 0 if lost in rounding. */
double tsm_path_size(tsm_path_kind kind, const tsm_point *points, size_t count);

/* Whether the slot is a foot on another edge, and not a point of the graph. */
static inline bool tsm_slot_is_foot(uint32_t slot)
{
    return slot % 2 == 1;
}

/* Whether point `i` of the graph goes to another point or to a foot. */
static inline bool tsm_snap_is_snapped(const tsm_snap_pass *pass, uint32_t i)
{
    return pass->destinations[i].slot != 2 * i;
}

/* The end that point `i` of the graph is, on this edge; or NULL. */
static inline const tsm_edge_end *tsm_snap_end(const tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    bool is_last = i + 1 == pass->graph.starts[edge + 1];
    return is_last || i == pass->graph.starts[edge]
               ? &pass->ends.at[pass->edges[edge].ends[is_last]]
               : NULL;
}

/* Whether it is an end, and one that nothing else meets. */
static inline bool tsm_end_is_free(const tsm_edge_end *end)
{
    return end && end->end == end->first + 1;
}

/* Whether the edge has a better rank than the other. */
static inline bool tsm_snap_outranks(const tsm_snap_pass *pass, uint32_t edge, uint32_t other)
{
    return pass->edges[edge].rank < pass->edges[other].rank;
}

#endif
