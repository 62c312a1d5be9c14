#include "source/capture/capture.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "source/capture/behaviour.h"
#include "source/capture/glitch.h"
#include "source/capture/i2c_census.h"
#include "source/capture/levels.h"
#include "source/capture/opening.h"
#include "source/capture/power_watch.h"
#include "source/capture/read_ahead.h"
#include "source/capture/resolution.h"
#include "source/capture/spare_channels.h"
#include "source/capture/voltage.h"

enum { BATCH = 2048, QUEUE = BATCH + GLITCH_LOOKAHEAD };

typedef struct {
    pin_source source;
    char *summary;
    reader *file;
    wiring wires;
    level_map map;
    opening start;
    bool is_acknowledged;
    power_watch *power; /* or NULL */

    /* One pass. */
    ssd13xx *model;
    level_state levels;
    spare_watch spares;
    glitch_filter filter;
    bool has_begun, has_ended;
    size_t next, queued;
    pin_change queue[QUEUE];
    sample samples[BATCH];
} capture;

/* RES# is left out: no table limits its edges, and it often comes from a resistor and a capacitor. */
static void measure_slope(void *listener, const slope *edge) {
    capture *in = listener;
    if (edge->selected / 8 >= LEVEL_TABLES) /* a spare channel */
        return;
    uint32_t pins = in->map.pins_of[edge->selected / 8][1U << edge->selected % 8];
    if (pins & ~(uint32_t)SSD13XX_RES_N)
        ssd13xx_measure(in->model, edge->is_rising ? SSD13XX_TR : SSD13XX_TF, edge->from, edge->to);
}

static bool restart(capture *in, ssd13xx *model, error *err) {
    in->model = model;
    in->levels = (level_state){0};
    spare_watch_restart(&in->spares);
    in->filter.count = in->next = in->queued = 0;
    in->has_begun = in->has_ended = false;
    return reader_start(in->file, in->map.channels, in->map.channel_count, model ? measure_slope : NULL, in,
                        err);
}

/* Leaves more than the filter's look-ahead in the queue, unless the file has ended. */
static bool refill(capture *in, error *err) {
    while (!in->has_ended && in->queued - in->next <= GLITCH_LOOKAHEAD) {
        size_t got;
        in->queued -= in->next;
        memmove(in->queue, in->queue + in->next, in->queued * sizeof *in->queue);
        in->next = 0;
        if (!reader_read(in->file, in->samples, BATCH, &got, err))
            return false;
        levels_convert(&in->map, &in->levels, in->samples, got, in->queue + in->queued);
        spare_watch_take(&in->spares, in->samples, in->queue + in->queued, got);
        in->queued += got;
        in->has_ended = got == 0;
    }
    return true;
}

static bool begin(capture *in, pin_change *first, size_t *count, error *err) {
    for (size_t i = 0; i <= in->start.skipped; i++) {
        if (!refill(in, err))
            return false;
        if (in->next == in->queued)
            return true;
        *first = in->queue[in->next++];
    }
    in->filter = glitch_filter_for(in->source.model.bus, in->source.model.resolution, first->pins);
    if (in->source.is_untimed) /* a glitch is known by its width */
        in->filter.watched = 0;
    in->has_begun = true;
    *count = 1;
    return true;
}

static bool read_changes(void *from, pin_change *changes, size_t capacity, size_t *count, error *err) {
    capture *in = from;
    *count = 0;
    if (!in->has_begun)
        return begin(in, changes, count, err);
    while (*count == 0) {
        if (!refill(in, err))
            return false;
        size_t available = in->queued - in->next;
        size_t ready = in->has_ended ? available : available - GLITCH_LOOKAHEAD;
        if (ready == 0)
            break;
        ready = ready < capacity ? ready : capacity;
        *count = glitch_filter_run(&in->filter, in->queue + in->next, ready, available, changes);
        in->next += ready;
    }
    return true;
}

/* ---- What the opening part of the capture tells ---- */

/* Another device may have the bus for any length of time, so this reads on until the display is written to.
 */
