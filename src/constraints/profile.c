#include "constraints/profile.h"

/* A rise of less than this share of the tolerance is no peak, even on a level edge. */
#define LEAST_RISE 0.01

/* One path's Z along one edge. Vertices are counted in the edge's direction. */
typedef struct {
    const tsm_globe *globe;
    const tsm_point *points;
    const tsm_zm *zm; /* of the path */
    uint32_t path_segments, segments;
    tsm_use use;
    double error; /* how far the profile may be simplified */
    bool *is_needed;
} heights;

static double z_at(const heights *h, uint32_t i)
{
    uint32_t vertex = h->use.offset + (h->use.reversed ? h->segments - i : i);
    return h->zm[vertex <= h->path_segments ? vertex : vertex - h->path_segments].z;
}

/* Marks the changes of slope between two vertices, and the second of them. From each mark, a range
 * of slopes passes near all that follows; the next mark is where the profile leaves that range. */
static void mark_slopes(const heights *h, uint32_t from, uint32_t to)
{
    double length = 0, least = -INFINITY, most = INFINITY;
    for (uint32_t i = from + 1; i <= to; i++) {
        double step = tsm_globe_length(h->globe, h->points[i - 1], h->points[i]);
        double rise = z_at(h, i) - z_at(h, from);
        length += step;
        if (rise < least * length || rise > most * length) {
            from = i - 1;
            h->is_needed[from] = true;
            rise = z_at(h, i) - z_at(h, from);
            length = step;
            least = -INFINITY;
            most = INFINITY;
        }
        least = tsm_max(least, (rise - h->error) / length);
        most = tsm_min(most, (rise + h->error) / length);
    }
    h->is_needed[to] = true;
}

/* Marks each peak or pit from which Z goes back by more than the error, and the slopes between. */
static void mark_peaks(const heights *h, uint32_t from, uint32_t to)
{
    uint32_t farthest = from;
    for (uint32_t i = from + 1; i <= to; i++) {
        double rise = z_at(h, farthest) - z_at(h, from), z = z_at(h, i);
        double back = (z_at(h, farthest) - z) * (rise < 0 ? -1 : 1);
        if (fabs(rise) > h->error && back > h->error) {
            mark_slopes(h, from, farthest);
            from = farthest;
            farthest = i;
        } else if (fabs(z - z_at(h, from)) > fabs(rise)) {
            farthest = i;
        }
    }
    mark_slopes(h, from, to);
}

/* Marks the highest and the lowest vertex, and the peaks beside them. The error is the tolerance,
 * or half the range of Z if that is less. */
static void mark_profile(heights *h, double tolerance)
{
    uint32_t low = 0, high = 0;
    for (uint32_t i = 1; i <= h->segments; i++) {
        low = z_at(h, i) < z_at(h, low) ? i : low;
        high = z_at(h, i) > z_at(h, high) ? i : high;
    }
    double range = z_at(h, high) - z_at(h, low), last = z_at(h, h->segments);
    double least = LEAST_RISE * tolerance;
    if (!(range > least))
        return;
    h->error = tsm_min(tolerance, range / 2);
    low = z_at(h, low) < tsm_min(z_at(h, 0), last) - least ? low : 0;
    high = z_at(h, high) > tsm_max(z_at(h, 0), last) + least ? high : 0;
    const uint32_t cuts[] = {0, low < high ? low : high, low < high ? high : low, h->segments};
    for (int i = 0; i < 3; i++)
        mark_peaks(h, cuts[i], cuts[i + 1]);
}

tsm_status tsm_profile_find(tsm_profile *profile, const tsm_graph *graph, const tsm_layer *layer,
                            const tsm_globe *globe, tsm_progress *progress)
{
    if (layer->vertices.zm.count == 0)
        return TSM_OK;
    *profile = (tsm_profile){tsm_alloc_zeroed(graph->starts[graph->edge_count], sizeof(bool)),
                             graph->starts};
    tsm_status status = profile->is_needed ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t p = 0; p < layer->paths.count && status == TSM_OK; p++) {
        const tsm_path *path = &layer->paths.at[p];
        for (uint32_t u = graph->first_use[p];
             path->kind != TSM_PATH_SPOT && u < graph->first_use[p + 1]; u++) {
            uint32_t edge = graph->uses[u].edge;
            heights h = {.globe = globe,
                         .points = tsm_graph_points(graph, edge),
                         .zm = layer->vertices.zm.at + path->first,
                         .path_segments = path->count - 1,
                         .segments = tsm_graph_segments(graph, edge),
                         .use = graph->uses[u],
                         .is_needed = profile->is_needed + graph->starts[edge]};
            mark_profile(&h, graph->edges[edge].widest);
            /* A junction is written anyway. A ring's last point is its first. */
            h.is_needed[0] |= h.is_needed[h.segments];
            h.is_needed[0] &= graph->edges[edge].kind == TSM_EDGE_RING;
            h.is_needed[h.segments] = false;
        }
        status = tsm_progress_step(progress, p);
    }
    return status;
}

uint32_t tsm_profile_next(const tsm_profile *profile, uint32_t edge, uint32_t vertex)
{
    if (!profile->is_needed)
        return UINT32_MAX;
    for (; profile->starts[edge] + vertex < profile->starts[edge + 1]; vertex++)
        if (profile->is_needed[profile->starts[edge] + vertex])
            return vertex;
    return UINT32_MAX;
}
