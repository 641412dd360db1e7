#include "cli/outcome.h"

#include "io/crs/crs.h"
#include "io/crs/measure.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* Keeps the report small enough to read. */
enum { MOST_STRETCHES = 1000 };

void outcome_gather_source(outcome *o, const source *s, const destination *d)
{
    const char *unit = measure_length_unit(crs_of_source(s));
    o->unit = unit ? CPLStrdup(unit) : NULL;
    o->layers = CPLCalloc((size_t)s->layer_count, sizeof *o->layers);
    o->layer_count = s->layer_count;
    for (int i = 0; i < s->layer_count; i++) {
        const layer *l = &s->layers[i];
        o->layers[i] = (outcome_layer){CPLStrdup(l->name), CPLStrdup(destination_layer_name(d, l)),
                                       l->row_count};
    }
}

/* Lists the first stretches of one kind, with their number and their share of the length. */
static bool stretches_gather(stretch_list *list, stretch_kind kind, tsm_job *job, const source *s,
                             messages *m)
{
    const char *name = result_stretch_name(kind);
    list->share = tsm_job_figure(job, CPLSPrintf("%s_share", name));
    list->total = result_stretch_count(job, kind);
    list->count = list->total < MOST_STRETCHES ? list->total : MOST_STRETCHES;
    list->first = CPLCalloc(list->count, sizeof *list->first);
    for (size_t i = 0; i < list->count; i++) {
        if (!result_stretch(job, s, kind, i, &list->first[i], NULL, m))
            return false;
    }
    return true;
}

bool outcome_gather(outcome *o, tsm_job *job, const source *s, const destination *d, messages *m)
{
    o->job = job;
    outcome_gather_source(o, s, d);
    o->missing_by_zoom = d->missing_by_zoom;
    o->checked_validity = s->options.checks_validity;
    o->locked_count = s->locked_count;
    for (const source *b = s->barriers; b && b < s->barriers + s->barrier_count; b++)
        for (int i = 0; i < b->layer_count; i++)
            o->barrier_count += b->layers[i].row_count * (size_t)b->layers[i].column_count;
    o->invalid_count = s->invalid.count;
    for (size_t i = 0; i < s->invalid.count; i++)
        o->repaired_count += s->invalid.at[i].is_repaired;
    for (stretch_kind kind = 0; kind < STRETCH_KINDS; kind++) {
        if (!stretches_gather(&o->stretches[kind], kind, job, s, m))
            return false;
    }
    for (size_t i = 0; tsm_job_hint(job, i); i++) {
        /* The grid of tiles is not the user's to choose, and has a warning of its own. */
        bool is_of_tiles = o->zooms && EQUAL(tsm_job_hint_name(job, i), "too_coarse");
        if (tsm_job_hint_is_warning(job, i) && !is_of_tiles)
            messages_warn(m, "%s", tsm_job_hint(job, i));
    }
    return true;
}

double outcome_figure(const outcome *o, const char *name)
{
    if (o->job)
        return tsm_job_figure(o->job, name);
    return o->pack ? tsm_pack_figure(o->pack, name) : tsm_unpack_figure(o->unpack, name);
}

void outcome_free(outcome *o)
{
    for (int i = 0; i < o->layer_count; i++) {
        CPLFree(o->layers[i].name);
        CPLFree(o->layers[i].output_name);
    }
    CPLFree(o->layers);
    for (stretch_kind kind = 0; kind < STRETCH_KINDS; kind++)
        CPLFree(o->stretches[kind].first);
    CPLFree(o->unit);
    *o = (outcome){0};
}
