/* The top's ports. GHDL splits an inout into what is driven and what is read; here they are joined again. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/writer.h"

enum { MAX_PLACES = 1024 };

typedef struct pad {
    const net_cell *cell;
    const char *direction;
    char *name;
    shape form;
    bool *is_claimed; /* by bit: a component drives it */
} pad;

typedef struct {
    const net *wire;
    unsigned bit;
} net_bit;

static int by_order(const void *first, const void *second) {
    const pad *a = first;
    const pad *b = second;
    if (a->form.order != b->form.order)
        return a->form.order < b->form.order ? -1 : 1;
    return strcmp(a->name, b->name);
}

void find_pads(writer *self) {
    for (size_t i = 0; i < self->flat->cell_count; i++) {
        const net_cell *cell = self->flat->cells[i];
        if (!(cell_is(cell, "input") || cell_is(cell, "output")) || !cell->outputs[0]->width)
            continue;
        const net *driven = cell->inputs[0];
        const verilog_request *request = self->request;
        *APPEND(self->pads, self->pad_count) =
            (pad){.cell = cell,
                  .direction = driven && cell_is_inout(driven->driver) && driven == driven->driver->outputs[1]
                                   ? "inout"
                                   : cell->kind,
                  .name = request->is_top ? copy_text(cell->name)
                                          : verilog_spelling(request->sources, request->name, cell->name),
                  .form = shape_of(request->shapes, cell),
                  .is_claimed = allocate(cell->outputs[0]->width, sizeof(bool))};
    }
    if (self->pads)
        qsort(self->pads, self->pad_count, sizeof *self->pads, by_order);
}

static pad *pad_of(const writer *self, const net_cell *cell) {
    for (size_t i = 0; i < self->pad_count; i++)
        if (self->pads[i].cell == cell)
            return &self->pads[i];
    return NULL;
}

void write_port_list(writer *self, FILE *out) {
    for (const pad *port = self->pads; port < self->pads + self->pad_count; port++) {
        fprintf(out, "%s\n  %s wire ", port == self->pads ? "" : ",", port->direction);
        put_ranges(out, &port->form, 0, port->form.count);
        fprintf(out, " \\%s ", port->name);
    }
}

static void put_pad_bit(FILE *out, const pad *port, unsigned bit) {
    char *position = format_text("%u", bit);
    fprintf(out, "\\%s ", port->name);
    if (port->cell->outputs[0]->width > 1)
        put_indexes(out, &port->form, port->form.count, position);
    free(position);
}

static void write_port_driver(writer *self, const pad *port) {
    net *driven = port->cell->inputs[0];
    if (!driven->may_float && !memchr(port->is_claimed, true, driven->width)) {
        fprintf(self->out, "  assign \\%s ", port->name);
        put_pattern(self, port->cell, PLANE_LEVEL, " = @0;\n");
        return;
    }
    for (unsigned bit = 0; bit < driven->width; bit++) {
        if (port->is_claimed[bit])
            continue;
        fputs("  assign ", self->out);
        put_pad_bit(self->out, port, bit);
        put_pattern(self, port->cell, PLANE_FLOAT, " = 1'(#0 >> ");
        fprintf(self->out, "%u) ? 1'bz : ", bit);
        put_bit(self, driven, bit);
        fputs(";\n", self->out);
    }
}

void write_port_drivers(writer *self) {
    for (const pad *port = self->pads; port < self->pads + self->pad_count; port++)
        if (port->cell->inputs[0])
            write_port_driver(self, port);
}

void write_input(writer *self, const net_cell *cell, plane layer) {
    put_pattern(self, cell, layer, "  assign #o = ");
    fprintf(self->out, "\\%s ;\n", pad_of(self, cell)->name);
}

/* Where a bit comes out of a cell that only passes it on. The wire is NULL for any other cell. */
static net_bit pass_through(const net_cell *cell, net_bit from) {
    if (cell_is_wire(cell) || cell_is_inout(cell) || cell_is(cell, "resolver"))
        return (net_bit){cell->outputs[cell->output_count - 1], from.bit};
    if (cell_is(cell, "extract") && from.bit - cell->parameters[0] < cell->outputs[0]->width)
        return (net_bit){cell->outputs[0], from.bit - cell->parameters[0]};
    if (cell->is_component || !strstr(cell->kind, "concat"))
        return (net_bit){0};
    for (size_t i = cell->input_count; cell->inputs[--i] != from.wire;)
        from.bit += cell->inputs[i] ? cell->inputs[i]->width : 0;
    return (net_bit){cell->outputs[0], from.bit};
}

/* The inout port that a bit is wired to, or NULL. `bit` becomes the port's. */
static pad *follow_to_pad(const writer *self, const net *wire, unsigned *bit) {
    net_bit places[MAX_PLACES] = {{wire, *bit}};
    size_t count = 1;
    for (size_t next = 0; next < count; next++)
        for (size_t i = 0; i < places[next].wire->reader_count; i++) {
            const net_cell *cell = places[next].wire->readers[i];
            pad *port = cell_is(cell, "output") ? pad_of(self, cell) : NULL;
            if (port && strcmp(port->direction, "inout") == 0) {
                *bit = places[next].bit;
                return port;
            }
            net_bit onward = pass_through(cell, places[next]);
            if (onward.wire && count < MAX_PLACES)
                places[count++] = onward;
        }
    return NULL;
}

/* A line inside the design, once the other drivers have joined it. */
static net *resolved(net *wire) {
    for (size_t i = 0, steps = 0; i < wire->reader_count && steps < MAX_PLACES; steps++) {
        const net_cell *cell = wire->readers[i++];
        if (cell_is(cell, "resolver") || cell_is(cell, "port") || cell_is_inout(cell)) {
            wire = cell->outputs[cell->output_count - 1];
            i = 0;
        }
    }
    return wire;
}

void write_inout_read(writer *self, const net_cell *cell) {
    put_pattern(self, cell, PLANE_LEVEL, "  assign #o = {");
    for (unsigned bit = cell->outputs[0]->width; bit--;) {
        unsigned pad_bit = bit;
        const pad *port = follow_to_pad(self, cell->outputs[1], &pad_bit);
        if (port)
            put_pad_bit(self->out, port, pad_bit);
        else
            put_bit(self, resolved(cell->outputs[1]), bit);
        fputs(bit ? ",\n    " : "};\n", self->out);
    }
}

char *claim_pads(writer *self, net *output) {
    for (unsigned bit = 0; bit < output->width; bit++)
        if (!follow_to_pad(self, output, &(unsigned){bit}))
            return NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    for (unsigned bit = output->width; bit--;) {
        unsigned pad_bit = bit;
        pad *port = follow_to_pad(self, output, &pad_bit);
        port->is_claimed[pad_bit] = true;
        fputs(bit && bit + 1 == output->width ? "{" : "", out);
        put_pad_bit(out, port, pad_bit);
        fputs(bit ? ", " : &"}"[output->width == 1], out);
    }
    fclose(out);
    return text;
}

void free_pads(writer *self) {
    for (size_t i = 0; i < self->pad_count; i++) {
        free(self->pads[i].name);
        free(self->pads[i].is_claimed);
    }
    free(self->pads);
}
