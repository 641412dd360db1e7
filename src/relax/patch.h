/* The linework in one block of the plane, which is moved without regard to the rest.
 *
 * Only segments that lie inside the block move, and they stay inside it. So what is proved of each
 * patch holds for the sheet. The lines of a patch have an order and a direction that depend on
 * nothing outside it, and so the same patch always gives the same bits.
 */
#ifndef TSM_PATCH_H
#define TSM_PATCH_H

#include "relax/sheet.h"

/* A block is a cell of one of three grids, which take their turns. Each is shifted against the one
 * before it, and moves only what lay near the borders of all earlier ones. */
enum { TSM_PASSES = 3 };

typedef struct {
    tsm_point cell; /* whole numbers */
    int pass;
} tsm_block;

/* Raises the level, and with it the size of the blocks. */
void tsm_sheet_set_level(tsm_sheet *sheet, double level);

/* The block of a pass that has the point. */
tsm_block tsm_block_at(const tsm_sheet *sheet, tsm_point point, int pass);

/* Whether a pass has to move anything in this box. */
bool tsm_pass_moves(const tsm_sheet *sheet, int pass, tsm_box box);

/* A sample that is left. The ends of lines that meet agree on whether and how they move. */
typedef struct {
    uint32_t input; /* its place in the patch's inputs */
    uint32_t line;
    uint8_t flags;
    tsm_point axis;   /* the unit vector that it slides along, or zeros */
    tsm_point metres; /* as tsm_globe_metres() gives */
    double pull;      /* how hard its leash pulls, in its own weight */
    tsm_point pull_to;
} tsm_vertex;

/* An end of a line of the patch. These are numbered like the ends of edges. */
typedef struct {
    uint32_t joint;     /* one end for all that meet here */
    uint32_t clockwise; /* the next of those; TSM_NO_END if the edge goes on outside the patch */
    uint32_t partner;
} tsm_line_end;

/* An edge, or a stretch of one. */
typedef struct {
    uint32_t edge;
    int64_t first; /* its first sample, in steps along the edge */
    int direction; /* along the edge: 1 or -1 */
    uint32_t steps;
    uint32_t stroke;  /* that it is on, once it is weighed */
    double tolerance; /* its edge's, or the sheet's level if that is less */
    bool moves;       /* it has a vertex that is not fixed */
    bool is_rigid;    /* all its vertices move alike */
    bool inside;      /* of a rigid ring: true if it is on the left */
    tsm_line_end ends[2];
} tsm_patch_line;

/* Lines that follow each other, each given by the end that it is entered at. */
typedef struct {
    size_t first, end; /* in the routes' entries */
    bool is_closed;
} tsm_route;

typedef struct {
    TSM_ARRAY(tsm_route) routes;
    TSM_ARRAY(uint32_t) entries;
} tsm_routes;

typedef struct {
    const tsm_sheet *sheet;
    tsm_box box;
    TSM_ARRAY(tsm_patch_line) lines;
    TSM_ARRAY(uint32_t) starts; /* of each line in the points and vertices, and their count */
    tsm_points points;
    TSM_ARRAY(tsm_vertex) vertices;
    tsm_points inputs;
    tsm_routes strokes; /* the lines that bend as one */
    tsm_routes faces;   /* the borders of faces, each with its face on the left */
} tsm_patch;

/* Fills the patch from the sheet. It is zeroed at first, and keeps its memory from one cut to the
 * next. False when memory is short. */
bool tsm_patch_cut(tsm_patch *patch, const tsm_sheet *sheet, tsm_block block);

/* Joins the lines' ends, and finds the strokes and faces. It is the last step of the cut. */
bool tsm_patch_join(tsm_patch *patch);

/* Writes what has changed. Other patches of the pass write other samples. */
void tsm_patch_store(const tsm_patch *patch, tsm_samples samples);

/* Frees the patch, and zeroes it. */
void tsm_patch_free(tsm_patch *patch);

/* An end by its number. */
static inline tsm_line_end *tsm_patch_end(const tsm_patch *patch, uint32_t end)
{
    return &patch->lines.at[end / 2].ends[end % 2];
}

/* The vertex at an end. */
static inline uint32_t tsm_patch_end_vertex(const tsm_patch *patch, uint32_t end)
{
    return end % 2 ? patch->starts.at[end / 2 + 1] - 1 : patch->starts.at[end / 2];
}

/* The vertex that stands for all that move with this one: at a joint, or on a rigid line. */
static inline uint32_t tsm_patch_node(const tsm_patch *patch, uint32_t vertex)
{
    uint32_t line = patch->vertices.at[vertex].line;
    if (patch->lines.at[line].is_rigid)
        return patch->starts.at[line];
    bool is_last = vertex + 1 == patch->starts.at[line + 1];
    return is_last || vertex == patch->starts.at[line]
               ? tsm_patch_end_vertex(patch, patch->lines.at[line].ends[is_last].joint)
               : vertex;
}

/* Whether the vertex stays where it is. */
static inline bool tsm_patch_is_fixed(const tsm_patch *patch, uint32_t vertex)
{
    return patch->vertices.at[vertex].flags & (TSM_SAMPLE_FIXED | TSM_SAMPLE_WAITS);
}

/* Fixes all of a line for the time being, or frees it again. */
static inline void tsm_patch_let_wait(const tsm_patch *patch, uint32_t line, bool waits)
{
    tsm_vertex *v = patch->vertices.at + patch->starts.at[line];
    if (!(v->flags & TSM_SAMPLE_WAITS) == waits)
        for (; v < patch->vertices.at + patch->starts.at[line + 1]; v++)
            v->flags ^= TSM_SAMPLE_WAITS;
}

/* The line that a vertex is on. */
static inline const tsm_patch_line *tsm_patch_line_at(const tsm_patch *patch, uint32_t vertex)
{
    return &patch->lines.at[patch->vertices.at[vertex].line];
}

/* The length of a step at a vertex, in the unit of the options. */
static inline double tsm_patch_length(const tsm_patch *patch, uint32_t vertex, tsm_point step)
{
    return tsm_length(tsm_in_metres(step, patch->vertices.at[vertex].metres));
}

#endif
