#include "lockstep/engine.h"

#include "base/units.h"

enum { STOP_CHECK_CYCLES = 64 };

void engine_report_expectation(engine *run) {
    bench *b = &run->b;
    if (b->outcome->lost_track || b->outcome->diverged)
        return;
    finding_add_detail(bench_diverge(b, SSD13XX_STATED, "expect", "%s", run->expect.failure),
                       "this is the vector against the model: the design is not at fault");
}

static void note_word(bench *b, const ssd13xx_event *event) {
    b->word_start = event->from;
    b->latch_time = b->now;
    b->due_cycle = b->cycle + b->bind->latency;
    /* No datasheet says when in an I2C byte's last two clocks it takes effect. */
    b->acknowledging = b->model->config.bus == SSD13XX_I2C;
}

static void listen(void *listener, const ssd13xx_event *event) {
    engine *run = listener;
    bench *b = &run->b;
    if (event->kind == SSD13XX_ON_WRITE) {
        note_word(b, event);
    } else if (event->kind == SSD13XX_ON_READ) {
        b->due_cycle = b->cycle + b->bind->latency;
        if (!expect_read(&run->expect, event))
            engine_report_expectation(run);
    } else if (event->kind == SSD13XX_ON_COMMAND && event->command) {
        memcpy(b->command_bytes, event->bytes, sizeof b->command_bytes);
        b->command = event->command;
        b->command_step = b->step;
        b->command_time = b->now;
    }
    if (run->all.started)
        checks_event(&run->all, b, event);
    if (run->job->record)
        wave_event(run->job->record->out, b->model, event);
}

/* CL makes frames short, but a vector that waits in real time means the real frame rate. */
static bool uses_cl(const lockstep_job *job) {
    for (size_t i = 0; i < job->vec->step_count; i++) {
        if (job->vec->steps[i].kind == STEP_WAIT && job->vec->steps[i].time >= SSD13XX_MS)
            return false;
    }
    return job->bind->cl_hz && job->bind->clock_count && !job->vec->needs_oscillator;
}

bool engine_start(engine *run, const lockstep_job *job, lockstep_outcome *outcome, error *err) {
    const binding *bind = job->bind;
    bench *b = &run->b;
    run->job = job;
    run->clocks = clocks_of(bind, job->plan.seed);
    run->cl = uses_cl(job) ? square_wave_at(bind->cl_hz, 0) : (square_wave){.next = INT64_MAX};
    run->stop_time = INT64_MAX;
    run->expect.vec = job->vec;
    *b = (bench){.bind = bind,
                 .design = job->design,
                 .model = &outcome->model,
                 .outcome = outcome,
                 .cycle_period = 2 * run->clocks.waves[0].half_period,
                 .threshold = SSD13XX_FIELD};
    const traffic_info *capture = job->capture ? traffic_info_of(job->capture) : NULL;
    uint32_t unheard = SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT);
    if (!job->record)
        unheard |= SSD13XX_EVENT(SSD13XX_ON_SELECT) | SSD13XX_EVENT(SSD13XX_ON_DESELECT);
    ssd13xx_init(b->model, &(ssd13xx_config){.chip = bind->chip,
                                             .bus = job->bus,
                                             .clock = SSD13XX_CLOCK_FOLLOW,
                                             .cl_period = 2 * run->cl.half_period,
                                             .draw_time = bind->draw_time,
                                             .sa0 = job->vec->sa0,
                                             .chip_on_pins =
                                                 capture && capture->chip_on_pins && job->bus == SSD13XX_I2C,
                                             .resolution = capture ? capture->resolution : 0,
                                             .events = ~unheard,
                                             .listen = listen,
                                             .listener = run});
    /* With no reset pin, a design relies on the zeros that an FPGA starts with. */
    uint64_t power_up = (bind->pins_used & SSD13XX_RES_N) ? (job->plan.seed | UINT64_C(1) << 63) : 0;
    b->instance = job->design->create(power_up, &b->ports);
    *b->ports.bus = (uint8_t)job->bus;
    *b->ports.cls = run->cl.half_period == 0;
    *b->ports.sa0 = job->vec->sa0;
    return !job->record || recorder_start(&run->rec, job->record, b, err);
}

