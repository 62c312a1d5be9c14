/* [scan] oscillator: the core's rate at each setting. */
#ifndef OLEDCHECK_COSIM_BINDING_OSCILLATOR_H
#define OLEDCHECK_COSIM_BINDING_OSCILLATOR_H

#include "cosim/binding.h"

bool binding_read_oscillator(binding *bind, error *err);

#endif
