#include "source/host/host.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/units.h"
#include "design/build/build.h"
#include "source/host/ending.h"
#include "source/host/guessed_clock.h"
#include "source/host/host_wave.h"
#include "source/host/silence.h"
#include "source/host/simulation.h"

typedef struct {
    pin_source source;
    host_request request;
    const shim *design;
    simulation sim; /* of the last play; it has no instance before the first */
    host_ending ending;
} host_source;

/* The silence at the end of the first play need not be simulated again. */
static void replay(const host_source *host, const pin_sink *sink) {
    const simulation *first = &host->sim;
    simulation again = {.design = host->design, .sink = *sink};
    simulation_start(&again, host->request.bind);
    simulation_run(&again, first->last_change > first->por_end ? first->last_change : first->por_end);
    simulation_flush(&again);
    simulation_free(&again);
}

static bool play(pin_source *source, const pin_sink *sink, error *err) {
    (void)err;
    host_source *host = (host_source *)source;
    if (source->is_replaying && host->sim.instance) {
        replay(host, sink);
        return true;
    }
    simulation_free(&host->sim);
    host->sim = (simulation){.design = host->design, .sink = *sink};
    simulation_start(&host->sim, host->request.bind);
    host->ending = run_to_ending(&host->sim, &host->request, source);
    return true;
}

static void add_findings(pin_source *source, result *res) {
    const host_source *host = (host_source *)source;
    const simulation *sim = &host->sim;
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

static void annotate(pin_source *source, result *res) {
    const host_source *host = (host_source *)source;
    const simulation *sim = &host->sim;
    ending_report(host->ending, sim, source, res);
    silence_explain(host->request.bind, sim, res);
    guessed_clock_revise(host->request.bind, res);
    res->cycles = simulation_cycle_at(sim, sim->now);
    for (size_t i = 0; i < res->finding_count; i++)
        res->findings[i].cycle = (int64_t)simulation_cycle_at(sim, res->findings[i].time);
}

static void print_ending(pin_source *source, const result *res, FILE *stream) {
    const simulation *sim = &((host_source *)source)->sim;
    fprintf(stream, "%s ran for %s, %s cycles at %s, until %s\nnot seen: %s\n\n", source->name,
            time_text(sim->now).text, count_text(res->cycles).text,
            frequency_text((double)sim->first_clock_hz).text, res->traffic.ending.until,
            res->traffic.ending.unseen);
}

static bool save_waveform(pin_source *source, const result *res, const char *folder, bool whole, FILE *stream,
                          error *err) {
    const host_source *host = (host_source *)source;
    host_wave_job job = {&host->request, &source->model,       folder,
                         whole,          host->sim.first_byte, source->end_time};
    return host_wave_save(&job, res, stream, err);
}

static void close_host(pin_source *source) {
    simulation_free(&((host_source *)source)->sim);
    free(source);
}

pin_source *host_open(const host_request *request, error *err) {
    static const pin_source_kind kind = {play,     close_host,   add_findings,
                                         annotate, print_ending, save_waveform};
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
