/* Choosing the nodes that can be inserted without changing the topology. */
#include "base/search.h"
#include "graph/build.h"
#include "graph/steps.h"

/* Crossings whose residues agree to this share of a rounding error are one and the same point. */
#define CONCURRENT 1e-9

/* Whether two distinct crossings are so close together that rounding could merge them or change
 * their order. */
static bool is_cluster(const tsm_node *a, const tsm_node *b, const tsm_point *segment)
{
    double hair = TSM_HAIRLINE * tsm_max(tsm_magnitude(segment[0]), tsm_magnitude(segment[1]));
    double apart = tsm_magnitude(tsm_add(tsm_sub(a->at, b->at), tsm_sub(a->residue, b->residue)));
    return apart <= 4 * hair && (apart > CONCURRENT * hair || !tsm_same(a->at, b->at));
}

/* For each segment, whether a rounded node could carry it over something. NULL when memory is
 * short. */
static bool *find_unbendable(const tsm_nodes *nodes, const tsm_graph *graph)
{
    bool *unbendable = tsm_alloc_zeroed(graph->starts[graph->edge_count], sizeof *unbendable);
    for (size_t i = 0; unbendable && i < nodes->fragile.count; i++)
        unbendable[nodes->fragile.at[i]] = true;
    for (size_t i = 1; unbendable && i < nodes->list.count; i++) {
        const tsm_node *a = &nodes->list.at[i - 1], *b = a + 1;
        if (a->segment == b->segment && is_cluster(a, b, graph->points + a->segment))
            unbendable[a->segment] = unbendable[a->other] = unbendable[b->other] = true;
    }
    return unbendable;
}

static bool starts_by(const void *start, const void *segment)
{
    return *(const uint32_t *)start <= *(const uint32_t *)segment;
}

/* The least tolerance of the edges that meet at the node. */
static double tolerance_at(const tsm_graph *graph, const double *tolerances, tsm_node node)
{
    const uint32_t *ends = graph->starts + 1;
    size_t count = graph->edge_count;
    return tsm_min(
        tolerances[tsm_count_before(ends, count, sizeof *ends, starts_by, &node.segment)],
        tolerances[tsm_count_before(ends, count, sizeof *ends, starts_by, &node.other)]);
}

bool tsm_nodes_choose(tsm_nodes *nodes, tsm_graph *graph, const tsm_layer *layer, double tolerance)
{
    bool only_exact = tolerance == 0;
    for (size_t i = 0; i < nodes->list.count; i++)
        only_exact |= !nodes->list.at[i].is_rounded;
    bool *unbendable = find_unbendable(nodes, graph);
    double *tolerances = tsm_graph_finest(graph, layer, tolerance);
    bool ok = unbendable && tolerances;
    tsm_node *list = nodes->list.at;
    size_t kept = 0;
    for (size_t i = 0; ok && i < nodes->list.count; i++) {
        tsm_node node = list[i];
        double drift = node.is_rounded ? tsm_max(DBL_EPSILON * tsm_magnitude(node.at), DBL_MIN) : 0;
        if (node.is_rounded && (only_exact || unbendable[node.segment] || unbendable[node.other] ||
                                drift > TSM_MOST_DRIFT * tolerance_at(graph, tolerances, node)))
            continue;
        graph->drift = tsm_max(graph->drift, drift);
        if (!kept || list[kept - 1].segment != node.segment ||
            !tsm_same(list[kept - 1].at, node.at))
            list[kept++] = node;
    }
    nodes->list.count = kept;
    free(unbendable);
    free(tolerances);
    return ok;
}
