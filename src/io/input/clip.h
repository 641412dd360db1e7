/* -clipsrc: cutting the geometries that are held in their rows, by ogr2ogr's own code. */
#ifndef IO_INPUT_CLIP_H
#define IO_INPUT_CLIP_H

#include "io/input/source.h"

/* Clips every layer of the source, if that was asked for, and drops the rows of which nothing is
 * left. */
bool clip_source(source *s, messages *m);

#endif
