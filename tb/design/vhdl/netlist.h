/* GHDL's netlist (`--out=dump`), with every entity expanded in its place. */
#ifndef OLEDCHECK_DESIGN_VHDL_NETLIST_H
#define OLEDCHECK_DESIGN_VHDL_NETLIST_H

#include "design/vhdl/dump.h"

typedef struct net_cell net_cell;

typedef struct {
    size_t number;
    unsigned width;
    net_cell *driver;
    net_cell **readers;
    size_t reader_count;

    /* The writer's notes. */
    bool may_float, is_wanted[2];
    const void *visitor;
    const struct net_memory *memory;
} net;

struct net_cell {
    const char *kind;   /* "add", or a component's name; "input" and "output" are the top's ports */
    char *scope, *name; /* "u_spi.", "count"; the name is NULL where the source has none */
    char *instance;     /* the label of the nearest instance, or "" */
    unsigned file, line, column;
    const uint32_t *parameters;
    size_t parameter_count;
    net **inputs, **outputs; /* an open input is NULL */
    size_t input_count, output_count;

    /* A component without an entity. */
    bool is_component;
    const dump_cell *origin;
};

typedef struct {
    net_cell **cells;
    net **nets;
    size_t cell_count, net_count;
    dump *dump;
} flat_netlist;

/* Expands the first module of the dump, and takes the dump over. flat_netlist_free follows either way. */
bool flat_netlist_expand(flat_netlist *flat, dump *modules, error *err);
void flat_netlist_free(flat_netlist *flat);

bool cell_is(const net_cell *cell, const char *kind);
/* Its first output is its first input under another name. */
bool cell_is_wire(const net_cell *cell);
/* The net behind any such cells. */
net *net_source(net *wire);
/* Its bits as 0, 1, z and x, the lowest first, or NULL if it is no constant. The caller frees them. */
char *net_constant(net *wire);

static inline bool cell_is_inout(const net_cell *cell) {
    return cell_is(cell, "inout") || cell_is(cell, "iinout");
}

#endif
