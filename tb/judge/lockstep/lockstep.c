/* Plays a vector or a capture through the engine, and gathers the outcome. */
#include <stdlib.h>

#include "base/memory.h"
#include "judge/lockstep/engine.h"
#include "judge/lockstep/replay.h"

enum { SCAN_FRAMES_TO_SHOW = 3 }; /* one to take the change, one to lock on to, and one to compare */
#define SLOWEST_FRAME (200 * SSD13XX_MS)

/* Frames are the design's own where they can be seen, and else take their nominal time. */
static void wait_frames(engine *run, unsigned count) {
    testbench *b = &run->b;
    ssd13xx_advance(b->model, b->now);
    ssd13xx_time nominal = ssd13xx_frame_time(b->model, count) - b->now;
    bool is_on = b->model->reg[SSD13XX_REG_DISPLAY_ON];
    if (b->bind->has_scan ? !is_on : !b->bind->has_picture) {
        engine_run(run, b->now + nominal, UINT64_MAX);
        return;
    }
    for (unsigned i = 0; i < count && !engine_has_stopped(run); i++) {
        uint64_t next = engine_frames(run) + 1;
        ssd13xx_time patience = b->bind->chip->wake_time + 4 * nominal / count;
        engine_run(run, b->now + patience, next);
        if (engine_frames(run) < next)
            return;
    }
}

static void begin_step(engine *run, driver *drv, const stimulus *item) {
    testbench *b = &run->b;
    engine_run(run, item->time, UINT64_MAX);
    if (engine_has_stopped(run))
        return;
    ssd13xx *model = engine_advance_models(run);
    b->step = item->step;
    if (item->step == run->turning_on)
        run->whole = NULL; /* the result tells of the vector alone */
    if (!expect_step(&run->expect, item->step, model))
        engine_report_expectation(run);
    if (item->step->kind == STEP_WAIT_FRAMES)
        wait_frames(run, item->step->number);
    driver_hold(drv, item->step->kind == STEP_WAIT_READY ? ssd13xx_ready_time(b->model) : b->now);
}

static vector *ending_turned_on(const vector *vec) {
    vector *longer = vector_copy(vec);
    step last = {.kind = STEP_COMMAND, .words = (uint16_t[]){display_on_opcode(vec->chip)}, .count = 1};
    vector_append(longer, &last);
    return longer;
}

static void play(engine *run, const vector *vec) {
    const lockstep_job *job = run->job;
    driver *drv = driver_new(vec, job->bind->chip, job->bus, &job->plan);
    stimulus item = driver_next(drv);
    for (; item.kind != STIMULUS_END && !engine_has_stopped(run); item = driver_next(drv)) {
        if (item.kind == STIMULUS_PINS)
            engine_pins(run, item.time, item.pins);
        else
            begin_step(run, drv, &item);
    }
    driver_free(drv);
    engine_run(run, item.time, UINT64_MAX);
}

/* Runs on until a whole frame has shown the last change. */
static void watch_picture(engine *run) {
    testbench *b = &run->b;
    const pixel_check *pixels = &run->all.pixels;
    ssd13xx_time patience = b->bind->chip->wake_time + 4 * ssd13xx_frame_of(b->model).frame_period;
    ssd13xx_time last_change = run->all.fresh.latest;
    while (pixels->shown <= last_change && b->threshold <= SSD13XX_STATED) {
        uint64_t next = engine_frames(run) + 1;
        engine_run(run, b->now + (patience > SLOWEST_FRAME ? patience : SLOWEST_FRAME), next);
        if (engine_frames(run) < next && !b->outcome->diverged)
            finding_add_detail(
                testbench_diverge(b, SSD13XX_STATED, RULE_PIXEL, "the picture output gives no whole frame"),
                b->bind->has_raster ? "check the sync lines of [picture], and that left, top and "
                                      "scale keep the picture within the raster"
                                    : "check 'valid', 'x' and 'y' of [picture]");
    }
}

static void show_last_state(engine *run) {
    const binding *bind = run->b.bind;
    if (!run->all.started || engine_has_stopped(run) || !bind->clock_count ||
        !run->b.model->reg[SSD13XX_REG_DISPLAY_ON])
        return;
    if (bind->has_scan && !bind->has_ram)
        wait_frames(run, SCAN_FRAMES_TO_SHOW);
    else if (bind->has_picture && !bind->has_scan)
        watch_picture(run);
}

/* Lets all that was sent take effect. */
static void drain(engine *run) {
    testbench *b = &run->b;
    ssd13xx_time end = ssd13xx_ready_time(b->model);
    if (run->all.ram.redrawing && run->all.ram.redraw_due > end)
        end = run->all.ram.redraw_due;
    end = (end > b->now ? end : b->now) + b->cycle_period * (b->bind->latency + 2);
    if (b->outcome->diverged)
        end = run->stop_time;
    engine_run(run, end, UINT64_MAX);
    if (run->all.started && !b->outcome->diverged) {
        engine_check_running(run);
        checks_finish(&run->all, b);
    }
}

static void gather(engine *run, lockstep_outcome *outcome) {
    testbench *b = &run->b;
    /* The design's own timing is reported as its divergence, with a cycle and a line. */
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        if (ssd13xx_param_of(param)->of_chip) {
            outcome->model.timing[param] = b->model->timing[param];
            outcome->model.findings[param].count = 0;
        }
    }
    engine_advance_models(run);
    outcome->found = b->divergences;
    outcome->found.cycles = (uint64_t)b->cycle;
    outcome->found.compared[COMPARED_EXPECTATIONS] = run->expect.checked;
    outcome->end_time = b->now;
    result_add_model(&outcome->found, &outcome->model, run->expect.excused);
    if (run->job->capture && !outcome->diverged)
        pin_source_add_findings(run->job->capture, &outcome->found);
}

bool lockstep_run(const lockstep_job *job, lockstep_outcome *outcome, error *err) {
    engine *run = allocate(1, sizeof *run);
    memset(outcome, 0, sizeof *outcome);
    bool started = engine_start(run, job, outcome, err);
    vector *longer = needs_turning_on(job->bind) ? ending_turned_on(job->vec) : NULL;
    run->turning_on = longer ? &longer->steps[longer->step_count - 1] : NULL;
    if (started && job->capture)
        started = replay_capture(run, err);
    else if (started)
        play(run, longer ? longer : job->vec);
    if (started) {
        show_last_state(run);
        drain(run);
        gather(run, outcome);
    }
    engine_stop(run);
    if (longer)
        vector_free(longer);
    free(run);
    return started;
}
