#include "source/driver/generate.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "report/wave/vcd.h"
#include "source/driver/pace.h"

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
    wire_listener *listen;
    void *listener;
} bench;

static ssd13xx_time delay_of(const generation *job, ssd13xx_param param, ssd13xx_time otherwise) {
    ssd13xx_time limit;
    if (job->plan.is_set[param])
        return job->plan.set[param];
    return ssd13xx_find_limit(job->chip, job->bus, param, &limit) ? limit : otherwise;
}

static void set_up(bench *rig, const generation *job) {
    ssd13xx_init(&rig->model, &(ssd13xx_config){.chip = job->chip, .bus = job->bus, .sa0 = job->vec->sa0});
    rig->access = delay_of(job, SSD13XX_TACC, 0);
    rig->release = delay_of(job, SSD13XX_TOH, 0);
    rig->hold = delay_of(job, SSD13XX_TDHR, rig->release);
    ssd13xx_time common_hold = 0; /* a table with one tHD row means both directions */
    ssd13xx_find_limit(job->chip, job->bus, SSD13XX_THD, &common_hold);
    rig->sda_delay = delay_of(job, SSD13XX_THD_OUT, common_hold);
    /* Of the two ends of a read, the one that is set keeps its place. */
    if (job->plan.is_set[SSD13XX_TDHR])
        rig->release = later(rig->release, rig->hold);
    for (int i = 0; i < ANSWER_COUNT; i++)
        rig->due[i] = NOT_DUE;
    rig->data_pins = ssd13xx_bus_of(job->bus)->pins & SSD13XX_D;
    rig->chip_data = SSD13XX_D_FLOATS;
    rig->levels = UINT32_MAX;
}

static void resolve_wires(bench *rig, ssd13xx_time time) {
    uint32_t levels = rig->chip_sda_low ? rig->host & ~(uint32_t)SSD13XX_SDA : rig->host;
    if (levels & SSD13XX_D_FLOATS)
        levels = (levels & ~(uint32_t)SSD13XX_D_FLOATS) | rig->chip_data;
    rig->now = time;
    if (levels != rig->levels)
        rig->listen(rig->listener, time, levels);
    rig->levels = levels;
}

static void give_answer(bench *rig, answer which) {
    ssd13xx_time time = rig->due[which];
    rig->due[which] = NOT_DUE;
    if (which == MOVE_SDA) {
        rig->chip_sda_low = !rig->chip_sda_low;
    } else if (which == SPOIL_DATA) {
        rig->chip_data ^= rig->data_pins;
    } else {
        rig->chip_data = which == SHOW_DATA ? rig->word : SSD13XX_D_FLOATS;
        rig->due[SPOIL_DATA] = rig->due[RELEASE_DATA] = NOT_DUE;
    }
    resolve_wires(rig, time);
}

static void answer_before(bench *rig, ssd13xx_time time) {
    for (;;) {
        answer first = MOVE_SDA;
        for (answer i = SPOIL_DATA; i < ANSWER_COUNT; i++)
            first = rig->due[i] < rig->due[first] ? i : first;
        if (rig->due[first] >= time)
            return;
        give_answer(rig, first);
    }
}

static void follow_host(bench *rig, ssd13xx_time time, uint32_t levels) {
    const ssd13xx_drive before = rig->model.drive;
    const ssd13xx_drive *drive = &rig->model.drive;
    ssd13xx_pins(&rig->model, time, levels);
    bool read_ends = before.reading && !drive->reading;
    /* tACC is a maximum, and the shortest read ends before it: there the chip is just quick enough. */
    if (read_ends && rig->due[SHOW_DATA] != NOT_DUE)
        rig->due[SHOW_DATA] = later(rig->now, sooner(rig->due[SHOW_DATA], time - SSD13XX_NS));
    answer_before(rig, time + (read_ends && rig->due[SHOW_DATA] == time));
    rig->host = levels;
    resolve_wires(rig, time);

    if (drive->reading && !before.reading) {
        rig->word = drive->value & rig->data_pins;
        rig->due[SHOW_DATA] = time + rig->access;
    } else if (read_ends) {
        rig->due[SPOIL_DATA] = rig->hold < rig->release ? time + rig->hold : NOT_DUE;
        rig->due[RELEASE_DATA] = time + rig->release;
    }
    if (drive->sda_low != before.sda_low)
        rig->due[MOVE_SDA] = drive->sda_low == rig->chip_sda_low ? NOT_DUE : time + rig->sda_delay;
}

static void resolve_wait(bench *rig, driver *drv, const stimulus *item) {
    ssd13xx_advance(&rig->model, item->time);
    if (item->step->kind == STEP_WAIT_READY)
        driver_hold(drv, ssd13xx_ready_time(&rig->model));
    else if (item->step->kind == STEP_WAIT_FRAMES)
        driver_hold(drv, ssd13xx_frame_time(&rig->model, item->step->number));
}

ssd13xx_time generate(const generation *job, wire_listener *listen, void *listener) {
    bench *rig = allocate(1, sizeof *rig);
    set_up(rig, job);
    rig->listen = listen;
    rig->listener = listener;
    driver *drv = driver_new(job->vec, job->chip, job->bus, &job->plan);
    stimulus item;
    while ((item = driver_next(drv)).kind != STIMULUS_END) {
        if (item.kind == STIMULUS_PINS)
            follow_host(rig, item.time, item.pins);
        else
            resolve_wait(rig, drv, &item);
    }
    answer_before(rig, NOT_DUE);
    ssd13xx_time end = later(item.time, rig->now);
    driver_free(drv);
    free(rig);
    return end;
}

/* ---- As a file ---- */

static void refine_unit(void *listener, ssd13xx_time time, uint32_t levels) {
    (void)levels;
    ssd13xx_time *unit = listener;
    while (time % *unit != 0)
        *unit /= 10;
}

static void write_levels(void *listener, ssd13xx_time time, uint32_t levels) {
    vcd_pins(listener, time, levels);
}

bool generate_vcd(const generation *job, const char *path, error *err) {
    ssd13xx_time unit = COARSEST_UNIT;
    ssd13xx_time end = generate(job, refine_unit, &unit);
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(job->bus);
    char *comment = format_text("oledcheck gen: exact simulation of %s on %s, timing %s, seed %" PRIu64,
                                job->chip->name, bus->name, timing_mode_name(job->plan.mode), job->plan.seed);
    vcd *out = vcd_open(path, unit, comment, err);
    free(comment);
    if (!out)
        return false;
    vcd_scope(out, job->chip->name);
    vcd_declare_pins(out, bus->pins);
    generate(job, write_levels, out);
    return vcd_close(out, end + unit, err);
}
