/* A source layer held between reading and writing: its rows, without their geometries, which the
 * job has, and what reading found out about them. */
#ifndef IO_INPUT_LAYER_H
#define IO_INPUT_LAYER_H

#include "base/array.h"
#include "io/row_window.h"

#include <ogr_api.h>
#include <stddef.h>

/* One geometry column. */
typedef struct column {
    OGRGeomFieldDefnH definition;
    OGRSpatialReferenceH crs; /* of the coordinates, or NULL; borrowed from the source */
    int text_field;           /* the attribute that the geometry was parsed from, or -1 */
    OGRSpatialReferenceH crs_of_features; /* if they name one and the column does not; owned */
    unsigned types; /* bit t is set if a geometry of the flat type t was read */
    bool has_z, has_m, has_curves;
    bool has_extent;
    OGREnvelope extent;
} column;

typedef struct row {
    OGRFeatureH feature;
    size_t slot;     /* the job's number for its first geometry; the other columns follow */
    char *tolerance; /* of -tolerance_field, until the job has it; or NULL */
    bool is_locked;
} row;

typedef struct layer {
    GDALDatasetH dataset;
    OGRLayerH handle;
    OGRFeatureDefnH definition; /* of the rows: the handle's, or what -select leaves of it */
    char *name;
    char *fid_column; /* or "" */
    column *columns;
    int column_count;
    row *rows;
    size_t row_count, row_capacity;
    TSM_ARRAY(GIntBig) locked; /* the FIDs that -lock matches, sorted, if the driver was asked */
    row_window lock_test;      /* or else a layer with -lock as its filter, to try each row in */
    int tolerance_field;       /* its number among the handle's fields, or -1 */
    OGRGeometryH window;       /* of -spat, if the reader must apply it and not the driver */
    bool m_is_time;            /* the measures are seconds from 1970 */
    bool unknown_encoding;     /* some text is not UTF-8, and nothing says what it is */
} layer;

/* Starts a layer without rows, with the name and fields of OGR's layer. */
void layer_init(layer *l, GDALDatasetH dataset, OGRLayerH handle);

/* Frees the layer and its rows. */
void layer_free(layer *l);

/* Gives a layer without rows other fields and columns. It keeps a reference to `definition`. */
void layer_define(layer *l, OGRFeatureDefnH definition);

/* Whether the layer was opened by the driver of this name. */
bool layer_is_format(const layer *l, const char *driver_name);

/* Records a failure that names the feature. Always returns false. */
bool layer_fail(const layer *l, OGRFeatureH feature, const char *cause, messages *m);

/* For a feature that cannot be taken: the same or, with -skipfailures, a warning and true. */
bool layer_skip(const layer *l, OGRFeatureH feature, const char *cause, messages *m);

/* Adds a row and takes over its feature. Returns false if memory is short. */
bool layer_append(layer *l, OGRFeatureH feature, size_t slot);

/* Destroys a row's feature. The row stays, without one, until layer_compact(). */
void row_drop(row *r);

/* Removes the rows that were dropped. */
void layer_compact(layer *l);

/* Returns the row that holds the job's geometry number `slot`, or NULL. */
const row *layer_find_slot(const layer *l, size_t slot);

/* Whether two names may be one layer once a driver has laundered them or added a schema. */
bool layer_names_clash(const char *a, const char *b);

/* Grows `extent` to hold `other`. */
void extent_merge(OGREnvelope *extent, const OGREnvelope *other);

/* Notes the type and extent of a geometry that was read. */
void column_observe(column *c, OGRGeometryH geometry);

/* Drops those notes, before the geometries are changed and observed again. */
void column_forget(column *c);

/* Returns the type to declare so that every geometry fits as it is. With `one_family`, the format
 * takes single geometries in a multi layer but has no layer of any type. With `has_arcs`, lines and
 * polygons are written as the curved types. */
OGRwkbGeometryType column_type(const column *c, bool one_family, bool has_arcs);

#endif
