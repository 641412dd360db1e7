#include "layer.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_geos_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("# GEOS: ", stdout);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

void geos_start(void)
{
    initGEOS(NULL, print_geos_error);
    atexit(finishGEOS);
}

static GEOSCoordSequence *sequence_of(const path *line)
{
    return GEOSCoordSeq_copyFromBuffer((const double *)line->at, line->count, false, false);
}

GEOSGeometry *path_to_geos(const path *line)
{
    if (line->count == 1)
        return GEOSGeom_createPointFromXY(line->at[0].x, line->at[0].y);
    return GEOSGeom_createLineString(sequence_of(line));
}

GEOSGeometry *path_to_geos_ring(const path *ring)
{
    return GEOSGeom_createLinearRing(sequence_of(ring));
}

static void add_path(layer *to, const GEOSGeometry *line)
{
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq(line);
    path vertices = {.feature = to->feature_count};
    for (int i = 0; i < GEOSGetNumCoordinates(line); i++) {
        point vertex;
        GEOSCoordSeq_getXY(sequence, i, &vertex.x, &vertex.y);
        path_add(&vertices, vertex);
    }
    to->paths = room_for_one_more(to->paths, to->path_count, sizeof *to->paths);
    to->paths[to->path_count++] = vertices;
}

/* Treats the rings of a polygon and the members of a collection alike. */
static int part_count(const GEOSGeometry *whole)
{
    if (GEOSGeomTypeId(whole) == GEOS_POLYGON)
        return 1 + GEOSGetNumInteriorRings(whole);
    return GEOSGetNumGeometries(whole);
}

static const GEOSGeometry *part_of(const GEOSGeometry *whole, int index)
{
    if (GEOSGeomTypeId(whole) != GEOS_POLYGON)
        return GEOSGetGeometryN(whole, index);
    return index ? GEOSGetInteriorRingN(whole, index - 1) : GEOSGetExteriorRing(whole);
}

static void add_paths(layer *to, const GEOSGeometry *geometry)
{
    if (GEOSisEmpty(geometry))
        return;
    if (GEOSGeomTypeId(geometry) < GEOS_POLYGON)
        add_path(to, geometry);
    else
        for (int i = 0; i < part_count(geometry); i++)
            add_paths(to, part_of(geometry, i));
}

void layer_add(layer *to, GEOSGeometry *feature)
{
    add_paths(to, feature);
    to->features = room_for_one_more(to->features, to->feature_count, sizeof(GEOSGeometry *));
    to->features[to->feature_count++] = feature;
}

void layer_add_line(layer *to, path *line)
{
    layer_add(to, path_to_geos(line));
    path_free(line);
}

void layer_add_polygon(layer *to, path *outline)
{
    path_close(outline);
    layer_add(to, GEOSGeom_createPolygon(path_to_geos_ring(outline), NULL, 0));
    path_free(outline);
}

void layer_add_point(layer *to, point position)
{
    layer_add(to, GEOSGeom_createPointFromXY(position.x, position.y));
}

bool layer_add_wkt(layer *to, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\t\n");
        char *wkt = calloc(length + 1, 1);
        GEOSGeometry *feature = wkt ? GEOSGeomFromWKT(memcpy(wkt, text, length)) : NULL;
        free(wkt);
        if (!feature)
            return false;
        layer_add(to, feature);
        text += length + (text[length] != '\0');
    }
    return true;
}

void layer_print(const layer *source)
{
    GEOSWKTWriter *writer = GEOSWKTWriter_create();
    GEOSWKTWriter_setTrim(writer, true);
    GEOSWKTWriter_setRoundingPrecision(writer, 40); /* decimals; trimming drops the needless */
    for (size_t i = 0; i < source->feature_count; i++) {
        char *wkt = GEOSWKTWriter_write(writer, source->features[i]);
        printf("\t%s", wkt);
        GEOSFree(wkt);
    }
    GEOSWKTWriter_destroy(writer);
}

typedef struct {
    const layer *source;
    path_edit edit;
    void *data;
    size_t next_path;
} editor;

static GEOSGeometry *edited_path(editor *work, int type)
{
    path result = {0};
    work->edit(work->source, work->next_path++, &result, work->data);
    GEOSGeometry *made =
        type == GEOS_LINEARRING ? path_to_geos_ring(&result) : path_to_geos(&result);
    path_free(&result);
    return made;
}

static GEOSGeometry *edited(editor *work, const GEOSGeometry *geometry)
{
    int type = GEOSGeomTypeId(geometry);
    if (GEOSisEmpty(geometry))
        return GEOSGeom_clone(geometry);
    if (type < GEOS_POLYGON)
        return edited_path(work, type);
    int count = part_count(geometry);
    GEOSGeometry *parts[count];
    for (int i = 0; i < count; i++)
        parts[i] = edited(work, part_of(geometry, i));
    return type == GEOS_POLYGON ? GEOSGeom_createPolygon(parts[0], parts + 1, count - 1)
                                : GEOSGeom_createCollection(type, parts, count);
}

layer layer_edited(const layer *source, path_edit edit, void *data)
{
    editor work = {source, edit, data, 0};
    layer result = {0};
    for (size_t i = 0; i < source->feature_count; i++)
        layer_add(&result, edited(&work, source->features[i]));
    return result;
}

double layer_rounding(const layer *source)
{
    double largest = 0;
    for (size_t i = 0; i < source->path_count; i++) {
        const path *line = &source->paths[i];
        for (size_t k = 0; k < line->count; k++)
            largest = fmax(largest, fmax(fabs(line->at[k].x), fabs(line->at[k].y)));
    }
    return 8 * DBL_EPSILON * largest;
}

void layer_free(layer *source)
{
    for (size_t i = 0; i < source->feature_count; i++)
        GEOSGeom_destroy(source->features[i]);
    for (size_t i = 0; i < source->path_count; i++)
        path_free(&source->paths[i]);
    free(source->features);
    free(source->paths);
    *source = (layer){0};
}
