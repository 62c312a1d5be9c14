/* CSV from logic analysers and oscilloscopes. A first pass checks every row, and finds which columns are
 * voltages and how the rows are spaced. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/formats/csv_rows.h"
#include "source/capture/formats/sample_numbers.h"
#include "source/capture/formats/thresholds.h"
#include "source/capture/side_pins.h"

enum { LEAST_MASK_BITS = 16 };

typedef struct {
    uint64_t counts[CELL_OTHER_NUMBER + 1]; /* by cell_kind */
    long first_empty, first_other;          /* lines */
} column_survey;

typedef struct {
    text_stream *in;
    capture_info *info;
    csv_layout layout;
    bool counts_samples; /* whatever unit the time column claims */
    /* From the first pass. */
    column_survey columns[MAX_CSV_CHANNELS];
    trace_levels *traces[MAX_CSV_CHANNELS]; /* NULL for a logic channel */
    wide first_stamp, last_stamp, shortest_step, longest_step;
    uint64_t row_count;
    sample_clock clock;  /* if the stated rate is used */
    ssd13xx_time period; /* of a sample, if they are counted and the file states no rate */
    bool has_every_sample;
    char *warning;
    /* While reading. */
    csv_rows rows;
    ssd13xx_time time;
    uint64_t changed_now; /* the selected channels that changed at `time` */
    digitiser edges;
} csv;

static void survey_row(csv *self) {
    const csv_rows *rows = &self->rows;
    wide step = rows->count == 1 ? 0 : rows->stamp - self->last_stamp;
    if (rows->count == 1)
        self->first_stamp = rows->stamp;
    if (step > self->longest_step)
        self->longest_step = step;
    if (step > 0 && (step < self->shortest_step || !self->shortest_step))
        self->shortest_step = step;
    self->last_stamp = rows->stamp;
    self->row_count = rows->count;
    for (size_t i = 0; i < self->layout.channel_count; i++) {
        column_survey *column = &self->columns[i];
        cell_kind kind = rows->kinds[i];
        if (column->counts[kind]++ == 0 && kind >= CELL_EMPTY)
            *(kind == CELL_EMPTY ? &column->first_empty : &column->first_other) =
                text_stream_line_number(self->in);
        if (!isnan(rows->volts[i]))
            trace_levels_add(self->traces[i], rows->volts[i]);
    }
}

static bool survey(csv *self, error *err) {
    for (size_t i = 0; i < self->layout.channel_count; i++)
        if (self->layout.channels[i].radix == RADIX_NONE)
            self->traces[i] = allocate(1, sizeof(trace_levels));
    if (!text_stream_rewind(self->in, err))
        return false;
    csv_rows_start(&self->rows, self->in, &self->layout, self->info);
    while (csv_rows_next(&self->rows, err)) {
        if (self->rows.has_ended)
            return self->row_count > 0 || fail(err, "%s: there is no row of samples", self->info->path);
        survey_row(self);
    }
    return false;
}

/* One stray number must not turn a logic channel into a trace. */
static bool classify(csv *self, size_t index, error *err) {
    const column_survey *column = &self->columns[index];
    const char *name = self->info->channels[index].name;
    uint64_t others = column->counts[CELL_OTHER_NUMBER];
    if (self->layout.channels[index].has_unit || others > column->counts[CELL_HIGH]) {
        self->info->source = SOURCE_SCOPE;
        return true;
    }
    free(self->traces[index]);
    self->traces[index] = NULL;
    if (others > 0)
        return fail_at(
            err, self->info->path, column->first_other,
            "'%s' holds logic levels, but here it is not 0 or 1; if they are voltages, head it '%s (V)'",
            name, name);
    if (column->first_empty && column->counts[CELL_EMPTY] < self->row_count)
        return fail_at(err, self->info->path, column->first_empty,
                       "the cell under '%s' is empty; expected 0, 1 or X", name);
    return true;
}

