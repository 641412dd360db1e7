#include "cli/run.h"

#include "cli/interrupt.h"
#include "io/input/input.h"

#include <stdio.h>
#include <unistd.h>

/* Refuses another output, called `name`, that would be one of the files of `a`. */
static bool extra_output_check_apart(const extra_output *a, const char *title, const char *name,
                                     messages *m)
{
    return !extra_output_covers_file(a, name) ||
           messages_fail(m, "%s %s would replace a file of %s", title, name, a->kind->title);
}

static bool run_plan_extra_output(run *r, extra_output *planned, const extra_output_kind *kind,
                                  const char *name)
{
    const arguments *a = &r->arguments;
    messages *m = &r->messages;
    return extra_output_plan(planned, kind, name, &r->source, &r->destination, m) &&
           extra_output_check_apart(planned, "the report", a->report, m) &&
           extra_output_check_apart(planned, "the splines", a->splines, m) &&
           extra_output_check_apart(planned, "the preview", a->preview, m);
}

static bool run_plan_extra_outputs(run *r)
{
    const arguments *a = &r->arguments;
    if (a->zone && tsm_job_keep_zones(r->job) != TSM_OK)
        return messages_fail(&r->messages, "%s", tsm_job_error(r->job));
    return run_plan_extra_output(r, &r->zones, &zones_kind, a->zone) &&
           extra_output_check_apart(&r->zones, problems_kind.title, a->problems, &r->messages) &&
           run_plan_extra_output(r, &r->problems, &problems_kind, a->problems);
}

static bool run_plan_plain_files(run *r)
{
    const arguments *a = &r->arguments;
    messages *m = &r->messages;
    return splines_plan(&r->splines, a->splines, r->job, &r->source, &r->destination, m) &&
           plain_file_check_apart(&r->splines, "the report", a->report, m) &&
           plain_file_check_apart(&r->splines, "the preview", a->preview, m) &&
           plain_file_plan(&r->preview, "the preview", a->preview, &r->source, &r->destination,
                           m) &&
           plain_file_check_apart(&r->preview, "the report", a->report, m);
}

bool run_reserve(run *r)
{
    const arguments *a = &r->arguments;
    messages *m = &r->messages;
    interrupt_hold();
    bool ok = report_plan(&r->report, a->report, &r->source, &r->destination, m) &&
              run_plan_extra_outputs(r) && run_plan_plain_files(r) &&
              output_reserve(&r->destination, &r->source, m);
    interrupt_release();
    return ok;
}

bool run_read(run *r, store geometries, double bar)
{
    messages *m = &r->messages;
    progress_stage(&r->progress, bar);
    bool ok = input_load(&r->source, geometries, progress_on_io, &r->progress, m);
    r->outcome.read_seconds = progress_seconds(&r->progress);
    return ok;
}

bool run_write(run *r, bool (*write)(run *r))
{
    double started = progress_seconds(&r->progress);
    if (r->progress.to < 1)
        progress_stage(&r->progress, 1);
    bool ok = write(r);
    source_close(&r->source);
    r->outcome.total_seconds = progress_seconds(&r->progress);
    r->outcome.write_seconds = r->outcome.total_seconds - started;
    return ok;
}

/* Moves every output into place, DST first. */
static bool run_publish(run *r)
{
    messages *m = &r->messages;
    if (m->skipped_count > 0)
        messages_warn(m, "-skipfailures passed over %zu failure%s in all", m->skipped_count,
                      m->skipped_count == 1 ? "" : "s");
    if (!report_draft(&r->report, &r->outcome, m) || !output_publish(&r->destination, m))
        return false;
    progress_end(&r->progress, true);
    return extra_output_publish(&r->zones, m) && extra_output_publish(&r->problems, m) &&
           plain_file_publish(&r->splines, m) && plain_file_publish(&r->preview, m) &&
           report_publish(&r->report, &r->outcome, m);
}

/* Prints the warnings and the summary. Warnings wait until here, so that a failure is never more
 * than its one line. */
static void run_print_messages(const run *r)
{
    for (char **warning = r->messages.warnings; warning && *warning; warning++)
        fprintf(stderr, "toposmooth: warning: %s\n", *warning);
    r->command->summarize(&r->outcome, r->destination.label);
}

/* Deletes the staged files, on a signal. A database rolls back by itself when the connection ends.
 */
static void run_discard_outputs(void *data)
{
    const run *r = data;
    output_discard(&r->destination);
    output_discard(&r->zones.destination);
    output_discard(&r->problems.destination);
    staging_discard(&r->splines.staging);
    staging_discard(&r->preview.staging);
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

bool run_execute(run *r)
{
    progress_start(&r->progress, progress_choose(&r->arguments));
    if (!interrupt_watch(run_discard_outputs, r))
        return messages_fail_errno(&r->messages, "cannot start a thread");
    format_register_all();
    messages_gdal_downgrade(&r->messages); /* a plug-in that does not load */

    bool ok = r->command->work(r);
    interrupt_hold(); /* never released: the run now ends too soon to be cancelled */
    ok = ok && run_publish(r);

    progress_end(&r->progress, ok);
    if (ok && !r->arguments.quiet)
        run_print_messages(r);
    report_close(&r->report);
    extra_output_close(&r->zones);
    extra_output_close(&r->problems);
    plain_file_close(&r->splines);
    plain_file_close(&r->preview);
    copies_free(&r->inputs);
    copies_free(&r->results);
    output_close(&r->destination);
    source_close(&r->source);
    outcome_free(&r->outcome);
    return ok;
}
