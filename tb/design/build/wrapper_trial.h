/* The parts of the wrapper for a trial build (judge/discover/trial.h). Its [ports] name bits of `pins`. Each
 * port that is PAD_PULLED_UP is in `seg`, in the ports' order, and `status` changes whenever that does. While
 * `sa0` is high, the bit of an inout that `bus` numbers is pulled low. After the lines, `seg` has a
 * bit for each vector, which says whether its range ascends, as [0:7] does. */
#ifndef OLEDCHECK_DESIGN_BUILD_WRAPPER_TRIAL_H
#define OLEDCHECK_DESIGN_BUILD_WRAPPER_TRIAL_H

#include <stdio.h>

#include "design/binding/binding.h"

enum { MAX_TRIAL_LINES = 256, MAX_TRIAL_VECTORS = 64 };

/* Before the instance. */
void write_trial_wires(FILE *out, const binding *bind);

#endif
