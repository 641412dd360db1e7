/* What each form promises beyond distance and topology. */
#ifndef TSM_TESTS_FORMS_H
#define TSM_TESTS_FORMS_H

#include "oracle.h"

extern const form AS_ARCS, AS_LINES;

#endif
