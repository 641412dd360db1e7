#include <postgres.h>

#include "notices.h"

#define WHERE_HINT "ST_TopoSmoothReport, with the same arguments, says where."

/* The library's hints. */
static void raise_hints(const tsm_job *job)
{
    for (size_t i = 0; tsm_job_hint(job, i); i++) {
        const char *option = tsm_job_hint_option(job, i);
        bool is_warning = tsm_job_hint_is_warning(job, i);
        ereport(is_warning ? WARNING : NOTICE, errmsg("%s", tsm_job_hint(job, i)),
                option && !is_warning ? errhint("Add the option %s=true.", option) : 0);
    }
}

void notices_raise(tsm_job *job)
{
    double unsmoothed = tsm_job_figure(job, "unsmoothed_stretches"),
           off_band = tsm_job_figure(job, "off_band_stretches"),
           needed = tsm_job_figure(job, "precision_needed"),
           areas_missed = tsm_job_figure(job, "areas_missed"),
           sliver_share = tsm_job_figure(job, "sliver_share");
    if (unsmoothed > 0)
        ereport(NOTICE,
                errmsg("%.3g%% of the length could not be certified and kept its input vertices",
                       100 * tsm_job_figure(job, "unsmoothed_share")),
                errhint(WHERE_HINT));
    if (off_band > 0)
        ereport(NOTICE,
                errmsg("%.3g%% of the length is nearer to its input than a negative limit asks",
                       100 * tsm_job_figure(job, "off_band_share")),
                errhint(WHERE_HINT));
    if (tsm_job_figure(job, "too_coarse_stretches") > 0 && needed > 0)
        ereport(NOTICE, errmsg("precision=%g would have room for all lines", needed),
                errhint(WHERE_HINT));
    if (areas_missed > 0)
        ereport(NOTICE, errmsg("keep_area had no room for %.0f of the areas", areas_missed));
    if (sliver_share > 0)
        ereport(NOTICE,
                errmsg("%.3g%% of the length runs along a sliver, with little room to be smoothed",
                       100 * sliver_share),
                errhint("If those borders are meant to be shared, add the option snap=%g.",
                        tsm_job_figure(job, "sliver_width")));
    raise_hints(job);
}
