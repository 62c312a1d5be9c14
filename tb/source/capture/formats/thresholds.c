#include "source/capture/formats/thresholds.h"

#include <math.h>

#define VIL 0.2
#define VIH 0.8
#define BINS_A_VOLT 100.0
#define LEAST_HIGH 1.3 /* volts: VIH at the lowest supply, 1.65 V */
#define LEAST_SHARE                                                                                          \
    0.6 /* of the strongest channel's swing: 3.3 V logic beside 5 V counts, crosstalk does not */
#define LEAST_PULSE 0.6   /* volts */
#define LEAST_RUNT 0.35   /* of VDD; a lower pulse is crosstalk */
#define SUPPLY_ON 0.9     /* of a supply's own level */
#define SUPPLY_OFF 0.7    /* VCC floats near VDD when it is off */
#define MOST_CHIP_VDD 4.3 /* volts; a higher supply feeds a regulator */

enum { LEAST_PULSE_SAMPLES = 4, LEAST_RUNTS = 8 };

static size_t bin_of(double volts) {
    double bin = volts * BINS_A_VOLT + 0.5;
    if (bin >= VOLTAGE_BINS)
        return VOLTAGE_BINS - 1;
    return bin > 0 ? (size_t)bin : 0;
}

void trace_levels_add(trace_levels *trace, double volts) {
    if (trace->count == 0 || volts < trace->min)
        trace->min = volts;
    if (trace->count == 0 || volts > trace->max)
        trace->max = volts;
    trace->count++;
    trace->bins[bin_of(volts)]++;
    if (volts >= LEAST_PULSE && volts >= trace->peak / 3) {
        trace->peak = volts > trace->peak ? volts : trace->peak;
        trace->pulse_samples++;
    } else if (trace->pulse_samples > 0) {
        trace->peaks[bin_of(trace->peak)] += trace->pulse_samples >= LEAST_PULSE_SAMPLES;
        trace->peak = 0;
        trace->pulse_samples = 0;
    }
}

static uint64_t count_between(const uint64_t *bins, double from, double to) {
    uint64_t count = 0;
    for (size_t i = bin_of(from); i < VOLTAGE_BINS && (double)i < to * BINS_A_VOLT; i++)
        count += bins[i];
    return count;
}

/* The voltage below which `share` of those in a range lie; 0 if it has none. */
static double quantile(const uint64_t *bins, double from, double to, double share) {
    uint64_t count = count_between(bins, from, to);
    if (count == 0)
        return 0;
    size_t bin = bin_of(from);
    for (uint64_t below = bins[bin]; (double)below <= (double)count * share; below += bins[bin])
        bin++;
    return (double)bin / BINS_A_VOLT;
}

/* The median of the samples that are well above ground, or for a supply near its top. */
static double high_level(const trace_levels *trace, bool is_supply) {
    return quantile(trace->bins, fmax(LEAST_HIGH, trace->max * (is_supply ? 0.6 : 1.0 / 3)), INFINITY, 0.5);
}

static bool is_supply(const capture_info *info, size_t index) {
    const side_wire *fr = &info->side[SIDE_FR];
    return info->channels[index].is_side_pin && !(fr->is_present && fr->channel == index);
}

/* Channels that switch decide, so a supply rail does not; of those the lowest, so that all can be read. */
static double estimate_vdd(trace_levels *const *traces, const capture_info *info) {
    double highest = 0;
    double strongest = 0;
    for (size_t i = 0; i < info->channel_count; i++) {
        double high = info->channels[i].volts.level;
        highest = fmax(highest, high);
        if (high > 0 && traces[i] && !is_supply(info, i) && traces[i]->min <= VIL * high)
            strongest = fmax(strongest, high);
    }
    double vdd = strongest;
    for (size_t i = 0; i < info->channel_count; i++) {
        double high = info->channels[i].volts.level;
        if (high > LEAST_SHARE * strongest && traces[i] && !is_supply(info, i) &&
            traces[i]->min <= VIL * high)
            vdd = fmin(vdd, high);
    }
    return vdd > 0 ? vdd : highest;
}

/* Returns the VIH at which a trace can be read: the datasheet's, unless many of its pulses fall short of
 * that. */
