/* sigrok's samples: `unitsize` bytes each, low byte first, in one member or in numbered chunks. */
#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/memory.h"
#include "source/capture/formats/session.h"

/* A block stays in the cache between inflating and scanning. A stride is compared in one step. */
enum { MAX_UNIT = MAX_PROBES / 8, STRIDE = 64, BLOCK_SIZE = 256 << 10 };

/* A byte of the sample that holds selected channels, and the levels that each of its values stands for. */
typedef struct {
    size_t offset;
    uint64_t levels[256];
} lane;

typedef struct {
    size_t size, scanned; /* bytes of the block */
    size_t phase;         /* scanned % unit */
    uint64_t changed; /* the bytes of the last stride that differ from a sample earlier, yet to be given */
    uint64_t first_index; /* of the block's first sample */
    uint64_t levels;
    bool has_begun;
} position;

typedef struct {
    const session *file;
    char *prefix;
    member_chain chunks;
    size_t unit;
    lane lanes[MAX_UNIT];
    size_t lane_count;
    uint8_t mask[MAX_UNIT + STRIDE]; /* the selected bits, sample after sample */
    position at;
    uint8_t room[MAX_UNIT + BLOCK_SIZE + STRIDE]; /* the sample before the block, the block, and slack */
} sigrok;

static void close_sigrok(void *state) {
    sigrok *self = state;
    chain_rewind(&self->chunks);
    free(self->prefix);
    free(self);
}

bool sigrok_has_known_version(const session *file, error *err) {
    char *version = archive_text(file->zip, "version", MAX_SETTINGS, err);
    if (!version)
        return false;
    version[strcspn(version, " \r\n")] = '\0';
    bool is_known = strcmp(version, "1") == 0 || strcmp(version, "2") == 0 ||
                    fail(err, "%s: sigrok session version '%.20s' is not 1 or 2; export it as VCD",
                         file->info->path, version);
    free(version);
    return is_known;
}

static void *open_sigrok(const session *file, error *err) {
    uint64_t unit = 0;
    uint64_t least_unit = file->probe_of[file->logic_count - 1] / 8 + 1;
    if (!sigrok_has_known_version(file, err) || !session_number(file, "unitsize", 1, MAX_UNIT, &unit, err))
        return NULL;
    const char *name = session_text(file, "capturefile");
    if (!name || unit < least_unit) {
        fail(err, "%s: 'metadata' %s", file->info->path,
             name ? "names more probes than its unitsize holds" : "has no 'capturefile'");
        return NULL;
    }
    sigrok *self = allocate(1, sizeof *self);
    self->file = file;
    self->unit = unit;
    self->prefix = format_text("%s-", name);
    size_t count = archive_has(file->zip, name) ? 0 : archive_count_numbered(file->zip, self->prefix);
    self->chunks =
        (member_chain){.zip = file->zip, .prefix = count ? self->prefix : name, .first = 1, .count = count};
    if (chain_is_whole(&self->chunks, err))
        return self;
    close_sigrok(self);
    return NULL;
}

static lane *lane_at(sigrok *self, size_t offset) {
    for (size_t i = 0; i < self->lane_count; i++)
        if (self->lanes[i].offset == offset)
            return &self->lanes[i];
    self->lanes[self->lane_count] = (lane){.offset = offset};
    return &self->lanes[self->lane_count++];
}

static bool start(void *state, const selection *chosen, error *err) {
    (void)err;
    sigrok *self = state;
    chain_rewind(&self->chunks);
    self->at = (position){0};
    self->lane_count = 0;
    memset(self->mask, 0, sizeof self->mask);
    for (size_t i = 0; i < chosen->count; i++) {
        unsigned probe = self->file->probe_of[chosen->channels[i]];
        lane *holder = lane_at(self, probe / 8);
        for (uint64_t value = 0; value < 256; value++)
            holder->levels[value] |= (value >> probe % 8 & 1) << i;
        for (size_t at = probe / 8; at < sizeof self->mask; at += self->unit)
            self->mask[at] |= (uint8_t)(1U << probe % 8);
    }
    return true;
}

