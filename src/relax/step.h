/* One step of a patch: find the forces, solve for the moves, and make those that can be proved. */
#ifndef TSM_STEP_H
#define TSM_STEP_H

#include "relax/patch.h"
#include "relax/system.h"

/* A gap under this share of the scale is opened. */
#define TSM_HAIRLINE 0.02

/* A line whose scale is under this share of the last step's has been smoothed as far as it will be.
 */
#define TSM_FINISHED 0.8

/* What a step knows of a vertex. Lengths are in the unit of the options. */
typedef struct {
    double along;    /* its stroke */
    double scale;    /* the length to smooth over */
    double weight;   /* the length of line that the vertex stands for */
    tsm_point force; /* towards its input: the weight times the mean leash, in coordinates */
    double gain;     /* the area that the segment from here has gained for its left side */
    double room;     /* the least gap that is to be kept here */
    tsm_point move;
} tsm_load;

/* The gap between a vertex and the nearest segment on one of its sides. */
typedef struct {
    uint32_t vertex, segment;
    double share;     /* where on the segment */
    tsm_point across; /* from there to the vertex, in coordinates */
    double gap, wanted;
} tsm_link;

/* Zero it before the first step; it keeps its memory from one to the next. */
typedef struct {
    tsm_patch *patch;
    double scale;       /* no vertex has a greater one */
    double last_scale;  /* that of the step before, or 0 */
    double first_scale; /* that of the first step, which sets how wide hairlines are opened */
    double mean_move;   /* in the last step, of the lines that end at junctions */
    bool is_last;       /* no step of a greater scale will follow */
    tsm_index index;
    TSM_ARRAY(tsm_load) loads; /* for each vertex */
    tsm_numbers lengths;       /* of the strokes */
    tsm_numbers walked;        /* for each input: the length up to it, in coordinates */
    TSM_ARRAY(tsm_link) links;
    tsm_system system;
} tsm_relax_step;

/* Takes all steps of the patch, up to the scale of the sheet's level. Unless that is final, a
 * higher level will follow. False when memory is short or the progress says stop. */
bool tsm_relax_patch(tsm_relax_step *step, tsm_patch *patch, bool is_final);

/* Frees the step's memory, and zeroes it. */
void tsm_relax_step_free(tsm_relax_step *step);

/* The parts of a step, in their order. False when memory is short or the progress says stop. */
bool tsm_relax_step_weigh(tsm_relax_step *step);
bool tsm_relax_step_link(tsm_relax_step *step);
bool tsm_relax_step_solve(tsm_relax_step *step);
bool tsm_relax_step_move(tsm_relax_step *step);

/* A walk over the vertices of a route. Where two lines meet, it comes to the second one's. */
typedef struct {
    const tsm_patch *patch;
    const uint32_t *entry, *last_entry;
    uint32_t vertex;
} tsm_route_walk;

/* Starts the walk on the route's first vertex. */
static inline tsm_route_walk tsm_route_start(const tsm_patch *patch, const tsm_routes *routes,
                                             const tsm_route *route)
{
    const uint32_t *entry = routes->entries.at + route->first;
    return (tsm_route_walk){patch, entry, routes->entries.at + route->end - 1,
                            tsm_patch_end_vertex(patch, *entry)};
}

/* Goes to the next vertex. False at the last. */
static inline bool tsm_route_next(tsm_route_walk *walk)
{
    uint32_t last = tsm_patch_end_vertex(walk->patch, *walk->entry ^ 1);
    if (walk->vertex == last)
        return false;
    walk->vertex += walk->vertex < last ? 1 : (uint32_t)-1;
    if (walk->vertex == last && walk->entry < walk->last_entry)
        walk->vertex = tsm_patch_end_vertex(walk->patch, *++walk->entry);
    return true;
}

/* The length of a line, once it is weighed. */
static inline double tsm_relax_step_line_length(const tsm_relax_step *step, uint32_t line)
{
    const uint32_t *starts = step->patch->starts.at + line;
    return fabs(step->loads.at[starts[1] - 1].along - step->loads.at[starts[0]].along);
}

/* The size of the details at a vertex: its scale, or less on a short edge. */
static inline double tsm_relax_step_size(const tsm_relax_step *step, uint32_t vertex)
{
    const tsm_patch *patch = step->patch;
    return tsm_min(step->loads.at[vertex].scale,
                   patch->sheet->scales[tsm_patch_line_at(patch, vertex)->edge]);
}

/* The share of the way from a vertex to the next at which an input between them is matched. */
static inline double tsm_relax_step_share(const tsm_relax_step *step, uint32_t vertex,
                                          uint32_t input)
{
    const tsm_vertex *v = step->patch->vertices.at + vertex;
    const double *walked = step->walked.at;
    return (walked[input] - walked[v[0].input]) /
           tsm_max(walked[v[1].input] - walked[v[0].input], DBL_MIN);
}

#endif
