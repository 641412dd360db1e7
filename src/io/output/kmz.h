/* KMZ, which is written as one KML file and then zipped.
 *
 * The driver's own KMZ, and its folder of KML files, lose the layers that they have when another is
 * added after a flush or in an update. */
#ifndef IO_OUTPUT_KMZ_H
#define IO_OUTPUT_KMZ_H

#include "io/output/destination.h"

/* Returns the name under which the driver is to write a file called `name`. */
const char *kmz_staged_name(const destination *d, const char *name);

/* Refuses the ways of writing that would lose a layer. */
bool kmz_check(const destination *d, const source *s, messages *m);

/* Zips the staged and closed file, if DST is a KMZ. */
bool kmz_pack(const destination *d, messages *m);

#endif
