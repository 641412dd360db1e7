#include "snap/snap.h"

#include "constraints/locks.h"
#include "graph/build.h"
#include "snap/pass.h"

/* Two copies of a border are joined in one pass; more copies, and corners where several features
 * meet, may take a few. A pass that still has faults after all its attempts is given up. */
enum { MOST_PASSES = 6, MOST_ATTEMPTS = 24 };

/* With a distance above this share of the mean segment, the narrow slivers are closed first. That
 * leaves less linework for a vertex to mistake for its partner. */
#define NARROW_PER_SEGMENT 0.05

/* What lasts from pass to pass. */
typedef struct {
    tsm_layer *layer;
    tsm_snapping how;
    double *sizes;     /* of each path */
    tsm_numbers moves; /* of each vertex; none before the first change */
    tsm_progress *progress;
    tsm_error *error;
} snapper;

static void free_pass(tsm_snap_pass *pass)
{
    tsm_graph_free(&pass->graph);
    tsm_owners_free(&pass->owners);
    free(pass->edges);
    free(pass->by_rank);
    free(pass->ends.at);
    free(pass->moves);
    free(pass->partners[TSM_BETTER]);
    free(pass->partners[TSM_WORSE]);
    free(pass->is_frozen);
    free(pass->destinations);
    free(pass->waypoints.at);
    free(pass->steps.at);
    tsm_vertices_free(&pass->draft.vertices);
    free(pass->draft.moves.at);
    free(pass->draft.histories.at);
    free(pass->draft.starts);
}

/* A point of the graph has moved as far as the farthest of the vertices at it. */
static void gather_moves(tsm_snap_pass *pass, const tsm_numbers *moves)
{
    const tsm_graph *graph = &pass->graph;
    for (size_t p = 0; moves->count && p < pass->layer->paths.count; p++) {
        const tsm_path *path = &pass->layer->paths.at[p];
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++) {
            tsm_use use = graph->uses[u];
            uint32_t segments = tsm_graph_segments(graph, use.edge);
            for (uint32_t i = 0; path->kind != TSM_PATH_SPOT && i <= segments; i++) {
                uint32_t vertex = use.offset + (use.reversed ? segments - i : i);
                vertex = vertex < path->count ? vertex : vertex - path->count + 1;
                double *move = &pass->moves[graph->starts[use.edge] + i];
                *move = tsm_max(*move, moves->at[path->first + vertex]);
            }
        }
    }
}

/* Builds the graph, ranks its edges and pairs their vertices. The first graph gets the exact nodes,
 * so that what touches or overlaps goes on doing so. It gets no rounded ones: crossings are what
 * snapping is about to remove. */
static tsm_status start_pass(const snapper *s, tsm_snap_pass *pass, bool is_first)
{
    *pass = (tsm_snap_pass){.layer = s->layer,
                            .sizes = s->sizes,
                            .globe = s->how.globe,
                            .distance = s->how.distance,
                            .progress = s->progress};
    tsm_status status =
        is_first ? tsm_graph_build(&pass->graph, s->layer, 0, s->how.threads, s->progress, s->error)
                 : tsm_graph_from_vertices(&pass->graph, s->layer, s->how.threads, s->progress);
    if (status != TSM_OK)
        return status;
    tsm_lock_features(&pass->graph, s->layer);
    if (s->how.world)
        tsm_world_lock_edge(s->how.world, s->layer, &pass->graph);
    size_t count = pass->graph.starts[pass->graph.edge_count];
    pass->moves = tsm_alloc_zeroed(count, sizeof *pass->moves);
    pass->partners[TSM_BETTER] = tsm_alloc(count, sizeof(tsm_partner));
    pass->partners[TSM_WORSE] = tsm_alloc(count, sizeof(tsm_partner));
    pass->is_frozen = tsm_alloc_zeroed(count, sizeof *pass->is_frozen);
    pass->destinations = tsm_alloc(count, sizeof *pass->destinations);
    pass->draft.starts = tsm_alloc_zeroed(s->layer->paths.count + 1, sizeof *pass->draft.starts);
    if (!pass->moves || !pass->partners[TSM_BETTER] || !pass->partners[TSM_WORSE] ||
        !pass->is_frozen || !pass->destinations || !pass->draft.starts || !tsm_snap_rank(pass))
        return TSM_ERROR_MEMORY;
    gather_moves(pass, &s->moves);
    return tsm_snap_pair(pass, s->how.threads);
}

