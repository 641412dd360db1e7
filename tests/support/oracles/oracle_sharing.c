/* Shared boundaries are the same bits, and the same paths meet at the same kinds of junction.
 *
 * Two copies of a boundary that differ in one bit part at one vertex and join at another, which
 * makes two new junctions; copies that differ everywhere lose their common users.
 */
#include "oracle.h"

static bool has_users(const network *graph, uint64_t users)
{
    for (size_t i = 0; i < graph->count; i++)
        if (graph->half_edges[i].users == users)
            return true;
    return false;
}

static bool is_junction(const network *graph, size_t first)
{
    return network_degree(graph, first) != 2 ||
           graph->half_edges[first].users != graph->half_edges[first + 1].users;
}

static size_t junctions_like(const network *graph, uint64_t hash)
{
    size_t count = 0;
    for (size_t i = 0; i < graph->count; i += network_degree(graph, i))
        count += is_junction(graph, i) && network_vertex_hash(graph, i) == hash;
    return count;
}

/* A half-edge of `graph` whose users or junction `other` has no equal of, or NULL. */
static const half_edge *unmatched(const network *graph, const network *other)
{
    for (size_t i = 0; i < graph->count; i += network_degree(graph, i)) {
        uint64_t hash = network_vertex_hash(graph, i);
        if (is_junction(graph, i) ? junctions_like(graph, hash) != junctions_like(other, hash)
                                  : !has_users(other, graph->half_edges[i].users))
            return &graph->half_edges[i];
    }
    return NULL;
}

bool sharing_is_kept(trial *t)
{
    const half_edge *lost = unmatched(&t->before, &t->after);
    const half_edge *odd = lost ? lost : unmatched(&t->after, &t->before);
    return !odd || complain(t, "the paths that meet at %.17g %.17g of the %s have no counterpart",
                            odd->from.x, odd->from.y, lost ? "input" : "output");
}
