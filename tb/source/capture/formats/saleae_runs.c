#include "source/capture/formats/saleae_runs.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/formats/binary_input.h"
#include "source/capture/formats/decimal.h"

enum { INDEX_ENTRY_SIZE = 20 };

typedef struct {
    binary_input in;
    binary_input ahead; /* version 1 gives a block's first level only after its runs */
    double stated_hertz;
    uint64_t version; /* 0 until the header is read */
    sample_clock clock;
    uint64_t blocks_left;
    bool is_in_block, has_begun, is_high;
    uint64_t index, block_end;     /* samples */
    uint64_t runs_end, next_block; /* bytes */
} cursor;

void *saleae_runs_open(archive *zip, const char *name, const char *path, double hertz) {
    cursor *at = allocate(1, sizeof *at);
    at->in.path = at->ahead.path = path;
    at->in.members = at->ahead.members = (member_chain){.zip = zip, .prefix = name};
    at->stated_hertz = hertz;
    return at;
}

void saleae_runs_close(void *state) {
    cursor *at = state;
    chain_rewind(&at->in.members);
    chain_rewind(&at->ahead.members);
    free(at);
}

static bool read_header(cursor *at, error *err) {
    binary_input *in = &at->in;
    if (!binary_matches(in, SALEAE_MARK, SALEAE_MARK_SIZE))
        return binary_fail(in, err, "it does not start with " SALEAE_MARK SALEAE_NEXT_STEP);
    at->version = binary_number(in, 4);
    uint64_t type = binary_number(in, 4);
    if (at->version < 1 || at->version > 2 || type != SALEAE_RUNS_TYPE)
        return binary_fail(in, err,
                           "it has version %" PRIu64 " and type %" PRIu64
                           ", but only versions 1 and 2 of type 100 are known" SALEAE_NEXT_STEP,
                           at->version, type);
    binary_skip(in, 1);
    double hertz = binary_double(in);
    if (!(hertz >= 1 && hertz <= (double)PICOSECONDS_A_SECOND))
        return binary_fail(in, err, "the sample rate is %g Hz; expected 1 Hz to 1000 GHz" SALEAE_NEXT_STEP,
                           hertz);
    if (at->stated_hertz > 0 && fabs(hertz - at->stated_hertz) >= 1)
        return binary_fail(in, err,
                           "the sample rate is %.0f Hz, but 'meta.json' says %.0f Hz" SALEAE_NEXT_STEP, hertz,
                           at->stated_hertz);
    at->clock = sample_clock_at((uint64_t)llround(hertz));
    binary_skip(in, 16); /* the date */
    for (int optional = 0; optional < 2; optional++)
        binary_skip(in, 8 * binary_number(in, 1));
    at->blocks_left = binary_number(in, 8);
    return binary_is_whole(in, err);
}

/* An index of the runs follows them. Each entry is a sample, a byte and a level. */
static bool read_index(cursor *at, uint64_t *level, error *err) {
    binary_input *in = &at->ahead;
    binary_skip(in, at->runs_end - in->offset);
    uint64_t count = binary_number(in, 8);
    if (count == 0 || count > UINT32_MAX)
        return binary_fail(in, err, "a block's index has %" PRIu64 " entries" SALEAE_NEXT_STEP, count);
    binary_skip(in, 16);
    *level = binary_number(in, 4);
    at->next_block = in->offset + (count - 1) * INDEX_ENTRY_SIZE;
    return binary_is_whole(in, err);
}

static bool begin_block(cursor *at, error *err) {
    binary_input *in = &at->in;
    uint64_t start = binary_number(in, 8);
    at->block_end = binary_number(in, 8);
    uint64_t level = 0;
    if (at->version == 1)
        binary_skip(in, 24); /* its length in samples, and the rate as a fraction */
    else
        level = binary_number(in, 2);
    uint64_t size = binary_number(in, 8);
    if (in->is_short || start < at->index || at->block_end < start || size > UINT32_MAX)
        return binary_fail(
            in, err, "the block from sample %" PRIu64 " is out of order, or damaged" SALEAE_NEXT_STEP, start);
    if (at->block_end > at->clock.last_index)
        return binary_fail(in, err, TOO_LONG);
    at->runs_end = at->next_block = in->offset + size;
    if (at->version == 1 && !read_index(at, &level, err))
        return false;
    at->index = start;
    at->is_high = level == 1;
    at->is_in_block = true;
    at->blocks_left--;
    return level <= 1 || binary_fail(in, err, "a block starts at level %" PRIu64 SALEAE_NEXT_STEP, level);
}

static bool fail_sum(const cursor *at, error *err) {
    return binary_fail(
        &at->in, err, "the runs do not add up to their block, which ends at sample %" PRIu64 SALEAE_NEXT_STEP,
        at->block_end);
}

static bool end_block(cursor *at, error *err) {
    if (at->index != at->block_end || at->in.offset != at->runs_end)
        return fail_sum(at, err);
    binary_skip(&at->in, at->next_block - at->runs_end);
    at->is_in_block = false;
    return true;
}

/* The length less one, high bits first: 6 in the first byte and 7 in the others. The bit above says that more
 * follow. */
static bool read_run(cursor *at, track_point *point, error *err) {
    uint64_t byte = binary_number(&at->in, 1);
    uint64_t length = byte & 0x3F;
    bool has_more = byte & 0x40;
    for (; has_more && length >> 56 == 0; has_more = byte & 0x80) {
        byte = binary_number(&at->in, 1);
        length = length << 7 | (byte & 0x7F);
    }
    if (has_more || at->in.is_short || length >= at->block_end - at->index)
        return fail_sum(at, err);
    *point = level_point(sample_time(&at->clock, at->index), at->is_high);
    at->index += length + 1;
    at->is_high = !at->is_high;
    at->has_begun = true;
    return true;
}

bool saleae_runs_next(void *state, track_point *point, error *err) {
    cursor *at = state;
    if (at->version == 0 && !read_header(at, err))
        return false;
    while (!at->is_in_block || at->in.offset >= at->runs_end) {
        if (at->is_in_block && !end_block(at, err))
            return false;
        uint64_t reached = at->index;
        *point = gap_point(sample_time(&at->clock, reached));
        if (at->blocks_left == 0) {
            point->kind = POINT_END;
            point->period = sample_clock_period(&at->clock);
            return binary_expect_end(&at->in, err);
        }
        if (!begin_block(at, err))
            return false;
        if (at->has_begun && at->index > reached)
            return true;
    }
    return read_run(at, point, err);
}
