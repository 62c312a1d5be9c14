/* The outputs of PLLs and oscillators, as harness clocks. */
#ifndef OLEDCHECK_DESIGN_CELLS_CELL_CLOCKS_H
#define OLEDCHECK_DESIGN_CELLS_CELL_CLOCKS_H

#include "design/binding/binding.h"
#include "design/build/shim.h"
#include "design/build/shim_cells.h"

/* Puts the cells' clocks after those of [clocks], and prints them. A PLL's input is found by running the
 * design. */
bool cell_clocks_add(binding *bind, const shim *design, cell_table *table, error *err);

/* Gives another build of the design the same clocks. */
void cell_clocks_copy(const cell_table *from, cell_table *to);

#endif
