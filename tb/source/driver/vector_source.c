#include "source/driver/vector_source.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "report/wave/vcd.h"
#include "source/driver/intervals.h"

#define NOT_DUE INT64_MAX
#define COARSEST_UNIT SSD13XX_MS

/* What the chip does some time after an edge of the host's, in the order for things due at once. */
typedef enum { MOVE_SDA, SPOIL_DATA, RELEASE_DATA, SHOW_DATA, ANSWER_COUNT } answer;

typedef struct {
    ssd13xx model;
    ssd13xx_time access, hold, release, sda_delay; /* tACC, tDHR, tOH and the chip's tHD */
    ssd13xx_time due[ANSWER_COUNT];
    uint32_t data_pins, word;
    uint32_t host, chip_data;
    bool chip_sda_low;
    uint32_t levels;
    ssd13xx_time now;
    const pin_sink *sink;
    bool has_enough;
} shared_wires;

static ssd13xx_time delay_of(const vector_request *job, ssd13xx_param param, ssd13xx_time otherwise) {
    ssd13xx_time limit;
    if (job->plan.is_set[param])
        return job->plan.set[param];
    return ssd13xx_find_limit(job->chip, job->bus, param, &limit) ? limit : otherwise;
}

static void set_up(shared_wires *wires, const vector_request *job) {
    ssd13xx_init(&wires->model, &(ssd13xx_config){.chip = job->chip, .bus = job->bus, .sa0 = job->vec->sa0});
    wires->access = delay_of(job, SSD13XX_TACC, 0);
    wires->release = delay_of(job, SSD13XX_TOH, 0);
    wires->hold = delay_of(job, SSD13XX_TDHR, wires->release);
    ssd13xx_time common_hold = 0; /* a table with one tHD row means both directions */
    ssd13xx_find_limit(job->chip, job->bus, SSD13XX_THD, &common_hold);
    wires->sda_delay = delay_of(job, SSD13XX_THD_OUT, common_hold);
    /* Of the two ends of a read, the one that is set keeps its place. */
    if (job->plan.is_set[SSD13XX_TDHR])
        wires->release = later(wires->release, wires->hold);
    for (int i = 0; i < ANSWER_COUNT; i++)
        wires->due[i] = NOT_DUE;
    wires->data_pins = ssd13xx_bus_of(job->bus)->pins & SSD13XX_D;
    wires->chip_data = SSD13XX_D_FLOATS;
    wires->levels = UINT32_MAX;
}

static void resolve_wires(shared_wires *wires, ssd13xx_time time) {
    uint32_t levels = wires->chip_sda_low ? wires->host & ~(uint32_t)SSD13XX_SDA : wires->host;
    if (levels & SSD13XX_D_FLOATS)
        levels = (levels & ~(uint32_t)SSD13XX_D_FLOATS) | wires->chip_data;
    wires->now = time;
    if (levels != wires->levels && !wires->has_enough)
        wires->has_enough = !wires->sink->take(wires->sink->context, &(pin_change){time, levels}, 1);
    wires->levels = levels;
}

static void give_answer(shared_wires *wires, answer which) {
    ssd13xx_time time = wires->due[which];
    wires->due[which] = NOT_DUE;
    if (which == MOVE_SDA) {
        wires->chip_sda_low = !wires->chip_sda_low;
    } else if (which == SPOIL_DATA) {
        wires->chip_data ^= wires->data_pins;
    } else {
        wires->chip_data = which == SHOW_DATA ? wires->word : SSD13XX_D_FLOATS;
        wires->due[SPOIL_DATA] = wires->due[RELEASE_DATA] = NOT_DUE;
    }
    resolve_wires(wires, time);
}

static void answer_before(shared_wires *wires, ssd13xx_time time) {
    for (;;) {
        answer first = MOVE_SDA;
        for (answer i = SPOIL_DATA; i < ANSWER_COUNT; i++)
            first = wires->due[i] < wires->due[first] ? i : first;
        if (wires->due[first] >= time)
            return;
        give_answer(wires, first);
    }
}

