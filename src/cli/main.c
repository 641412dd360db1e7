/* toposmooth: plan, read, smooth, write, publish. */
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/interrupt.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/summary.h"
#include "io/crs.h"
#include "io/read.h"
#include "io/schema.h"
#include "io/write.h"
#include "io/zones.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

/* Where the bar stands after reading and after smoothing, as on a large shapefile. */
static const double BAR_READ = 0.1, BAR_SMOOTHED = 0.85;

typedef struct run {
    arguments arguments;
    messages messages;
    tsm_job *job;
    source source;
    destination destination;
    zone_file zones;
    report report;
    progress progress;
    outcome outcome;
} run;

static bool run_plan_zones(run *r)
{
    const arguments *a = &r->arguments;
    if (a->zone && tsm_job_keep_zones(r->job) != TSM_OK)
        return messages_fail(&r->messages, "%s", tsm_job_error(r->job));
    return zones_plan(&r->zones, a->zone, &r->source, &r->destination, &r->messages) &&
           (!zones_cover_file(&r->zones, a->report) ||
            messages_fail(&r->messages, "the report %s would replace a file of the zones",
                          a->report));
}

/* Everything that can be refused without reading a feature. */
static bool run_plan(run *r)
{
    const arguments *a = &r->arguments;
    messages *m = &r->messages;
    if (!source_open(&r->source, &a->source, m) ||
        !destination_plan(&r->destination, &a->destination, &r->source, m))
        return false;
    interrupt_hold();
    bool ok = report_plan(&r->report, a->report, &r->source, &r->destination, m) &&
              run_plan_zones(r) && destination_reserve(&r->destination, m);
    interrupt_release();
    return ok && destination_open(&r->destination, &r->source, m);
}

static bool run_read(run *r)
{
    messages *m = &r->messages;
    progress_stage(&r->progress, BAR_READ);
    bool ok = read_source(&r->source, r->job, progress_on_io, &r->progress, m) &&
              crs_settle(&r->source, m) && schema_check(&r->destination, &r->source, m);
    r->outcome.read_seconds = progress_seconds(&r->progress);
    return ok;
}

static bool run_smooth(run *r)
{
    progress_stage(&r->progress, BAR_SMOOTHED);
    tsm_job_set_progress(r->job, progress_on_job, &r->progress);
    if (tsm_job_run(r->job) != TSM_OK)
        return messages_fail(&r->messages, "%s", tsm_job_error(r->job));
    r->outcome.tolerance_derived = !r->arguments.has_tolerance;
    return outcome_gather(&r->outcome, r->job, &r->source, &r->destination, &r->messages);
}

static bool run_write(run *r)
{
    messages *m = &r->messages;
    double started = progress_seconds(&r->progress);
    progress_stage(&r->progress, 1);
    bool ok = write_layers(&r->destination, &r->source, r->job, progress_on_io, &r->progress, m) &&
              destination_finish(&r->destination, &r->source, m) &&
              zones_write(&r->zones, &r->source, r->job, m);
    source_close(&r->source);
    r->outcome.total_seconds = progress_seconds(&r->progress);
    r->outcome.write_seconds = r->outcome.total_seconds - started;
    return ok;
}

static bool run_publish(run *r)
{
    messages *m = &r->messages;
    if (!report_draft(&r->report, &r->outcome, m) || !destination_publish(&r->destination, m))
        return false;
    progress_end(&r->progress, true);
    return zones_publish(&r->zones, m) && report_publish(&r->report, &r->outcome, m);
}

/* Warnings wait until here, so that a failure is never more than its one line. */
static void run_tell(const run *r)
{
    for (char **warning = r->messages.warnings; warning && *warning; warning++)
        fprintf(stderr, "toposmooth: warning: %s\n", *warning);
    summary_print(&r->outcome, r->destination.label);
}

/* On a signal. A database rolls back by itself when the connection ends. */
static void run_abandon(void *data)
{
    const run *r = data;
    staging_discard(&r->destination.staging);
    staging_discard(&r->zones.destination.staging);
    if (r->progress.drawn && isatty(STDERR_FILENO))
        fputc('\n', stderr);
}

static progress_mode progress_choose(const arguments *a)
{
    if (a->quiet)
        return PROGRESS_NEVER;
    if (a->progress)
        return PROGRESS_ALWAYS;
    return isatty(STDOUT_FILENO) ? PROGRESS_IF_SLOW : PROGRESS_NEVER;
}

static bool run_execute(run *r)
{
    progress_start(&r->progress, progress_choose(&r->arguments));
    if (!interrupt_watch(run_abandon, r))
        return messages_fail_errno(&r->messages, "cannot start a thread");
    format_register_all();
    messages_gdal_excuse(&r->messages); /* a plug-in that does not load */

    bool ok = run_plan(r) && run_read(r) && run_smooth(r) && run_write(r);
    interrupt_hold(); /* for good: from here the run ends one way or the other */
    ok = ok && run_publish(r);

    progress_end(&r->progress, ok);
    if (ok && !r->arguments.quiet)
        run_tell(r);
    report_close(&r->report);
    zones_close(&r->zones);
    destination_close(&r->destination);
    source_close(&r->source);
    outcome_free(&r->outcome);
    return ok;
}

static int run_main(run *r, int argc, char **argv)
{
    if (!r->job) {
        messages_fail(&r->messages, "out of memory");
        return EXIT_FAILURE;
    }
    if (!arguments_parse(&r->arguments, argc, argv, r->job, &r->messages))
        return EXIT_USAGE;
    if (r->arguments.help)
        help_print();
    else if (r->arguments.version)
        help_print_version();
    else if (!run_execute(r))
        return EXIT_FAILURE;
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    run r = {.job = tsm_job_new()};
    messages_open(&r.messages);
    int status = run_main(&r, argc, argv);
    if (status != EXIT_SUCCESS)
        fprintf(stderr, "toposmooth: %s\n", r.messages.error);
    messages_close(&r.messages);
    arguments_free(&r.arguments);
    tsm_job_free(r.job);
    return status;
}
