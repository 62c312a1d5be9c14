/* The signals that nothing drives, from Verilator's warnings. */
#ifndef OLEDCHECK_DESIGN_BUILD_UNDRIVEN_H
#define OLEDCHECK_DESIGN_BUILD_UNDRIVEN_H

#include "design/build/cache.h"

#define UNDRIVEN_OPTION "-Wwarn-UNDRIVEN"

/* After Verilator has run in `design`: writes undriven.inc, which the shim includes as a list of strings. */
bool write_undriven(const cache_entry *design, error *err);

#endif
