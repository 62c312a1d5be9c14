/* What holds a value: flip-flops, and signals that feed themselves, which are latches. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/writer.h"

void put_edge(writer *self, const net_cell *flip_flop) {
    const net_cell *edge = flip_flop->inputs[0]->driver;
    if (cell_is(edge, "posedge") || cell_is(edge, "negedge"))
        put_pattern(self, edge, PLANE_LEVEL, cell_is(edge, "posedge") ? "posedge @0" : "negedge @0");
    else
        self->refused = flip_flop;
}

static char *start_of_type(const writer *self, const net *state) {
    for (size_t i = 0; i < state->reader_count; i++) {
        const net_cell *signal = state->readers[i];
        shape form = cell_is_wire(signal) ? shape_of(self->request->shapes, signal) : (shape){0};
        if (!form.has_start)
            continue;
        char *bits = allocate((size_t)state->width + 1, 1);
        for (unsigned bit = 0; bit < state->width; bit++)
            bits[bit] = bit < 64 && (uint64_t)form.start >> bit & 1 ? '1' : '0';
        return bits;
    }
    return NULL;
}

static char *defined_constant(net *wire) {
    char *bits = net_constant(wire);
    if (bits && bits[strspn(bits, "x")])
        return bits;
    free(bits);
    return NULL;
}

char *start_of(const writer *self, const net_cell *flip_flop) {
    char *bits =
        strchr(flip_flop->kind, 'i') ? defined_constant(flip_flop->inputs[flip_flop->input_count - 1]) : NULL;
    return bits ? bits : start_of_type(self, flip_flop->outputs[0]);
}

/* A reset to a value that may change must act again each time that it does. */
static void write_with_reset(writer *self, const net_cell *part, const net_cell *cell, plane layer) {
    char *value = net_constant(part->inputs[3]);
    size_t number = part->outputs[0]->number;
    const char *twin = layer == PLANE_FLOAT ? "z" : "";
    fprintf(self->wires, "  wire _%sload%zu;\n", twin, number);
    fprintf(self->out, "  assign _%sload%zu = ", twin, number);
    put_pattern(self, part, layer, value ? "@2" : "@2 && #3 != ");
    put_pattern(self, cell, layer, value ? ";\n  always @(" : "#o;\n  always @(");
    put_edge(self, part);
    fprintf(self->out, " or posedge _%sload%zu) ", twin, number);
    put_pattern(self, cell, layer, "#o <= ");
    put_pattern(self, part, layer, "@2 ? #3 : #1;\n");
    free(value);
}

/* One that has several clocks is a chain of cells, one for each. */
void write_flip_flop(writer *self, const net_cell *cell, plane layer) {
    char *start = start_of(self, cell);
    declare_net(self, cell->outputs[0], layer, start);
    free(start);
    for (const net_cell *part = cell; part;) {
        if (strstr(part->kind, "adff")) {
            write_with_reset(self, part, cell, layer);
        } else if (strstr(part->kind, "dff")) {
            fputs("  always @(", self->out);
            put_edge(self, part);
            put_pattern(self, cell, layer, ") #o <= ");
            put_pattern(self, part, layer, "#1;\n");
        } else {
            self->refused = cell;
        }
        part = (cell_is(part, "mdff") || cell_is(part, "midff")) && part->inputs[2] ? part->inputs[2]->driver
                                                                                    : NULL;
    }
}

static bool feeds_itself(const net_cell *signal) {
    net **left = NULL;
    size_t count = 0;
    bool found = false;
    *APPEND(left, count) = signal->inputs[0];
    for (size_t next = 0; next < count && !found; next++) {
        net *wire = left[next];
        found = wire == signal->outputs[0];
        if (!wire || wire->visitor == signal)
            continue;
        wire->visitor = signal;
        const net_cell *cell = wire->driver;
        bool chooses = strstr(cell->kind, "mux");
        if (chooses || strstr(cell->kind, "concat") || cell_is(cell, "extract"))
            for (size_t i = chooses; i < cell->input_count; i++)
                *APPEND(left, count) = cell->inputs[i];
    }
    free((void *)left);
    return found;
}

void write_signal(writer *self, const net_cell *cell, plane layer) {
    net *output = cell->outputs[cell->output_count - 1];
    bool has_start = cell->input_count > 1;
    char *start = has_start && feeds_itself(cell) ? defined_constant(cell->inputs[1]) : NULL;
    declare_net(self, output, layer, start);
    fputs(start ? "  always_latch " : "  assign ", self->out);
    put_net(self, output, layer);
    put_pattern(self, cell, layer, has_start && !cell->inputs[0] ? " = #1;\n" : " = #0;\n");
    free(start);
}
