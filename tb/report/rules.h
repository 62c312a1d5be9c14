/* The names of all rules: the model's, and those of the jobs (docs/rules.md). */
#ifndef OLEDCHECK_REPORT_RULES_H
#define OLEDCHECK_REPORT_RULES_H

#include "base/error.h"

/* The rule's own spelling, whatever the letter case of `name`; NULL if there is no such rule to waive. */
const char *rule_named(const char *name, error *err);

#endif
