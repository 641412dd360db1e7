#include "fit/local/local.h"

#include "fit/local/state.h"

/* The fit gives up on a place once faults have left it this share of its allowance. */
#define LEAST_SHARE_LEFT 1e-4

void *tsm_local_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress)
{
    tsm_local *fit = tsm_alloc(1, sizeof *fit);
    if (fit)
        *fit = (tsm_local){.stretch = stretch, .track = {.zone = zone, .progress = progress}};
    return fit;
}

void tsm_local_free(void *fitter)
{
    tsm_local *fit = fitter;
    tsm_track_free(&fit->track);
    free(fit->corners.at);
    free(fit->samples.at);
    free(fit->joints.at);
    free(fit->pieces.at);
    free(fit->spans.at);
    free(fit);
}

/* Leaves less allowance to each span that holds a fault, once. */
static bool tighten_at_faults(tsm_local *fit, tsm_faults faults, const tsm_spline *spline,
                              tsm_numbers *stuck)
{
    const double *knots = spline->knots.at + 3;
    size_t span = 0, tightened = SIZE_MAX;
    for (size_t i = 0; i < faults.count; i++) {
        while (span + 1 < fit->spans.count && knots[span + 1] <= faults.at[i].t)
            span++;
        if (span == tightened)
            continue;
        tightened = span;
        const tsm_local_piece *s = &fit->spans.at[span];
        if (tsm_track_tighten(&fit->track, s->from, s->to) < LEAST_SHARE_LEFT &&
            !TSM_PUSH(*stuck, faults.at[i].position))
            return false;
    }
    return true;
}

/* Lists the joints of the last fit that have no tightened piece on either side. */
static bool note_joints(tsm_local *fit)
{
    fit->joints.count = 0;
    bool was_tightened = true;
    for (size_t i = 0; i < fit->pieces.count; i++) {
        const tsm_local_piece *piece = &fit->pieces.at[i];
        bool is_tightened = tsm_track_is_tightened(&fit->track, piece->from, piece->to);
        if (!was_tightened && !is_tightened && !TSM_PUSH(fit->joints, piece->from))
            return false;
        was_tightened = is_tightened;
    }
    return true;
}

tsm_status tsm_local_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck)
{
    static tsm_status (*const steps[])(tsm_local *) = {tsm_local_fair, tsm_local_sample_corners,
                                                       tsm_local_fit_pieces, tsm_local_merge};
    tsm_local *fit = fitter;
    tsm_status status = TSM_OK;
    fit->track.fit_number++;
    if (fit->spans.count == 0)
        status = tsm_track_build(&fit->track, fit->stretch);
    else if (!tighten_at_faults(fit, faults, &curve->spline, stuck) || !note_joints(fit))
        status = TSM_ERROR_MEMORY;
    for (size_t i = 0; i < sizeof steps / sizeof *steps && status == TSM_OK; i++)
        status = steps[i](fit);
    return status == TSM_OK ? tsm_local_export(fit, curve) : status;
}
