/* Saleae Logic 2's binary export, versions 0 and 1, as Saleae documents them. Each channel has a file of
 * chunks, which hold the times of its transitions in seconds, or its voltages. */
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "source/capture/formats/binary_input.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/saleae_folder.h"
#include "source/capture/formats/saleae_runs.h"

#define AGAIN "; export the capture again"
#define MOST_SECONDS ((double)SSD13XX_MAX_TIME / 1e12)

enum { TYPE_DIGITAL, TYPE_ANALOGUE };

typedef struct {
    char *paths[SALEAE_CHANNELS];
    int descriptors[SALEAE_CHANNELS];
    size_t count;
} export_files;

typedef struct {
    double begin, end, period; /* seconds */
    uint64_t count, taken;     /* transitions or voltages */
} chunk;

typedef struct {
    binary_input in;
    uint64_t version, type, chunks_left;
    chunk now;
    double seconds; /* of the last point */
    bool has_begun, is_high, owes_first_level;
} cursor;

static void *open_track(const void *state, size_t index) {
    const export_files *files = state;
    cursor *at = allocate(1, sizeof *at);
    at->in.path = files->paths[index];
    at->in.descriptor = files->descriptors[index];
    at->seconds = -MOST_SECONDS;
    return at;
}

static ssd13xx_time time_of(double seconds) {
    return llround(seconds * 1e12);
}

static bool read_header(cursor *at, error *err) {
    binary_input *in = &at->in;
    if (!binary_matches(in, SALEAE_MARK, SALEAE_MARK_SIZE))
        return binary_fail(in, err, "it does not start with " SALEAE_MARK AGAIN);
    at->version = binary_number(in, 4);
    at->type = binary_number(in, 4);
    if (at->type >= SALEAE_RUNS_TYPE)
        return binary_fail(in, err,
                           "this is a part of a .sal file, not an export; give the .sal file itself");
    if (at->version > 1 || at->type > TYPE_ANALOGUE)
        return binary_fail(in, err,
                           "it has version %" PRIu64 " and type %" PRIu64
                           ", but only 0 and 1 are known; export it as CSV",
                           at->version, at->type);
    at->chunks_left = at->version == 0 ? 1 : binary_number(in, 8);
    return (at->chunks_left > 0 && !in->is_short) || binary_fail(in, err, "it holds no samples" AGAIN);
}

/* Both say whether the chunk's header makes sense. */
static bool read_digital_chunk(cursor *at) {
    binary_input *in = &at->in;
    uint64_t level = binary_number(in, 4);
    double hertz = at->version == 0 ? 0 : binary_double(in);
    at->now.period = hertz >= 1 ? 1 / hertz : 0;
    at->now.begin = binary_double(in);
    at->now.end = binary_double(in);
    at->now.count = binary_number(in, 8);
    at->is_high = level == 1;
    at->owes_first_level = true;
    return level <= 1;
}

static bool read_analogue_chunk(cursor *at) {
    binary_input *in = &at->in;
    at->now.begin = binary_double(in);
    binary_skip(in, at->version == 0 ? 0 : 8); /* the trigger's time */
    double hertz = at->version == 0 ? (double)binary_number(in, 8) : binary_double(in);
    double downsampling = (double)binary_number(in, 8);
    at->now.period = hertz >= 1 ? downsampling / hertz : 0;
    at->now.count = binary_number(in, 8);
    at->now.end = at->now.begin + at->now.period * ((double)at->now.count - 1);
    return at->now.period >= 1e-12 && at->now.period < MOST_SECONDS;
}

/* Sets `is_after_gap` if more than a sample is missing before the chunk. */
static bool begin_chunk(cursor *at, bool *is_after_gap, error *err) {
    chunk before = at->now;
    at->now = (chunk){0};
    bool is_sound = at->type == TYPE_DIGITAL ? read_digital_chunk(at) : read_analogue_chunk(at);
    const chunk *now = &at->now;
    if (at->in.is_short || !is_sound || !(now->begin >= at->seconds && now->end >= now->begin))
        return binary_fail(&at->in, err, "the header before this has a wrong level, rate or time" AGAIN);
    if (now->end > MOST_SECONDS)
        return binary_fail(&at->in, err, TOO_LONG);
    *is_after_gap = at->has_begun && now->begin - before.end > 1.5 * before.period;
    at->seconds = *is_after_gap ? before.end : now->begin;
    at->chunks_left--;
    at->has_begun = true;
    return true;
}

