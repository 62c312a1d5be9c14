/* VHDL sources, turned into Verilog through GHDL (docs/reference/vhdl.md). */
#ifndef OLEDCHECK_DESIGN_VHDL_VHDL_H
#define OLEDCHECK_DESIGN_VHDL_VHDL_H

#include "design/binding/binding.h"

/* Translates the binding's VHDL, if it has any, and respells the VHDL names in its lines to match. */
bool vhdl_prepare(binding *bind, error *err);

/* Adds the sources as Verilator reads them: the translation stands for the VHDL. After vhdl_prepare, it comes
 * from the cache. */
void add_verilog_sources(words *list, const binding *bind);

#endif
