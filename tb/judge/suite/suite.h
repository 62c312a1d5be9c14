/* Runs a plan's tests, and joins their results. */
#ifndef OLEDCHECK_JUDGE_SUITE_SUITE_H
#define OLEDCHECK_JUDGE_SUITE_SUITE_H

#include "judge/suite/plan.h"

/* One test writes into `folder` itself, and each of several into a folder of its own below it. */
bool suite_run(const test_plan *plan, const test_settings *settings, unsigned workers, const char *folder,
               result *res, error *err);

/* Fails a run that compared nothing, as it has shown nothing. */
void require_comparison(result *res);

/* The test that `oledcheck wave` opens, and those whose failures the terminal shows. */
words tests_to_trace(const result *res);

#endif
