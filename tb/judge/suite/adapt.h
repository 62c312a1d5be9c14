/* Copies of a bundled vector, changed to suit a binding (docs/guides/verify-a-core.md). */
#ifndef OLEDCHECK_JUDGE_SUITE_ADAPT_H
#define OLEDCHECK_JUDGE_SUITE_ADAPT_H

#include "design/binding/binding.h"
#include "source/vector/vector.h"

/* Without the unclaimed commands that only repeat the binding's `assume` line, or light a display
 * that is always on. */
vector *without_assumed(const vector *vec, const binding *bind);

/* Without the waits and expectations for a display that the binding does not show. */
vector *with_useful_waits(const vector *vec, const binding *bind);

bool shows_display(const binding *bind);
bool is_about_display(const vector *vec);

#endif
