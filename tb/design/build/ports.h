/* The ports of a design's top module, as Verilator elaborates it. */
#ifndef OLEDCHECK_DESIGN_BUILD_PORTS_H
#define OLEDCHECK_DESIGN_BUILD_PORTS_H

#include "design/binding/binding.h"

/* Fills bind->ports, from the cache unless a source has changed. */
bool learn_ports(binding *bind, error *err);

/* Undoes Verilator's C++ spelling: __SYM__ before a keyword, and __0 with two hex digits for a character. */
char *verilog_name(const char *name);

#endif
