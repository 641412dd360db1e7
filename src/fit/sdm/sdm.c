#include "fit/sdm/sdm.h"

#include "fit/lsq/lsq.h"
#include "fit/sdm/converge.h"
#include "fit/sdm/knots.h"
#include "fit/sdm/samples.h"

/* The share of the tolerance that the curve may use: more than in lsq. A span that uses it all is
 * written with a few more chords. */
#define FIT_SHARE 0.97

/* Up to fit number LAST_INSERTION, faults are met by inserting knots, and later by least squares,
 * which always ends near enough to the input. Up to LAST_REMOVAL, its spare knots are removed. */
enum { LAST_INSERTION = 3, LAST_REMOVAL = 6 };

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
    free(m->patch.points.at);
    free(m->faults.at);
    free(m);
}

/* Steers the ends, and removes what knots it can from the spans that least squares has changed. */
static tsm_status remove_changed_knots(sdm *m)
{
    tsm_lsq *fit = m->fit;
    for (tsm_lsq_span *span = fit->spans.at; span < fit->spans.at + fit->spans.count; span++)
        span->is_needed = !span->is_changed;
    tsm_sdm_limit_bends(fit);
    tsm_status status = tsm_sdm_add_samples(fit) ? tsm_sdm_steer(fit, &m->patch) : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_sdm_remove_knots(fit, &m->patch) : status;
}

/* Fits by least squares and then removes knots. Those near a ring's seam get their turn once it has
 * moved halfway round. */
static tsm_status first_fit(sdm *m, tsm_numbers *stuck)
{
    tsm_lsq *fit = m->fit;
    tsm_status status = tsm_lsq_refine(fit, (tsm_faults){0}, stuck);
    if (status != TSM_OK || stuck->count)
        return status;
    fit->tolerance_share = FIT_SHARE;
    status = remove_changed_knots(m);
    if (status == TSM_OK && fit->target.periodic && fit->spans.count > TSM_LEAST_RING_SPANS + 1)
        status = tsm_sdm_move_seam(fit, (uint32_t)fit->spans.count / 2)
                     ? tsm_sdm_remove_knots(fit, &m->patch)
                     : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_sdm_restart(&m->fit, &m->patch) : status;
}

/* Answers the certifier's faults. */
static tsm_status refit(sdm *m, tsm_faults faults, tsm_numbers *stuck)
{
    tsm_lsq *fit = m->fit;
    if (m->fits <= LAST_INSERTION) {
        m->faults.count = 0;
        tsm_status status = tsm_sdm_insert_knots(fit, &m->patch, faults, &m->faults);
        if (status != TSM_OK || m->faults.count == 0)
            return status;
        faults = (tsm_faults){m->faults.at, m->faults.count};
    }
    for (tsm_lsq_span *span = fit->spans.at; span < fit->spans.at + fit->spans.count; span++)
        if (!span->is_integrated && span->length > 0)
            tsm_lsq_integrate(&fit->target, span);
    tsm_status status = tsm_lsq_refine(fit, faults, stuck);
    return status == TSM_OK && !stuck->count && m->fits <= LAST_REMOVAL ? remove_changed_knots(m)
                                                                        : status;
}

tsm_status tsm_sdm_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck)
{
    sdm *m = fitter;
    tsm_status status = m->fits++ == 0 ? first_fit(m, stuck) : refit(m, faults, stuck);
    curve->matching.count = 0;
    return status == TSM_OK ? tsm_lsq_export(m->fit, curve) : status;
}
