/* A further output with one layer of the run's own making, such as the zones.
 *
 * It takes the steps of destination.h, and so has the same safety. An annex that is all zeros or
 * was planned without a name may be published and closed, to no effect. */
#ifndef IO_OUTPUT_EXTRA_OUTPUT_H
#define IO_OUTPUT_EXTRA_OUTPUT_H

#include "io/output/destination.h"

typedef struct annex_field {
    const char *name;
    OGRFieldType type;
} annex_field;

typedef struct annex_kind {
    const char *layer_name; /* with a dash before it, the option */
    const char *title;      /* in messages: "the zones" */
    OGRwkbGeometryType type;
    const annex_field *fields;
    int field_count;
} annex_kind;

typedef struct annex {
    const annex_kind *kind; /* NULL when none is asked for */
    destination_options options;
    destination destination;
    layer layer;
    source view;     /* the source's files, with the one layer that is written here */
    int first_field; /* where the kind's fields start: some formats bring their own */
} annex;

/* Refuses what would harm the source or the main output, and makes the staging place. */
bool annex_plan(annex *a, const annex_kind *kind, const char *name, const source *s,
                const destination *output, messages *m);

/* Whether the file that `name`, which may be NULL, resolves to is or will be one of the annex's. */
bool annex_covers_file(const annex *a, const char *name);

/* Writing, after the run and while the source is open. annex_put() takes over its arguments. */
bool annex_begin(annex *a, const source *s, messages *m);
OGRFeatureH annex_new_feature(const annex *a);
bool annex_put(const annex *a, OGRFeatureH feature, OGRGeometryH geometry, messages *m);
bool annex_finish(annex *a, messages *m);

bool annex_publish(annex *a, messages *m);
void annex_close(annex *a);

#endif
