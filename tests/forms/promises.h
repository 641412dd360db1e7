/* What each form promises beyond distance and topology. */
#ifndef TSM_TESTS_PROMISES_H
#define TSM_TESTS_PROMISES_H

#include "property/oracle.h"

extern const form AS_ARCS, AS_LINES;

#endif
