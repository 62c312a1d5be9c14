/* Logic levels from an oscilloscope's voltages, by the input thresholds in the DC tables: VIL = 0.2 VDD and
 * VIH = 0.8 VDD. A level holds until the far threshold is reached; the edge is then dated back to where it
 * last crossed half of VDD. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_THRESHOLDS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_THRESHOLDS_H

#include "source/capture/formats/format.h"

enum { VOLTAGE_BINS = 2560, MAX_WAITING_EDGES = 4096 };

/* The voltages that one channel takes. */
typedef struct {
    uint64_t count;
    double min, max;
    uint64_t bins[VOLTAGE_BINS];
    uint64_t peaks[VOLTAGE_BINS]; /* of its pulses */
    double peak;                  /* of the pulse under way */
    uint64_t pulse_samples;       /* likewise */
} trace_levels;

void trace_levels_add(trace_levels *trace, double volts);
/* Sets `vdd` and each channel's `volts`, once the side pins are known. There is a trace for each channel,
 * NULL for a logic one. `vdd` stays 0 if none is given and no trace is at a logic level. */
void choose_thresholds(trace_levels *const *traces, double given_vdd, capture_info *info);
bool trace_reaches_low(const trace_levels *trace, double vdd);
bool trace_reaches_high(const trace_levels *trace, double vdd);
/* Fails for a channel that switches but would read as constant, as it falls short of a threshold. */
bool trace_check_swing(const trace_levels *trace, const capture_info *info, size_t index, error *err);
bool trace_fail_too_low(const trace_levels *trace, const capture_info *info, size_t index, error *err);

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_UNDEFINED, LEVEL_FLOATING } pin_level;

typedef struct {
    pin_level level;
    bool has_point, is_past_middle;
    analogue_facts thresholds;
    bool has_slopes; /* its thresholds are the datasheet's */
    double volts;
    ssd13xx_time time, left_at, middle_at;
} comparator;

typedef struct {
    ssd13xx_time time;
    unsigned selected;
    pin_level level;
} waiting_edge;

/* Edges wait here, in time order, while an earlier one may yet be confirmed on another channel. */
typedef struct {
    const selection *chosen;
    comparator inputs[MAX_SELECTED];
    waiting_edge edges[MAX_WAITING_EDGES]; /* a ring */
    size_t first, count;
    ssd13xx_time earliest; /* that a new edge may have */
    sample now;
    bool has_begun;
} digitiser;

void digitiser_start(digitiser *self, const selection *chosen, const capture_info *info);
/* One of these for each channel of a row; then take changes until there are none. */
void digitiser_put_volts(digitiser *self, unsigned selected, ssd13xx_time time, double volts);
void digitiser_put_level(digitiser *self, unsigned selected, ssd13xx_time time, pin_level level);
/* The next change that is settled. `time` is the last row's, or INT64_MAX after the last row. */
bool digitiser_take(digitiser *self, ssd13xx_time time, sample *change);

#endif
