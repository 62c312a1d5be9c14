#include "judge/lockstep/engine.h"

#include "base/units.h"

enum { NO_CLOCK = MAX_CLOCKS };

void engine_report_expectation(engine *run) {
    testbench *b = &run->b;
    if (b->outcome->lost_track || b->outcome->diverged)
        return;
    if (b->bind->assumed_count) { /* the vector may be right about a chip that starts as the datasheet says */
        if (!run->remarked_on_assumed)
            finding_add_detail(result_add_finding(&b->divergences, RULE_EXPECT, SSD13XX_WARNING, b->now, "%s",
                                                  run->expect.failure),
                               "the model began with the commands of 'assume'");
        run->remarked_on_assumed = true;
        return;
    }
    finding_add_detail(testbench_diverge(b, SSD13XX_STATED, RULE_EXPECT, "%s", run->expect.failure),
                       "this is the vector against the model: the design is not at fault");
}

static void note_word(testbench *b, const ssd13xx_event *event) {
    b->word_start = event->from;
    b->latch_time = b->now;
    b->is_within_byte = false;
    b->due_cycle = b->cycle + b->bind->latency;
    /* No datasheet says when in an I2C byte's last two clocks it takes effect. */
    b->acknowledging = b->model->config.bus == SSD13XX_I2C;
}

static void listen_to_whole(void *listener, const ssd13xx_event *event) {
    engine *run = listener;
    if (event->kind == SSD13XX_ON_REDRAW)
        ssd13xx_adopt_line(run->whole, NULL);
    else if (!expect_read(&run->expect, event))
        engine_report_expectation(run);
}

