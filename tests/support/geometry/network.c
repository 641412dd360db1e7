#include "network.h"

#include <stdlib.h>

#include "harness.h"

static uint64_t scrambled(uint64_t value)
{
    test_rng rng = {value};
    return test_rng_next(&rng);
}

static int compare_half_edges(const void *left, const void *right)
{
    const half_edge *a = left, *b = right;
    int order = point_compare(a->from, b->from);
    return order ? order : point_compare(a->to, b->to);
}

static void add_half_edge(network *graph, point from, point to, size_t user)
{
    if (point_equal(from, to))
        return;
    graph->half_edges =
        room_for_one_more(graph->half_edges, graph->count, sizeof *graph->half_edges);
    graph->half_edges[graph->count++] = (half_edge){from, to, scrambled(user)};
}

static void merge_equal_half_edges(network *graph)
{
    if (!graph->count)
        return;
    qsort(graph->half_edges, graph->count, sizeof *graph->half_edges, compare_half_edges);
    size_t last = 0;
    for (size_t i = 1; i < graph->count; i++) {
        if (compare_half_edges(&graph->half_edges[last], &graph->half_edges[i]) == 0)
            graph->half_edges[last].users += graph->half_edges[i].users;
        else
            graph->half_edges[++last] = graph->half_edges[i];
    }
    graph->count = last + 1;
}

network network_of(const layer *noded)
{
    network graph = {0};
    for (size_t i = 0; i < noded->path_count; i++) {
        const path *line = &noded->paths[i];
        for (size_t k = 1; k < line->count; k++) {
            add_half_edge(&graph, line->at[k - 1], line->at[k], i);
            add_half_edge(&graph, line->at[k], line->at[k - 1], i);
        }
    }
    merge_equal_half_edges(&graph);
    return graph;
}

size_t network_degree(const network *graph, size_t first)
{
    size_t end = first + 1;
    while (end < graph->count &&
           point_equal(graph->half_edges[end].from, graph->half_edges[first].from))
        end++;
    return end - first;
}

uint64_t network_vertex_hash(const network *graph, size_t first)
{
    uint64_t hash = 0;
    for (size_t i = network_degree(graph, first); i-- > 0;)
        hash += scrambled(graph->half_edges[first + i].users);
    return hash;
}

double network_length(const network *graph)
{
    double twice = 0;
    for (size_t i = 0; i < graph->count; i++)
        twice += point_distance(graph->half_edges[i].from, graph->half_edges[i].to);
    return twice / 2;
}

bool network_equal(const network *a, const network *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (compare_half_edges(&a->half_edges[i], &b->half_edges[i]) != 0 ||
            a->half_edges[i].users != b->half_edges[i].users)
            return false;
    return true;
}

void network_free(network *graph)
{
    free(graph->half_edges);
    *graph = (network){0};
}