static void follow_host(shared_wires *wires, ssd13xx_time time, uint32_t levels) {
    const ssd13xx_drive before = wires->model.drive;
    const ssd13xx_drive *drive = &wires->model.drive;
    ssd13xx_pins(&wires->model, time, levels);
    bool read_ends = before.reading && !drive->reading;
    /* tACC is a maximum, and the shortest read ends before it: there the chip is just quick enough. */
    if (read_ends && wires->due[SHOW_DATA] != NOT_DUE)
        wires->due[SHOW_DATA] = later(wires->now, sooner(wires->due[SHOW_DATA], time - SSD13XX_NS));
    answer_before(wires, time + (read_ends && wires->due[SHOW_DATA] == time));
    wires->host = levels;
    resolve_wires(wires, time);

    if (drive->reading && !before.reading) {
        wires->word = drive->value & wires->data_pins;
        wires->due[SHOW_DATA] = time + wires->access;
    } else if (read_ends) {
        wires->due[SPOIL_DATA] = wires->hold < wires->release ? time + wires->hold : NOT_DUE;
        wires->due[RELEASE_DATA] = time + wires->release;
    }
    if (drive->sda_low != before.sda_low)
        wires->due[MOVE_SDA] = drive->sda_low == wires->chip_sda_low ? NOT_DUE : time + wires->sda_delay;
}

static void resolve_wait(shared_wires *wires, driver *drv, const stimulus *item) {
    ssd13xx_advance(&wires->model, item->time);
    if (item->step->kind == STEP_WAIT_READY)
        driver_hold(drv, ssd13xx_ready_time(&wires->model));
    else if (item->step->kind == STEP_WAIT_FRAMES)
        driver_hold(drv, ssd13xx_frame_time(&wires->model, item->step->number));
}

/* Returns the time of the end. */
static ssd13xx_time drive_vector(const vector_request *job, const pin_sink *sink) {
    shared_wires *wires = allocate(1, sizeof *wires);
    set_up(wires, job);
    wires->sink = sink;
    driver *drv = driver_new(job->vec, job->chip, job->bus, &job->plan);
    stimulus item;
    while ((item = driver_next(drv)).kind != STIMULUS_END && !wires->has_enough) {
        if (item.kind == STIMULUS_PINS)
            follow_host(wires, item.time, item.pins);
        else
            resolve_wait(wires, drv, &item);
    }
    answer_before(wires, NOT_DUE);
    ssd13xx_time end = later(item.time, wires->now);
    driver_free(drv);
    free(wires);
    return end;
}

/* ---- As a pin source ---- */

typedef struct {
    pin_source source;
    vector_request request;
} vector_source;

static bool play(pin_source *source, const pin_sink *sink, error *err) {
    (void)err;
    source->end_time = drive_vector(&((vector_source *)source)->request, sink);
    return true;
}

static void close_source(pin_source *source) {
    free(source);
}

pin_source *vector_source_open(const vector_request *request) {
    static const pin_source_kind kind = {.play = play, .close = close_source};
    vector_source *made = allocate(1, sizeof *made);
    made->request = *request;
    made->source = (pin_source){
        .kind = &kind,
        .name = request->vec->path,
        .model = {.chip = request->chip, .bus = request->bus, .sa0 = request->vec->sa0, .chip_on_pins = true},
        .present = ssd13xx_bus_of(request->bus)->pins};
    return &made->source;
}

/* ---- As a file ---- */

static bool refine_unit(void *context, const pin_change *changes, size_t count) {
    ssd13xx_time *unit = context;
    for (size_t i = 0; i < count; i++) {
        while (changes[i].time % *unit != 0)
            *unit /= 10;
    }
    return true;
}

static bool write_levels(void *context, const pin_change *changes, size_t count) {
    for (size_t i = 0; i < count; i++)
        vcd_pins(context, changes[i].time, changes[i].pins);
    return true;
}

bool vector_save_vcd(const vector_request *job, const char *path, error *err) {
    ssd13xx_time unit = COARSEST_UNIT;
    ssd13xx_time end = drive_vector(job, &(pin_sink){.take = refine_unit, .context = &unit});
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(job->bus);
    char *comment = format_text("oledcheck gen: exact simulation of %s on %s, timing %s, seed %" PRIu64,
                                job->chip->name, bus->name, timing_mode_name(job->plan.mode), job->plan.seed);
    vcd *out = vcd_open(path, unit, comment, err);
    free(comment);
    if (!out)
        return false;
    vcd_scope(out, job->chip->name);
    vcd_declare_pins(out, bus->pins);
    drive_vector(job, &(pin_sink){.take = write_levels, .context = out});
    return vcd_close(out, end + unit, err);
}