/* A bit mask does not say how many lines the instrument has. */
static void drop_unused_lines(csv *self) {
    capture_info *info = self->info;
    while (info->channel_count > LEAST_MASK_BITS && !self->columns[info->channel_count - 1].counts[CELL_HIGH])
        free(info->channels[--info->channel_count].name);
}

static bool choose_vdd(csv *self, double given, error *err) {
    capture_info *info = self->info;
    size_t highest = 0;
    bool has_logic = false;
    for (size_t i = 0; i < info->channel_count; i++) {
        has_logic |= !self->traces[i] && self->columns[i].counts[CELL_HIGH] > 0;
        if (self->traces[i] && (!self->traces[highest] || self->traces[i]->max > self->traces[highest]->max))
            highest = i;
    }
    const trace_levels *trace = self->traces[highest];
    if (!trace)
        return true;
    choose_thresholds(self->traces, given, info);
    if (info->vdd == 0)
        return fail(err,
                    "%s: the highest voltage is %.3g V, which is no logic level; check the probe's "
                    "attenuation, or give --vdd",
                    info->path, trace->max);
    return has_logic || trace_reaches_high(trace, info->vdd) || trace_fail_too_low(trace, info, highest, err);
}

static void warn_of_undefined_trace(csv *self) {
    capture_info *info = self->info;
    for (size_t i = 0; i < info->channel_count && !self->warning; i++) {
        const trace_levels *trace = self->traces[i];
        if (trace && !info->channels[i].is_side_pin && !trace_reaches_low(trace, info->vdd) &&
            !trace_reaches_high(trace, info->vdd))
            info->assumption = self->warning =
                format_text("channel '%s' stays from %.3g to %.3g V, between VIL and VIH for a VDD of %.3g "
                            "V, so its level is undefined",
                            info->channels[i].name, trace->min, trace->max, info->vdd);
    }
}

/* libsigrok 0.5 adds up a truncated period, starting with one; later versions truncate the true time. */
static wide sigrok_index(const csv *self, wide stamp) {
    uint64_t hertz = self->clock.hertz;
    uint64_t units_a_second = 1;
    while (units_a_second < hertz)
        units_a_second *= 1000;
    uint64_t period = units_a_second / hertz;
    stamp -= self->first_stamp;
    return self->first_stamp == period ? (stamp + period / 2) / period
                                       : (stamp * hertz + units_a_second - 1) / units_a_second;
}

static ssd13xx_time counted_time(const csv *self, wide elapsed) {
    wide step = self->layout.stamps == STAMP_TIME && self->shortest_step ? self->shortest_step : 1;
    wide time = (elapsed + step / 2) / step * self->period;
    return time > SSD13XX_MAX_TIME - self->period ? INT64_MAX : (ssd13xx_time)time;
}

static ssd13xx_time time_of(const csv *self, wide stamp, uint64_t row) {
    wide elapsed = stamp - self->first_stamp;
    if (elapsed < 0 || elapsed > SSD13XX_MAX_TIME)
        return INT64_MAX;
    if (self->period)
        return counted_time(self, elapsed);
    if (!self->clock.hertz)
        return (ssd13xx_time)elapsed;
    wide index = elapsed;
    if (self->has_every_sample)
        index = row;
    else if (self->layout.stamps == STAMP_SIGROK)
        index = sigrok_index(self, stamp);
    else if (self->layout.stamps == STAMP_TIME)
        index = (elapsed * self->clock.hertz + PICOSECONDS_A_SECOND / 2) / PICOSECONDS_A_SECOND;
    return index > self->clock.last_index ? INT64_MAX : sample_time(&self->clock, (uint64_t)index);
}

/* The stated rate wins over a time column with too few digits. A scope, though, may state the rate at which
 * it sampled and save only some of the points. */
