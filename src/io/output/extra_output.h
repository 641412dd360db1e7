/* An output beside DST, with one layer that the run makes, such as the zones.
 *
 * It takes the steps of output.h, and so has the same safety. One that is all zeros or
 * was planned without a name may be published and closed, to no effect. */
#ifndef IO_OUTPUT_EXTRA_OUTPUT_H
#define IO_OUTPUT_EXTRA_OUTPUT_H

#include "io/output/destination.h"

typedef struct extra_output_field {
    const char *name;
    OGRFieldType type;
} extra_output_field;

typedef struct extra_output_kind {
    const char *layer_name; /* with a dash before it, the option */
    const char *title;      /* in messages: "the zones" */
    OGRwkbGeometryType type;
    const extra_output_field *fields;
    int field_count;
} extra_output_kind;

typedef struct extra_output {
    const extra_output_kind *kind; /* NULL when none is asked for */
    destination_options options;
    destination destination;
    layer layer;
    source view;     /* the source's files, with the one layer that is written here */
    int first_field; /* where the kind's fields start: some formats bring their own */
} extra_output;

/* Refuses what would harm the source or the main output, and makes the staging place. */
bool extra_output_plan(extra_output *a, const extra_output_kind *kind, const char *name,
                       const source *s, const destination *output, messages *m);

/* Whether the file that `name`, which may be NULL, resolves to is or will be one of this output's.
 */
bool extra_output_covers_file(const extra_output *a, const char *name);

/* Creates the layer, after the job has ended and while the source is still open. */
bool extra_output_begin(extra_output *a, const source *s, messages *m);

/* Returns an empty feature of the layer. */
OGRFeatureH extra_output_new_feature(const extra_output *a);

/* Writes a feature with this geometry, and takes over both. */
bool extra_output_put(const extra_output *a, OGRFeatureH feature, OGRGeometryH geometry,
                      messages *m);

/* Closes the staged dataset, and checks that it is whole. */
bool extra_output_finish(extra_output *a, messages *m);

/* Moves the files into place. */
bool extra_output_publish(extra_output *a, messages *m);

/* Drops whatever is not published. */
void extra_output_close(extra_output *a);

#endif
