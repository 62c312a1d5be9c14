/* The VCD of an analyser inside an FPGA. It is read as any other, and its times are then taken as sample
 * numbers. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/sample_numbers.h"
#include "source/capture/formats/vcd.h"
#include "source/capture/formats/vcd_header.h"

#define NO_CHANNEL SIZE_MAX

typedef struct {
    void *vcd;
    capture_info *info;
    ssd13xx_time step, period; /* of a sample: in the file, and in truth */
    size_t window;             /* Vivado's channel that turns over at each new window */
    /* While reading. */
    selection chosen; /* the caller's channels, and then `window` */
    uint64_t wanted;  /* the caller's */
    sample next, last;
    bool has_next, has_last, has_ended;
} fpga_vcd;

static void close_fpga(void *state) {
    fpga_vcd *self = state;
    if (self->vcd)
        vcd_format.close(self->vcd);
    free(self);
}

static size_t find_channel(const capture_info *info, const char *name) {
    for (size_t i = 0; i < info->channel_count; i++)
        if (strcmp(info->channels[i].name, name) == 0)
            return i;
    return NO_CHANNEL;
}

/* Vivado raises _GAP where its capture control left samples out. */
static bool find_skips(fpga_vcd *self, text_stream *in, bool *has_skips, error *err) {
    self->chosen = (selection){.channels = {find_channel(self->info, "dut._GAP")}, .count = 1};
    if (self->chosen.channels[0] == NO_CHANNEL)
        return true;
    if (!text_stream_rewind(in, err) || !vcd_format.start(self->vcd, &self->chosen, err))
        return false;
    sample change;
    for (size_t count = 1; count && !*has_skips; *has_skips = count && change.levels && change.time > 0)
        if (!vcd_format.read(self->vcd, &change, 1, &count, err))
            return false;
    return true;
}

/* The sample number in SignalTap's "$comment Sample -16 (Start) $end". */
static bool read_sample_mark(const char *text, int32_t *number) {
    static const char word[] = "Sample ";
    const char *at = strstr(text, word);
    decimal value;
    at = at ? decimal_read(at + strlen(word), &value) : NULL;
    if (!at || strncmp(at, " (", 2) != 0 || value.exponent || value.digits != (int32_t)value.digits)
        return false;
    *number = (int32_t)value.digits;
    return true;
}

/* SignalTap spaces its samples by a period typed in at export. Two of its marks give that. */
static bool find_step(fpga_vcd *self, text_stream *in, error *err) {
    int32_t first = 0;
    wide first_time = -1;
    wide now = 0;
    if (!text_stream_rewind(in, err))
        return false;
    for (char *line = NULL; text_stream_read_line(in, &line, err);) {
        if (!line)
            return fail(err,
                        "%s: SignalTap's marks 'Sample N (Start)' and '(End)' do not give the spacing of the "
                        "samples; if the file's times are true, give --format vcd",
                        self->info->path);
        decimal stamp;
        int32_t number = 0;
        line += strspn(line, " \t");
        if (*line == '#' && decimal_read(line + 1, &stamp) && !stamp.exponent &&
            stamp.digits <= SSD13XX_MAX_TIME)
            now = stamp.digits;
        if (!read_sample_mark(line, &number))
            continue;
        if (first_time < 0) {
            first = number;
            first_time = now;
        } else if (number > first && now - first_time >= (wide)number - first && now >= 0) {
            self->step = (ssd13xx_time)((now - first_time) / ((wide)number - first));
            return true;
        }
    }
    return false;
}

static void *open_fpga(text_stream *in, const reader_options *options, capture_info *info, bool is_signaltap,
                       error *err) {
    fpga_vcd *self = allocate(1, sizeof *self);
    *self = (fpga_vcd){.vcd = vcd_open_in_ticks(in, info, err), .info = info, .step = 1};
    bool has_skips = false;
    if (!self->vcd || !(is_signaltap ? find_step(self, in, err) : find_skips(self, in, &has_skips, err))) {
        close_fpga(self);
        return NULL;
    }
    for (size_t i = 0; i < info->channel_count; i++)
        join_scopes_with_dots(info->channels[i].name);
    self->window = find_channel(info, "dut._WINDOW");
    self->period = sample_numbers_period(info, options, has_skips);
    info->format = is_signaltap ? "SignalTap VCD" : "Vivado ILA VCD";
    info->source = SOURCE_ANALYSER;
    return self;
}

