/* The index ranges of ports and signals, which the netlist has lost. They come from `ghdl -r --dump-rti`. */
#ifndef OLEDCHECK_DESIGN_VHDL_SHAPES_H
#define OLEDCHECK_DESIGN_VHDL_SHAPES_H

#include "design/vhdl/netlist.h"

enum { MAX_RANGES = 6 };

typedef struct {
    long left, right;
} index_range;

/* The ranges cover every bit: an element that is not one bit adds a last range, down to 0. */
typedef struct {
    index_range ranges[MAX_RANGES + 1];
    unsigned count;
    size_t order;   /* among the declarations */
    bool has_start; /* its type is not std_logic, so it has a value before it is assigned */
    long start;
} shape;

typedef struct {
    struct declaration *items;
    size_t count;
} declarations;

/* The declarations point into `text`. Free their `items`. */
declarations declarations_read(char *text);
/* Of a named cell's output. Without a declaration that fits, it is a plain vector. */
shape shape_of(const declarations *all, const net_cell *cell);
/* Refuses a design with a declared value that GHDL has lost. */
bool check_constants(const declarations *all, const flat_netlist *flat, const char *top, error *err);
unsigned long range_size(index_range range);

#endif
