#include "cli/output.h"

#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_NAMES = 100 };

static bool cannot_write(const Output *output) {
    return say_error("cannot write %s: %s", output->path ? output->path : "the output",
                     strerror(errno));
}

// Sets `path` to the file called `name` in the folder of `sibling`.
static bool beside(char path[PATH_MAX], const char *sibling, const char *name) {
    const char *slash = strrchr(sibling, '/');
    int folder = slash && *name != '/' ? (int)(slash - sibling) + 1 : 0;
    if (snprintf(path, PATH_MAX, "%.*s%s", folder, sibling, name) < PATH_MAX)
        return true;
    *path = '\0';
    errno = ENAMETOOLONG;
    return false;
}

// Names such as /dev/stdout lead to a link in /proc, which stands for an open file.
static bool is_in_proc(const char *path) {
    char folder[PATH_MAX];
    struct statfs system;
    return beside(folder, path, ".") && statfs(folder, &system) == 0 &&
           system.f_type == PROC_SUPER_MAGIC;
}

// Follows symbolic links, even to a file that is not there yet.
static bool find_target(Output *output) {
    if (!beside(output->target, "", output->path))
        return false;
    for (int i = 0; i < MOST_LINKS; i++) {
        char link[PATH_MAX];
        char next[PATH_MAX];
        ssize_t length = readlink(output->target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        if (is_in_proc(output->target)) {
            *output->target = '\0';
            return true;
        }
        link[length] = '\0';
        if (!beside(next, output->target, link))
            return false;
        memcpy(output->target, next, sizeof next);
    }
    errno = ELOOP;
    return false;
}

bool output_plan(Output *output, const char *path) {
    *output = (Output){.path = path && strcmp(path, "-") != 0 ? path : NULL};
    if (!path || !output->path)
        return true;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return cannot_write(output);
    }
    if (exists && !S_ISREG(status.st_mode))
        return true;
    char folder[PATH_MAX];
    bool writable = find_target(output) && (!exists || access(path, W_OK) == 0) &&
                    (!*output->target ||
                     (beside(folder, output->target, ".") && access(folder, W_OK | X_OK) == 0));
    return writable || cannot_write(output);
}

bool output_replaces(const Output *output, const char *input) {
    struct stat written;
    struct stat read;
    return output->path && stat(output->path, &written) == 0 && S_ISREG(written.st_mode) &&
           stat(input, &read) == 0 && written.st_dev == read.st_dev &&
           written.st_ino == read.st_ino;
}

// Gives the file without a name, or else a new file, a name beside the target. Returns the file,
// or -1.
static int name_temporary(Output *output, int unnamed) {
    char source[64];
    snprintf(source, sizeof source, "/proc/self/fd/%d", unnamed);
    for (int attempt = 0; attempt < MOST_NAMES; attempt++) {
        char name[64];
        char path[PATH_MAX];
        snprintf(name, sizeof name, ".qrm-%ld-%d.tmp", (long)getpid(), attempt);
        if (!beside(path, output->target, name))
            return -1;
        int file = unnamed;
        if (unnamed < 0)
            file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) != 0)
            file = -1;
        if (file >= 0)
            memcpy(output->temporary, path, sizeof path);
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}

// Not every file system has files without a name, and naming one later takes /proc.
static int open_temporary(Output *output) {
    char folder[PATH_MAX];
    int file = -1;
    if (beside(folder, output->target, ".") && access("/proc/self/fd", X_OK) == 0)
        file = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (file < 0)
        file = name_temporary(output, -1);
    struct stat old;
    if (file >= 0 && stat(output->target, &old) == 0) {
        // A group that cannot be kept must not pass its rights to another.
        bool same_group =
            fchown(file, old.st_uid, old.st_gid) == 0 || fchown(file, (uid_t)-1, old.st_gid) == 0;
        fchmod(file, old.st_mode & (same_group ? 0777U : 0707U));
    }
    return file;
}

bool output_open(Output *output) {
    if (!output->path) {
        output->stream = stdout;
        return true;
    }
    int file = *output->target ? open_temporary(output)
                               : open(output->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    output->stream = file < 0 ? NULL : fdopen(file, "w");
    if (output->stream)
        return true;
    cannot_write(output);
    if (file >= 0)
        close(file);
    output_discard(output);
    return false;
}

bool output_commit(Output *output) {
    FILE *stream = output->stream;
    bool whole = fflush(stream) == 0 && !ferror(stream);
    if (whole && *output->target)
        whole = (fsync(fileno(stream)) == 0 || errno == EINVAL) &&
                (*output->temporary || name_temporary(output, fileno(stream)) >= 0);
    if (whole && output->path) {
        output->stream = NULL;
        whole = fclose(stream) == 0 &&
                (!*output->target || rename(output->temporary, output->target) == 0);
    }
    if (whole)
        *output->temporary = '\0';
    else
        cannot_write(output);
    output_discard(output);
    return whole;
}

void output_discard(Output *output) {
    if (output->stream && output->path)
        fclose(output->stream);
    output->stream = NULL;
    output_abandon(output);
    *output->temporary = '\0';
}

void output_abandon(const Output *output) {
    if (*output->temporary)
        unlink(output->temporary);
}
