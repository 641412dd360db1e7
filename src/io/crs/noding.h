/* Keeping what touches in contact through a reprojection, which moves vertices but bends no
 * segment.
 *
 * A line that ends on the middle of a segment would come to miss it or cross it, and two copies of
 * an arc would part. So a job in which all is locked first gives each contact a vertex, and turns
 * arcs into chords that their copies share. */
#ifndef IO_CRS_NODING_H
#define IO_CRS_NODING_H

#include "io/input/layer.h"

/* A column whose geometries are held in its layer's rows. */
typedef struct held_column {
    layer *layer;
    int index;
} held_column;

/* Gives every contact between these columns, which are in one CRS, a vertex. `precision` has the
 * options that say how finely to turn arcs into chords, and whether features are independent. */
bool noding_insert_vertices(const held_column *columns, size_t count, CSLConstList precision,
                            messages *m);

#endif
