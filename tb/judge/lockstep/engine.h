/* Runs a design and the model side by side: clocks, pin changes, and the checks after each. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_ENGINE_H
#define OLEDCHECK_JUDGE_LOCKSTEP_ENGINE_H

#include "design/build/clocks.h"
#include "judge/lockstep/partial.h"
#include "judge/lockstep/recorder.h"
#include "source/vector/expect.h"

typedef struct {
    testbench b;
    const lockstep_job *job;
    clock_set clocks;
    square_wave cl;
    uint32_t host_pins;
    bool has_pins;
    bool is_plain;          /* see SPECIALISED in engine.c */
    ssd13xx_time stop_time; /* INT64_MAX until there is a reason to stop */
    expectations expect;
    recorder rec;
    checks all;
    partial_chip partial;
    ssd13xx *whole;         /* the whole chip while it runs beside `partial`, or NULL */
    uint64_t whole_frames;  /* those of `partial` that it has been told of */
    const step *turning_on; /* the AFh that was added to the vector, or NULL */
    bool remarked_on_assumed;
} engine;

bool engine_start(engine *run, const lockstep_job *job, lockstep_outcome *outcome, error *err);
void engine_stop(engine *run);

/* Runs the clocks to `time`, or until the design has begun frame number `frame`, whichever is first. */
void engine_run(engine *run, ssd13xx_time time, uint64_t frame);
void engine_pins(engine *run, ssd13xx_time time, uint32_t pins);

/* Brings the models to the present, and returns the one that a vector's expectations are about. */
ssd13xx *engine_advance_models(engine *run);

/* Reports a design that has stopped itself. */
void engine_check_running(engine *run);

/* A vector's expectation does not hold in the model. */
void engine_report_expectation(engine *run);

/* A core that shows only a picture must be turned on before its RAM can be seen. */
static inline bool needs_turning_on(const binding *bind) {
    return !bind->has_ram && (bind->has_picture || bind->has_scan) && claims_display_on(bind);
}

static inline uint64_t engine_frames(const engine *run) {
    return run->b.model->frames + run->b.picture_frames;
}

static inline bool engine_has_stopped(const engine *run) {
    return run->b.now >= run->stop_time;
}

#endif
