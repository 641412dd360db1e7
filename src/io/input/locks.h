/* What must not move: the features that -lock matches, and the datasets of -barrier. */
#ifndef IO_INPUT_LOCKS_H
#define IO_INPUT_LOCKS_H

#include "io/input/source.h"

/* Finds the locked features of an open source, and opens its barriers. */
bool locks_open(source *s, messages *m);

/* Sets whether a row that was just read, with all its fields, is locked, as all those of a barrier
 * are. Returns false if memory is short. */
bool locks_test(const source *s, layer *l, row *r);

#endif
