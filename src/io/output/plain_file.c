#include "io/output/plain_file.h"

#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/output/output.h"

#include <cpl_conv.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool plain_file_fail(const plain_file *f, messages *m)
{
    return messages_fail_errno(m, "cannot write %s %s", f->title, f->name);
}

/* A rename would replace even a read-only file, which is meant to stay. */
static bool plain_file_check_old(const plain_file *f, messages *m)
{
    struct stat old;
    if (stat(f->path, &old) == 0 && !S_ISREG(old.st_mode))
        return messages_fail(m, "cannot write to %s, which is not a regular file", f->name);
    if (path_exists(f->path) && !f->overwrite)
        return messages_fail(m, "%s exists: give -overwrite to replace it", f->name);
    return access(f->path, W_OK) == 0 || errno == ENOENT || plain_file_fail(f, m);
}

bool plain_file_plan(plain_file *f, const char *title, const char *name, const source *s,
                     const destination *output, messages *m)
{
    if (!name)
        return true;
    *f = (plain_file){.name = name, .title = title, .overwrite = output->options->overwrite};
    if (inputs_own_file(s, name) || path_is_same(name, s->name))
        return messages_fail(m, "%s %s would replace a file of the source", title, name);
    f->path = path_resolve(name);
    if (!f->path)
        return plain_file_fail(f, m);
    if (output_covers_file(output, s, f->path))
        return messages_fail(m, "%s %s would replace a file of the output", title, name);
    f->folder = path_folder(f->path);
    if (!plain_file_check_old(f, m) ||
        !staging_open(&f->staging, f->folder, CPLGetFilename(f->path), m))
        return false;
    f->staged = path_join(f->staging.fresh, CPLGetFilename(f->path));
    return true;
}

bool plain_file_check_apart(const plain_file *f, const char *title, const char *name, messages *m)
{
    char *path = f->path && name ? path_resolve(name) : NULL;
    bool is_same = path && (strcmp(path, f->path) == 0 || path_is_same(path, f->path));
    CPLFree(path);
    return !is_same || messages_fail(m, "%s %s would replace %s", title, name, f->title);
}

FILE *plain_file_begin(const plain_file *f, messages *m)
{
    FILE *file = fopen(f->staged, "wx");
    if (!file)
        plain_file_fail(f, m);
    return file;
}

bool plain_file_finish(const plain_file *f, FILE *file, messages *m)
{
    bool written = !ferror(file);
    if (fclose(file) != 0 || !written)
        return plain_file_fail(f, m);
    /* A file may have come there during the run. */
    if (!plain_file_check_old(f, m))
        return false;
    struct stat old;
    if (stat(f->path, &old) != 0)
        return true;
    /* As for DST: a private file stays private, and a power cut must not take both old and new. */
    chmod(f->staged, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return path_sync(f->staged) || plain_file_fail(f, m);
}

bool plain_file_publish(const plain_file *f, messages *m)
{
    return !f->name ||
           staging_publish(&f->staging, f->folder, (char *[]){f->staged, NULL}, NULL, m);
}

void plain_file_close(plain_file *f)
{
    staging_close(&f->staging);
    CPLFree(f->path);
    CPLFree(f->folder);
    CPLFree(f->staged);
    *f = (plain_file){0};
}
