/* Adds to a failure what helps to find its cause: a shrunk vector, its command line, and when it goes away.
 */
#ifndef OLEDCHECK_JUDGE_SUITE_EXPLAIN_H
#define OLEDCHECK_JUDGE_SUITE_EXPLAIN_H

#include "judge/suite/test.h"

/* Writes shrunk.vec into `folder`, if `res` holds a fault of the design. `effort` is as for shrink_vector. */
bool explain_failure(const test_case *test, const test_settings *settings, int64_t effort, const char *folder,
                     result *res, error *err);

#endif
