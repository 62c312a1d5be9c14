/* What the parts of the Verilog writer share. A net is written only once something wants it. */
#ifndef OLEDCHECK_DESIGN_VHDL_WRITER_H
#define OLEDCHECK_DESIGN_VHDL_WRITER_H

#include <stdio.h>

#include "design/vhdl/shapes.h"
#include "design/vhdl/verilog.h"

/* Verilator keeps no Z in a register, so a net that may float has a twin that marks its floating bits. */
typedef enum { PLANE_LEVEL, PLANE_FLOAT } plane;

typedef struct {
    net *wire;
    plane layer;
} wanted_net;

/* An array that is only ever written an element at a time. It becomes a Verilog memory. */
typedef struct net_memory {
    const net_cell *signal, *flip_flop;
    shape form;
    unsigned word_ranges; /* those that select a word */
    unsigned word_width;
    char *path;
    net **steps; /* from the old contents to the new, each after those that it reads */
    size_t step_count;
} net_memory;

typedef struct {
    const verilog_request *request;
    const flat_netlist *flat;
    FILE *wires, *out;
    wanted_net *wanted;
    size_t wanted_count;
    net_memory **memories;
    size_t memory_count;
    struct pad *pads;
    size_t pad_count;
    const net_cell *refused;
} writer;

/* logic.c */
void put_net(writer *self, net *wire, plane layer);
void put_bit(writer *self, net *wire, unsigned bit);
/* @N is input N, #N is input N in this plane, $N is parameter N, @w is the width, and #o the output. */
void put_pattern(writer *self, const net_cell *cell, plane layer, const char *pattern);
/* `bits` as net_constant gives them. A floating bit reads as `floating`. */
void put_constant(FILE *out, const char *bits, plane layer, bool floating);
void declare_net(writer *self, const net *wire, plane layer, const char *start);
void find_floating_nets(const flat_netlist *flat);
void write_net(writer *self, net *wire, plane layer);

/* registers.c */
void put_edge(writer *self, const net_cell *flip_flop);
/* The bits that it holds at power-up, or NULL if they are undefined. The caller frees them. */
char *start_of(const writer *self, const net_cell *flip_flop);
void write_flip_flop(writer *self, const net_cell *cell, plane layer);
void write_signal(writer *self, const net_cell *cell, plane layer);

/* memories.c */
void put_ranges(FILE *out, const shape *form, unsigned first, unsigned end);
/* The indexes of the element that is `position` places from the right, over the first `count` ranges. */
void put_indexes(FILE *out, const shape *form, unsigned count, const char *position);
void find_memories(writer *self);
void write_memory(writer *self, const net_memory *memory);
/* False if the cell is neither a read of one word nor the memory as a whole. */
bool write_memory_read(writer *self, const net_cell *cell);
void free_memories(writer *self);

/* pads.c */
void find_pads(writer *self);
void write_port_list(writer *self, FILE *out);
void write_port_drivers(writer *self);
void write_input(writer *self, const net_cell *cell, plane layer);
void write_inout_read(writer *self, const net_cell *cell);
/* Gives the pads that a component's output leads to, for it to drive itself; or NULL. The caller frees them.
 */
char *claim_pads(writer *self, net *output);
void free_pads(writer *self);

#endif