/* Makes drafts until one harms nothing. Leaves `changes` above 0 only if it found one. */
static tsm_status find_draft(tsm_snap_pass *pass)
{
    for (pass->attempt = 0; pass->attempt < MOST_ATTEMPTS; pass->attempt++) {
        pass->has_faults = false;
        tsm_status status = tsm_snap_choose_destinations(pass);
        if (status == TSM_OK)
            status = tsm_snap_route(pass);
        if (status == TSM_OK && pass->changes > 0)
            status = tsm_snap_rewrite(pass);
        if (status == TSM_OK && pass->changes > 0)
            status = tsm_snap_verify(pass);
        if (status != TSM_OK || !pass->has_faults)
            return status;
    }
    pass->changes = 0;
    return TSM_OK;
}

static void adopt_draft(snapper *s, tsm_draft *draft)
{
    for (size_t p = 0; p < s->layer->paths.count; p++) {
        s->layer->paths.at[p].first = draft->starts[p];
        s->layer->paths.at[p].count = draft->starts[p + 1] - draft->starts[p];
    }
    tsm_vertices_free(&s->layer->vertices);
    free(s->moves.at);
    s->layer->vertices = draft->vertices;
    s->moves = draft->moves;
    draft->vertices = (tsm_vertices){0};
    draft->moves = (tsm_numbers){0};
}

/* Snaps until nothing changes, and adds the number of changes to `vertices`. */
static tsm_status run_passes(snapper *s, size_t *vertices)
{
    tsm_status status = TSM_OK;
    size_t changes = 1;
    for (int i = 0; i < MOST_PASSES && changes > 0 && status == TSM_OK; i++) {
        tsm_snap_pass pass;
        status = start_pass(s, &pass, s->moves.count == 0);
        if (status == TSM_OK && (status = find_draft(&pass)) == TSM_ERROR_LIMIT)
            status = TSM_FAIL(s->error, status, "more than %u vertices after snapping",
                              TSM_MOST_VERTICES);
        changes = status == TSM_OK ? pass.changes : 0;
        if (changes > 0)
            adopt_draft(s, &pass.draft);
        *vertices += changes;
        free_pass(&pass);
    }
    return status;
}

tsm_status tsm_layer_snap(tsm_layer *layer, tsm_snapping how, tsm_snapped *snapped,
                          tsm_progress *progress, tsm_error *error)
{
    *snapped = (tsm_snapped){0};
    if (how.distance == 0 || layer->vertices.points.count == 0)
        return TSM_OK;
    snapper s = {layer, how, tsm_alloc(layer->paths.count, sizeof *s.sizes), {0}, progress, error};
    if (!s.sizes)
        return TSM_ERROR_MEMORY;
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        s.sizes[p] =
            tsm_path_size(path->kind, layer->vertices.points.at + path->first, path->count);
    }
    tsm_status status = TSM_OK;
    s.how.distance = NARROW_PER_SEGMENT * tsm_layer_mean_segment(layer, how.globe);
    if (2 * s.how.distance < how.distance)
        status = run_passes(&s, &snapped->vertices);
    s.how.distance = how.distance;
    if (status == TSM_OK)
        status = run_passes(&s, &snapped->vertices);
    for (size_t i = 0; i < s.moves.count; i++)
        snapped->move = tsm_max(snapped->move, s.moves.at[i]);
    free(s.moves.at);
    free(s.sizes);
    return status;
}
