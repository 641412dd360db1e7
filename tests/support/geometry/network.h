/* A noded layer as a graph of its distinct segments, compared bit for bit. */
#ifndef TSM_TESTS_NETWORK_H
#define TSM_TESTS_NETWORK_H

#include <stdint.h>

#include "layer.h"

/* A segment as seen from one of its ends. */
typedef struct {
    point from, to;
    uint64_t users; /* a hash of which paths run along it, and how often */
} spoke;

/* Every segment from both ends, sorted, so that the spokes of a vertex are consecutive. */
typedef struct {
    spoke *spokes;
    size_t count;
} network;

network network_of(const layer *noded);

/* How many spokes, from number `first` on, leave the same vertex. */
size_t network_degree(const network *graph, size_t first);

/* A hash of the users of those spokes, whatever their order. */
uint64_t network_vertex_hash(const network *graph, size_t first);

/* The length of the linework, with shared segments counted once. */
double network_length(const network *graph);

bool network_equal(const network *a, const network *b);

void network_free(network *graph);

#endif