static bool start(void *state, const selection *chosen, error *err) {
    fpga_vcd *self = state;
    self->chosen = *chosen;
    self->wanted = chosen->count < MAX_SELECTED ? (UINT64_C(1) << chosen->count) - 1 : UINT64_MAX;
    if (self->window != NO_CHANNEL && chosen->count < MAX_SELECTED)
        self->chosen.channels[self->chosen.count++] = self->window;
    self->has_next = self->has_last = self->has_ended = false;
    return vcd_format.start(self->vcd, &self->chosen, err);
}

static bool convert_time(const fpga_vcd *self, ssd13xx_time *time, error *err) {
    wide converted = (wide)*time * self->period / self->step;
    if (converted > SSD13XX_MAX_TIME)
        return fail(err, "%s: " TOO_LONG "; if its times are not sample numbers, give --format vcd",
                    self->info->path);
    *time = (ssd13xx_time)converted;
    return true;
}

static bool fetch(fpga_vcd *self, error *err) {
    size_t count = 0;
    if (!vcd_format.read(self->vcd, &self->next, 1, &count, err))
        return false;
    self->has_next = count > 0;
    self->has_ended = count == 0;
    if (self->has_ended) {
        self->info->end_time = vcd_time_reached(self->vcd);
        return convert_time(self, &self->info->end_time, err);
    }
    return convert_time(self, &self->next.time, err) &&
           (!self->has_last || self->next.time > self->last.time ||
            fail(err, "%s: two changes fall within one picosecond; check --resolution", self->info->path));
}

/* Nothing was recorded between two windows, so every channel is undefined there. */
static bool take(fpga_vcd *self, sample *out) {
    const sample *next = &self->next;
    sample before = self->last;
    ssd13xx_time gap_time = next->time - self->period / 2;
    bool is_first = !self->has_last;
    bool is_new_window = (next->levels ^ before.levels) & ~self->wanted;
    if (!is_first && is_new_window && gap_time > before.time && gap_time < next->time) {
        self->last = (sample){gap_time, next->levels & ~self->wanted, self->wanted, 0};
    } else {
        self->last = *next;
        self->has_next = false;
    }
    self->has_last = true;
    const sample *now = &self->last;
    *out = (sample){now->time, now->levels & self->wanted, now->undefined & self->wanted,
                    now->floating & self->wanted};
    return is_first || (self->wanted & ((now->levels ^ before.levels) | (now->undefined ^ before.undefined) |
                                        (now->floating ^ before.floating)));
}

static bool read_changes(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    fpga_vcd *self = state;
    for (*count = 0; *count < capacity && !self->has_ended;) {
        if (self->has_next)
            *count += take(self, &samples[*count]);
        else if (!fetch(self, err))
            return false;
    }
    return true;
}

/* Vivado's simulator gives only a release number as its version. */
static confidence detect_ila(const text_stream_head *head) {
    const char *version = vcd_header_recognises(head) ? strstr(head->text, "$version") : NULL;
    if (!version)
        return CONFIDENCE_NONE;
    version += strlen("$version");
    version += strspn(version, " \t\r\n");
    bool is_ila = strncmp(version, "Vivado ", strlen("Vivado ")) == 0 && !strstr(version, "Simulator") &&
                  strstr(version, "module dut");
    return is_ila ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

/* Quartus's simulator writes the same version, but marks no samples. */
static confidence detect_signaltap(const text_stream_head *head) {
    const char *version = vcd_header_recognises(head) ? strstr(head->text, "QUARTUS_VCD_EXPORT") : NULL;
    int32_t number = 0;
    return version && read_sample_mark(version, &number) ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

static void *open_ila(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    return open_fpga(in, options, info, false, err);
}

static void *open_signaltap(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    return open_fpga(in, options, info, true, err);
}

const capture_format ila_vcd_format = {"ila-vcd", "a Vivado ILA's VCD", detect_ila, open_ila,
                                       start,     read_changes,         close_fpga};
const capture_format signaltap_vcd_format = {
    "signaltap-vcd", "SignalTap's VCD", detect_signaltap, open_signaltap, start, read_changes, close_fpga};