static track_point last_point(const cursor *at, point_kind kind, double seconds) {
    return (track_point){.kind = kind, .time = time_of(seconds), .period = at->now.period * 1e12};
}

static bool read_value(cursor *at, track_point *point, error *err) {
    chunk *now = &at->now;
    bool is_digital = at->type == TYPE_DIGITAL;
    double value = is_digital ? binary_double(&at->in) : binary_float(&at->in);
    if (at->in.is_short) {
        *point = last_point(at, POINT_CUT, at->seconds);
        return !at->in.has_failed || binary_is_whole(&at->in, err);
    }
    if (is_digital && !(value >= at->seconds && value <= now->end))
        return binary_fail(&at->in, err, "the transition at %.9g s is out of order, or past the end" AGAIN,
                           value);
    at->seconds = is_digital ? value : now->begin + now->period * (double)now->taken;
    at->is_high = !at->is_high;
    now->taken++;
    *point = is_digital ? level_point(time_of(value), at->is_high) : volts_point(time_of(at->seconds), value);
    return true;
}

static bool next_point(void *state, track_point *point, error *err) {
    cursor *at = state;
    if (!at->has_begun && !read_header(at, err))
        return false;
    if (!at->owes_first_level && at->now.taken == at->now.count) {
        if (at->chunks_left == 0) {
            *point = last_point(at, POINT_END, at->now.end);
            return binary_expect_end(&at->in, err);
        }
        bool is_after_gap = false;
        if (!begin_chunk(at, &is_after_gap, err))
            return false;
        *point = gap_point(time_of(at->seconds));
        if (is_after_gap)
            return true;
    }
    if (!at->owes_first_level)
        return read_value(at, point, err);
    at->owes_first_level = false;
    at->seconds = at->now.begin;
    *point = level_point(time_of(at->seconds), at->is_high);
    return true;
}

static void free_files(void *state) {
    export_files *files = state;
    for (size_t i = 0; i < files->count; i++) {
        if (files->descriptors[i] >= 0)
            close(files->descriptors[i]);
        free(files->paths[i]);
    }
    free(files);
}

/* Takes over `path`. */
static bool add_file(export_files *files, char *path, int descriptor, error *err) {
    files->paths[files->count] = path;
    files->descriptors[files->count++] = descriptor;
    return descriptor >= 0 || fail_errno(err, path, "open");
}

static bool add_files(export_files *files, text_stream *in, capture_info *info, error *err) {
    char *paths[SALEAE_CHANNELS] = {NULL};
    bool ok = true;
    saleae_siblings(info->path, paths);
    for (size_t i = 0; i < SALEAE_CHANNELS; i++) {
        if (!paths[i])
            continue;
        capture_add_channel(info, format_text("Channel %zu", i));
        ok &= add_file(files, paths[i], open(paths[i], O_RDONLY | O_CLOEXEC), err);
    }
    if (files->count > 0)
        return ok;
    capture_add_channel(info, copy_text("Channel 0"));
    char *path = copy_text(info->path);
    int descriptor = text_stream_descriptor(in, err);
    if (descriptor >= 0)
        return add_file(files, path, fcntl(descriptor, F_DUPFD_CLOEXEC, 0), err);
    free(path);
    return false;
}

static void *open_export(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    static const track_kind kind = {open_track, next_point, free, free_files};
    export_files *files = allocate(1, sizeof *files);
    info->format = "Saleae binary export";
    if (add_files(files, in, info, err))
        return tracks_open(&kind, files, options, info, err);
    free_files(files);
    return NULL;
}

static confidence detect(const text_stream_head *head) {
    return strncmp(head->bytes, SALEAE_MARK, SALEAE_MARK_SIZE) == 0 ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

const capture_format saleae_export_format = {
    "saleae-bin", "a Saleae Logic 2 binary export", detect, open_export, tracks_start, tracks_read,
    tracks_close};
