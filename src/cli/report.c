#include "cli/report.h"

#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/output/output.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Rises when a key changes its meaning or goes, not when one is added. */
enum { FORMAT_VERSION = 1 };

#define SECONDS_PREFIX "seconds."

/* ---- The content ---- */

static void figures_write(json *j, const outcome *o)
{
    const char *name;
    for (size_t i = 0; (name = tsm_figure_name(i)); i++) {
        if (!STARTS_WITH(name, SECONDS_PREFIX))
            json_number(j, name, outcome_figure(o, name));
    }
    json_integer(j, "locked_features", (long long)o->locked_count);
    json_integer(j, "barrier_features", (long long)o->barrier_count);
    json_number(j, "invalid_inputs", o->checked_validity ? (double)o->invalid_count : NAN);
    json_integer(j, "repaired_inputs", (long long)o->repaired_count);
    json_boolean(j, "tolerance_derived", o->tolerance_derived);
    json_string(j, "unit", o->unit);
}

static void packing_write(json *j, const outcome *o)
{
    const char *name;
    for (size_t i = 0; (name = tsm_pack_figure_name(i)); i++) {
        if (!isnan(outcome_figure(o, name)))
            json_number(j, name, outcome_figure(o, name));
    }
    json_integer(j, "file_bytes", (long long)o->file_bytes);
    json_string(j, "unit", o->unit);
}

static void duration_write(json *j, const char *key, double seconds)
{
    json_number(j, key, round(seconds * 1e6) / 1e6);
}

static void seconds_write(json *j, const outcome *o)
{
    json_open(j, "seconds", '{');
    duration_write(j, "read", o->read_seconds);
    const char *name;
    for (size_t i = 0; o->job && (name = tsm_figure_name(i)); i++) {
        if (STARTS_WITH(name, SECONDS_PREFIX))
            duration_write(j, name + strlen(SECONDS_PREFIX), tsm_job_figure(o->job, name));
    }
    duration_write(j, "write", o->write_seconds);
    duration_write(j, "total", o->total_seconds);
    json_close(j, '}');
}

static void layers_write(json *j, const outcome *o)
{
    json_open(j, "layers", '[');
    for (int i = 0; i < o->layer_count; i++) {
        json_open(j, NULL, '{');
        json_string(j, "name", o->layers[i].name);
        json_string(j, "output_name", o->layers[i].output_name);
        json_integer(j, "features", (long long)o->layers[i].feature_count);
        json_close(j, '}');
    }
    json_close(j, ']');
}

static void stretches_write(json *j, const outcome *o, stretch_kind kind)
{
    const stretch_list *list = &o->stretches[kind];
    const char *name = result_stretch_name(kind);
    json_open(j, name, '[');
    for (size_t i = 0; i < list->count; i++) {
        const stretch *s = &list->first[i];
        json_open(j, NULL, '{');
        json_string(j, "layer", o->layers[s->layer].name);
        json_integer(j, "fid", s->fid);
        json_string(j, "reason", s->reason);
        json_number(j, "length", s->length);
        json_numbers(j, "location", (double[]){s->x, s->y}, 2);
        json_numbers(j, "bbox", (double[]){s->box.MinX, s->box.MinY, s->box.MaxX, s->box.MaxY}, 4);
        json_close(j, '}');
    }
    json_close(j, ']');
    json_boolean(j, CPLSPrintf("%s_truncated", name), list->count < list->total);
}

static void hints_write(json *j, const tsm_job *job)
{
    json_open(j, "hints", '[');
    for (size_t i = 0; tsm_job_hint(job, i); i++) {
        json_open(j, NULL, '{');
        json_string(j, "name", tsm_job_hint_name(job, i));
        json_string(j, "option", tsm_job_hint_option(job, i));
        json_string(j, "text", tsm_job_hint(job, i));
        json_close(j, '}');
    }
    json_close(j, ']');
}

static void zooms_write_figures(json *j, const outcome *o)
{
    json_open(j, "zooms", '[');
    for (const zoom_outcome *z = o->zooms->at; z < o->zooms->at + o->zooms->count; z++) {
        json_open(j, NULL, '{');
        json_integer(j, "zoom", z->level.zoom);
        json_number(j, "missing_features", o->missing_by_zoom[z->level.zoom]);
        json_integer(j, "repaired_features", (long long)z->level.repaired_count);
        json_integer(j, "forced_clips", (long long)z->level.clips.forced);
        const char *name;
        for (size_t i = 0; (name = tsm_figure_name(i)); i++) {
            if (!STARTS_WITH(name, SECONDS_PREFIX))
                json_number(j, name, zoom_figure(z, name));
        }
        json_close(j, '}');
    }
    json_close(j, ']');
}