static bool take_census(capture *in, i2c_census *census, error *err) {
    pin_change changes[BATCH];
    size_t total = 0;
    if (!restart(in, NULL, err))
        return false;
    *census = (i2c_census){.scl = true, .sda = true};
    for (size_t count = 1;
         count && (total < PREVIEW_CHANGES || !(census->transfers[0] + census->transfers[1]));
         total += count) {
        if (!read_changes(in, changes, BATCH, &count, err))
            return false;
        for (size_t i = 0; i < count; i++)
            i2c_census_take(census, changes[i].pins & SSD13XX_SCL, changes[i].pins & SSD13XX_SDA);
    }
    return true;
}

static bool choose_address(capture *in, int given, FILE *summary, error *err) {
    i2c_census census;
    if (!take_census(in, &census, err))
        return false;
    const size_t *uses = census.transfers[0] + census.transfers[1] ? census.transfers : census.calls;
    bool sa0 = given ? given & 1 : uses[1] > uses[0];
    in->source.model.sa0 = sa0;
    in->is_acknowledged = census.acknowledged > 0;
    in->source.model.chip_on_pins |= census.acknowledged > 0;
    fprintf(summary, "Address: %02Xh", DISPLAY_ADDRESS + sa0);
    if (census.transfers[!sa0])
        fprintf(summary, "; %02Xh has traffic%s: check that with --address %02X", DISPLAY_ADDRESS + !sa0,
                uses[sa0] ? " too" : "", DISPLAY_ADDRESS + !sa0);
    fputc('\n', summary);
    return true;
}

/* Whether the host reads, and nothing ever puts data on the bus while it does. */
static bool reads_in_vain(const pin_change *changes, size_t count, ssd13xx_bus bus) {
    bool is_6800 = ssd13xx_bus_of(bus)->family == SSD13XX_6800;
    uint32_t mask = SSD13XX_CS_N | (is_6800 ? SSD13XX_E | SSD13XX_RW : SSD13XX_RD_N);
    uint32_t reading = is_6800 ? SSD13XX_E | SSD13XX_RW : 0;
    bool reads = false;
    for (size_t i = 1; i < count; i++) {
        if ((changes[i - 1].pins & mask) != reading)
            continue;
        uint32_t moved = (changes[i].pins ^ changes[i - 1].pins) & (SSD13XX_D | SSD13XX_D_FLOATS);
        if (moved && (changes[i].pins & mask) == reading && !(changes[i].pins & SSD13XX_D_FLOATS))
            return false;
        reads = true;
    }
    return reads;
}

static bool read_opening(capture *in, pin_change *changes, size_t *count, error *err) {
    sample *samples = allocate(PREVIEW_CHANGES, sizeof *samples);
    bool ok = restart(in, NULL, err);
    for (size_t got = 1; ok && got && *count < PREVIEW_CHANGES; *count += ok ? got : 0)
        ok = reader_read(in->file, samples + *count, PREVIEW_CHANGES - *count, &got, err);
    level_map_learn(&in->map, samples, *count);
    levels_convert(&in->map, &in->levels, samples, *count, changes);
    free(samples);
    return ok;
}

/* Glitches would upset the count of clocks, so they go first, from a copy. */
static opening find_opening(const ssd13xx_config *info, pin_change *changes, size_t count) {
    if (count == 0)
        return (opening){0};
    pin_change *clean = allocate(count, sizeof *clean);
    glitch_filter filter = glitch_filter_for(info->bus, info->resolution, changes[0].pins);
    filter.watched &= ~(uint32_t)SSD13XX_CS_N;
    clean[0] = changes[0];
    size_t kept = 1 + glitch_filter_run(&filter, changes + 1, count - 1, count - 1, clean + 1);
    opening start = opening_find(info->bus, clean, kept);
    ssd13xx_time from = clean[start.skipped].time;
    while (changes[start.skipped].time < from)
        start.skipped++;
    free(clean);
    return start;
}

