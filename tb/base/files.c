#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/memory.h"

char *path_join(const char *folder, const char *name) {
    if (name[0] == '/' || !folder[0])
        return copy_text(name);
    return format_text("%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return copy_text(".");
    return format_text("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

char *path_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    char *stem = copy_text(slash ? slash + 1 : path);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}

bool path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool path_is_taken(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

static bool make_folder(const char *path, error *err) {
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    errno = cause;
    return fail_errno(err, path, "make the folder");
}

bool make_folders(const char *path, error *err) {
    char *parent = copy_text(path);
    bool ok = true;
    for (char *slash = strchr(parent + (parent[0] == '/'), '/'); ok && slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ok = make_folder(parent, err);
        *slash = '/';
    }
    free(parent);
    return ok && make_folder(path, err);
}

/* The nearest folder above the program that holds the sources, within the depth of build/tests/NAME. */
static char *find_checkout(const char *program) {
    char *folder = path_folder(program);
    for (int depth = 0; depth < 2; depth++) {
        char *parent = path_folder(folder);
        free(folder);
        folder = parent;
        char *landmark = path_join(folder, "c_reference/ssd13xx.h");
        bool found = path_exists(landmark);
        free(landmark);
        if (found)
            return folder;
    }
    free(folder);
    return NULL;
}

static char *installed_share(const char *program) {
    char *bin = path_folder(program);
    char *prefix = path_folder(bin);
    char *share = path_join(prefix, "share/oledcheck");
    free(prefix);
    free(bin);
    return share;
}

char *bundled_path(const char *name) {
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return copy_text(name);
    char *root = installed_share(program);
    char *checkout = path_exists(root) ? NULL : find_checkout(program);
    char *path = path_join(checkout ? checkout : root, name);
    free(checkout);
    free(root);
    return path;
}

static bool is_standard_output(const struct stat *target) {
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == target->st_dev &&
           output.st_ino == target->st_ino;
}

/* Beside the file that `path` leads to, so that a symbolic link survives the rename. */
static int open_temporary(new_file *file) {
    static unsigned serial;
    char *target = realpath(file->path, NULL);
    if (target) {
        free(file->path);
        file->path = target;
        if (access(target, W_OK) != 0)
            return -1;
    }
    char *folder = path_folder(file->path);
    file->temporary = format_text("%s/.oledcheck-%ld-%u.tmp", folder, (long)getpid(), serial++);
    free(folder);
    interrupt_removes(file->temporary);
    return open(file->temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
}

/* A device, a pipe or our own output cannot be replaced, so it is written in place. */
static int open_target(new_file *file) {
    struct stat target;
    if (stat(file->path, &target) != 0)
        return open_temporary(file);
    if (is_standard_output(&target)) {
        fflush(stdout);
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    return S_ISREG(target.st_mode) ? open_temporary(file) : open(file->path, O_WRONLY | O_CLOEXEC);
}

static const file_guard *current_guard;

void new_file_set_guard(const file_guard *guard) {
    current_guard = guard;
}

bool new_file_open(new_file *file, const char *path, error *err) {
    *file = (new_file){0};
    if (current_guard && !current_guard->may_write(path, err))
        return false;
    *file = (new_file){.path = copy_text(path)};
    int descriptor = open_target(file);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (file->stream)
        return true;
    fail_errno(err, path, "write");
    if (descriptor >= 0)
        close(descriptor);
    new_file_discard(file);
    return false;
}

bool new_file_commit(new_file *file, error *err) {
    bool ok = !ferror(file->stream);
    ok = fclose(file->stream) == 0 && ok;
    file->stream = NULL;
    ok = ok || fail_errno(err, file->path, "write");
    if (ok && file->temporary)
        ok = (!current_guard || current_guard->record(file->path, file->temporary, err)) &&
             (rename(file->temporary, file->path) == 0 || fail_errno(err, file->path, "write"));
    new_file_discard(file);
    return ok;
}

void new_file_discard(new_file *file) {
    if (file->stream)
        fclose(file->stream);
    if (file->temporary) {
        unlink(file->temporary);
        interrupt_forget(file->temporary);
    }
    free(file->temporary);
    free(file->path);
    *file = (new_file){0};
}
