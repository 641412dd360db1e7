/* An edge that is short and held at both ends can hardly be smoothed. If such edges make up much of
 * the layer, the hint is about what holds most of them. */
#include "pipeline/hints.h"

#include "base/sort.h"

/* An edge is short if it is less than this many tolerances long. */
#define SHORT_EDGE 4

/* The share of the length that must be in held edges. A raster's cells show with fewer. */
#define LEAST_SHARE 0.5
#define LEAST_SHARE_ON_GRID 0.2

enum { LEAST_EDGES = 10 };

/* What holds an end of an edge. Of two things, the later counts. */
typedef enum { NOTHING, JOINT, JUNCTION, POINT, LOCK, HOLDS } hold;

static const tsm_hint HINT_FOR[HOLDS] = {
    [JOINT] = {"short_pieces", "move_junctions",
               "The lines are stored in short pieces, whose ends stay in place: move_junctions "
               "smooths through them.",
               false},
    [JUNCTION] = {"many_crossings", "move_junctions",
                  "The lines cross or meet every few tolerances, and stay in place there: "
                  "move_junctions lets those places move.",
                  false},
    [POINT] = {"points_on_lines", NULL,
               "Points lie on the lines every few tolerances, and hold them in place: smooth the "
               "lines without the points.",
               false}};

static const tsm_hint GRID = {"grid", "from_raster",
                              "The lines follow the cells of a raster, whose junctions stay in "
                              "place: from_raster smooths the cells away.",
                              false};

static const tsm_hint NO_GRID = {"no_grid", "from_raster",
                                 "No raster cells were found, so from_raster only moves junctions.",
                                 true};

static const tsm_hint SNAPPED_FAR = {
    "snapped_far", "snap",
    "Snapping moved lines so far that the result may be more than the tolerance from the input. A "
    "snap of at most half the tolerance avoids that.",
    true};

static const tsm_hint TOO_COARSE = {
    "too_coarse", "precision",
    "The grid is too coarse in places: lines there may pass the tolerance, meet or cross, and "
    "polygons be invalid. A finer precision avoids that.",
    true};

static const tsm_hint ANY_TOLERANCE = {
    "any_tolerance", NULL,
    "Even a tiny tolerance meets max_vertices, so the lines have hardly changed.", false};

/* An end of an edge, or a point. */
typedef struct {
    tsm_point at;
    hold kind;       /* JOINT for the end of an edge that may move */
    uint32_t number; /* 2 e for the first point of edge e, and 2 e + 1 for its last */
} end;

typedef TSM_ARRAY(end) ends;

typedef struct {
    const tsm_graph *graph;
    const tsm_options *options;
    double length, short_length; /* of the edges that may move */
    double held[HOLDS];          /* the length of the short edges, by what holds them */
    size_t held_edges;
} survey;

static double edge_length(const survey *s, size_t edge)
{
    const tsm_point *p = tsm_graph_points(s->graph, edge);
    double length = 0;
    for (uint32_t i = 0; i < tsm_graph_segments(s->graph, edge); i++)
        length += tsm_globe_length(&s->options->globe, p[i], p[i + 1]);
    return s->graph->edges[edge].is_locked ? 0 : length;
}

static bool is_short(const survey *s, size_t edge, double length)
{
    return s->graph->edges[edge].kind == TSM_EDGE_LINE && length > 0 &&
           length < SHORT_EDGE * s->graph->edges[edge].widest;
}

static bool measure_edges(survey *s, tsm_progress *progress)
{
    for (size_t edge = 0; edge < s->graph->edge_count; edge++) {
        double length = edge_length(s, edge);
        s->length += length;
        s->short_length += is_short(s, edge, length) ? length : 0;
        if (tsm_progress_step(progress, edge) != TSM_OK)
            return false;
    }
    return true;
}

static int compare_ends(const void *a, const void *b)
{
    return tsm_compare(((const end *)a)->at, ((const end *)b)->at);
}

