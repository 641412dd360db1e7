/* Writing DST, which is files or a database, so that it changes all at once or not at all.
 * The functions are called in the order in which they stand here. */
#ifndef IO_OUTPUT_OUTPUT_H
#define IO_OUTPUT_OUTPUT_H

#include "io/output/destination.h"

/* Chooses the format and the way of writing, and refuses what must be refused. Touches nothing. */
bool output_plan(destination *d, const destination_options *options, const source *s, messages *m);

/* Makes the staging folder, for an output in files. */
bool output_reserve(destination *d, const source *s, messages *m);

/* Opens the dataset to write in: a new one, a copy of the old one, or the database. */
bool output_open(destination *d, const source *s, messages *m);

/* Starts the one transaction in which a database is written. Staged files need none. */
bool output_begin(destination *d, messages *m);

/* Checks, after a layer's last row, that all its rows were taken. */
bool output_end_layer(const destination *d, const layer *l, messages *m);

/* Closes a dataset in files, and checks that it is whole. */
bool output_finish(destination *d, const source *s, messages *m);

/* Moves the files into place, or commits. This is the only step that changes DST. Close the source
 * first: it may be the same GeoPackage. */
bool output_publish(destination *d, messages *m);

/* Deletes the staged files, from another thread, when a signal ends the run. */
void output_discard(const destination *d);

/* Drops whatever is not published. Always call it; `d` may be all zeros. */
void output_close(destination *d);

/* Whether the absolute `path` is, or will be, a file of the output. */
bool output_covers_file(const destination *d, const source *s, const char *path);

#endif
