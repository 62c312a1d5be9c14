/* A test run in memory, with waivers applied and no files written. */
#ifndef OLEDCHECK_JUDGE_SUITE_TRIAL_H
#define OLEDCHECK_JUDGE_SUITE_TRIAL_H

#include "judge/lockstep/lockstep.h"

typedef struct {
    binding probes;   /* a shallow copy of the binding, less the probes whose divergence was waived */
    lockstep_job job; /* that gave the outcome */
    lockstep_outcome outcome;
} trial;

/* `waivers` ends with NULL. Returns NULL on an error. */
trial *trial_run(const lockstep_job *job, const char *const *waivers, error *err);
void trial_free(trial *run);

/* The earliest finding that fails, or NULL. */
finding *first_failure(const result *res);

/* The first failure if it is the design's, and not that of the stimulus or an expectation. */
finding *design_fault(const result *res);

#endif