/* Lists the ends of the edges, the points and the pins, by their place. */
static bool list_ends(ends *list, const tsm_graph *graph, const tsm_layer *layer,
                      tsm_progress *progress)
{
    bool ok = true;
    for (uint32_t i = 0; ok && i < 2 * graph->edge_count; i++) {
        const tsm_edge *edge = &graph->edges[i / 2];
        tsm_point at = tsm_graph_points(graph, i / 2)[i % 2 ? tsm_graph_segments(graph, i / 2) : 0];
        ok = edge->kind != TSM_EDGE_LINE ||
             TSM_PUSH(*list, ((end){at, edge->is_locked ? LOCK : JOINT, i}));
    }
    for (size_t i = 0; ok && i < layer->paths.count; i++) {
        const tsm_path *path = &layer->paths.at[i];
        ok = path->kind != TSM_PATH_SPOT || path->count == 0 ||
             TSM_PUSH(*list, ((end){layer->vertices.points.at[path->first], POINT, 0}));
    }
    for (size_t i = 0; ok && i < layer->pins.count; i++)
        ok = TSM_PUSH(*list, ((end){layer->pins.at[i], LOCK, 0}));
    return ok && TSM_SORT_CANCELLABLE(*list, compare_ends, progress);
}

/* What holds the ends that are at one place. */
static hold hold_of(const survey *s, const end *first, size_t count)
{
    hold kind = count > 2 ? JUNCTION : JOINT;
    for (size_t i = 0; i < count; i++)
        kind = first[i].kind > kind ? first[i].kind : kind;
    return count == 1 || (kind < POINT && s->options->move_junctions) ? NOTHING : kind;
}

/* Gives half the length of each short edge to what holds each of its ends, if both are held. */
static bool measure_holds(survey *s, const tsm_layer *layer, tsm_progress *progress)
{
    ends list = {0};
    uint8_t *holds = tsm_alloc_zeroed(2 * s->graph->edge_count, sizeof *holds);
    bool ok = holds && list_ends(&list, s->graph, layer, progress);
    for (size_t first = 0, next = 0; ok && first < list.count; first = next) {
        while (next < list.count && tsm_same(list.at[next].at, list.at[first].at))
            next++;
        hold kind = hold_of(s, list.at + first, next - first);
        for (size_t i = first; i < next; i++)
            if (list.at[i].kind == JOINT)
                holds[list.at[i].number] = (uint8_t)kind;
    }
    for (size_t edge = 0; ok && edge < s->graph->edge_count; edge++) {
        double length = holds[2 * edge] && holds[2 * edge + 1] ? edge_length(s, edge) : 0;
        if (!is_short(s, edge, length))
            continue;
        s->held[holds[2 * edge]] += length / 2;
        s->held[holds[2 * edge + 1]] += length / 2;
        s->held_edges++;
    }
    free(list.at);
    free(holds);
    return ok;
}

/* Adds the hint, if any, that the held edges call for. */
static tsm_status add_hint(tsm_hints *hints, const survey *s, const tsm_layer *layer,
                           tsm_progress *progress)
{
    double share = (s->held[JOINT] + s->held[JUNCTION] + s->held[POINT]) / s->length;
    hold most = s->held[JOINT] > s->held[JUNCTION] ? JOINT : JUNCTION;
    most = s->held[POINT] > s->held[most] ? POINT : most;
    tsm_grid grid = {0};
    tsm_status status = most == JUNCTION && share >= LEAST_SHARE_ON_GRID
                            ? tsm_grid_find(&grid, layer, &s->options->globe, progress)
                            : TSM_OK;
    if (tsm_grid_exists(&grid) || share >= LEAST_SHARE)
        hints->at[hints->count++] = tsm_grid_exists(&grid) ? &GRID : &HINT_FOR[most];
    return status;
}

tsm_status tsm_hints_find(tsm_hints *hints, const tsm_graph *graph, const tsm_layer *layer,
                          const tsm_grid *grid, const tsm_options *options, tsm_progress *progress)
{
    survey s = {.graph = graph, .options = options};
    *hints = (tsm_hints){0};
    if (!measure_edges(&s, progress) ||
        (s.short_length > LEAST_SHARE_ON_GRID * s.length && !measure_holds(&s, layer, progress)))
        return TSM_ERROR_MEMORY;
    if (options->from_raster && !tsm_grid_exists(grid) && s.length > 0)
        hints->at[hints->count++] = &NO_GRID;
    return s.held_edges >= LEAST_EDGES ? add_hint(hints, &s, layer, progress) : TSM_OK;
}

void tsm_hints_add_snapped_far(tsm_hints *hints)
{
    hints->at[hints->count++] = &SNAPPED_FAR;
}

void tsm_hints_add_too_coarse(tsm_hints *hints)
{
    hints->at[hints->count++] = &TOO_COARSE;
}

void tsm_hints_add_any_tolerance(tsm_hints *hints)
{
    hints->at[hints->count++] = &ANY_TOLERANCE;
}
