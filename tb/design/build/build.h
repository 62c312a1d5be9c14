/* Verilates a bound design into a cached shared object, and loads it. */
#ifndef OLEDCHECK_DESIGN_BUILD_BUILD_H
#define OLEDCHECK_DESIGN_BUILD_BUILD_H

#include "design/build/connect.h"
#include "design/build/shim.h"

typedef enum { BUILD_FAST, BUILD_TRACED, BUILD_COVERED } build_kind;

/* Builds only if the binding, a file that the design reads or the tools have changed. Safe to call from
 * several processes at once. The shim stays loaded until the program ends. The clocks of the design's PLLs
 * and oscillators are added to the binding's. */
const shim *design_load(const binding *bind, build_kind kind, error *err);

/* Adds the path of every file that Verilator read for the design, includes too. Builds like design_load. */
bool design_inputs(const binding *bind, words *paths, error *err);

#endif
