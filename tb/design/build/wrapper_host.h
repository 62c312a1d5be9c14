/* The parts of the wrapper that differ for a host. shim.h says what its `pins` and `status` carry. */
#ifndef OLEDCHECK_DESIGN_BUILD_WRAPPER_HOST_H
#define OLEDCHECK_DESIGN_BUILD_WRAPPER_HOST_H

#include <stdio.h>

#include "design/binding/binding.h"

/* The cycles of the first clock between which `press` is high. */
typedef struct {
    uint64_t from, until;
} press_cycles;

press_cycles press_cycles_of(const binding *bind);

/* Before the instance: the harness wires, and the nets of the ports that are on a pad. */
void write_host_wires(FILE *out, const binding *bind);
/* After it: [pins], gathered in `status`. */
void write_host_status(FILE *out, const binding *bind);

#endif
