#include "source/capture/formats/thresholds.h"

#include <math.h>

#define VIL 0.2
#define VIH 0.8
#define BINS_A_VOLT 100.0
#define LEAST_HIGH 1.3 /* volts: VIH at the lowest supply, 1.65 V */
#define LEAST_SHARE                                                                                          \
    0.6 /* of the strongest channel's swing: 3.3 V logic beside 5 V counts, crosstalk does not */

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
}

/* The median of the samples that are well above ground, which overshoot and spikes do not move. */
static double high_level(const trace_levels *trace) {
    size_t bin = bin_of(fmax(LEAST_HIGH, trace->max / 3));
    uint64_t count = 0;
    for (size_t i = bin; i < VOLTAGE_BINS; i++)
        count += trace->bins[i];
    if (count == 0)
        return 0;
    for (uint64_t below = trace->bins[bin]; below <= count / 2; below += trace->bins[bin])
        bin++;
    return (double)bin / BINS_A_VOLT;
}

/* Channels that switch decide, so a supply rail does not; of those the lowest, so that all can be read. */
double estimate_vdd(trace_levels *const *traces, size_t count) {
    double highest = 0;
    double strongest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!traces[i])
            continue;
        double high = high_level(traces[i]);
        highest = fmax(highest, high);
        if (high > 0 && traces[i]->min <= VIL * high)
            strongest = fmax(strongest, high);
    }
    double vdd = strongest;
    for (size_t i = 0; i < count; i++) {
        if (!traces[i])
            continue;
        double high = high_level(traces[i]);
        if (high > LEAST_SHARE * strongest && traces[i]->min <= VIL * high)
            vdd = fmin(vdd, high);
    }
    return vdd > 0 ? vdd : highest;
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

void digitiser_start(digitiser *self, const selection *chosen, double vdd) {
    *self = (digitiser){.chosen = chosen, .vdd = vdd};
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
    double near = (is_rising ? VIL : VIH) * self->vdd;
    double far = (is_rising ? VIH : VIL) * self->vdd;
    if (sign * input->volts <= sign * near && sign * volts > sign * near)
        input->left_at = crossing(input, time, volts, near);
    bool is_past_middle = sign * volts >= sign * self->vdd / 2;
    if (is_past_middle && !input->is_past_middle)
        input->middle_at = crossing(input, time, volts, self->vdd / 2);
    input->is_past_middle = is_past_middle;
    if (sign * volts < sign * far)
        return;
    add_edge(self, selected, input->middle_at, is_rising ? LEVEL_HIGH : LEVEL_LOW);
    if (self->chosen->on_slope)
        self->chosen->on_slope(self->chosen->listener, &(slope){selected, is_rising, input->left_at,
                                                                crossing(input, time, volts, far)});
}

void digitiser_put_volts(digitiser *self, unsigned selected, ssd13xx_time time, double volts) {
    comparator *input = &self->inputs[selected];
    if (input->has_point && input->level <= LEVEL_HIGH) {
        follow_edge(self, selected, time, volts);
    } else {
        pin_level level = volts <= VIL * self->vdd ? LEVEL_LOW : LEVEL_UNDEFINED;
        digitiser_put_level(self, selected, time, volts >= VIH * self->vdd ? LEVEL_HIGH : level);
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
