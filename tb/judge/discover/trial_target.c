/* Until it is addressed, it listens on every pair of signals that the lines could make. */
#include <string.h>

#include "base/memory.h"
#include "judge/discover/recording.h"
#include "source/capture/i2c_census.h"

enum { MAX_SIGNALS = 384, MAX_SPLIT_LINES = 10, ADDRESS_BITS = 6, BYTE_BITS = 8 };

struct trial_target {
    const trial *built;
    pin_signal signals[MAX_SIGNALS];
    size_t count, first_plain; /* those before it have an enable */
    bool is_listed[MAX_TRIAL_LINES];
    uint8_t has_fallen[MAX_SIGNALS];
    uint8_t progress[MAX_SIGNALS][MAX_SIGNALS]; /* by SCL and SDA: 1 at a START, and 1 more each right bit */

    bool is_found, is_settled, is_addressed, pulls;
    size_t scl, sda;
    line_sample last_bit; /* of the first address */
    unsigned clocks, byte, bytes;
    uint64_t acknowledged_bytes, broken_bytes;
};

static void add_signal(trial_target *target, pin_signal signal) {
    if (target->count < MAX_SIGNALS)
        target->signals[target->count++] = signal;
}

static bool is_inout(const trial_target *target, int line) {
    return target->built->lines[line].port->direction == PORT_INOUT;
}

trial_target *target_new(const trial *built) {
    trial_target *target = allocate(1, sizeof *target);
    target->built = built;
    int single[MAX_SPLIT_LINES];
    size_t count = 0;
    for (int line = 0; line < (int)built->line_count && count < MAX_SPLIT_LINES; line++)
        if (built->lines[line].port->width == 1 && !is_inout(target, line))
            single[count++] = line;
    for (size_t i = 0; i < 2 * count * count; i++) {
        pin_signal split = {single[i / 2 / count], single[i / 2 % count], .enables_when_low = i % 2};
        if (split.line != split.enable)
            add_signal(target, split);
    }
    target->first_plain = target->count;
    return target;
}

static void list_moved_lines(trial_target *target, const line_sample *before, const line_sample *now) {
    for (int line = 0; line < (int)target->built->line_count; line++) {
        if (target->is_listed[line] || line_level(before, line) == line_level(now, line))
            continue;
        target->is_listed[line] = true;
        add_signal(target, signal_of_line(line));
        if (!is_inout(target, line))
            add_signal(target, (pin_signal){.line = line, .enable = NO_LINE, .is_inverted = true});
    }
}

/* Lower is plainer. */
static int oddness(const trial_target *target, size_t index) {
    pin_signal signal = target->signals[index];
    return is_inout(target, signal.line) ? 0 : 1 + signal.is_inverted + 2 * (signal.enable != NO_LINE);
}

static void take_address_bit(trial_target *target, size_t scl, size_t sda, bool level) {
    uint8_t *progress = &target->progress[scl][sda];
    unsigned bit = *progress - 1U;
    bool is_right = bit >= ADDRESS_BITS || level == (DISPLAY_ADDRESS >> (ADDRESS_BITS - bit) & 1);
    *progress = is_right ? *progress + 1 : 0;
    if (*progress <= BYTE_BITS)
        return;
    if (!target->is_found || oddness(target, scl) + oddness(target, sda) <
                                 oddness(target, target->scl) + oddness(target, target->sda)) {
        target->scl = scl;
        target->sda = sda;
    }
    target->is_found = target->is_addressed = true;
    target->clocks = BYTE_BITS;
}

static void listen(trial_target *target, const line_sample *before, const line_sample *now) {
    size_t known = target->count;
    list_moved_lines(target, before, now);
    bool was[MAX_SIGNALS] = {0};
    bool is[MAX_SIGNALS] = {0};
    for (size_t i = 0; i < target->count; i++) {
        was[i] = signal_level(before, target->signals[i]);
        is[i] = signal_level(now, target->signals[i]);
        if (i >= known && was[i]) /* SCL first moves after the START */
            memcpy(target->progress[i], target->has_fallen, known);
    }
    for (size_t i = 0; i < target->count; i++)
        target->has_fallen[i] = !is[i] && (was[i] || target->has_fallen[i]);
    for (size_t scl = target->first_plain; scl < target->count; scl++) {
        for (size_t sda = 0; is[scl] && sda < target->count; sda++) {
            if (was[scl] && was[sda] != is[sda])
                target->progress[scl][sda] = was[sda];
            else if (!was[scl] && target->progress[scl][sda])
                take_address_bit(target, scl, sda, is[sda]);
        }
    }
    target->last_bit = *now;
}

/* An output that lets go of SDA for the first acknowledge is its enable. */
static void settle_sda(trial_target *target, const line_sample *now) {
    target->is_settled = true;
    for (size_t sda = 0; sda < target->first_plain && oddness(target, target->sda); sda++) {
        pin_signal split = target->signals[sda];
        if (target->progress[target->scl][sda] > BYTE_BITS &&
            line_level(now, split.enable) == split.enables_when_low &&
            line_level(&target->last_bit, split.enable) != split.enables_when_low) {
            target->sda = sda;
            return;
        }
    }
}

static void acknowledge(trial_target *target, const line_sample *before, const line_sample *now) {
    bool was_high = signal_level(before, target->signals[target->scl]);
    bool is_high = signal_level(now, target->signals[target->scl]);
    bool level = signal_level(now, target->signals[target->sda]);
    if (was_high && is_high && !target->pulls &&
        level != signal_level(before, target->signals[target->sda])) {
        target->broken_bytes += target->clocks > 1;
        target->clocks = target->bytes = 0;
        target->is_addressed = false;
    } else if (is_high && !was_high) {
        target->byte = (target->byte << 1 | level) & UINT8_MAX;
        if (++target->clocks == BYTE_BITS && !target->bytes)
            target->is_addressed = target->byte >> 2 == DISPLAY_ADDRESS >> 1;
        if (!target->is_settled)
            settle_sda(target, now);
    } else if (was_high && !is_high) {
        target->pulls = target->is_addressed && target->clocks == BYTE_BITS;
        target->bytes += target->clocks > BYTE_BITS;
        target->acknowledged_bytes += target->is_addressed && target->clocks > BYTE_BITS;
        target->clocks %= BYTE_BITS + 1;
    }
}

void target_take(trial_target *target, const line_sample *before, const line_sample *now) {
    (target->is_found ? acknowledge : listen)(target, before, now);
}

bool target_lines(const trial_target *target, pin_signal *scl, pin_signal *sda) {
    *scl = target->signals[target->scl];
    *sda = target->signals[target->sda];
    return target->is_found;
}

bool target_may_be_chance(const trial_target *target) {
    return target->broken_bytes > target->acknowledged_bytes / 2 + 1;
}

bool target_pulls_sda(const trial_target *target) {
    return target->pulls;
}