static double count_runts(const trace_levels *trace, double vdd, analogue_facts *volts) {
    uint64_t pulses = count_between(trace->peaks, LEAST_RUNT * vdd, INFINITY);
    uint64_t runts = count_between(trace->peaks, LEAST_RUNT * vdd, VIH * vdd);
    if (runts < LEAST_RUNTS || runts < pulses / 4)
        return VIH * vdd;
    volts->pulses = pulses;
    volts->runts = runts;
    volts->runt_peak = quantile(trace->peaks, LEAST_RUNT * vdd, VIH * vdd, 0.5);
    return fmin(vdd / 2, 0.85 * quantile(trace->peaks, LEAST_RUNT * vdd, VIH * vdd, 0));
}

void choose_thresholds(trace_levels *const *traces, double given_vdd, capture_info *info) {
    for (size_t i = 0; i < info->channel_count; i++)
        info->channels[i].volts.level = traces[i] ? high_level(traces[i], is_supply(info, i)) : 0;
    const side_wire *rail = &info->side[SIDE_VDD];
    double measured = rail->is_present && !rail->is_inverted ? info->channels[rail->channel].volts.level : 0;
    double known = given_vdd > 0 ? given_vdd : measured < MOST_CHIP_VDD ? measured : 0;
    info->knows_vdd = known > 0;
    info->vdd = info->knows_vdd ? known : estimate_vdd(traces, info);
    double high = VIH * info->vdd;
    for (size_t i = 0; i < info->channel_count; i++) {
        if (traces[i] && !info->channels[i].is_side_pin)
            high = fmin(high, count_runts(traces[i], info->vdd, &info->channels[i].volts));
    }
    for (size_t i = 0; i < info->channel_count; i++) {
        analogue_facts *volts = &info->channels[i].volts;
        double own = fmax(volts->level, LEAST_HIGH);
        bool is_side = info->channels[i].is_side_pin;
        volts->low = is_supply(info, i) ? SUPPLY_OFF * own : VIL * info->vdd;
        volts->high = is_supply(info, i) ? SUPPLY_ON * own : is_side ? VIH * own : high;
        volts->middle = is_supply(info, i) ? volts->high : fmin(info->vdd / 2, volts->high);
    }
}

bool trace_reaches_low(const trace_levels *trace, double vdd) {
    return trace->min <= VIL * vdd;
}

bool trace_reaches_high(const trace_levels *trace, double vdd) {
    return trace->max >= VIH * vdd;
}

bool trace_fail_too_low(const trace_levels *trace, const capture_info *info, size_t index, error *err) {
    return fail(
        err,
        "%s: channel '%s' rises only to %.3g V and never reaches VIH, %.3g V (0.8 of VDD, %.3g V), so the "
        "chip need not see it high; check --vdd, the probe's attenuation and the pull-up or level shifter",
        info->path, info->channels[index].name, trace->max, VIH * info->vdd, info->vdd);
}

bool trace_check_swing(const trace_levels *trace, const capture_info *info, size_t index, error *err) {
    if (info->channels[index].is_side_pin)
        return true;
    double vdd = info->vdd;
    bool reaches_low = trace_reaches_low(trace, vdd);
    if (reaches_low && !trace_reaches_high(trace, vdd) && trace->max >= fmin(vdd / 2, LEAST_HIGH))
        return trace_fail_too_low(trace, info, index, err);
    if (reaches_low || trace->min >= vdd / 2 || trace->max - trace->min < 0.3 * vdd)
        return true;
    return fail(
        err,
        "%s: channel '%s' falls only to %.3g V and never reaches VIL, %.3g V (0.2 of VDD, %.3g V), so the "
        "chip need not see it low; check --vdd, the probe's ground and the pull-up",
        info->path, info->channels[index].name, trace->min, VIL * vdd, vdd);
}

void digitiser_start(digitiser *self, const selection *chosen, const capture_info *info) {
    *self = (digitiser){.chosen = chosen};
    for (size_t i = 0; i < chosen->count; i++) {
        const channel *line = &info->channels[chosen->channels[i]];
        self->inputs[i].thresholds = line->volts;
        self->inputs[i].has_slopes =
            chosen->on_slope && !line->is_side_pin && line->volts.high > info->vdd / 2;
    }
}

static waiting_edge *edge_at(digitiser *self, size_t place) {
    return &self->edges[(self->first + place) % MAX_WAITING_EDGES];
}

