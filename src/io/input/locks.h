/* What must not move: the features that -lock matches, and the datasets of -barrier. */
#ifndef IO_INPUT_LOCKS_H
#define IO_INPUT_LOCKS_H

#include "io/input/source.h"

/* For an open source: finds the locked features, and opens the barriers. */
bool locks_open(source *s, messages *m);

bool locks_hold(const source *s, const layer *l, const row *r);

#endif
