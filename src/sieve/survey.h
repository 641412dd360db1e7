/* What the steps of the sieve know of a layer: the size of each path, and which paths run along
 * each edge. */
#ifndef TSM_SIEVE_SURVEY_H
#define TSM_SIEVE_SURVEY_H

#include "sieve/sieve.h"

#define TSM_NO_PATH UINT32_MAX
#define TSM_NO_USE UINT32_MAX

typedef struct {
    uint32_t shell; /* the outer ring of its polygon, which stands for that; TSM_NO_PATH if none */
    uint8_t dimensions;
    double area;           /* that it encloses; if it is tangled, that of its box */
    bool is_small;         /* a ring or closed line with too little of that */
    bool has_inside_right; /* its polygon lies to its right */
    bool is_tangled;       /* it crosses or retraces itself */
    bool is_locked;        /* its feature is, or one of its edges */
} tsm_path_facts;

typedef struct {
    uint32_t edge, other;
} tsm_crossing;

typedef struct {
    tsm_layer *layer;
    const tsm_sieving *how;
    tsm_progress *progress;
    tsm_graph graph; /* with exact nodes only, so that no line has moved */
    size_t use_count;
    tsm_path_facts *paths;
    uint32_t *path_of_use;
    uint32_t *first_user, *users; /* edge e has the uses users[first_user[e]] up to that of e + 1 */
    TSM_ARRAY(tsm_crossing) crossings; /* those without a node, both ways round, by edge */
} tsm_survey;

/* Fills a survey that has only its layer, rules and progress. The layer may gain vertices where its
 * paths touch. Call tsm_survey_free() whatever the outcome. */
tsm_status tsm_survey_make(tsm_survey *survey, tsm_error *error);

/* Frees what tsm_survey_make() has added. */
void tsm_survey_free(tsm_survey *survey);

/* Whether the path runs along the edge an odd number of times. */
bool tsm_survey_runs_along(const tsm_survey *survey, uint32_t path, uint32_t edge);

/* The area within a closed path, less those holes of its polygon that are too large to be filled.
 */
double tsm_survey_lasting_area(const tsm_survey *survey, uint32_t path);

/* The layer's vertex that is so many steps along the use, with its polygon on the left. */
uint32_t tsm_survey_vertex_along(const tsm_survey *survey, uint32_t use, uint32_t step);

/* The path's vertices. */
static inline const tsm_point *tsm_survey_points(const tsm_survey *survey, uint32_t path)
{
    return survey->layer->vertices.points.at + survey->layer->paths.at[path].first;
}

/* Whether the path is an inner ring of a polygon. */
static inline bool tsm_survey_is_hole(const tsm_survey *survey, uint32_t path)
{
    return survey->paths[path].shell != TSM_NO_PATH && survey->paths[path].shell != path;
}

/* The polygon whose ring has this use of an edge, or TSM_NO_PATH for a line. */
static inline uint32_t tsm_survey_polygon_of(const tsm_survey *survey, uint32_t use)
{
    return survey->paths[survey->path_of_use[use]].shell;
}

/* Whether the use is of a polygon's ring that has a length. */
static inline bool tsm_survey_is_of_ring(const tsm_survey *survey, uint32_t use)
{
    return tsm_survey_polygon_of(survey, use) != TSM_NO_PATH &&
           survey->layer->paths.at[survey->path_of_use[use]].kind == TSM_PATH_CLOSED;
}

/* Whether that polygon lies to the left of the edge. */
static inline bool tsm_survey_is_on_left(const tsm_survey *survey, uint32_t use)
{
    return survey->graph.uses[use].reversed ==
           survey->paths[survey->path_of_use[use]].has_inside_right;
}

/* Whether an area is under the limit. One that equals it but for rounding is not, so that all the
 * equal cells of a raster fare alike. */
static inline bool tsm_survey_is_small(const tsm_survey *survey, double area)
{
    return area < survey->how->area * (1 - 1e-7);
}

/* For the loops of steps that give only true or false: whether to go on. */
static inline bool tsm_survey_goes_on(const tsm_survey *survey, size_t step)
{
    return tsm_progress_step(survey->progress, step) == TSM_OK;
}

#endif
