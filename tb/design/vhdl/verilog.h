/* Writes a netlist as one Verilog module (docs/reference/vhdl.md). */
#ifndef OLEDCHECK_DESIGN_VHDL_VERILOG_H
#define OLEDCHECK_DESIGN_VHDL_VERILOG_H

#include <stdio.h>

#include "design/vhdl/shapes.h"
#include "design/vhdl/source.h"

typedef struct {
    const char *name;
    const vhdl_sources *sources;
    const declarations *shapes;
    const words *parameters; /* NAME=VALUE: GHDL has applied them, so the module only accepts them */
    bool is_top; /* or else Verilog instantiates it, and its ports are spelled as they are there */
} verilog_request;

bool write_verilog(FILE *out, const flat_netlist *flat, const verilog_request *request, error *err);

#endif
