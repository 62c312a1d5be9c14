/* [scan] oscillator: the core's rate at each setting. */
#ifndef OLEDCHECK_DESIGN_BINDING_BINDING_OSCILLATOR_H
#define OLEDCHECK_DESIGN_BINDING_BINDING_OSCILLATOR_H

#include "design/binding/binding.h"

bool binding_read_oscillator(binding *bind, error *err);

#endif
