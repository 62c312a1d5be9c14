/* Which level of a reset the sources test for. It is a first guess, for when no trial can tell. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_POLARITY_H
#define OLEDCHECK_JUDGE_DISCOVER_POLARITY_H

#include "design/binding/binding.h"

/* Whether the top's file has "negedge NAME", "if (!NAME", ".clear(~NAME" or ".rst_n(NAME". */
bool is_tested_for_low(const binding *bind, const char *name);

#endif
