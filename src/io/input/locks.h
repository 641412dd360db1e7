/* What must not move: the features that -lock matches, and the datasets of -barrier. */
#ifndef IO_INPUT_LOCKS_H
#define IO_INPUT_LOCKS_H

#include "io/input/source.h"

/* Finds the locked features of an open source, and opens its barriers. */
bool locks_open(source *s, messages *m);

/* Whether a row is locked, as all those of a barrier are. */
bool locks_hold(const source *s, const layer *l, const row *r);

#endif
