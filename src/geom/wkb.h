/* The vocabulary of well-known binary, and a writer of its little-endian ISO form. */
#ifndef TSM_WKB_H
#define TSM_WKB_H

#include "geom/point.h"

#include <string.h>

enum {
    TSM_WKB_POINT = 1,
    TSM_WKB_LINESTRING = 2,
    TSM_WKB_POLYGON = 3,
    TSM_WKB_MULTIPOINT = 4,
    TSM_WKB_MULTILINESTRING = 5,
    TSM_WKB_MULTIPOLYGON = 6,
    TSM_WKB_COLLECTION = 7,
    TSM_WKB_CIRCULARSTRING = 8,
    TSM_WKB_COMPOUNDCURVE = 9,
    TSM_WKB_CURVEPOLYGON = 10,
    TSM_WKB_MULTICURVE = 11,
    TSM_WKB_MULTISURFACE = 12,
};

/* The type that a geometry has once its arcs are chords. */
static inline unsigned tsm_wkb_linear_type(unsigned type)
{
    switch (type) {
    case TSM_WKB_CIRCULARSTRING:
    case TSM_WKB_COMPOUNDCURVE:
        return TSM_WKB_LINESTRING;
    case TSM_WKB_CURVEPOLYGON:
        return TSM_WKB_POLYGON;
    case TSM_WKB_MULTICURVE:
        return TSM_WKB_MULTILINESTRING;
    case TSM_WKB_MULTISURFACE:
        return TSM_WKB_MULTIPOLYGON;
    default:
        return type;
    }
}

/* Bits of a geometry's dimensions. ISO adds 1000 times their sum to the type. */
enum { TSM_HAS_Z = 1, TSM_HAS_M = 2 };

typedef struct {
    double z, m;
} tsm_zm;

/* Once memory has run short, `failed` stays set and nothing more is written. */
typedef struct {
    TSM_ARRAY(unsigned char) bytes;
    bool failed;
} tsm_wkb_writer;

/* Empties the writer and keeps its buffer. */
void tsm_wkb_restart(tsm_wkb_writer *writer);

/* Writes a geometry's byte order and type. */
void tsm_wkb_put_header(tsm_wkb_writer *writer, unsigned type, unsigned dimensions);

/* Writes a number of points, rings or members. */
void tsm_wkb_put_count(tsm_wkb_writer *writer, size_t count);

/* Writes the coordinates of the points. `zm` is read only for the dimensions given. */
void tsm_wkb_put_vertices(tsm_wkb_writer *writer, const tsm_point *points, const tsm_zm *zm,
                          size_t count, unsigned dimensions);

/* The bytes of one vertex. */
static inline size_t tsm_wkb_vertex_size(unsigned dimensions)
{
    return 16 + (dimensions & TSM_HAS_Z ? 8 : 0) + (dimensions & TSM_HAS_M ? 8 : 0);
}

/* Copies a number between this machine's byte order and the one named. */
static inline void tsm_wkb_copy(void *to, const void *from, size_t size, bool little_endian)
{
    const uint16_t probe = 1;
    if (little_endian == (*(const unsigned char *)&probe == 1))
        memcpy(to, from, size);
    else
        for (size_t i = 0; i < size; i++)
            ((unsigned char *)to)[i] = ((const unsigned char *)from)[size - 1 - i];
}

#endif