static bool use_stated_rate(csv *self, error *err) {
    const csv_layout *layout = &self->layout;
    bool is_scope = self->info->source == SOURCE_SCOPE;
    if (layout->stamps == STAMP_TIME) {
        double span = (double)(self->last_stamp - self->first_stamp) * (double)layout->hertz / 1e12;
        double rows = (double)self->row_count;
        bool is_too_short = span < 0.99 * (rows - 2);
        if (is_too_short && !is_scope)
            return fail(err,
                        "%s: there are more rows than the sample rate allows in their time; check the rate "
                        "and the time column's unit",
                        self->info->path);
        self->has_every_sample = !is_too_short && span < rows - 0.5;
        if (is_scope && !self->has_every_sample)
            return true;
    }
    self->clock = sample_clock_at(layout->hertz);
    self->info->sample_period = sample_clock_period(&self->clock);
    return true;
}

static bool choose_times(csv *self, const reader_options *options, error *err) {
    capture_info *info = self->info;
    if (!self->layout.hertz && (self->layout.stamps != STAMP_TIME || self->counts_samples))
        self->period = sample_numbers_period(info, options, self->rows.has_skips);
    if (self->layout.hertz && !use_stated_rate(self, err))
        return false;
    info->end_time = time_of(self, self->last_stamp, self->row_count - 1);
    if (info->end_time == INT64_MAX && self->period)
        return fail(err, "%s: " TOO_LONG "; check the sample numbers and --resolution", info->path);
    if (info->end_time == INT64_MAX)
        return fail(err, "%s: " TOO_LONG "; is the time column's unit in its heading, as in 'Time [ns]'?",
                    info->path);
    if (self->layout.stamps == STAMP_ROW)
        info->end_time =
            self->period ? info->end_time + self->period : sample_time(&self->clock, self->row_count);
    if (self->period)
        return true;
    if (info->source == SOURCE_SCOPE && !self->clock.hertz && self->row_count > 1) {
        double mean = (double)info->end_time / (double)(self->row_count - 1);
        info->sample_period = (double)self->longest_step < 1.5 * mean ? mean : (double)self->longest_step;
    }
    wide origin = self->layout.start + self->first_stamp;
    if (self->layout.stamps == STAMP_TIME && origin >= -SSD13XX_MAX_TIME && origin <= SSD13XX_MAX_TIME)
        info->origin = (ssd13xx_time)origin;
    return true;
}

static bool prepare(csv *self, const reader_options *options, error *err) {
    capture_info *info = self->info;
    info->source = SOURCE_ANALYSER;
    if (!csv_read_layout(self->in, options->sample_period > 0, &self->layout, info, err) ||
        !survey(self, err))
        return false;
    for (size_t i = 0; i < info->channel_count; i++)
        if (!classify(self, i, err))
            return false;
    if (self->layout.is_bit_mask)
        drop_unused_lines(self);
    bool is_scope = info->source == SOURCE_SCOPE;
    info->format = is_scope ? "oscilloscope CSV" : "logic CSV";
    if (is_scope && !self->layout.is_sigrok && self->layout.stamps == STAMP_ROW && self->traces[0] &&
        !self->layout.channels[0].has_unit)
        return fail_at(err, info->path, self->layout.first_line,
                       "'%s' holds numbers; head it 'Time [s]' if they are times, or add '(V)' if voltages",
                       info->channels[0].name);
    if (!choose_times(self, options, err) || !side_pins_find(info, options->pins, err) ||
        !choose_vdd(self, options->vdd, err))
        return false;
    warn_of_undefined_trace(self);
    return true;
}

static void close_csv(void *state) {
    csv *self = state;
    for (size_t i = 0; i < self->layout.channel_count; i++)
        free(self->traces[i]);
    free(self->warning);
    free(self);
}

static void *open_table(text_stream *in, const reader_options *options, capture_info *info,
                        bool counts_samples, error *err) {
    csv *self = allocate(1, sizeof *self);
    self->in = in;
    self->counts_samples = counts_samples;
    self->info = info;
    if (prepare(self, options, err))
        return self;
    close_csv(self);
    return NULL;
}

static void *open_csv(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    return open_table(in, options, info, false, err);
}

static void *open_counted(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    return open_table(in, options, info, true, err);
}

