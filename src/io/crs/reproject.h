/* Bringing geometries that are held in their rows into another CRS. */
#ifndef IO_CRS_REPROJECT_H
#define IO_CRS_REPROJECT_H

#include "io/input/source.h"

/* Brings the source to its target, if it has one, and the barriers to the source. With
 * `keeps_contacts`, what touches still does: see noding.h. */
bool reproject_inputs(source *s, bool keeps_contacts, messages *m);

#endif
