/* One short run of a core, with one parameter at one value, at one phase of its clock. */
#ifndef OLEDCHECK_JUDGE_MARGINS_PROBE_H
#define OLEDCHECK_JUDGE_MARGINS_PROBE_H

#include "judge/lockstep/lockstep.h"

#define NO_PARAM SSD13XX_PARAM_COUNT

/* A core on a bus that is easy for it. */
typedef struct {
    const binding *bind;
    const shim *design;
    ssd13xx_bus bus;
    ssd13xx_time ease;        /* the least length of all that is not being tried */
    ssd13xx_time access_time; /* that the core is given to answer a read */
    size_t warnings;          /* that it earns even so */
} probe_setup;

typedef struct {
    ssd13xx_param param; /* or NO_PARAM */
    ssd13xx_time value, phase;
} probe;

typedef struct {
    bool works;
    size_t warnings;
    uint64_t cycles, command_bytes, data_bytes, compared[COMPARED_KINDS];
    ssd13xx_timing timing[SSD13XX_PARAM_COUNT];
} probe_outcome;

vector *probe_vector(const probe_setup *setup, probe trial);
timing_plan probe_plan(const probe_setup *setup, probe trial);

/* Whether the driver reaches the value, and the model still takes from the bus just what was sent. */
bool probe_can_drive(const probe_setup *setup, probe trial);

bool probe_run(const probe_setup *setup, probe trial, probe_outcome *outcome, error *err);

#endif
