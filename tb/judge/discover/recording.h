/* A long trial run, and what its lines did. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_RECORDING_H
#define OLEDCHECK_JUDGE_DISCOVER_RECORDING_H

#include "design/build/clocks.h"
#include "judge/discover/trial.h"

/* A line's edges are recorded up to this many, each with the changes that closely follow it. So a PWM output
 * or a free-running clock does not crowd out a bus that starts late. */
enum { EDGE_QUOTA = 4096, NO_LINE = -1 };

typedef struct {
    ssd13xx_time time;
    uint32_t levels[LINE_WORDS];
    bool follows_gap; /* changes before it were left out */
} line_sample;

/* A pin as made from lines. It is high while it is not enabled. */
typedef struct {
    int line, enable; /* `enable` may be NO_LINE */
    bool is_inverted, enables_when_low;
} pin_signal;

static inline pin_signal signal_of_line(int line) {
    return (pin_signal){.line = line, .enable = NO_LINE};
}

static inline bool line_level(const line_sample *at, int line) {
    return at->levels[line / 32] >> line % 32 & 1;
}

static inline bool signal_level(const line_sample *at, pin_signal signal) {
    bool is_released = signal.enable != NO_LINE && line_level(at, signal.enable) == signal.enables_when_low;
    return is_released || line_level(at, signal.line) != signal.is_inverted;
}

typedef struct trial_target trial_target;

typedef struct {
    line_sample *samples;
    size_t count;
    uint64_t edges[MAX_TRIAL_LINES]; /* recorded or not */
    uint64_t spent, last_news;       /* clock edges so far, and at the last change within a quota */
    ssd13xx_time now;
    bool has_ended; /* it has stopped or repeats itself, or there is no more room */
    trial_target *target;

    const trial *built;
    input_plan plan;
    void *instance;
    shim_ports ports;
    square_wave waves[MAX_CLOCKS + 1]; /* the last may be that of the plan's clocks */
    size_t wave_count;
    ssd13xx_time press, release; /* INT64_MAX once past, or if the plan has none */
    line_sample latest;
    unsigned burst; /* how many more changes are recorded, whatever their lines */
    uint8_t *earlier_state;
    uint64_t slices;
} recording;

void recording_start(recording *run, const trial *built, const input_plan *plan);
/* Some tens of thousands of clock edges more. */
void recording_extend(recording *run);
void recording_free(recording *run);

/* trial_target.c: an I2C target that finds its own lines, as those on which the display is addressed. */
trial_target *target_new(const trial *built);
void target_take(trial_target *target, const line_sample *before, const line_sample *now);
/* False until it has been addressed. */
bool target_lines(const trial_target *target, pin_signal *scl, pin_signal *sda);
/* Enough SPI traffic shows a START and the address somewhere, but then keeps breaking off inside bytes. */
bool target_may_be_chance(const trial_target *target);
bool target_pulls_sda(const trial_target *target);

#endif
