/* One stimulus into the model and a design at once, compared on every clock (docs/reference/comparison.md).
 */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_LOCKSTEP_H
#define OLEDCHECK_JUDGE_LOCKSTEP_LOCKSTEP_H

#include "design/build/build.h"
#include "design/coverage/code.h"
#include "report/wave/sketch.h"
#include "report/wave/wave.h"
#include "source/capture/capture.h"
#include "source/driver/driver.h"

#define NEVER_CYCLE INT64_MAX

typedef struct ram_snapshot ram_snapshot;

/* The part of a run to record. */
typedef struct {
    wave *out;
    sketchbook *sketches;
    ram_snapshot *snapshot;
    const char *design_vcd;
    ssd13xx_time from, until; /* for the design's signals; the run goes on to `until` past a divergence */
} recording;

typedef struct {
    const binding *bind;
    const shim *design;
    ssd13xx_bus bus;
    const vector *vec;
    bool powers_up_zero; /* whatever the binding says */
    pin_source *capture; /* replayed instead of the steps of `vec`, or NULL */
    timing_plan plan;
    int64_t exhaustive_from; /* the cycle from which all RAM is compared on every clock, or NEVER_CYCLE */
    const recording *record; /* or NULL */
    code_coverage *code;     /* or NULL; `design` is then built with coverage */
} lockstep_job;

typedef struct {
    ssd13xx model; /* as the run left it */
    result found;  /* the model's findings and the design's, with what was compared */
    ssd13xx_observer observer;
    bool diverged;
    ssd13xx_time divergence_time, cause_time, end_time;
    int64_t clean_cycle; /* all RAM has been seen to be right since this cycle */
    bool lost_track;     /* something happened that this binding cannot follow */
} lockstep_outcome;

/* The same job always has the same outcome. The caller frees `found`. */
bool lockstep_run(const lockstep_job *job, lockstep_outcome *outcome, error *err);

#endif