/* Bit i is set if byte i differs under the mask. */
static inline uint64_t differing_bytes(const uint8_t *now, const uint8_t *before, const uint8_t *mask) {
    uint64_t same = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (unsigned i = 0; i < STRIDE; i += 16) {
        __m128i flips =
            _mm_loadu_si128((const void *)(now + i)) ^ _mm_loadu_si128((const void *)(before + i));
        __m128i quiet =
            _mm_cmpeq_epi8(flips & _mm_loadu_si128((const void *)(mask + i)), _mm_setzero_si128());
        same |= (uint64_t)_mm_movemask_epi8(quiet) << i;
    }
#else
    for (unsigned i = 0; i < STRIDE; i++)
        same |= (uint64_t)(((now[i] ^ before[i]) & mask[i]) == 0) << i;
#endif
    return ~same;
}

static inline uint64_t levels_of(const sigrok *self, const uint8_t *bytes) {
    uint64_t levels = 0;
    for (size_t i = 0; i < self->lane_count; i++)
        levels |= self->lanes[i].levels[bytes[self->lanes[i].offset]];
    return levels;
}

/* Gives the block's next changes, and returns how many. */
static size_t scan(sigrok *self, sample *restrict samples, size_t capacity) {
    const uint8_t *block = self->room + MAX_UNIT;
    const size_t unit = self->unit;
    const size_t phase_step = STRIDE % unit;
    const uint64_t inverse = (UINT64_C(1) << 32) / unit + 1; /* divides exactly, at a block's size */
    const sample_clock clock = self->file->clock;
    position at = self->at;
    size_t count = 0;
    while (count < capacity) {
        while (!at.changed && at.scanned < at.size) {
            at.changed =
                differing_bytes(block + at.scanned, block + at.scanned - unit, self->mask + at.phase);
            at.scanned += STRIDE;
            at.phase += at.phase + phase_step < unit ? phase_step : phase_step - unit;
            if (at.scanned > at.size)
                at.changed &= UINT64_MAX >> (at.scanned - at.size);
        }
        if (!at.changed)
            break;
        uint64_t index = (at.scanned - STRIDE + (size_t)__builtin_ctzll(at.changed)) * inverse >> 32;
        at.changed &= at.changed - 1;
        uint64_t levels = levels_of(self, block + index * unit);
        samples[count] = (sample){.time = sample_time(&clock, at.first_index + index), .levels = levels};
        count += levels != at.levels; /* several bytes of one sample may differ */
        at.levels = levels;
    }
    self->at = at;
    return count;
}

static bool next_block(sigrok *self, error *err) {
    const session *file = self->file;
    position *at = &self->at;
    uint8_t *block = self->room + MAX_UNIT;
    memmove(block - self->unit, block + at->size - self->unit, self->unit);
    at->first_index += at->size / self->unit;
    at->scanned = at->phase = 0;
    if (!chain_read(&self->chunks, block, BLOCK_SIZE / self->unit * self->unit, &at->size, err))
        return false;
    file->info->is_cut |= at->size % self->unit != 0;
    at->size -= at->size % self->unit;
    uint64_t total = at->first_index + at->size / self->unit;
    if (total == 0 || total > file->clock.last_index)
        return fail(err, "%s: %s", file->info->path, total ? TOO_LONG : "the session has no samples");
    file->info->end_time = sample_time(&file->clock, total);
    return true;
}

static bool read_changes(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    sigrok *self = state;
    *count = 0;
    if (!self->at.has_begun) {
        if (!next_block(self, err))
            return false;
        self->at.has_begun = true;
        self->at.levels = levels_of(self, self->room + MAX_UNIT);
        samples[(*count)++] = (sample){.levels = self->at.levels};
    }
    while (self->at.size > 0) {
        *count += scan(self, samples + *count, capacity - *count);
        if (*count == capacity)
            break;
        if (!next_block(self, err))
            return false;
    }
    return true;
}

const session_layout sigrok_layout = {"sigrok session", "metadata",  1, open_sigrok, start,
                                      read_changes,     close_sigrok};
