/* Cuts a failing vector down to the few bytes that show its fault, by delta debugging
 * (docs/guides/verify-a-core.md). */
#ifndef OLEDCHECK_JUDGE_SUITE_SHRINK_H
#define OLEDCHECK_JUDGE_SUITE_SHRINK_H

#include "judge/suite/trial.h"

/* Returns a vector on which the design breaks the same rule as in `job`, with no new remark on the stimulus
 * and no new unclaimed opcode; NULL if `job` shows no fault of the design. The search ends once it has
 * simulated about `effort` cycles, and always gives the same answer. */
vector *shrink_vector(const lockstep_job *job, const char *const *waivers, int64_t effort);

#endif
