/* Opening SRC: choosing its layers, and applying the options that come before reading. */
#ifndef IO_INPUT_SOURCE_OPEN_H
#define IO_INPUT_SOURCE_OPEN_H

#include "io/input/source.h"

/* Opens SRC read-only and chooses its layers. Call source_close() whatever the outcome. */
bool source_open(source *s, const source_options *options, messages *m);

/* Of a source that has all its layers, keeps those named, in that order; all for NULL. */
bool source_keep_layers(source *s, CSLConstList names, messages *m);

#endif
