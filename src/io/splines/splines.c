#include "io/splines/splines.h"

#include "io/filesystem/path.h"
#include "io/splines/export.h"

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

bool splines_plan(plain_file *f, const char *name, tsm_job *job, const source *s,
                  const destination *output, messages *m)
{
    return plain_file_plan(f, "the splines", name, s, output, m) &&
           (!name || tsm_job_keep_splines(job) == TSM_OK ||
            messages_fail(m, "%s", tsm_job_error(job)));
}

bool splines_write(const plain_file *f, const source *s, tsm_job *job, messages *m)
{
    if (!f->name)
        return true;
    const spline_format *chosen = format_find(f->name, m);
    FILE *file = chosen ? plain_file_begin(f, m) : NULL;
    if (!file)
        return false;
    spline_export ex = {.source = s, .job = job, .messages = m};
    chosen->write(&ex, file);
    if (ex.drops_zm)
        messages_warn(m, "%s has no M, and no Z where that varies along a path", f->name);
    return plain_file_finish(f, file, m) && !ex.failed;
}
