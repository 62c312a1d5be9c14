#include "source/capture/formats/spool.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"

enum { MAX_KEPT_GB = 16 };

bool spool_create(spool *out, const char *path, error *err) {
    const char *folder = getenv("TMPDIR");
    char *name = path_join(folder && *folder ? folder : "/tmp", "oledcheck-XXXXXX");
    *out = (spool){.path = path, .file = mkostemp(name, O_CLOEXEC), .pipe = -1};
    bool ok = (out->file >= 0 && unlink(name) == 0) || fail_errno(err, name, "make a temporary file");
    free(name);
    return ok;
}

bool spool_open(spool *in, const char *path, error *err) {
    int file =
        strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    *in = (spool){.path = strcmp(path, "-") == 0 ? "standard input" : path, .file = file, .pipe = -1};
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0)
        return fail_errno(err, in->path, "open");
    if (S_ISDIR(status.st_mode))
        return fail(err, "%s: this is a folder, not a capture file", in->path);
    if (S_ISREG(status.st_mode))
        return true;
    bool ok = spool_create(in, in->path, err);
    in->pipe = file;
    return ok;
}

void spool_close(spool *in) {
    if (in->file >= 0)
        close(in->file);
    if (in->pipe >= 0)
        close(in->pipe);
    in->file = in->pipe = -1;
}

bool spool_append(spool *out, const void *bytes, size_t size, error *err) {
    if (out->kept > (off_t)MAX_KEPT_GB << 30)
        return fail(err, "%s: over the limit of %d GB for a temporary copy; save it as a plain file first",
                    out->path, MAX_KEPT_GB);
    for (size_t done = 0; done < size;) {
        ssize_t written = pwrite(out->file, (const char *)bytes + done, size - done, out->kept);
        if (written < 0)
            return fail_errno(err, out->path, "keep a copy in TMPDIR");
        done += (size_t)written;
        out->kept += written;
    }
    return true;
}

ssize_t spool_read(spool *in, off_t offset, void *bytes, size_t size, error *err) {
    bool is_new = in->pipe >= 0 && offset == in->kept;
    ssize_t got = is_new ? read(in->pipe, bytes, size) : pread(in->file, bytes, size, offset);
    if (got < 0)
        fail_errno(err, in->path, "read");
    if (is_new && got == 0) {
        close(in->pipe);
        in->pipe = -1;
    }
    return is_new && got > 0 && !spool_append(in, bytes, (size_t)got, err) ? -1 : got;
}

bool spool_drain(spool *in, error *err) {
    char bytes[64 << 10];
    while (in->pipe >= 0)
        if (spool_read(in, in->kept, bytes, sizeof bytes, err) < 0)
            return false;
    return true;
}
