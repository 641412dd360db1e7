/* All that a packed file keeps beside its geometry: layers, fields, domains, CRSs and rows.
 *
 * Writing and reading are one walk over the source, so that the syntax exists once. A reader builds
 * the source as it goes, on a dataset in memory. docs/pack.md spells the syntax out. */
#ifndef IO_PACKED_TABLES_H
#define IO_PACKED_TABLES_H

#include "io/input/source.h"
#include "io/packed/archive.h"

/* Writes or reads all tables. A reader's source starts with an empty dataset and no layers. Rows
 * refer to geometries below `slot_count`. */
void tables_serialize(archive *a, source *s, size_t slot_count);

/* ---- The parts. A writer describes what it is given; a reader is given NULL, and creates. ---- */

/* Writes an attribute field's definition, or reads one and adds it to `owner`. */
void tables_serialize_field(archive *a, OGRFieldDefnH field, OGRLayerH owner);

/* The same for a geometry column, with its CRS. */
void tables_serialize_column(archive *a, const column *c, OGRLayerH owner);

/* Writes the field domain called `name`, or reads one and adds it to the dataset. */
void tables_serialize_domain(archive *a, GDALDatasetH dataset, const char *name);

#endif
