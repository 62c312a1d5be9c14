/* The ports of a design's top module, as Verilator elaborates it. */
#ifndef OLEDCHECK_COSIM_PORTS_H
#define OLEDCHECK_COSIM_PORTS_H

#include "cosim/binding.h"

/* Fills bind->ports, from the cache unless a source has changed. */
bool learn_ports(binding *bind, error *err);

#endif