static bool start(void *state, const selection *chosen, error *err) {
    csv *self = state;
    for (size_t i = 0; i < chosen->count; i++) {
        const trace_levels *trace = self->traces[chosen->channels[i]];
        if (trace && !trace_check_swing(trace, self->info, chosen->channels[i], err))
            return false;
    }
    csv_rows_start(&self->rows, self->in, &self->layout, self->info);
    digitiser_start(&self->edges, chosen, self->info);
    self->time = -1;
    return true;
}

static void put_cell(csv *self, unsigned selected, size_t index) {
    static const pin_level levels[] = {[CELL_LOW] = LEVEL_LOW,
                                       [CELL_HIGH] = LEVEL_HIGH,
                                       [CELL_UNDEFINED] = LEVEL_UNDEFINED,
                                       [CELL_FLOATING] = LEVEL_FLOATING,
                                       [CELL_EMPTY] = LEVEL_UNDEFINED,
                                       [CELL_OTHER_NUMBER] = LEVEL_UNDEFINED};
    const csv_rows *rows = &self->rows;
    if (self->traces[index] && !isnan(rows->volts[index]))
        digitiser_put_volts(&self->edges, selected, self->time, rows->volts[index]);
    else if (rows->kinds[index] != CELL_EMPTY ||
             rows->count == 1) /* a scope leaves out points that it lacks */
        digitiser_put_level(&self->edges, selected, self->time, levels[rows->kinds[index]]);
}

/* Nothing was recorded between two windows, so every channel is undefined there. */
static void put_gap(csv *self) {
    ssd13xx_time time = time_of(self, self->rows.stamp - 1, 0);
    for (unsigned i = 0; i < self->edges.chosen->count; i++)
        digitiser_put_level(&self->edges, i, time, LEVEL_UNDEFINED);
}

static bool put_row(csv *self, error *err) {
    const csv_rows *rows = &self->rows;
    const selection *chosen = self->edges.chosen;
    ssd13xx_time time = time_of(self, rows->stamp, rows->count - 1);
    if (time > self->info->end_time)
        return FAIL_AT_ROW(rows, err, "the file changed while it was being read");
    if (rows->follows_gap)
        put_gap(self);
    if (time > self->time)
        self->changed_now = 0;
    self->time = time;
    for (unsigned i = 0; i < chosen->count; i++) {
        size_t waiting = self->edges.count;
        put_cell(self, i, chosen->channels[i]);
        if (self->edges.count == waiting || rows->count == 1)
            continue;
        if (self->changed_now >> i & 1)
            return FAIL_AT_ROW(rows, err, "'%s' changes twice at one time; export the times with more digits",
                               self->info->channels[chosen->channels[i]].name);
        self->changed_now |= UINT64_C(1) << i;
    }
    return true;
}

static bool read_changes(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    csv *self = state;
    for (*count = 0; *count < capacity;) {
        if (digitiser_take(&self->edges, self->rows.has_ended ? INT64_MAX : self->time, &samples[*count]))
            ++*count;
        else if (self->rows.has_ended)
            break;
        else if (!csv_rows_next(&self->rows, err) || (!self->rows.has_ended && !put_row(self, err)))
            return false;
    }
    return true;
}

static confidence detect(const text_stream_head *head) {
    return csv_recognises(head) ? CONFIDENCE_WEAK : CONFIDENCE_NONE;
}

const capture_format csv_format = {"csv", "CSV", detect, open_csv, start, read_changes, close_csv};

static confidence detect_ila(const text_stream_head *head) {
    return csv_has_heading(head, ILA_HEADING) ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

static confidence detect_signaltap(const text_stream_head *head) {
    return csv_has_heading(head, SIGNALTAP_HEADING) ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

const capture_format ila_csv_format = {"ila-csv", "a Vivado ILA's CSV", detect_ila, open_counted,
                                       start,     read_changes,         close_csv};
/* SignalTap's times are sample numbers times a period that is typed in at export, or left at its default. */
const capture_format signaltap_csv_format = {
    "signaltap-csv", "SignalTap's CSV", detect_signaltap, open_counted, start, read_changes, close_csv};
