#include "io/filesystem/staging.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Inside the root. OLD exists only while files are moving, and then holds the only copy of the
 * old output; it is renamed SPENT once that is no longer needed. */
#define FRESH "new"
#define OLD "old"
#define SPENT "spent"
#define ABANDONED "abandoned"
#define PROBE "probe"

/* More than any driver buffers, so a disk that refused a write will refuse this too. */
enum { PROBE_SIZE = 64 * 1024 };

static bool root_holds_old_output(int root)
{
    return faccessat(root, OLD, F_OK, 0) == 0;
}

static bool root_lock(int lock, const char *root, const char *name, messages *m)
{
    /* Where the file system has no locks, go on without one. */
    bool busy = flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    struct stat status;
    if (busy || fstat(lock, &status) != 0 || status.st_nlink == 0)
        return messages_fail(m, "another run of toposmooth is writing %s", name);
    if (root_holds_old_output(lock))
        return messages_fail(m,
                             "a run was killed while replacing %s: move the files in %s/" OLD
                             " back if you need them, then remove %s",
                             name, root, root);
    return true;
}

/* In a folder that all may write, someone else's directory could be a trap. */
static bool root_is_ours(const char *root)
{
    struct stat status;
    if (lstat(root, &status) != 0)
        return false;
    errno = EEXIST;
    return status.st_uid == geteuid();
}

/* Makes or reuses the hidden folder and locks it. Returns the descriptor that holds the lock, or
 * -1. */
static int root_claim(const char *root, const char *name, messages *m)
{
    bool made = mkdir(root, S_IRWXU) == 0;
    if (!made && errno != EEXIST) {
        messages_fail_errno(m, "cannot write %s", name);
        return -1;
    }
    int lock = -1;
    if (made || root_is_ours(root))
        lock = open(root, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (lock < 0) {
        messages_fail_errno(m, "cannot use %s to prepare %s", root, name);
    } else if (!root_lock(lock, root, name, m)) {
        close(lock);
        lock = -1;
    }
    return lock;
}

static void folder_empty(const char *folder)
{
    char **names = path_list(folder);
    for (char **name = names; name && *name; name++) {
        char *path = path_join(folder, *name);
        path_remove(path);
        CPLFree(path);
    }
    CSLDestroy(names);
}

bool staging_open(staging *s, const char *folder, const char *name, messages *m)
{
    char hidden[256]; /* the longest name in most file systems */
    snprintf(hidden, sizeof hidden, ".%.200s.toposmooth", name);
    char *root = path_join(folder, hidden);
    s->lock = root_claim(root, name, m);
    if (s->lock < 0) {
        CPLFree(root);
        return false;
    }
    s->root = root;
    s->fresh = path_join(root, FRESH);
    snprintf(m->hidden, sizeof m->hidden, "/%s/" FRESH, hidden);
    folder_empty(root);
    return mkdir(s->fresh, S_IRWXU) == 0 || messages_fail_errno(m, "cannot write %s", name);
}

static int entry_check_size(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)path, (void)walk;
    struct rlimit limit;
    if (kind != FTW_F || getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return 0;
    errno = EFBIG;
    return (rlim_t)status->st_size >= limit.rlim_cur ? -1 : 0;
}

static bool root_has_room(int root)
{
    int probe = openat(root, PROBE, O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
    if (probe < 0)
        return false;
    int error = posix_fallocate(probe, 0, PROBE_SIZE);
    close(probe);
    unlinkat(root, PROBE, 0);
    errno = error;
    return error != ENOSPC && error != EDQUOT;
}

bool staging_check_room(const staging *s)
{
    return nftw(s->fresh, entry_check_size, 1, FTW_PHYS) == 0 && root_has_room(s->lock);
}

/* Moves a file into `folder` under its own name, or from there back to `path`. */
static bool file_move(const char *path, const char *folder, bool back)
{
    char *moved = path_join(folder, CPLGetFilename(path));
    bool ok = (back ? rename(moved, path) : rename(path, moved)) == 0;
    CPLFree(moved);
    return ok;
}

/* Moves the old files aside and the fresh ones in. After a failure it moves them all back. */
static bool files_exchange(const char *folder, const char *aside, CSLConstList fresh,
                           CSLConstList old, messages *m)
{
    int fresh_count = CSLCount(fresh), old_count = CSLCount(old);
    int gone = 0, waiting = fresh_count;
    while (gone < old_count && file_move(old[gone], aside, false))
        gone++;
    while (gone == old_count && waiting > 0 && file_move(fresh[waiting - 1], folder, false))
        waiting--;
    if (waiting == 0)
        return true;

    messages_fail_errno(m, "cannot move %s",
                        CPLGetFilename(gone < old_count ? old[gone] : fresh[waiting - 1]));
    while (waiting < fresh_count)
        file_move(fresh[waiting++], folder, true);
    while (gone > 0)
        file_move(old[--gone], aside, true);
    return false;
}

static bool one_rename_will_do(CSLConstList fresh, CSLConstList old)
{
    if (CSLCount(fresh) != 1 || CSLCount(old) > 1)
        return false;
    return CSLCount(old) == 0 || (!path_is_folder(fresh[0]) &&
                                  strcmp(CPLGetFilename(fresh[0]), CPLGetFilename(old[0])) == 0);
}

bool staging_publish(const staging *s, const char *folder, CSLConstList fresh, CSLConstList old,
                     messages *m)
{
    if (one_rename_will_do(fresh, old))
        return file_move(fresh[0], folder, false) ||
               messages_fail_errno(m, "cannot move %s into place", CPLGetFilename(fresh[0]));

    char *aside = path_join(s->root, OLD);
    bool ok = mkdir(aside, S_IRWXU) == 0 || messages_fail_errno(m, "cannot write in %s", folder);
    ok = ok && files_exchange(folder, aside, fresh, old, m);
    if (ok)
        renameat(s->lock, OLD, s->lock, SPENT);
    else
        rmdir(aside); /* succeeds only if every old file is back in its place */
    CPLFree(aside);
    return ok;
}

void staging_discard(const staging *s)
{
    if (!s->root || root_holds_old_output(s->lock))
        return;
    /* Under another name, a driver that is still at work can add no more files to it. */
    renameat(s->lock, FRESH, s->lock, ABANDONED);
    path_remove(s->root);
}

void staging_close(staging *s)
{
    if (!s->root)
        return;
    staging_discard(s);
    close(s->lock);
    CPLFree(s->root);
    CPLFree(s->fresh);
    *s = (staging){0};
}
