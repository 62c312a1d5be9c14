/* A sigrok session with analogue channels: 32-bit floats in volts, in the members analog-1-PROBE-CHUNK. Any
 * logic channels come first, and sigrok_layout reads each as a track. */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/formats/binary_input.h"
#include "source/capture/formats/session.h"
#include "source/capture/formats/tracks.h"

typedef struct {
    const session *file;
    /* An analogue channel. */
    char *prefix;
    binary_input in;
    uint64_t index;
    /* A logic channel. Its reader has a session of its own, in which to note its end. */
    session logic_file;
    capture_info logic_info;
    selection chosen;
    void *logic;
    sample changes[256];
    size_t next, count;
} cursor;

static void *open_track(const void *state, size_t index) {
    const session *file = state;
    cursor *at = allocate(1, sizeof *at);
    at->file = file;
    if (index >= file->logic_count) {
        at->prefix = format_text("analog-1-%u-", file->probe_of[index] + 1);
        size_t count = archive_count_numbered(file->zip, at->prefix);
        at->in.path = file->info->path;
        at->in.members =
            (member_chain){.zip = file->zip, .prefix = at->prefix, .first = 1, .count = count ? count : 1};
        return at;
    }
    at->logic_info = (capture_info){.path = file->info->path};
    at->logic_file = *file;
    at->logic_file.info = &at->logic_info;
    at->chosen = (selection){.channels = {index}, .count = 1};
    return at;
}

static void close_track(void *state) {
    cursor *at = state;
    if (at->logic)
        sigrok_layout.close(at->logic);
    chain_rewind(&at->in.members);
    free(at->prefix);
    free(at);
}

static track_point last_point(const cursor *at, bool is_cut, ssd13xx_time time) {
    return (track_point){.kind = is_cut ? POINT_CUT : POINT_END,
                         .time = time,
                         .period = sample_clock_period(&at->file->clock)};
}

static bool next_level(cursor *at, track_point *point, error *err) {
    if (!at->logic) {
        at->logic = sigrok_layout.open(&at->logic_file, err);
        if (!at->logic || !sigrok_layout.start(at->logic, &at->chosen, err))
            return false;
    }
    if (at->next == at->count) {
        at->next = 0;
        if (!sigrok_layout.read(at->logic, at->changes, COUNT_OF(at->changes), &at->count, err))
            return false;
    }
    if (at->count == 0) {
        *point = last_point(at, at->logic_info.is_cut, at->logic_info.end_time);
        return true;
    }
    const sample *change = &at->changes[at->next++];
    *point = level_point(change->time, change->levels != 0);
    return true;
}

static bool next_point(void *state, track_point *point, error *err) {
    cursor *at = state;
    if (!at->prefix)
        return next_level(at, point, err);
    if (at->index > at->file->clock.last_index)
        return fail(err, "%s: " TOO_LONG, at->in.path);
    ssd13xx_time time = sample_time(&at->file->clock, at->index++);
    bool has_ended = binary_is_at_end(&at->in);
    double volts = binary_float(&at->in);
    *point = at->in.is_short ? last_point(at, !has_ended, time) : volts_point(time, volts);
    return !at->in.has_failed || binary_is_whole(&at->in, err);
}

static void *open_analogue(const session *file, error *err) {
    static const track_kind kind = {open_track, next_point, close_track, free};
    if (!sigrok_has_known_version(file, err))
        return NULL;
    session *copy = allocate(1, sizeof *copy);
    *copy = *file;
    return tracks_open(&kind, copy, &file->options, file->info, err);
}

const session_layout sigrok_analogue_layout = {"sigrok session", "metadata",  1,           open_analogue,
                                               tracks_start,     tracks_read, tracks_close};
