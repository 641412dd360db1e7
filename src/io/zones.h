/* The file of -zone: a second output, with one layer that has a feature for each edge.
 *
 * It takes the steps of destination.h, and so has the same safety. Each function does nothing for
 * a zone_file that is all zeros or was planned without a name. */
#ifndef IO_ZONES_H
#define IO_ZONES_H

#include "io/destination.h"
#include "toposmooth.h"

typedef struct zone_file {
    destination_options options;
    destination destination;
    layer layer;
    source view; /* the source's files, with the one layer that is written here */
} zone_file;

/* Refuses what would harm the source or the main output, and makes the staging place. */
bool zones_plan(zone_file *z, const char *name, const source *s, const destination *output,
                messages *m);

/* Writes and closes the staged file, after the run and while the source is open. */
bool zones_write(zone_file *z, const source *s, tsm_job *job, messages *m);

bool zones_publish(zone_file *z, messages *m);

/* Whether the file that `name` resolves to is, or will be, one of the zones'. */
bool zones_cover_file(const zone_file *z, const char *name);

void zones_close(zone_file *z);

#endif
