/* Tells the user which modules were run as empty stubs. */
#ifndef OLEDCHECK_JUDGE_CHECK_STUBS_H
#define OLEDCHECK_JUDGE_CHECK_STUBS_H

#include "design/binding/binding.h"
#include "report/result/result.h"

/* Adds a finding, and saves the stubs in the prepared folder. `bind` may be NULL. */
bool report_stubs(const binding *bind, const char *folder, result *res, error *err);

#endif
