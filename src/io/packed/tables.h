/* All that a packed file keeps beside its geometry: layers, fields, domains, CRSs and rows.
 *
 * Writing and reading are one walk over the source, so that the syntax exists once. A reader builds
 * the source as it goes, on a dataset in memory. docs/pack.md spells the syntax out. */
#ifndef IO_PACKED_TABLES_H
#define IO_PACKED_TABLES_H

#include "io/input/source.h"
#include "io/packed/archive.h"

/* A reader's source has an empty dataset and no layers. Rows refer to geometries below
 * `slot_count`. */
void tables_code(tape *t, source *s, size_t slot_count);

/* ---- The parts. A writer describes what it is given; a reader is given NULL, and creates. ---- */

void tables_code_field(tape *t, OGRFieldDefnH field, OGRLayerH owner);
void tables_code_column(tape *t, const column *c, OGRLayerH owner);

/* The domain called `name` in the dataset. */
void tables_code_domain(tape *t, GDALDatasetH dataset, const char *name);

#endif
