#include "network.h"

#include <stdlib.h>

#include "harness.h"

static uint64_t scrambled(uint64_t value)
{
    test_rng rng = {value};
    return test_rng_next(&rng);
}

static int compare_spokes(const void *left, const void *right)
{
    const spoke *a = left, *b = right;
    int order = point_compare(a->from, b->from);
    return order ? order : point_compare(a->to, b->to);
}

static void add_spoke(network *graph, point from, point to, size_t user)
{
    if (point_equal(from, to))
        return;
    graph->spokes = room_for_one_more(graph->spokes, graph->count, sizeof *graph->spokes);
    graph->spokes[graph->count++] = (spoke){from, to, scrambled(user)};
}

static void merge_equal_spokes(network *graph)
{
    if (!graph->count)
        return;
    qsort(graph->spokes, graph->count, sizeof *graph->spokes, compare_spokes);
    size_t last = 0;
    for (size_t i = 1; i < graph->count; i++) {
        if (compare_spokes(&graph->spokes[last], &graph->spokes[i]) == 0)
            graph->spokes[last].users += graph->spokes[i].users;
        else
            graph->spokes[++last] = graph->spokes[i];
    }
    graph->count = last + 1;
}

network network_of(const layer *noded)
{
    network graph = {0};
    for (size_t i = 0; i < noded->path_count; i++) {
        const path *line = &noded->paths[i];
        for (size_t k = 1; k < line->count; k++) {
            add_spoke(&graph, line->at[k - 1], line->at[k], i);
            add_spoke(&graph, line->at[k], line->at[k - 1], i);
        }
    }
    merge_equal_spokes(&graph);
    return graph;
}

size_t network_degree(const network *graph, size_t first)
{
    size_t end = first + 1;
    while (end < graph->count && point_equal(graph->spokes[end].from, graph->spokes[first].from))
        end++;
    return end - first;
}

uint64_t network_vertex_hash(const network *graph, size_t first)
{
    uint64_t hash = 0;
    for (size_t i = network_degree(graph, first); i-- > 0;)
        hash += scrambled(graph->spokes[first + i].users);
    return hash;
}

double network_length(const network *graph)
{
    double twice = 0;
    for (size_t i = 0; i < graph->count; i++)
        twice += point_distance(graph->spokes[i].from, graph->spokes[i].to);
    return twice / 2;
}

bool network_equal(const network *a, const network *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (compare_spokes(&a->spokes[i], &b->spokes[i]) != 0 ||
            a->spokes[i].users != b->spokes[i].users)
            return false;
    return true;
}

void network_free(network *graph)
{
    free(graph->spokes);
    *graph = (network){0};
}
