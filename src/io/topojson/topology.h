/* Cuts lines and rings into arcs, and keeps each shared arc once.
 *
 * The job gives a shared edge the same vertices in every path that has it, so comparing vertices
 * finds the edges again, exactly. A junction is a vertex where a line ends or where paths part. */
#ifndef IO_TOPOJSON_TOPOLOGY_H
#define IO_TOPOJSON_TOPOLOGY_H

#include "io/topojson/numbering.h"

#include <ogr_api.h>

/* Items from `first` up to, not including, `end`. */
typedef struct topology_range {
    size_t first, end;
} topology_range;

typedef struct topology_vertex {
    uint32_t neighbours[2]; /* in the first path that passes it */
    bool is_junction;
} topology_vertex;

typedef struct topology_path {
    topology_range visits, references;
    bool is_ring;
} topology_path;

/* All zeros is an empty topology. */
typedef struct topology {
    numbering places; /* the x, y and z of each vertex; z is NaN if there is none */
    TSM_ARRAY(topology_vertex) vertices;
    TSM_ARRAY(uint32_t) visits;      /* the vertices along the paths */
    TSM_ARRAY(topology_path) paths;  /* in the order of adding */
    TSM_ARRAY(topology_range) arcs;  /* of the visits */
    TSM_ARRAY(long long) references; /* a for arc a, and -1 - a for arc a backwards */
} topology;

/* Returns the x, y and z of a point, or of a line's vertex. */
triple topology_place(OGRGeometryH geometry, int index);

/* Adds a line or ring that is not empty. This and the next return false if memory is short. */
bool topology_add(topology *t, OGRGeometryH line, bool is_ring);

/* Makes the arcs and the references, once all paths are in. A ring then starts at a junction. */
bool topology_cut(topology *t);

/* Frees the topology. */
void topology_free(topology *t);

#endif
