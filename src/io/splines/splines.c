#include "io/splines/splines.h"

#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/output/output.h"

#include <cpl_conv.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct spline_format {
    const char *extension;
    void (*write)(spline_export *ex, FILE *file);
} spline_format;

static const spline_format formats[] = {
    {"json", export_write_json}, {"dxf", export_write_dxf}, {"svg", export_write_svg}};

static const spline_format *format_find(const char *name, messages *m)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (path_has_extension(name, formats[i].extension))
            return &formats[i];
    }
    messages_fail(m, "-splines takes a file that ends in .json, .dxf or .svg, not '%s'", name);
    return NULL;
}

bool splines_check_name(const char *name, messages *m)
{
    return !name || format_find(name, m);
}

static bool splines_fail(const spline_file *f, messages *m)
{
    return messages_fail_errno(m, "cannot write the splines %s", f->name);
}

/* A rename would replace even a read-only file, which is meant to stay. */
static bool splines_check_old(const spline_file *f, messages *m)
{
    struct stat old;
    if (stat(f->path, &old) == 0 && !S_ISREG(old.st_mode))
        return messages_fail(m, "cannot write to %s, which is not a regular file", f->name);
    if (path_exists(f->path) && !f->overwrite)
        return messages_fail(m, "%s exists: give -overwrite to replace it", f->name);
    return access(f->path, W_OK) == 0 || errno == ENOENT || splines_fail(f, m);
}

bool splines_plan(spline_file *f, const char *name, tsm_job *job, const source *s,
                  const destination *output, messages *m)
{
    const spline_format *chosen = name ? format_find(name, m) : NULL;
    if (!chosen)
        return !name;
    *f = (spline_file){
        .name = name, .write = chosen->write, .overwrite = output->options->overwrite};
    if (inputs_own_file(s, name) || path_is_same(name, s->name))
        return messages_fail(m, "the splines %s would replace a file of the source", name);
    f->path = path_resolve(name);
    if (!f->path)
        return splines_fail(f, m);
    if (output_covers_file(output, s, f->path))
        return messages_fail(m, "the splines %s would replace a file of the output", name);
    f->folder = path_folder(f->path);
    if (!splines_check_old(f, m) ||
        !staging_open(&f->staging, f->folder, CPLGetFilename(f->path), m))
        return false;
    f->staged = path_join(f->staging.fresh, CPLGetFilename(f->path));
    return tsm_job_keep_splines(job) == TSM_OK || messages_fail(m, "%s", tsm_job_error(job));
}

bool splines_cover_file(const spline_file *f, const char *name)
{
    char *path = f->path && name ? path_resolve(name) : NULL;
    bool covered = path && (strcmp(path, f->path) == 0 || path_is_same(path, f->path));
    CPLFree(path);
    return covered;
}

static bool splines_export(const spline_file *f, spline_export *ex)
{
    FILE *file = fopen(f->staged, "wx");
    if (!file)
        return splines_fail(f, ex->messages);
    f->write(ex, file);
    bool written = !ferror(file);
    return ((fclose(file) == 0 && written) || splines_fail(f, ex->messages)) && !ex->failed;
}

bool splines_write(const spline_file *f, const source *s, tsm_job *job, messages *m)
{
    if (!f->name)
        return true;
    spline_export ex = {.source = s, .job = job, .messages = m};
    /* A file may have come there during the run. */
    if (!splines_export(f, &ex) || !splines_check_old(f, m))
        return false;
    if (ex.drops_zm)
        messages_warn(m, "%s has no M, and no Z where that varies along a path", f->name);
    struct stat old;
    if (stat(f->path, &old) != 0)
        return true;
    /* As for DST: a private file stays private, and a power cut must not take both old and new. */
    chmod(f->staged, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return path_sync(f->staged) || splines_fail(f, m);
}

bool splines_publish(const spline_file *f, messages *m)
{
    return !f->name ||
           staging_publish(&f->staging, f->folder, (char *[]){f->staged, NULL}, NULL, m);
}

void splines_close(spline_file *f)
{
    staging_close(&f->staging);
    CPLFree(f->path);
    CPLFree(f->folder);
    CPLFree(f->staged);
    *f = (spline_file){0};
}