void report_write_json(json *j, const char *key, const outcome *o, CSLConstList warnings)
{
    json_open(j, key, '{');
    json_integer(j, "format_version", FORMAT_VERSION);
    json_string(j, "version", PACKAGE_VERSION);
    if (o->job)
        figures_write(j, o);
    else
        packing_write(j, o);
    seconds_write(j, o);
    layers_write(j, o);
    for (stretch_kind kind = 0; o->job && kind < STRETCH_KINDS; kind++)
        stretches_write(j, o, kind);
    if (o->job)
        hints_write(j, o->job);
    if (o->zooms)
        zooms_write_figures(j, o);
    json_open(j, "warnings", '[');
    for (; warnings && *warnings; warnings++)
        json_string(j, NULL, *warnings);
    json_close(j, ']');
    json_close(j, '}');
}

static bool content_write(FILE *file, const outcome *o, CSLConstList warnings)
{
    report_write_json(&(json){.file = file}, NULL, o, warnings);
    return fflush(file) == 0 && !ferror(file);
}

/* ---- The file ---- */

static bool report_fail(const report *r, messages *m)
{
    return messages_fail_errno(m, "cannot write the report %s", r->name);
}

static bool report_is_stdout(const report *r)
{
    return path_is_same(r->name, "/dev/stdout");
}

static bool report_is_stream(const report *r)
{
    struct stat status;
    return report_is_stdout(r) ||
           (stat(r->name, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static FILE *draft_create(report *r)
{
    char *folder = path_folder(r->path);
    char *draft = path_join(folder, CPLSPrintf(".toposmooth-report-%ld", (long)getpid()));
    CPLFree(folder);
    FILE *file = fopen(draft, "wx");
    if (file)
        r->draft = draft;
    else
        CPLFree(draft);
    return file;
}

static void draft_remove(report *r)
{
    if (r->draft)
        unlink(r->draft);
    CPLFree(r->draft);
    r->draft = NULL;
}

static bool report_check_writable(report *r, messages *m)
{
    errno = EISDIR;
    if (path_is_folder(r->path) || (access(r->path, W_OK) != 0 && errno != ENOENT))
        return report_fail(r, m);
    FILE *trial = draft_create(r);
    if (!trial)
        return report_fail(r, m);
    fclose(trial);
    draft_remove(r);
    return true;
}

bool report_plan(report *r, const char *name, const source *s, const destination *d, messages *m)
{
    *r = (report){.name = name};
    if (!name)
        return true;
    if (inputs_own_file(s, name))
        return messages_fail(m, "the report %s would replace a file of the source", name);
    if (d->virtual.kind == VIRTUAL_STDOUT && report_is_stdout(r))
        return messages_fail(m, "the report cannot share standard output with DST");
    if (report_is_stream(r))
        return access(name, W_OK) == 0 || report_fail(r, m);
    r->path = path_resolve(name);
    if (!r->path)
        return report_fail(r, m);
    if (output_covers_file(d, s, r->path))
        return messages_fail(m, "the report %s would replace a file of the output", name);
    return report_check_writable(r, m);
}

static bool report_write_and_close(const report *r, FILE *file, const outcome *o, messages *m)
{
    if (!file)
        return report_fail(r, m);
    bool written = content_write(file, o, m->warnings);
    return (fclose(file) == 0 && written) || report_fail(r, m);
}

bool report_draft(report *r, const outcome *o, messages *m)
{
    return !r->path || report_write_and_close(r, draft_create(r), o, m);
}

bool report_publish(report *r, const outcome *o, messages *m)
{
    if (!r->name)
        return true;
    if (r->path)
        return rename(r->draft, r->path) == 0 || report_fail(r, m);
    if (report_is_stdout(r))
        return content_write(stdout, o, m->warnings) || report_fail(r, m);
    return report_write_and_close(r, fopen(r->name, "w"), o, m);
}

void report_close(report *r)
{
    draft_remove(r);
    CPLFree(r->path);
    *r = (report){0};
}
