/* Copies of a bundled vector, changed to suit a binding (docs/suite.md). */
#ifndef OLEDCHECK_SUITE_ADAPT_H
#define OLEDCHECK_SUITE_ADAPT_H

#include "cosim/binding.h"
#include "stimulus/vector.h"

/* Without the unclaimed commands that only repeat the binding's `assume` line. */
vector *without_assumed(const vector *vec, const binding *bind);

/* Without the waits for a display that the binding does not show; or, if RAM can be seen only on the display,
 * with frames at the end that show it. */
vector *with_useful_waits(const vector *vec, const binding *bind);

bool shows_display(const binding *bind);
bool shows_ram(const binding *bind); /* through [ram], or on a display that can be lit */

#endif
