#include "io/filesystem/virtual.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ZIP "/vsizip/"
#define GZIP "/vsigzip/"

/* Whether the name of a member stays inside the folder that it is joined to. */
static bool member_is_inside(const char *member)
{
    return !strstr(CPLSPrintf("/%s/", member), "/../");
}

/* Splits "a.zip/member" or "{a}/member". Returns the archive's name for CPLFree(), or NULL. */
static char *zip_split(const char *text, const char **member)
{
    bool is_braced = *text == '{';
    char *archive = CPLStrdup(text + is_braced);
    for (char *end = archive;; end++) {
        char letter = *end;
        *end = '\0';
        if (is_braced ? letter == '}'
                      : (letter == '/' || !letter) && path_has_extension(archive, "zip")) {
            *member = text + (end - archive) + 2 * is_braced;
            *member += strspn(*member, "/");
            return archive;
        }
        if (!(*end = letter))
            break;
    }
    CPLFree(archive);
    return NULL;
}

bool virtual_is_shapefile_zip(const char *name)
{
    return !STARTS_WITH(name, "/vsi") && path_has_extension(name, "shp.zip");
}

bool virtual_parse(virtual_file *v, const char *name, messages *m)
{
    *v = (virtual_file){.name = name};
    if (STARTS_WITH(name, "/vsistdout/") || EQUAL(name, "/vsistdout") ||
        EQUAL(name, "/dev/stdout")) {
        v->kind = VIRTUAL_STDOUT;
        return true;
    }
    if (!STARTS_WITH(name, "/vsi") && !virtual_is_shapefile_zip(name))
        return true;
    const char *member = "";
    char *file = NULL;
    v->kind = STARTS_WITH(name, GZIP) ? VIRTUAL_GZIP : VIRTUAL_ZIP;
    if (v->kind == VIRTUAL_GZIP)
        member = CPLGetBasename(file = CPLStrdup(name + strlen(GZIP)));
    else if (STARTS_WITH(name, ZIP))
        file = zip_split(name + strlen(ZIP), &member);
    else
        file = CPLStrdup(name);
    v->member = CPLStrdup(member);
    bool ok =
        (file && !STARTS_WITH(file, "/vsi") && member_is_inside(v->member)) ||
        messages_fail(m,
                      "cannot write to %s: DST may be /vsistdout/, " ZIP "FILE.zip/NAME or " GZIP
                      "FILE.gz, or else write a local file and copy it",
                      name);
    ok = ok && ((v->path = path_resolve(file)) || messages_fail_errno(m, "cannot write %s", name));
    CPLFree(file);
    return ok;
}

