/* Reads the modules that `ghdl --synth --out=dump` prints. */
#ifndef OLEDCHECK_DESIGN_VHDL_DUMP_H
#define OLEDCHECK_DESIGN_VHDL_DUMP_H

#include "design/binding/binding.h"

typedef struct {
    size_t number; /* 0 for an open input */
    unsigned width;
} dump_net;

typedef struct {
    const char *name, *kind; /* as printed: "\g.%1.\u", "$add" */
    unsigned file, line, column;
    uint32_t *parameters;
    dump_net *inputs, *outputs;
    size_t parameter_count, input_count, output_count;
    words input_names, output_names, generic_names, generic_values; /* of an instance; values in Verilog */
} dump_cell;

/* Its first cell stands for its ports. A component without an entity has no cells. */
typedef struct {
    const char *name;
    words inputs, outputs, generics, generic_types;
    dump_cell *cells;
    size_t cell_count;
} dump_module;

typedef struct {
    char *text;
    dump_module *modules;
    size_t module_count, last_net;
} dump;

/* Takes `text` over. Files are known by the number that their names start with. */
dump *dump_read(char *text);
void dump_free(dump *modules);
/* What a cell is an instance of, or NULL. */
const dump_module *dump_module_of(const dump *modules, const dump_cell *cell);

/* The dump leaves out the values of components' generics. `--out=raw-vhdl` has them. */
bool dump_lacks_generics(const dump *modules);
bool dump_read_generics(dump *modules, const char *raw_vhdl, error *err);

/* A name of GHDL's in the characters that Verilog allows. */
char *dump_plain_name(const char *name, size_t length);

#endif