static bool survey(capture *in, const capture_request *request, FILE *summary, error *err) {
    const capture_info *file = reader_info(in->file);
    ssd13xx_config *info = &in->source.model;
    info->chip = in->wires.chip;
    info->bus = in->wires.bus;
    in->source.is_untimed = file->why_untimed != NULL;
    in->source.present = in->wires.present;
    fprintf(summary, "Bus: %s\n", ssd13xx_bus_of(info->bus)->name);
    wiring_describe(&in->wires, file, summary);
    wiring_describe_second_display(&in->wires, file, summary);
    level_map_init(&in->map, &in->wires, file);
    spare_watch_init(&in->spares, &in->wires, in->map.channels, &in->map.channel_count,
                     COUNT_OF(in->map.channels));

    pin_change *changes = allocate(PREVIEW_CHANGES, sizeof *changes);
    size_t count = 0;
    bool ok = read_opening(in, changes, &count, err);
    info->resolution = resolution_find(file, request->resolution, changes, count, summary);
    info->chip_on_pins = file->source != SOURCE_SIMULATION || is_spi(info->bus) ||
                         (info->bus != SSD13XX_I2C && !reads_in_vain(changes, count, info->bus));
    in->start = find_opening(info, changes, count);
    free(changes);
    return ok && (info->bus != SSD13XX_I2C || choose_address(in, request->address, summary, err));
}

/* ---- As a pin source ---- */

static bool play(pin_source *source, const pin_sink *sink, error *err) {
    capture *in = (capture *)source;
    bool reading_touches_model = reader_info(in->file)->vdd > 0; /* it has voltages, and so slopes */
    pin_sink powered = power_watch_start(in->power, sink);
    bool ok =
        restart(in, sink->model, err) && read_ahead(read_changes, in, &powered, !reading_touches_model, err);
    source->end_time =
        power_watch_end_time(in->power, levels_end_time(&in->levels, reader_end_time(in->file)));
    return ok;
}

static void add_findings(pin_source *source, result *res) {
    const capture *in = (capture *)source;
    const capture_info *file = reader_info(in->file);
    if (file->assumption)
        result_add_finding(res, RULE_FILE_GUESS, SSD13XX_WARNING, 0, "%s", file->assumption);
    if (file->why_untimed)
        finding_add_detail(result_add_finding(res, RULE_UNTIMED, SSD13XX_NOTE, 0, "no timing is judged: %s",
                                              file->why_untimed),
                           "The times shown count %s for each sample.",
                           time_text(source->model.resolution).text);
    if (file->is_cut)
        result_add_finding(res, RULE_FILE_CUT, SSD13XX_WARNING, source->end_time,
                           "the file stops in mid-record, and was read up to there");
    for (uint32_t pins = in->wires.seen_inverted; pins; pins &= pins - 1) {
        const char *pin = ssd13xx_pin_name(pin_index(pins));
        finding *found = result_add_finding(res, RULE_INVERTED_PIN, SSD13XX_WARNING, 0,
                                            "%s is active high in this capture, and was read inverted", pin);
        finding_add_detail(
            found, "The chip's pin is active low: with no inverter after the probe, it ignores all of this.");
        finding_add_detail(found, "Settle it with --pin '%s=!CHANNEL' or --pin %s=CHANNEL.", pin, pin);
    }
    spare_watch_report(&in->spares, file, in->is_acknowledged, res);
    opening_report(&in->start, res);
    glitch_filter_report(&in->filter, res);
    levels_report(&in->levels, res);
    voltage_report(file, &in->wires, source->model.chip, res);
    power_watch_report(in->power, res);
}

static void close_capture(pin_source *source) {
    capture *in = (capture *)source;
    if (in->file)
        reader_close(in->file);
    free(in->power);
    free(in->summary);
    free(in);
}

pin_source *capture_open(const capture_request *request, error *err) {
    static const pin_source_kind kind = {.play = play, .close = close_capture, .add_findings = add_findings};
    capture *in = allocate(1, sizeof *in);
    in->source = (pin_source){.kind = &kind, .name = request->path};
    size_t size = 0;
    FILE *summary = must_have(open_memstream(&in->summary, &size));
    in->file = reader_open(request->path,
                           &(reader_options){.vdd = request->vdd,
                                             .pins = request->pins,
                                             .format = request->format,
                                             .sample_period = request->resolution},
                           err);
    bool ok =
        in->file && wiring_find(&in->wires, in->file, request, err) && survey(in, request, summary, err);
    fclose(summary);
    in->source.summary = in->summary;
    in->power = power_watch_new(&in->source.model, in->map.present);
    if (ok)
        return &in->source;
    close_capture(&in->source);
    return NULL;
}