static int names_compare(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Copies every file under one folder to another, in the order of their names. Either may be a zip
 * archive. */
static bool members_copy(const char *from, const char *to)
{
    char **names = VSIReadDirRecursive(from);
    bool ok = names != NULL;
    if (ok)
        qsort(names, (size_t)CSLCount(names), sizeof *names, names_compare);
    for (char **name = names; ok && *name; name++) {
        char *old = path_join(from, *name), *copy = path_join(to, *name);
        ok = member_is_inside(*name);
        if (ok && !STARTS_WITH(to, ZIP))
            VSIMkdirRecursive(CPLGetPath(copy), S_IRWXU);
        ok = ok && (old[strlen(old) - 1] == '/' || CPLCopyFile(copy, old) == 0);
        CPLFree(old);
        CPLFree(copy);
    }
    CSLDestroy(names);
    return ok;
}

/* Returns GDAL's name for the inside of a zip archive, for CPLFree(). */
static char *zip_root(const char *path)
{
    return CPLStrdup(CPLSPrintf(ZIP "{%s}", path));
}

/* Keeps the members of an old zip archive. An old gzip file is one member, and is only replaced. */
static bool virtual_take_old(virtual_file *v, bool overwrite, messages *m)
{
    if (!v->path || stat(v->path, &v->old) != 0)
        return true;
    if (path_is_folder(v->path) || access(v->path, W_OK) != 0)
        return messages_fail(m, "cannot replace %s, which is a folder or is read-only", v->path);
    if (v->kind == VIRTUAL_GZIP)
        return overwrite || messages_fail(m, "%s exists: give -overwrite to replace it", v->path);
    char *root = zip_root(v->path);
    bool ok = members_copy(root, v->contents) && !messages_gdal_failed(m);
    CPLFree(root);
    return ok || messages_fail(m, "cannot read %s, and replacing it would lose its files", v->path);
}

static bool stream_take(virtual_file *v)
{
    v->stream = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    return v->stream >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

bool virtual_open(virtual_file *v, bool overwrite, messages *m)
{
    char *folder =
        v->path ? path_folder(v->path)
                : CPLStrdup(CPLGetConfigOption("CPL_TMPDIR", CPLGetConfigOption("TMPDIR", "/tmp")));
    const char *name = v->path ? CPLGetFilename(v->path) : CPLSPrintf("stdout-%ld", (long)getpid());
    bool ok = staging_open(&v->staging, folder, name, m);
    CPLFree(folder);
    if (!ok)
        return false;
    v->contents = path_join(v->staging.root, "contents");
    char *member = path_join(v->contents, v->member ? v->member : "");
    ok = (VSIMkdirRecursive(CPLGetPath(member), S_IRWXU) == 0 && (v->path || stream_take(v))) ||
         messages_fail_errno(m, "cannot write %s", v->name);
    CPLFree(member);
    return ok && virtual_take_old(v, overwrite, m);
}

/* Returns the path of the only file in the private folder, for CPLFree(), or NULL. */
static char *contents_only_file(const virtual_file *v, messages *m)
{
    char **names = VSIReadDirRecursive(v->contents);
    char *path = CSLCount(names) == 1 ? path_join(v->contents, names[0]) : NULL;
    CSLDestroy(names);
    if (!path)
        messages_fail(m,
                      "%s takes one file, but this format has several: write GeoJSON or "
                      "FlatGeobuf, or use " ZIP,
                      v->name);
    return path;
}

bool virtual_pack(virtual_file *v, messages *m)
{
    char *only = v->kind == VIRTUAL_ZIP ? NULL : contents_only_file(v, m);
    if (v->kind == VIRTUAL_STDOUT || (v->kind == VIRTUAL_GZIP && !only))
        return (v->packed = only) != NULL;
    v->packed = path_join(v->staging.fresh, CPLGetFilename(v->path));
    char *target = only ? CPLStrdup(CPLSPrintf(GZIP "%s", v->packed)) : zip_root(v->packed);
    errno = EIO;
    bool ok = (only ? CPLCopyFile(target, only) == 0 : members_copy(v->contents, target)) &&
              !messages_gdal_failed(m) && staging_check_room(&v->staging) && path_sync(v->packed);
    CPLFree(target);
    CPLFree(only);
    if (ok && v->old.st_mode) /* a private file stays private */
        chmod(v->packed, v->old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return ok || messages_fail_errno(m, "cannot write %s", v->name);
}

static bool stream_send(int stream, const char *path)
{
    FILE *from = fopen(path, "rb"), *to = fdopen(stream, "wb");
    bool ok = from && to;
    char block[1 << 16];
    for (size_t size; ok && (size = fread(block, 1, sizeof block, from)) > 0;)
        ok = fwrite(block, 1, size, to) == size;
    ok = ok && !ferror(from);
    if (from)
        fclose(from);
    return to && fclose(to) == 0 && ok;
}

bool virtual_publish(const virtual_file *v, messages *m)
{
    if (v->path && !path_is_unchanged(v->path, &v->old))
        return messages_fail(m, "another program changed %s during the run", v->path);
    return (v->path ? rename(v->packed, v->path) == 0 : stream_send(v->stream, v->packed)) ||
           messages_fail_errno(m, "cannot write %s", v->name);
}

void virtual_close(virtual_file *v)
{
    staging_close(&v->staging);
    CPLFree(v->path);
    CPLFree(v->member);
    CPLFree(v->contents);
    CPLFree(v->packed);
    *v = (virtual_file){0};
}
