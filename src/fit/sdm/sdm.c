#include "fit/sdm/sdm.h"

#include "fit/lsq/lsq.h"
#include "fit/sdm/adjust.h"
#include "fit/sdm/samples.h"
#include "fit/sdm/settle.h"

/* More than least squares takes. A span that uses it all is written with a few more chords. */
#define FIT_SHARE 0.97

/* Faults are met by insertion up to this fit, and then by least squares, which always ends near
 * enough to the input. What that adds is thinned up to that fit. */
enum { LAST_INSERTION = 3, LAST_THINNING = 6 };

typedef struct {
    tsm_lsq *fit;
    tsm_patch patch;
    tsm_matches faults; /* that insertion has left */
    int fits;
} sdm;

void *tsm_sdm_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress)
{
    sdm *m = tsm_alloc_zeroed(1, sizeof *m);
    if (m)
        m->fit = tsm_lsq_start(zone, stretch, progress);
    if (m && m->fit)
        return m;
    free(m);
    return NULL;
}

void tsm_sdm_free(void *fitter)
{
    sdm *m = fitter;
    tsm_lsq_free(m->fit);
    free(m->patch.ties.at);
    free(m->faults.at);
    free(m);
}

static tsm_status thin_changed(sdm *m)
{
    tsm_lsq *fit = m->fit;
    for (tsm_lsq_span *span = fit->spans.at; span < fit->spans.at + fit->spans.count; span++)
        span->is_needed = !span->is_changed;
    tsm_sdm_limit_bends(fit);
    tsm_status status = tsm_sdm_add_samples(fit) ? tsm_sdm_steer(fit, &m->patch) : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_sdm_thin(fit, &m->patch) : status;
}

/* The knots near a ring's seam get their turn once it has moved halfway round. */
static tsm_status first_fit(sdm *m, tsm_numbers *stuck)
{
    tsm_lsq *fit = m->fit;
    tsm_status status = tsm_lsq_refine(fit, (tsm_faults){0}, stuck);
    if (status != TSM_OK || stuck->count)
        return status;
    fit->tolerance_share = FIT_SHARE;
    status = thin_changed(m);
    if (status == TSM_OK && fit->target.periodic && fit->spans.count > TSM_LEAST_RING_SPANS + 1)
        status = tsm_sdm_move_seam(fit, (uint32_t)fit->spans.count / 2)
                     ? tsm_sdm_thin(fit, &m->patch)
                     : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_sdm_start_afresh(&m->fit, &m->patch) : status;
}

static tsm_status refit(sdm *m, tsm_faults faults, tsm_numbers *stuck)
{
    tsm_lsq *fit = m->fit;
    if (m->fits <= LAST_INSERTION) {
        m->faults.count = 0;
        tsm_status status = tsm_sdm_insert(fit, &m->patch, faults, &m->faults);
        if (status != TSM_OK || m->faults.count == 0)
            return status;
        faults = (tsm_faults){m->faults.at, m->faults.count};
    }
    for (tsm_lsq_span *span = fit->spans.at; span < fit->spans.at + fit->spans.count; span++)
        if (!span->is_integrated && span->length > 0)
            tsm_lsq_integrate(&fit->target, span);
    tsm_status status = tsm_lsq_refine(fit, faults, stuck);
    return status == TSM_OK && !stuck->count && m->fits <= LAST_THINNING ? thin_changed(m) : status;
}

tsm_status tsm_sdm_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck)
{
    sdm *m = fitter;
    tsm_status status = m->fits++ == 0 ? first_fit(m, stuck) : refit(m, faults, stuck);
    curve->matching.count = 0;
    return status == TSM_OK ? tsm_lsq_export(m->fit, curve) : status;
}
