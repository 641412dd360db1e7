/* Bringing geometries that are held in their rows into another CRS. */
#ifndef IO_REPROJECT_H
#define IO_REPROJECT_H

#include "io/source.h"

/* Every column is in `target` afterwards. One that has coordinates but no CRS is refused. */
bool reproject_source(source *s, OGRSpatialReferenceH target, messages *m);

#endif
