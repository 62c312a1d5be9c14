/* FST, as the VCD that GTKWave's fst2vcd makes of it. */
#include <stdlib.h>
#include <string.h>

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
    if (descriptor < 0)
        return NULL;
    fst_reader *in = allocate(1, sizeof *in);
    in->text = text_stream_open_output(command, descriptor, info->path, err);
    in->vcd = in->text ? vcd_format.open(in->text, options, info, err) : NULL;
    info->format = "FST";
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
