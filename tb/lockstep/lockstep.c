/* Plays a vector or a capture through the engine, and gathers the outcome. */
#include <stdlib.h>

#include "base/memory.h"
#include "lockstep/engine.h"
#include "lockstep/replay.h"

/* Frames are the design's own where they can be seen, and else take their nominal time. */
static void wait_frames(engine *run, unsigned count) {
    bench *b = &run->b;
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
    bench *b = &run->b;
    engine_run(run, item->time, UINT64_MAX);
    if (engine_has_stopped(run))
        return;
    ssd13xx_advance(b->model, b->now);
    b->step = item->step;
    if (!expect_step(&run->expect, item->step, b->model))
        engine_report_expectation(run);
    if (item->step->kind == STEP_WAIT_FRAMES)
        wait_frames(run, item->step->number);
    driver_hold(drv, item->step->kind == STEP_WAIT_READY ? ssd13xx_ready_time(b->model) : b->now);
}

static void play(engine *run) {
    const lockstep_job *job = run->job;
    driver *drv = driver_new(job->vec, job->bind->chip, job->bus, &job->plan);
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

/* Lets all that was sent take effect. */
static void drain(engine *run) {
    bench *b = &run->b;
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
    bench *b = &run->b;
    /* The design's own timing is reported as its divergence, with a cycle and a line. */
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        if (ssd13xx_param_of(param)->of_chip)
            outcome->model.findings[param].count = 0;
    }
    outcome->found = b->divergences;
    outcome->found.cycles = (uint64_t)b->cycle;
    outcome->found.compared[COMPARED_EXPECTATIONS] = run->expect.checked;
    outcome->end_time = b->now;
    result_add_model(&outcome->found, b->model, run->expect.excused);
    if (run->job->capture && !outcome->diverged)
        traffic_add_findings(run->job->capture, &outcome->found);
}

bool lockstep_run(const lockstep_job *job, lockstep_outcome *outcome, error *err) {
    engine *run = allocate(1, sizeof *run);
    memset(outcome, 0, sizeof *outcome);
    bool started = engine_start(run, job, outcome, err);
    if (started && job->capture)
        started = replay_capture(run, err);
    else if (started)
        play(run);
    if (started) {
        drain(run);
        gather(run, outcome);
    }
    engine_stop(run);
    free(run);
    return started;
}
