/* VHDL may use a vendor's cell or a Verilog module that it does not declare. GHDL needs a declaration, so one
 * is made for each such instance, from the Verilog. */
#ifndef OLEDCHECK_DESIGN_VHDL_COMPONENTS_H
#define OLEDCHECK_DESIGN_VHDL_COMPONENTS_H

#include <stdio.h>

#include "design/vhdl/source.h"

/* Adds the models of the cells that the VHDL instantiates to its Verilog files. */
bool load_cell_models(vhdl_sources *sources, error *err);
/* Writes the packages, and points the instances at them. */
void declare_components(FILE *out, vhdl_sources *sources);

#endif
