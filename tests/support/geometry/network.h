/* A noded layer as a graph of its distinct segments, compared bit for bit. */
#ifndef TSM_TESTS_NETWORK_H
#define TSM_TESTS_NETWORK_H

#include <stdint.h>

#include "layer.h"

/* A segment as seen from one of its ends. */
typedef struct {
    point from, to;
    uint64_t users; /* a hash of which paths run along it, and how often */
} half_edge;

/* Every segment from both ends, sorted, so that the half-edges of a vertex are consecutive. */
typedef struct {
    half_edge *half_edges;
    size_t count;
} network;

/* Every contact in the layer must be a shared vertex already. */
network network_of(const layer *noded);

/* How many half-edges, from number `first` on, leave the same vertex. */
size_t network_degree(const network *graph, size_t first);

/* A hash of the users of those half-edges, whatever their order. */
uint64_t network_vertex_hash(const network *graph, size_t first);

/* The length of the linework, with shared segments counted once. */
double network_length(const network *graph);

/* Whether both have the same segments, with the same users. */
bool network_equal(const network *a, const network *b);

/* Frees the half-edges. */
void network_free(network *graph);

#endif
