/* Runs a plan's random programs in batches, so that the thousands that pass cost no files. */
#ifndef OLEDCHECK_JUDGE_SUITE_SCREEN_H
#define OLEDCHECK_JUDGE_SUITE_SCREEN_H

#include "judge/suite/plan.h"

/* Those that pass go into plan->screened. Each of the others is saved in a folder of its own below `folder`,
 * and becomes one of the plan's tests. */
bool screen_programs(test_plan *plan, const test_settings *settings, unsigned workers, const char *folder,
                     error *err);

#endif
