#include "source/host/host.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "base/units.h"
#include "design/build/build.h"
#include "source/host/host_wave.h"
#include "source/host/simulation.h"

#define LONGEST_PAUSE (10 * SSD13XX_MS) /* of a host that is still at work */

typedef struct {
    pin_source source;
    host_request request;
    const shim *design;
    simulation sim; /* of the last play; it has no instance before the first */
} host_source;

static void run_with_progress(simulation *sim, ssd13xx_time end) {
    enum { SLICE_EDGES = 1 << 18 };
    ssd13xx_time slice = sim->clocks.waves[0].half_period * SLICE_EDGES;
    while (!sim->has_ended && sim->now < end) {
        simulation_run(sim, end - sim->now > slice ? sim->now + slice : end);
        if (progress_is_due())
            progress_show("%s of at most %s: %s bytes", time_text(sim->now).text, time_text(end).text,
                          count_text(sim->sink.model->command_bytes + sim->sink.model->data_bytes).text);
    }
    progress_end();
    simulation_flush(sim);
}

static const char *stop_reason(const host_source *host) {
    return host->design->stopped(host->sim.instance);
}

static bool play(pin_source *source, const pin_sink *sink, error *err) {
    (void)err;
    host_source *host = (host_source *)source;
    simulation again = {0};
    simulation *sim = source->is_replaying ? &again : &host->sim;
    simulation_free(sim);
    *sim = (simulation){.design = host->design, .sink = *sink};
    simulation_start(sim, host->request.bind);
    run_with_progress(sim,
                      source->is_replaying && source->end_time ? source->end_time : host->request.duration);
    simulation_free(&again);
    if (source->is_replaying)
        return true;
    source->end_time = sim->now;
    source->was_cut_short = !stop_reason(host) && sim->now - sim->last_change < LONGEST_PAUSE;
    return true;
}

static void add_findings(pin_source *source, result *res) {
    const host_source *host = (host_source *)source;
    const simulation *sim = &host->sim;
    const char *reason = stop_reason(host);
    if (reason && strncmp(reason, "$finish", strlen("$finish")) != 0)
        result_add_finding(res, RULE_STOPPED, SSD13XX_ERROR, sim->now, "the design stopped: %s", reason);
    spike_log_report(&sim->inputs.removed, true, res);
    if (!sim->clashes)
        return;
    bool is_i2c = source->model.bus == SSD13XX_I2C;
    finding *found =
        result_add_finding(res, RULE_CONTENTION, SSD13XX_WARNING, sim->first_clash, "the host drives %s",
                           is_i2c ? "SDA high while the chip pulls it low" : "D while the chip does");
    found->count = sim->clashes;
    finding_add_detail(found, "%s",
                       is_i2c ? "SDA is open-drain: release it (1'bz) instead of driving a 1"
                              : "release D from the start of a read until tOH after its end");
}

static void add_cycles(pin_source *source, result *res) {
    const simulation *sim = &((host_source *)source)->sim;
    res->cycles = simulation_cycle_at(sim, sim->now);
    for (size_t i = 0; i < res->finding_count; i++)
        res->findings[i].cycle = (int64_t)simulation_cycle_at(sim, res->findings[i].time);
}

static void print_ending(pin_source *source, const char *limit, FILE *stream) {
    const host_source *host = (host_source *)source;
    const simulation *sim = &host->sim;
    const char *reason = stop_reason(host) ? stop_reason(host) : limit;
    fprintf(stream, "%s ran for %s, %s cycles at %s, until %s\n\n", source->name, time_text(sim->now).text,
            count_text(simulation_cycle_at(sim, sim->now)).text,
            frequency_text((double)sim->first_clock_hz).text, reason ? reason : "the time limit");
}

static bool save_waveform(pin_source *source, const result *res, const char *folder, bool whole, FILE *stream,
                          error *err) {
    const host_source *host = (host_source *)source;
    host_wave_job job = {&host->request, &source->model, folder, whole, host->sim.first_byte, host->sim.now};
    return host_wave_save(&job, res, stream, err);
}

static void close_host(pin_source *source) {
    simulation_free(&((host_source *)source)->sim);
    free(source);
}

pin_source *host_open(const host_request *request, error *err) {
    static const pin_source_kind kind = {play,       close_host,   add_findings,
                                         add_cycles, print_ending, save_waveform};
    const shim *design = design_load(request->bind, BUILD_FAST, err);
    if (!design)
        return NULL;
    ssd13xx_bus bus = (ssd13xx_bus)__builtin_ctz(request->bind->buses);
    host_source *host = allocate(1, sizeof *host);
    host->request = *request;
    host->design = design;
    host->source = (pin_source){
        .kind = &kind,
        .name = request->bind->top,
        /* SDA is one line for host and chip; D is given as the host alone drives it. */
        .model = {.chip = request->chip, .bus = bus, .sa0 = request->sa0, .chip_on_pins = bus == SSD13XX_I2C},
        .present = request->bind->host_pins,
        .from_power_up = true};
    return &host->source;
}
