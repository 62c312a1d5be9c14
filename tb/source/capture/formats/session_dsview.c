/* DSView's samples: a bit plane for each probe in the members L-PROBE/BLOCK, least significant bit first. */
#include <endian.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/formats/session.h"

enum { WORD_BITS = 64, PLANE_WORDS = 2048, MAX_BLOCKS = 1 << 20 };

typedef struct {
    char prefix[32];
    member_chain blocks;
    uint64_t last_bit; /* of the word before */
    uint64_t word;     /* being scanned */
    uint64_t words[PLANE_WORDS];
} plane;

typedef struct {
    uint64_t scanned; /* samples, in whole words */
    uint64_t changed; /* the samples of the last word that are yet to be given */
} position;

typedef struct {
    const session *file;
    uint64_t total, block_count;
    plane planes[MAX_SELECTED];
    size_t plane_count;
    position at;
} dsview;

static void aim_plane(const dsview *self, plane *bits, size_t channel_index) {
    snprintf(bits->prefix, sizeof bits->prefix, "L-%u/", self->file->probe_of[channel_index]);
    bits->blocks = (member_chain){.zip = self->file->zip, .prefix = bits->prefix, .count = self->block_count};
}

/* A range saved between cursors keeps the whole capture's total, so the planes themselves give the length. */
static bool measure_planes(dsview *self, error *err) {
    const capture_info *info = self->file->info;
    uint64_t held = 0;
    for (size_t i = 0; i < info->channel_count; i++) {
        aim_plane(self, self->planes, i);
        if (!chain_is_whole(&self->planes->blocks, err))
            return false;
        uint64_t own = chain_size(&self->planes->blocks) * 8;
        own = own < self->total ? own : self->total;
        if (i > 0 && own != held)
            return fail(err,
                        "%s: the members %s* hold %" PRIu64 " samples, but those of '%s' hold %" PRIu64
                        "; save it again",
                        info->path, self->planes->prefix, own, info->channels[0].name, held);
        held = own;
    }
    self->total = held;
    return held > 0 || fail(err, "%s: the session has no samples", info->path);
}

static bool check_layout(dsview *self, error *err) {
    const session *file = self->file;
    const char *mode = session_text(file, "device mode");
    if (mode && *mode != '0')
        return fail(err, "%s: this DSView session is not from a logic analyser; export it as CSV",
                    file->info->path);
    if (archive_has(file->zip, "data"))
        return fail(err, "%s: this session is from an early DSView; save it again with a newer one",
                    file->info->path);
    if (!session_number(file, "total samples", 1, file->clock.last_index, &self->total, err) ||
        !session_number(file, "total blocks", 1, MAX_BLOCKS, &self->block_count, err))
        return false;
    return measure_planes(self, err);
}

static void *open_dsview(const session *file, error *err) {
    dsview *self = allocate(1, sizeof *self);
    self->file = file;
    if (!check_layout(self, err)) {
        free(self);
        return NULL;
    }
    file->info->end_time = sample_time(&file->clock, self->total);
    return self;
}

static void release_planes(dsview *self) {
    for (size_t i = 0; i < self->plane_count; i++)
        chain_rewind(&self->planes[i].blocks);
}

static void close_dsview(void *state) {
    release_planes(state);
    free(state);
}

static bool start(void *state, const selection *chosen, error *err) {
    (void)err;
    dsview *self = state;
    release_planes(self);
    self->at = (position){0};
    self->plane_count = chosen->count;
    for (size_t i = 0; i < chosen->count; i++)
        aim_plane(self, &self->planes[i], chosen->channels[i]);
    return true;
}

static bool refill(plane *bits, error *err) {
    size_t size = 0;
    return chain_read(&bits->blocks, (uint8_t *)bits->words, sizeof bits->words, &size, err);
}

static bool next_word(dsview *self, error *err) {
    position *at = &self->at;
    size_t index = at->scanned / WORD_BITS % PLANE_WORDS;
    at->changed = at->scanned == 0;
    for (plane *bits = self->planes; bits < self->planes + self->plane_count; bits++) {
        if (index == 0 && !refill(bits, err))
            return false;
        bits->word = le64toh(bits->words[index]);
        at->changed |= bits->word ^ (bits->word << 1 | bits->last_bit);
        bits->last_bit = bits->word >> (WORD_BITS - 1);
    }
    at->scanned += WORD_BITS;
    if (at->scanned > self->total)
        at->changed &= UINT64_MAX >> (at->scanned - self->total);
    return true;
}

static sample take_change(dsview *self) {
    unsigned bit = (unsigned)__builtin_ctzll(self->at.changed);
    self->at.changed &= self->at.changed - 1;
    sample change = {.time = sample_time(&self->file->clock, self->at.scanned - WORD_BITS + bit)};
    for (size_t i = 0; i < self->plane_count; i++)
        change.levels |= (self->planes[i].word >> bit & 1) << i;
    return change;
}

static bool read_changes(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    dsview *self = state;
    for (*count = 0; *count < capacity && (self->at.changed || self->at.scanned < self->total);) {
        if (self->at.changed)
            samples[(*count)++] = take_change(self);
        else if (!next_word(self, err))
            return false;
    }
    return true;
}

const session_layout dsview_layout = {"DSView session", "header",    0, open_dsview, start,
                                      read_changes,     close_dsview};
