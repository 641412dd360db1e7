/* Sparing the certifier the chords of a spline that a refit has left alone. A long edge takes many
 * rounds, and each changes a few spans. */
#ifndef TSM_REUSE_PROOFS_H
#define TSM_REUSE_PROOFS_H

#include "shape/trace.h"

/* Gives each chord of a trace of cubics the proved leash of the same chord, if there is one, in an
 * earlier trace of cubics, which may be empty. */
void tsm_reuse_proofs(tsm_trace *trace, const tsm_trace *earlier);

#endif