static void add_edge(digitiser *self, unsigned selected, ssd13xx_time time, pin_level level) {
    self->inputs[selected].level = level;
    self->inputs[selected].is_past_middle = false;
    time = time > self->earliest ? time : self->earliest;
    size_t place = self->count++;
    for (; place > 0 && edge_at(self, place - 1)->time > time; place--)
        *edge_at(self, place) = *edge_at(self, place - 1);
    *edge_at(self, place) = (waiting_edge){time, selected, level};
}

void digitiser_put_level(digitiser *self, unsigned selected, ssd13xx_time time, pin_level level) {
    self->inputs[selected].has_point = self->inputs[selected].is_past_middle = false;
    if (level != self->inputs[selected].level)
        add_edge(self, selected, time, level);
}

/* When the line from the input's last point to this one meets `threshold`. */
static ssd13xx_time crossing(const comparator *input, ssd13xx_time time, double volts, double threshold) {
    double share = fmin(fmax((threshold - input->volts) / (volts - input->volts), 0), 1);
    return input->time + llround(share * (double)(time - input->time));
}

static void follow_edge(digitiser *self, unsigned selected, ssd13xx_time time, double volts) {
    comparator *input = &self->inputs[selected];
    bool is_rising = input->level == LEVEL_LOW;
    double sign = is_rising ? 1 : -1;
    double near = is_rising ? input->thresholds.low : input->thresholds.high;
    double far = is_rising ? input->thresholds.high : input->thresholds.low;
    if (sign * input->volts <= sign * near && sign * volts > sign * near)
        input->left_at = crossing(input, time, volts, near);
    bool is_past_middle = sign * volts >= sign * input->thresholds.middle;
    if (is_past_middle && !input->is_past_middle)
        input->middle_at = crossing(input, time, volts, input->thresholds.middle);
    input->is_past_middle = is_past_middle;
    if (sign * volts < sign * far)
        return;
    add_edge(self, selected, input->middle_at, is_rising ? LEVEL_HIGH : LEVEL_LOW);
    if (input->has_slopes)
        self->chosen->on_slope(self->chosen->listener, &(slope){selected, is_rising, input->left_at,
                                                                crossing(input, time, volts, far)});
}

void digitiser_put_volts(digitiser *self, unsigned selected, ssd13xx_time time, double volts) {
    comparator *input = &self->inputs[selected];
    if (input->has_point && input->level <= LEVEL_HIGH) {
        follow_edge(self, selected, time, volts);
    } else {
        pin_level level = volts <= input->thresholds.low ? LEVEL_LOW : LEVEL_UNDEFINED;
        digitiser_put_level(self, selected, time, volts >= input->thresholds.high ? LEVEL_HIGH : level);
    }
    input->has_point = true;
    input->time = time;
    input->volts = volts;
}

/* No edge can turn up before this time. If the ring is nearly full, one that lingers is dated late instead.
 */
static ssd13xx_time settled_until(const digitiser *self, ssd13xx_time time) {
    if (time == INT64_MAX || self->count > MAX_WAITING_EDGES - MAX_SELECTED)
        return INT64_MAX;
    for (size_t i = 0; i < self->chosen->count; i++)
        if (self->inputs[i].is_past_middle && self->inputs[i].middle_at < time)
            time = self->inputs[i].middle_at;
    return time;
}

static void apply(sample *now, const waiting_edge *edge) {
    uint64_t bit = UINT64_C(1) << edge->selected;
    now->levels = (now->levels & ~bit) | (edge->level == LEVEL_HIGH ? bit : 0);
    now->undefined = (now->undefined & ~bit) | (edge->level == LEVEL_UNDEFINED ? bit : 0);
    now->floating = (now->floating & ~bit) | (edge->level == LEVEL_FLOATING ? bit : 0);
}

bool digitiser_take(digitiser *self, ssd13xx_time time, sample *change) {
    if (self->has_begun && self->count == 0)
        return false;
    ssd13xx_time next = self->has_begun ? edge_at(self, 0)->time : 0;
    if (next >= settled_until(self, time))
        return false;
    for (; self->count > 0 && edge_at(self, 0)->time == next; self->count--, self->first++)
        apply(&self->now, edge_at(self, 0));
    self->has_begun = true;
    self->earliest = next + 1;
    self->now.time = next;
    *change = self->now;
    return true;
}
