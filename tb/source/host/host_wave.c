#include "source/host/host_wave.h"

#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "design/build/build.h"
#include "report/wave/wave.h"
#include "source/host/simulation.h"

enum { WINDOW_CYCLES = 20000 };

typedef struct {
    ssd13xx_time from, until;
} span;

typedef struct {
    ssd13xx model;
    wave *out;
    span traced; /* with the design's signals */
    span drawn;  /* with the bus */
    bool is_drawing;
} replay;

static span window_for(const host_request *job, ssd13xx_time moment, ssd13xx_time end) {
    ssd13xx_time length = job->window;
    if (!length)
        length = square_wave_at(job->bind->clock_hz[0], 0).half_period * 2 * WINDOW_CYCLES;
    ssd13xx_time from = job->from >= 0 ? job->from : moment - length / 4 * 3;
    from = from < 0 ? 0 : from;
    return (span){from, from + length < end ? from + length : end};
}

static void draw_event(void *listener, const ssd13xx_event *event) {
    replay *again = listener;
    if (again->is_drawing)
        wave_event(again->out, &again->model, event);
}

static bool draw_pins(void *context, const pin_change *changes, size_t count) {
    replay *again = context;
    for (const pin_change *change = changes; change < changes + count; change++) {
        ssd13xx_time shown_at = change->time < again->drawn.from ? again->drawn.from : change->time;
        if (again->is_drawing)
            wave_pins(again->out, shown_at, change->pins);
        ssd13xx_pins(&again->model, change->time, change->pins);
    }
    return true;
}

static bool play(replay *again, simulation *sim, const char *design_vcd, error *err) {
    if (again->drawn.from > 0) {
        simulation_run(sim, again->drawn.from);
        if (sim->has_given_levels)
            wave_pins(again->out, sim->now, again->model.pins);
    }
    again->is_drawing = true;
    simulation_run(sim, again->traced.from);
    if (!sim->design->open_trace(sim->instance, design_vcd))
        return fail_errno(err, design_vcd, "write");
    sim->design->trace(sim->instance, sim->now);
    sim->is_traced = true;
    simulation_run(sim, again->traced.until);
    sim->is_traced = false;
    simulation_run(sim, again->drawn.until);
    simulation_flush(sim);
    return true;
}

static bool close_with_findings(const replay *again, const char *design_vcd, const result *res, error *err) {
    result inside = result_sorted(res);
    for (size_t i = inside.finding_count; i-- > 0;)
        if (inside.findings[i].time < again->drawn.from || inside.findings[i].time > again->drawn.until)
            result_remove_finding(&inside, i);
    bool saved = wave_close(again->out, again->drawn.until, design_vcd, &inside, err);
    result_free(&inside);
    return saved;
}

static bool record(replay *again, const host_wave_job *job, const result *res, error *err) {
    const binding *bind = job->host->bind;
    const shim *design = design_load(bind, BUILD_TRACED, err);
    again->out = design ? wave_open(job->folder, job->model->chip, job->model->bus, err) : NULL;
    if (!again->out)
        return false;
    ssd13xx_config setup = *job->model;
    setup.events = WAVE_EVENTS;
    setup.listen = draw_event;
    setup.listener = again;
    ssd13xx_init(&again->model, &setup);
    char *design_vcd = path_join(job->folder, WAVE_DESIGN_VCD);
    simulation sim = {.design = design, .sink = {draw_pins, again, &again->model}};
    simulation_start(&sim, bind);
    bool played = play(again, &sim, design_vcd, err);
    simulation_free(&sim);
    if (!played)
        wave_discard(again->out);
    bool saved = played && close_with_findings(again, design_vcd, res, err);
    free(design_vcd);
    return saved;
}

bool host_wave_save(const host_wave_job *job, const result *res, FILE *stream, error *err) {
    const host_request *host = job->host;
    const finding *first = result_first_error(res);
    if (!first && !job->whole && host->from < 0 && !host->window)
        return true;
    if (host->from >= job->end)
        return fail(err, "--from %s: the run ended at %s", time_text(host->from).text,
                    time_text(job->end).text);
    replay *again = allocate(1, sizeof *again);
    again->traced = window_for(host, first ? first->time : job->first_byte, job->end);
    again->drawn = job->whole ? (span){0, job->end} : again->traced;
    bool saved = record(again, job, res, err);
    if (saved)
        fprintf(stream, "the design's signals, for %s from %s: oledcheck wave %s\n",
                time_text(again->traced.until - again->traced.from).text, time_text(again->traced.from).text,
                job->folder);
    free(again);
    return saved;
}
