#include "source/capture/formats/byte_stream.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "base/memory.h"
#include "base/process.h"
#include "source/capture/formats/spool.h"

/* Deflate reaches about 1000 to 1. Sampled CSV of an idle bus comes close, so short files are let through. */
enum { MAX_EXPANSION = 200, FREE_EXPANSION_MB = 256, GZIP_ONLY = 16 };

struct byte_stream {
    spool file, unpacked;
    off_t offset;

    bool is_gzip, in_member, is_cut;
    z_stream gzip;
    off_t expanded;
    unsigned char packed[64 << 10];

    const char *const *argv;
    process child; /* it has no output until it is started */
};

static byte_stream *new_stream(void) {
    byte_stream *in = allocate(1, sizeof *in);
    in->file = in->unpacked = (spool){.file = -1, .pipe = -1};
    in->child.output = -1;
    return in;
}

static ssize_t read_file(byte_stream *in, void *bytes, size_t size, error *err) {
    ssize_t got = spool_read(&in->file, in->offset, bytes, size, err);
    in->offset += got > 0 ? got : 0;
    return got;
}

byte_stream *byte_stream_open(const char *path, error *err) {
    byte_stream *in = new_stream();
    char magic[2] = {0, 0};
    if (!spool_open(&in->file, path, err) || byte_stream_read(in, magic, sizeof magic, err) < 0) {
        byte_stream_close(in);
        return NULL;
    }
    in->is_gzip = magic[0] == '\x1F' && magic[1] == '\x8B';
    if (in->is_gzip && inflateInit2(&in->gzip, MAX_WBITS + GZIP_ONLY) != Z_OK)
        must_have(NULL);
    byte_stream_rewind(in);
    return in;
}

byte_stream *byte_stream_open_output(const char *const argv[], int input, const char *path, error *err) {
    byte_stream *in = new_stream();
    in->argv = argv;
    in->file.path = path;
    in->file.file = fcntl(input, F_DUPFD_CLOEXEC, 0);
    if (in->file.file >= 0)
        return in;
    fail_errno(err, path, "open");
    byte_stream_close(in);
    return NULL;
}

static ssize_t read_program(byte_stream *in, char *bytes, size_t size, error *err) {
    error cause;
    if (in->child.output < 0 && !process_start_filter(in->argv, in->file.file, &in->child, &cause)) {
        fail(err, "%s: reading it needs the program %s: %s", in->file.path, in->argv[0], cause.text);
        return -1;
    }
    ssize_t got = process_read(&in->child, bytes, size, &cause);
    int status = 0;
    if (got < 0 || (got == 0 && in->child.id && !process_finish(&in->child, &status, &cause))) {
        fail(err, "%s: it may be damaged: %s", in->file.path, cause.text);
        return -1;
    }
    if (status == 0)
        return got;
    fail(err, "%s: %s could not read it (status %d): it is damaged, or its writer did not finish",
         in->file.path, in->argv[0], status);
    return -1;
}

static bool inflate_some(byte_stream *in, error *err) {
    unsigned room = in->gzip.avail_out;
    int status = inflate(&in->gzip, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        return fail(err, "%s: the gzip data is damaged near byte %lld: %s", in->file.path,
                    (long long)in->offset - in->gzip.avail_in,
                    in->gzip.msg ? in->gzip.msg : "cannot unpack it");
    in->in_member = status != Z_STREAM_END;
    if (!in->in_member)
        inflateReset(&in->gzip);
    in->expanded += room - in->gzip.avail_out;
    if (in->expanded > ((off_t)FREE_EXPANSION_MB << 20) + in->offset * MAX_EXPANSION)
        return fail(err, "%s: unpacks to over %d MB and %d times its size; if that is right, gunzip it first",
                    in->file.path, FREE_EXPANSION_MB, MAX_EXPANSION);
    return true;
}

static ssize_t read_gzip(byte_stream *in, char *bytes, size_t size, error *err) {
    in->gzip.next_out = (unsigned char *)bytes;
    in->gzip.avail_out = (unsigned)size;
    for (bool has_input = true; has_input && in->gzip.avail_out == size;) {
        if (in->gzip.avail_in == 0) {
            ssize_t got = read_file(in, in->packed, sizeof in->packed, err);
            if (got < 0)
                return -1;
            in->gzip.next_in = in->packed;
            in->gzip.avail_in = (unsigned)got;
            has_input = got > 0;
        }
        if ((has_input || in->in_member) && !inflate_some(in, err))
            return -1;
    }
    in->is_cut = in->in_member && in->gzip.avail_out == size;
    return (ssize_t)(size - in->gzip.avail_out);
}

static ssize_t read_some(byte_stream *in, char *bytes, size_t size, error *err) {
    if (in->argv)
        return read_program(in, bytes, size, err);
    return in->is_gzip ? read_gzip(in, bytes, size, err) : read_file(in, bytes, size, err);
}

ssize_t byte_stream_read(byte_stream *in, char *bytes, size_t size, error *err) {
    size_t done = 0;
    for (ssize_t got = 1; got > 0 && done < size; done += (size_t)got)
        if ((got = read_some(in, bytes + done, size - done, err)) < 0)
            return -1;
    return (ssize_t)done;
}

void byte_stream_rewind(byte_stream *in) {
    process_stop(&in->child);
    if (in->is_gzip)
        inflateReset(&in->gzip);
    in->offset = in->expanded = 0;
    in->gzip.avail_in = 0;
    in->in_member = in->is_cut = false;
}

static bool unpack(byte_stream *in, error *err) {
    char bytes[64 << 10];
    byte_stream_rewind(in);
    bool ok = spool_create(&in->unpacked, in->file.path, err);
    for (ssize_t got = 1; ok && got > 0;) {
        got = byte_stream_read(in, bytes, sizeof bytes, err);
        ok = got >= 0 && spool_append(&in->unpacked, bytes, (size_t)got, err);
    }
    if (!ok)
        spool_close(&in->unpacked);
    return ok;
}

int byte_stream_descriptor(byte_stream *in, error *err) {
    if (in->is_gzip)
        return in->unpacked.file >= 0 || unpack(in, err) ? in->unpacked.file : -1;
    return spool_drain(&in->file, err) ? in->file.file : -1;
}

void byte_stream_close(byte_stream *in) {
    byte_stream_rewind(in);
    if (in->is_gzip)
        inflateEnd(&in->gzip);
    spool_close(&in->file);
    spool_close(&in->unpacked);
    free(in);
}

const char *byte_stream_path(const byte_stream *in) {
    return in->file.path;
}

bool byte_stream_is_cut(const byte_stream *in) {
    return in->is_cut;
}
