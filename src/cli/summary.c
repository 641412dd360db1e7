#include "cli/summary.h"

#include <stdio.h>

enum { MOST_STRETCHES_SHOWN = 3 };

static const char *plural(double count, const char *ending)
{
    return count == 1 ? "" : ending;
}

static void summary_print_tolerance(const outcome *o)
{
    printf("  tolerance   %g", tsm_job_figure(o->job, "tolerance"));
    if (o->unit)
        printf(" %s", EQUAL(o->unit, "metre") || EQUAL(o->unit, "meter") ? "m" : o->unit);
    puts(o->tolerance_derived ? " (half the mean segment length; -tolerance sets another)" : "");
    printf("  deviation   at most %g\n", tsm_job_figure(o->job, "max_deviation"));
}

static void summary_print_stretches(const outcome *o)
{
    if (o->stretch_total == 0)
        return;
    printf("  unsmoothed  %.3g%% of the length, in %zu stretch%s that kept the input vertices:\n",
           100 * tsm_job_figure(o->job, "unsmoothed_share"), o->stretch_total,
           plural((double)o->stretch_total, "es"));
    size_t shown = 0;
    for (; shown < o->stretch_count && shown < MOST_STRETCHES_SHOWN; shown++) {
        const stretch *s = &o->stretches[shown];
        printf("              layer '%s', FID " CPL_FRMT_GIB ", at %.10g %.10g\n",
               o->layers[s->layer].name, s->fid, s->x, s->y);
    }
    if (shown < o->stretch_total)
        printf("              and %zu more (see -report)\n", o->stretch_total - shown);
}

void summary_print(const outcome *o, const char *destination_label)
{
    double features = tsm_job_figure(o->job, "features"), edges = tsm_job_figure(o->job, "edges");
    printf("Smoothed %.0f feature%s (%.0f edge%s) into %s in %.2f s\n", features,
           plural(features, "s"), edges, plural(edges, "s"), destination_label, o->total_seconds);
    if (edges == 0) {
        puts("  There were no lines or polygons to smooth.");
        return;
    }
    summary_print_tolerance(o);
    printf("  vertices    %.0f in, %.0f out, from %.0f control points\n",
           tsm_job_figure(o->job, "input_vertices"), tsm_job_figure(o->job, "output_vertices"),
           tsm_job_figure(o->job, "control_points"));
    summary_print_stretches(o);
}
