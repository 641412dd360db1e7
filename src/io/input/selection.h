/* Which features and fields of the source are taken: -where, -spat and -select. */
#ifndef IO_INPUT_SELECTION_H
#define IO_INPUT_SELECTION_H

#include "io/input/source.h"

/* Returns the SQL of an option, or for "@FILE" the SQL in that file, for CPLFree(). Returns NULL on
 * failure. */
char *selection_text(const char *option, messages *m);

/* Leaves each layer only the fields of -select, in that order. */
bool selection_keep_fields(source *s, messages *m);

/* Sets the layers' filters, once their CRSs are known. */
bool selection_filter(source *s, messages *m);

/* Sets one layer's condition, or none for NULL, and goes back to its first feature. */
bool selection_filter_rows(const layer *l, const char *where, messages *m);

#endif
