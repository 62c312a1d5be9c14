/* FST, as the VCD that GTKWave's fst2vcd makes of it. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "source/capture/formats/format.h"

typedef struct {
    text_stream *text;
    void *vcd;
} fst_reader;

/* A block is its type and a 64-bit length. The first is the header, of 329 bytes, or wraps the whole file. */
static bool fst_recognises(const text_stream_head *head) {
    return head->size >= 9 && (memcmp(head->bytes, "\0\0\0\0\0\0\0\x01\x49", 9) == 0 ||
                               memcmp(head->bytes, "\xFE\0\0\0", 4) == 0);
}

enum { BLOCK_HEAD = 9, GEOMETRY = 3, NAMES_GZIP = 4, NAMES_LZ4 = 6, NAMES_LZ4_TWICE = 7, WRAPPER = 254 };

static bool refuse_cut(const char *path, const char *cause, long long place, error *err) {
    return fail(
        err, "%s: the FST is cut short: %s byte %lld; copy it again, or let the simulation end and close it",
        path, cause, place);
}

/* fst2vcd may never return from a file whose blocks are not whole. A writer puts the names last. */
static bool check_blocks(int file, const char *path, error *err) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail_errno(err, path, "read");
    bool has_geometry = false;
    bool has_names = false;
    for (off_t at = 0; at < status.st_size && !(has_geometry && has_names);) {
        unsigned char head[BLOCK_HEAD] = {0};
        bool has_head = pread(file, head, sizeof head, at) == BLOCK_HEAD;
        uint64_t length = 0; /* it counts itself, but not the type */
        for (size_t i = 1; i < BLOCK_HEAD; i++)
            length = length << 8 | head[i];
        if (!has_head || length >= (uint64_t)(status.st_size - at))
            return refuse_cut(path, "it ends inside the block that starts at", at, err);
        if (length < BLOCK_HEAD - 1)
            return refuse_cut(path, "its writer did not finish the block at", at, err);
        has_geometry |= head[0] == GEOMETRY || head[0] == WRAPPER;
        has_names |=
            head[0] == NAMES_GZIP || head[0] == NAMES_LZ4 || head[0] == NAMES_LZ4_TWICE || head[0] == WRAPPER;
        at += 1 + (off_t)length;
    }
    return (has_geometry && has_names) ||
           refuse_cut(path, "the list of its signals should follow", status.st_size, err);
}

static void fst_close(void *state) {
    fst_reader *in = state;
    if (in->vcd)
        vcd_format.close(in->vcd);
    text_stream_close(in->text);
    free(in);
}

static void *fst_open(text_stream *file, const reader_options *options, capture_info *info, error *err) {
    static const char *const command[] = {"fst2vcd", "/dev/fd/0", NULL};
    int descriptor = text_stream_descriptor(file, err);
    if (descriptor < 0 || !check_blocks(descriptor, info->path, err))
        return NULL;
    fst_reader *in = allocate(1, sizeof *in);
    in->text = text_stream_open_output(command, descriptor, info->path, err);
    in->vcd = in->text ? vcd_format.open(in->text, options, info, err) : NULL;
    info->format = "FST";
    info->is_slow_to_read = true;
    if (in->vcd)
        return in;
    fst_close(in);
    return NULL;
}

static bool fst_start(void *state, const selection *chosen, error *err) {
    fst_reader *in = state;
    return text_stream_rewind(in->text, err) && vcd_format.start(in->vcd, chosen, err);
}

static bool fst_read(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    fst_reader *in = state;
    return vcd_format.read(in->vcd, samples, capacity, count, err);
}

static confidence detect(const text_stream_head *head) {
    return fst_recognises(head) ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

const capture_format fst_format = {"fst", "FST", detect, fst_open, fst_start, fst_read, fst_close};
