/* What a run did, for the summary and the report. It outlives the source. */
#ifndef CLI_OUTCOME_H
#define CLI_OUTCOME_H

#include "io/output/destination.h"
#include "io/result.h"
#include "io/tiles/zooms.h"

typedef struct outcome_layer {
    char *name;
    char *output_name;
    size_t feature_count;
} outcome_layer;

typedef struct stretch_list {
    stretch *first; /* `count` of the `total` */
    size_t count, total;
    double share; /* of the length */
} stretch_list;

typedef struct outcome {
    const tsm_job *job; /* one of these three has the figures */
    const tsm_pack *pack;
    const tsm_unpack *unpack;
    size_t file_bytes; /* of the packed file */
    bool tolerance_derived, has_arcs, only_simplified;
    bool has_limits;             /* a limit was given for a side that the source has */
    const char *scale;           /* as it was given, or NULL */
    const char *tolerance_field; /* likewise */
    char *unit;                  /* of lengths, or NULL */
    const zooms *zooms;          /* of -zooms, or NULL; `job` is then that of the highest */
    const double *missing_by_zoom;
    size_t locked_count, barrier_count;
    outcome_layer *layers;
    int layer_count;
    bool checked_validity;
    size_t invalid_count, repaired_count; /* the first includes the second */
    stretch_list stretches[STRETCH_KINDS];
    double read_seconds, write_seconds, total_seconds;
} outcome;

/* Fills in the layers and the unit. */
void outcome_gather_source(outcome *o, const source *s, const destination *d);

/* Fills in the outcome of a finished smoothing job, except for the seconds and for what comes from
 * the arguments. */
bool outcome_gather(outcome *o, tsm_job *job, const source *s, const destination *d, messages *m);

/* Returns a figure of the library by name, or NaN if this run has none such. */
double outcome_figure(const outcome *o, const char *name);

/* Frees the outcome, which may be all zeros. */
void outcome_free(outcome *o);

#endif
