/* Runs Verilator on a bound design, and turns its complaints into the user's own errors. */
#ifndef OLEDCHECK_DESIGN_BUILD_VERILATE_H
#define OLEDCHECK_DESIGN_BUILD_VERILATE_H

#include "design/build/cache.h"

#define MODEL_CLASS "Vdesign"
/* Stands for the binding's path in `line directives, which cannot hold every character. */
#define BINDING_MARK "oledcheck_binding"

/* Adds copies of `texts`, which ends in NULL. */
void words_add_all(words *list, const char *const *texts);

/* The options and sources that every run on this design shares. */
words verilator_command(const binding *bind, const char *top);

/* Runs in the entry's work folder, and adds the files that were read to its inputs. */
bool verilate(const binding *bind, const words *command, cache_entry *entry, error *err);

#endif
