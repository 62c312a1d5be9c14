/* Gives a design the modules that it lacks: models of vendor cells and IP, or else stubs. */
#ifndef OLEDCHECK_DESIGN_CELLS_SUPPLY_H
#define OLEDCHECK_DESIGN_CELLS_SUPPLY_H

#include "design/binding/binding.h"

/* Fills cell_options, stubs and stub_texts, and repeats `elaborate` while it fails for want of a module. */
bool cells_supply(binding *bind, bool (*elaborate)(binding *, error *), error *err);

#endif