static void listen(void *listener, const ssd13xx_event *event) {
    engine *run = listener;
    testbench *b = &run->b;
    ssd13xx_observe(&b->outcome->observer, b->model, event);
    if (b->model == &run->partial.model && !partial_chip_event(&run->partial, event))
        return;
    if (event->kind == SSD13XX_ON_WRITE) {
        note_word(b, event);
    } else if (event->kind == SSD13XX_ON_READ) {
        b->due_cycle = b->cycle + b->bind->latency;
        if (!run->whole && !expect_read(&run->expect, event))
            engine_report_expectation(run);
    } else if (event->kind == SSD13XX_ON_ADDRESS) {
        b->is_in_i2c_read = event->is_own_address && (event->value & 1);
    } else if (event->kind == SSD13XX_ON_DESELECT || event->kind == SSD13XX_ON_RESET) {
        b->is_in_i2c_read = false;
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

static void split_models(engine *run) {
    run->whole = run->b.model;
    run->partial.model = *run->whole;
    run->b.model = &run->partial.model;
    run->whole->config.listen = listen_to_whole;
    run->whole->config.events = SSD13XX_EVENT(SSD13XX_ON_READ) | SSD13XX_EVENT(SSD13XX_ON_REDRAW);
}

ssd13xx *engine_advance_models(engine *run) {
    testbench *b = &run->b;
    ssd13xx_advance(b->model, b->now);
    if (!run->whole)
        return b->model;
    for (; run->whole_frames < b->model->frames; run->whole_frames++)
        ssd13xx_begin_frame(run->whole, b->now);
    if (b->outcome->lost_track && run->whole->reg[SSD13XX_REG_SCROLL_ACTIVE])
        ssd13xx_lose_frames(run->whole);
    ssd13xx_advance(run->whole, b->now);
    return run->whole;
}

bool engine_start(engine *run, const lockstep_job *job, lockstep_outcome *outcome, error *err) {
    const binding *bind = job->bind;
    testbench *b = &run->b;
    run->job = job;
    run->clocks = clocks_of(bind, job->plan.seed);
    run->cl = uses_cl(job) ? square_wave_at(bind->cl_hz, 0) : (square_wave){.next = INT64_MAX};
    run->stop_time = INT64_MAX;
    run->expect.vec = job->vec;
    *b = (testbench){.bind = bind,
                     .design = job->design,
                     .model = &outcome->model,
                     .outcome = outcome,
                     .cycle_period = 2 * run->clocks.waves[0].half_period,
                     .threshold = SSD13XX_FIELD};
    const ssd13xx_config *capture = job->capture ? &job->capture->model : NULL;
    ssd13xx_init(b->model, &(ssd13xx_config){.chip = bind->chip,
                                             .bus = job->bus,
                                             .clock = SSD13XX_CLOCK_FOLLOW,
                                             .cl_period = 2 * run->cl.half_period,
                                             .draw_time = bind->draw_time,
                                             .sa0 = job->vec->sa0,
                                             .chip_on_pins =
                                                 capture && capture->chip_on_pins && job->bus == SSD13XX_I2C,
                                             .resolution = capture ? capture->resolution : 0,
                                             .events = SSD13XX_COVERAGE_EVENTS,
                                             .listen = listen,
                                             .listener = run});
    if (partial_chip_start(&run->partial, bind) || needs_turning_on(bind))
        split_models(run);
    /* With no reset pin, a design relies on the zeros that an FPGA starts with. */
    bool is_random = (bind->pins_used & SSD13XX_RES_N) && !job->powers_up_zero;
    uint64_t power_up = is_random ? (job->plan.seed | UINT64_C(1) << 63) : 0;
    b->instance = job->design->create(power_up, &b->ports);
    b->ports.watch->now = &b->now;
    *b->ports.bus = (uint8_t)job->bus;
    *b->ports.cls = run->cl.half_period == 0;
    *b->ports.sa0 = job->vec->sa0;
    return !job->record || recorder_start(&run->rec, job->record, b, err);
}

void engine_stop(engine *run) {
    if (run->job->code)
        code_coverage_add(run->job->code, run->b.instance);
    run->b.design->destroy(run->b.instance);
    run->b.outcome->model.config.listen = NULL;
    run->b.outcome->model.config.events = 0;
}

void engine_check_running(engine *run) {
    const char *reason = run->b.design->stopped(run->b.instance);
    if (reason && !run->b.outcome->diverged)
        testbench_blame_step(&run->b, testbench_diverge(&run->b, SSD13XX_STATED, RULE_STOPPED,
                                                        "the design stopped: %s", reason));
}

/* The loop is compiled twice. `is_plain` is a constant in each: most of most runs has one clock, is past its
 * reset and is neither recorded nor exhaustive, and need not ask so at every edge. */
#define SPECIALISED static inline __attribute__((always_inline))

/* `risen` is the index of the clock that has just risen, or NO_CLOCK. */
SPECIALISED void evaluate(engine *run, size_t risen, bool is_plain) {
    testbench *b = &run->b;
    bool is_cycle = risen == 0;
    b->design->eval(b->instance);
    uint32_t status = *b->ports.status;
    if (is_cycle) {
        b->cycle++;
        b->cycle_time = b->now;
    }
    if (status & STATUS_STOPPED)
        engine_check_running(run);
    bool is_exhaustive = !is_plain && b->cycle >= run->job->exhaustive_from;
    if (is_plain || run->all.started) {
        if (bus_check_wanted(&run->all.bus, status))
            bus_check_update(&run->all.bus, b);
        if (is_cycle)
            checks_clock(&run->all, b, status, is_exhaustive);
        if ((is_plain ? is_cycle : risen == b->bind->picture_clock) && run->all.has_picture)
            checks_picture_clock(&run->all, b, status);
    }
    if (!is_plain && run->job->record)
        recorder_sample(&run->rec, b, &run->all);
    if (b->outcome->diverged && run->stop_time == INT64_MAX)
        run->stop_time =
            run->job->record && run->job->record->until > b->now ? run->job->record->until : b->now;
}

SPECIALISED void run_clocks(engine *run, ssd13xx_time time, uint64_t frame, bool is_plain) {
    testbench *b = &run->b;
    while (!engine_has_stopped(run)) {
        size_t index = is_plain ? 0 : clocks_soonest(&run->clocks);
        square_wave *clock = &run->clocks.waves[index];
        if (clock->next > time) {
            b->now = time > b->now ? time : b->now;
            return;
        }
        b->now = clock->next;
        square_wave_toggle(clock);
        if (clock->level) {
            *b->ports.clocks[index] = 1;
            evaluate(run, index, is_plain);
        } else {
            *b->ports.clocks[index] = 0;
            /* CL moves with the falling edge, which saves evaluating the design for it. */
            if (run->cl.next <= b->now) {
                square_wave_toggle(&run->cl);
                *b->ports.pins ^= SSD13XX_CL;
            }
            evaluate(run, NO_CLOCK, is_plain);
        }
        if (frame != UINT64_MAX && engine_frames(run) >= frame)
            return;
    }
}

void engine_run(engine *run, ssd13xx_time time, uint64_t frame) {
    if (run->is_plain)
        run_clocks(run, time, frame, true);
    else
        run_clocks(run, time, frame, false);
}

static bool is_bus_clock(ssd13xx_bus bus, uint32_t before, uint32_t after) {
    uint32_t latching = SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_WR_N | SSD13XX_RD_N;
    return ((~before & after & latching) | (before & ~after & SSD13XX_E)) & ssd13xx_bus_of(bus)->pins;
}

/* A design with no reset pin gets its one reset by being new. It cannot follow the model through another. */
static void enter_reset(engine *run) {
    testbench *b = &run->b;
    if (!run->all.started || (b->bind->pins_used & SSD13XX_RES_N) ||
        b->model->command_bytes + b->model->data_bytes == 0)
        return;
    b->threshold = SSD13XX_STATED + 1;
    result_add_finding(&b->divergences, RULE_NO_RESET_PIN, SSD13XX_NOTE, b->now,
                       "the design has no reset pin, so nothing after this reset is compared");
}

static void leave_reset(engine *run) {
    testbench *b = &run->b;
    const binding *bind = b->bind;
    b->due_cycle = b->cycle + bind->latency;
    b->design->start_assertions(b->instance);
    if (!run->all.started && run->job->code)
        code_coverage_begin(run->job->code, b->instance);
    if (!run->all.started)
        checks_start(&run->all, b, run->job->exhaustive_from);
    run->is_plain = run->clocks.count == 1 && !run->job->record && run->job->exhaustive_from == NEVER_CYCLE;
    take_unsent(b->model, bind->assumed, bind->assumed_count);
    if (run->whole)
        take_unsent(run->whole, bind->assumed, bind->assumed_count);
    if (!claims_display_on(bind) && (bind->has_picture || bind->has_scan))
        take_unsent(b->model, (const uint8_t[]){display_on_opcode(bind->chip)}, 1);
}

static inline void follow_dc(testbench *b, uint32_t before, uint32_t pins) {
    if (((before ^ pins) & SSD13XX_DC) && b->is_within_byte)
        b->dc_moved_within_byte = true;
    bool has_risen = (~before & pins & SSD13XX_SCLK) != 0;
    b->is_within_byte = !(pins & SSD13XX_CS_N) && (b->is_within_byte || has_risen);
}

/* The chip lets SDA go, or a reset, START or STOP cuts the ninth clock short. */
static bool ends_acknowledge(const testbench *b, bool chip_had_sda, uint32_t before, uint32_t pins) {
    return (chip_had_sda && !b->model->drive.owns_sda) || ((before ^ pins) & SSD13XX_RES_N) ||
           ((pins & before & SSD13XX_SCL) && ((before ^ pins) & SSD13XX_SDA));
}

/* A simulator acts on the edge of an asynchronous reset, where hardware acts on its level. CS# high often is
 * one, so a design that powers up at random is first shown it low. */
static void arm_asynchronous_resets(testbench *b, uint32_t pins) {
    if ((b->bind->pins_used & SSD13XX_RES_N) && !b->bind->power_up_zero) {
        *b->ports.pins = pins & ~(uint32_t)SSD13XX_CS_N;
        b->design->eval(b->instance);
    }
}

/* The model commits first, at the latching edge; the design follows. */
SPECIALISED void change_pins(engine *run, ssd13xx_time time, uint32_t pins, bool is_plain) {
    testbench *b = &run->b;
    run_clocks(run, time, UINT64_MAX, is_plain);
    if (engine_has_stopped(run))
        return;
    if (!is_plain && !run->has_pins) {
        arm_asynchronous_resets(b, pins);
        run->has_pins = true;
        run->host_pins = pins;
    }
    uint32_t before = run->host_pins;
    run->host_pins = pins;
    if (run->job->bus == SSD13XX_SPI4)
        follow_dc(b, before, pins);
    bool chip_had_sda = b->model->drive.owns_sda;
    if (run->whole)
        ssd13xx_pins(engine_advance_models(run), b->now, pins);
    ssd13xx_pins(b->model, b->now, pins);
    if (b->acknowledging && ends_acknowledge(b, chip_had_sda, before, pins))
        b->acknowledging = false;
    if ((before ^ pins) & SSD13XX_RES_N)
        (pins & SSD13XX_RES_N ? leave_reset : enter_reset)(run);
    if (!is_plain && run->job->record)
        recorder_pins(&run->rec, b, pins);
    if (b->model->drive.reading) /* a capture has the real chip's answer on D */
        pins = (pins & ~(uint32_t)SSD13XX_D) | SSD13XX_D_FLOATS;
    *b->ports.pins = pins | (run->cl.level ? SSD13XX_CL : 0);
    bus_check_pins_changed(&run->all.bus, b);
    bool is_cycle = !is_plain && run->clocks.count == 0 && is_bus_clock(run->job->bus, before, pins);
    evaluate(run, is_cycle ? 0 : NO_CLOCK, is_plain);
}

void engine_pins(engine *run, ssd13xx_time time, uint32_t pins) {
    if (run->is_plain)
        change_pins(run, time, pins, true);
    else
        change_pins(run, time, pins, false);
}