void engine_stop(engine *run) {
    run->b.design->destroy(run->b.instance);
    run->b.model->config.listen = NULL;
    run->b.model->config.events = 0;
}

void engine_check_running(engine *run) {
    const char *reason = run->b.design->stopped(run->b.instance);
    if (reason && !run->b.outcome->diverged)
        bench_blame_step(&run->b,
                         bench_diverge(&run->b, SSD13XX_STATED, "stopped", "the design stopped: %s", reason));
}

static inline void evaluate(engine *run, bool is_cycle) {
    bench *b = &run->b;
    b->design->eval(b->instance);
    uint32_t status = *b->ports.status;
    if (is_cycle) {
        b->cycle++;
        b->cycle_time = b->now;
    }
    if (run->all.started) {
        if (bus_check_wanted(&run->all.bus, status))
            bus_check_update(&run->all.bus, b);
        if (is_cycle)
            checks_clock(&run->all, b, status);
    }
    if (is_cycle && (b->cycle % STOP_CHECK_CYCLES == 0 || b->cycle >= run->job->exhaustive_from))
        engine_check_running(run);
    if (run->job->record)
        recorder_sample(&run->rec, b, &run->all);
    if (b->outcome->diverged && run->stop_time == INT64_MAX)
        run->stop_time =
            run->job->record && run->job->record->until > b->now ? run->job->record->until : b->now;
}

void engine_run(engine *run, ssd13xx_time time, uint64_t frame) {
    bench *b = &run->b;
    while (!engine_has_stopped(run)) {
        size_t index = clocks_soonest(&run->clocks);
        square_wave *clock = &run->clocks.waves[index];
        if (clock->next > time) {
            b->now = time > b->now ? time : b->now;
            return;
        }
        b->now = clock->next;
        square_wave_toggle(clock);
        *b->ports.clocks[index] = clock->level;
        /* CL moves with the falling edge, which saves evaluating the design for it. */
        if (!clock->level && run->cl.next <= b->now) {
            square_wave_toggle(&run->cl);
            *b->ports.pins ^= SSD13XX_CL;
        }
        evaluate(run, index == 0 && clock->level);
        if (engine_frames(run) >= frame)
            return;
    }
}

static bool is_bus_clock(ssd13xx_bus bus, uint32_t before, uint32_t after) {
    uint32_t latching = SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_WR_N | SSD13XX_RD_N;
    return ((~before & after & latching) | (before & ~after & SSD13XX_E)) & ssd13xx_bus_of(bus)->pins;
}

/* The model commits first, at the latching edge; the design follows. */
void engine_pins(engine *run, ssd13xx_time time, uint32_t pins) {
    bench *b = &run->b;
    uint32_t before = run->has_pins ? run->host_pins : pins;
    engine_run(run, time, UINT64_MAX);
    if (engine_has_stopped(run))
        return;
    run->has_pins = true;
    run->host_pins = pins;
    bool chip_had_sda = b->model->drive.owns_sda;
    ssd13xx_pins(b->model, b->now, pins);
    if ((chip_had_sda && !b->model->drive.owns_sda) || ((before ^ pins) & SSD13XX_RES_N) ||
        ((pins & before & SSD13XX_SCL) && ((before ^ pins) & SSD13XX_SDA)))
        b->acknowledging = false;
    if (~before & pins & SSD13XX_RES_N) {
        b->due_cycle = b->cycle + b->bind->latency;
        if (!run->all.started)
            checks_start(&run->all, b, run->job->exhaustive_from);
    }
    if (run->job->record)
        wave_pins(run->job->record->out, b->now, pins);
    if (b->model->drive.reading) /* a capture has the real chip's answer on D */
        pins = (pins & ~(uint32_t)SSD13XX_D) | SSD13XX_D_FLOATS;
    *b->ports.pins = pins | (run->cl.level ? SSD13XX_CL : 0);
    run->all.bus.watching = true;
    evaluate(run, run->clocks.count == 0 && is_bus_clock(run->job->bus, before, pins));
}
