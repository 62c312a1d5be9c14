#include "judge/check/host_check.h"

#include <string.h>

#include "base/progress.h"
#include "base/units.h"
#include "design/build/build.h"
#include "judge/check/host_wave.h"
#include "report/folder.h"
#include "source/host/simulation.h"

#define LONGEST_PAUSE (10 * SSD13XX_MS) /* of a host that is still at work */

typedef struct {
    const host_job *job;
    display *oled;
    simulation sim;
    ssd13xx_time first_byte; /* 0 until there is one */
    ssd13xx_time last_change;
} host_run;

static uint64_t bytes_sent(const host_run *run) {
    return run->sim.model->command_bytes + run->sim.model->data_bytes;
}

static bool has_reached_count(const host_run *run) {
    return bytes_sent(run) >= run->job->bytes || display_frames_sent(run->oled) >= run->job->frames;
}

static bool take_pins(void *context, ssd13xx_time time, uint32_t pins) {
    host_run *run = context;
    display_pins(run->oled, &(pin_change){time, pins}, 1);
    run->last_change = time;
    if (!run->first_byte && bytes_sent(run))
        run->first_byte = time;
    return !has_reached_count(run);
}

static void run_with_progress(host_run *run) {
    enum { SLICE_EDGES = 1 << 18 };
    simulation *sim = &run->sim;
    ssd13xx_time end = run->job->duration;
    ssd13xx_time slice = sim->clocks.waves[0].half_period * SLICE_EDGES;
    while (!sim->has_ended && sim->now < end) {
        simulation_run(sim, end - sim->now > slice ? sim->now + slice : end);
        if (progress_is_due())
            progress_show("%s of at most %s: %s bytes, %s frames", time_text(sim->now).text,
                          time_text(end).text, count_text(bytes_sent(run)).text,
                          count_text(display_frames_sent(run->oled)).text);
    }
    progress_end();
    simulation_flush(sim);
}

static bool is_finish(const char *reason) {
    return strncmp(reason, "$finish", strlen("$finish")) == 0;
}

static void add_run_findings(const host_run *run, result *res) {
    const simulation *sim = &run->sim;
    const char *reason = sim->design->stopped(sim->instance);
    if (reason && !is_finish(reason))
        result_add_finding(res, RULE_STOPPED, SSD13XX_ERROR, sim->now, "the design stopped: %s", reason);
    if (run->job->must_reach_count && run->first_byte && !has_reached_count(run))
        finding_add_detail(
            result_add_finding(res, RULE_FELL_SHORT, SSD13XX_WARNING, sim->now,
                               "the run ended after %s bytes and %s frames, fewer than asked for",
                               count_text(bytes_sent(run)).text,
                               count_text(display_frames_sent(run->oled)).text),
            "if the host is only slow, give a longer --for");
    if (!sim->clashes)
        return;
    bool is_i2c = sim->model->config.bus == SSD13XX_I2C;
    finding *found =
        result_add_finding(res, RULE_CONTENTION, SSD13XX_WARNING, sim->first_clash, "the host drives %s",
                           is_i2c ? "SDA high while the chip pulls it low" : "D while the chip does");
    found->count = sim->clashes;
    finding_add_detail(found, "%s",
                       is_i2c ? "SDA is open-drain: release it (1'bz) instead of driving a 1"
                              : "release D from the start of a read until tOH after its end");
}

/* Unlike a capture, a run cannot have missed a set-up, and we know when it was we who cut the host short. */
static void drop_capture_doubts(const host_run *run, result *res) {
    const simulation *sim = &run->sim;
    result_drop(res, RULE_ASSUMED_STATE);
    if (!sim->design->stopped(sim->instance) && sim->now - run->last_change < LONGEST_PAUSE)
        result_drop(res, RULE_RAM_NEVER_WRITTEN);
}

static void print_ending(const host_run *run, const result *res, FILE *stream) {
    const char *reason = run->sim.design->stopped(run->sim.instance);
    if (!reason && has_reached_count(run))
        reason = bytes_sent(run) >= run->job->bytes ? "the byte limit" : "the frame limit";
    fprintf(stream, "%s ran for %s, %s cycles at %s, until %s\n\n", run->job->bind->top,
            time_text(run->sim.now).text, count_text(res->cycles).text,
            frequency_text((double)run->sim.first_clock_hz).text, reason ? reason : "the time limit");
}

static bool judge(host_run *run, const display_config *config, result *res, FILE *stream, error *err) {
    run_with_progress(run);
    add_run_findings(run, res);
    display_finish(run->oled, run->sim.now, res);
    drop_capture_doubts(run, res);
    res->cycles = simulation_cycle_at(&run->sim, run->sim.now);
    for (size_t i = 0; i < res->finding_count; i++)
        res->findings[i].cycle = (int64_t)simulation_cycle_at(&run->sim, res->findings[i].time);
    if (!display_save(run->oled, res, err))
        return false;
    print_ending(run, res, stream);
    display_print(run->oled, res, stream);
    fflush(stream);
    return host_wave_save(run->job, config, res, run->first_byte, run->sim.now, stream, err);
}

bool check_host(const host_job *job, display_config config, result *res, FILE *stream, error *err) {
    const shim *design = design_load(job->bind, BUILD_FAST, err);
    config.title = (job_title){.command = "host", .subject = job->bind->top};
    ssd13xx_bus bus = (ssd13xx_bus)__builtin_ctz(job->bind->buses);
    /* SDA is one line for host and chip; D is given as the host alone drives it. */
    config.model = (ssd13xx_config){
        .chip = job->bind->chip, .bus = bus, .sa0 = job->sa0, .chip_on_pins = bus == SSD13XX_I2C};
    config.module.present = job->bind->host_pins;
    config.from_power_up = true;
    display_config untraced = config;
    untraced.waves = false; /* the replay writes them */
    host_run run = {.job = job};
    run.oled = design && folder_prepare(config.folder, err) ? display_open(&untraced, err) : NULL;
    if (!run.oled)
        return false;
    run.sim =
        (simulation){.design = design, .model = display_model(run.oled), .sink = take_pins, .context = &run};
    simulation_start(&run.sim, job->bind);
    bool done = judge(&run, &config, res, stream, err);
    simulation_free(&run.sim);
    display_free(run.oled);
    return done;
}
