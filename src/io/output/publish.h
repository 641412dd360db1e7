/* The steps of output.h for an output in local files, after the writing. */
#ifndef IO_OUTPUT_PUBLISH_H
#define IO_OUTPUT_PUBLISH_H

#include "io/output/destination.h"

/* Lists the files to move in and to take away, and checks each: only now is it known what the
 * driver wrote. */
bool publish_prepare(destination *d, const source *s, messages *m);

/* Takes the old files away and moves the new ones in, or leaves all as it was. */
bool publish_files(const destination *d, messages *m);

#endif
