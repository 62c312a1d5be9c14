/* Compiles Verilator's output and the shim into a shared object. Verilator's makefile is not used: it cannot
 * work under a path with spaces, and would compile the runtime again for each design. */
#ifndef OLEDCHECK_DESIGN_BUILD_COMPILE_H
#define OLEDCHECK_DESIGN_BUILD_COMPILE_H

#include "design/build/build.h"
#include "design/build/cache.h"

#define SHARED_OBJECT "design.so"

/* Adds all that the result depends on here: the options and the shim's text. */
void add_compile_recipe(words *recipe, build_kind kind);

/* Leaves SHARED_OBJECT in the work folder, which holds Verilator's output. */
bool compile_design(const cache_entry *design, build_kind kind, bool is_host, error *err);

#endif
