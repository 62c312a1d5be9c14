/* GHDL's cells, each as Verilog. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/writer.h"

enum { LITERAL_BITS = 1024, LONGEST_CHAIN = 48 };

typedef void cell_writer(writer *self, const net_cell *cell, plane layer);

static void put_name(FILE *out, const net *wire, plane layer) {
    fprintf(out, "_%s%zu", layer == PLANE_FLOAT ? "z" : "", wire->number);
}

void put_net(writer *self, net *wire, plane layer) {
    if (!wire || !wire->width) {
        fputs(!wire && layer == PLANE_FLOAT ? "'1" : "1'b0", self->out);
    } else if (layer == PLANE_FLOAT && !wire->may_float) {
        fprintf(self->out, "%u'(0)", wire->width);
    } else {
        put_name(self->out, wire, layer);
        if (!wire->is_wanted[layer])
            *APPEND(self->wanted, self->wanted_count) = (wanted_net){wire, layer};
        wire->is_wanted[layer] = true;
    }
}

static bool is_concatenation(const net_cell *cell) {
    return !cell->is_component && strncmp(cell->kind, "concat", strlen("concat")) == 0;
}

/* Looking through a concatenation lets Verilator leave the other bits uncomputed. */
void put_bit(writer *self, net *wire, unsigned bit) {
    while (is_concatenation(wire->driver)) {
        net **part = wire->driver->inputs + wire->driver->input_count - 1;
        for (; bit >= (*part)->width; part--)
            bit -= (*part)->width;
        wire = *part;
    }
    put_net(self, wire, PLANE_LEVEL);
    fprintf(self->out, "[%u]", bit);
}

void put_pattern(writer *self, const net_cell *cell, plane layer, const char *pattern) {
    for (const char *at = pattern; *at; at++) {
        size_t index = (size_t)(at[1] - '0');
        if (strncmp(at, "@w", 2) == 0)
            fprintf(self->out, "%u", cell->outputs[0]->width);
        else if (strncmp(at, "#o", 2) == 0)
            put_name(self->out, cell->outputs[0], layer);
        else if (!strchr("@#$", *at) || index > 9)
            fputc(*at--, self->out);
        else if (index >= (*at == '$' ? cell->parameter_count : cell->input_count))
            self->refused = cell;
        else if (*at == '$')
            fprintf(self->out, "32'd%u", cell->parameters[index]);
        else
            put_net(self, cell->inputs[index], *at == '#' ? layer : PLANE_LEVEL);
        at++;
    }
}

void put_constant(FILE *out, const char *bits, plane layer, bool floating) {
    const char *ones = floating ? "1z" : "1";
    size_t width = strlen(bits);
    fputc('{', out);
    for (size_t left = width; left;) {
        if (left == width || left % LITERAL_BITS == 0)
            fprintf(out, "%s%zu'h", left == width ? "" : ",\n    ", (left - 1) % LITERAL_BITS + 1);
        unsigned digit = 0;
        do
            digit = digit << 1 | (strchr(layer == PLANE_FLOAT ? "z" : ones, bits[--left]) != NULL);
        while (left % 4);
        fprintf(out, "%x", digit);
    }
    fputc('}', out);
}

void declare_net(writer *self, const net *wire, plane layer, const char *start) {
    fprintf(self->wires, "  logic [%u:0] ", wire->width - 1);
    put_name(self->wires, wire, layer);
    if (start) {
        fputs(" = ", self->wires);
        put_constant(self->wires, start, layer, true);
    }
    fputs(";\n", self->wires);
}

static void write_concatenation(writer *self, const net_cell *cell, plane layer) {
    const char *separator = "";
    put_pattern(self, cell, layer, "  assign #o = {");
    for (size_t i = 0; i < cell->input_count; i++) {
        if (!cell->inputs[i] || !cell->inputs[i]->width)
            continue;
        fputs(separator, self->out);
        put_net(self, cell->inputs[i], layer);
        separator = i % 16 == 15 ? ",\n    " : ", ";
    }
    fputs("};\n", self->out);
}

/* At most one bit of input 0 is set, the lowest for input 2. Input 1 is `when others`. */
static void write_case(writer *self, const net_cell *cell, plane layer) {
    bool is_chain = cell->input_count < LONGEST_CHAIN;
    put_pattern(self, cell, layer, is_chain ? "  assign #o =" : "  always_comb begin #o = #1;");
    for (size_t i = 2; i < cell->input_count; i++) {
        fputs(is_chain ? "\n    " : "\n    if (", self->out);
        put_bit(self, cell->inputs[0], (unsigned)i - 2);
        put_pattern(self, cell, layer, is_chain ? " ? " : ") #o = ");
        put_net(self, cell->inputs[i], layer);
        fputs(is_chain ? " :" : ";", self->out);
    }
    put_pattern(self, cell, layer, is_chain ? " #1;\n" : " end\n");
}

static void write_insertion(writer *self, const net_cell *cell, plane layer) {
    put_pattern(self, cell, layer, "  always_comb begin #o = #0; #o[@2 + $0 +: ");
    fprintf(self->out, "%u", cell->inputs[1]->width);
    put_pattern(self, cell, layer, "] = #1; end\n");
}

/* GHDL 2.0 cuts a signed value short for `resize`, which must keep the sign. Whatever else makes this cell
 * has the same result either way while its value is in range. */
static void write_signed_truncation(writer *self, const net_cell *cell, plane layer) {
    const vhdl_sources *sources = self->request->sources;
    if (layer == PLANE_FLOAT || !cell->line || cell->file >= sources->count ||
        !line_has_word(&sources->files[cell->file], cell->line, "resize")) {
        put_pattern(self, cell, layer, "  assign #o = @w'(#0);\n");
        return;
    }
    put_pattern(self, cell, layer, "  assign #o = @w'(@0) << 1 >> 1 | @w'($signed(@0) < 0) << @w - 1;\n");
}

static void write_three_state(writer *self, const net_cell *cell, plane layer) {
    put_pattern(self, cell, layer, "  assign #o = @0 ? #1 : '1;\n");
}

/* A driver that floats gives way, and of two that drive, a low one wins. */
static void write_resolver(writer *self, const net_cell *cell, plane layer) {
    put_pattern(self, cell, PLANE_LEVEL, layer == PLANE_LEVEL ? "  assign #o = " : "");
    put_pattern(self, cell, PLANE_FLOAT,
                layer == PLANE_LEVEL ? "(@0 | #0) & (@1 | #1);\n" : "  assign #o = #0 & #1;\n");
}

static const struct cell_form {
    const char *kind, *value;
    cell_writer *write;
} forms[] = {
    {"and", "@0 & @1", NULL},
    {"or", "@0 | @1", NULL},
    {"xor", "@0 ^ @1", NULL},
    {"nand", "~(@0 & @1)", NULL},
    {"nor", "~(@0 | @1)", NULL},
    {"xnor", "~(@0 ^ @1)", NULL},
    {"not", "~@0", NULL},
    {"red_and", "&@0", NULL},
    {"red_or", "|@0", NULL},
    {"red_xor", "^@0", NULL},

    {"add", "@0 + @1", NULL},
    {"sub", "@0 - @1", NULL},
    {"neg", "-@0", NULL},
    {"abs", "$signed(@0) < 0 ? -@0 : @0", NULL},
    {"umin", "@0 < @1 ? @0 : @1", NULL},
    {"umax", "@0 > @1 ? @0 : @1", NULL},
    {"smin", "$signed(@0) < $signed(@1) ? @0 : @1", NULL},
    {"smax", "$signed(@0) > $signed(@1) ? @0 : @1", NULL},
    {"umul", "@0 * @1", NULL},
    {"smul", "$signed(@0) * $signed(@1)", NULL},
    {"udiv", "@0 / @1", NULL},
    {"sdiv", "$signed(@0) / $signed(@1)", NULL},
    {"umod", "@0 % @1", NULL},
    {"srem", "$signed(@0) % $signed(@1)", NULL},
    {"smod", /* it has the sign of the divisor */
     "$signed(@0) % $signed(@1) + (($signed(@0) < 0) != ($signed(@1) < 0) && "
     "$signed(@0) % $signed(@1) != 0 ? $signed(@1) : 0)",
     NULL},

    {"lsl", "@0 << @1", NULL},
    {"lsr", "@0 >> @1", NULL},
    {"asr", "$signed(@0) >>> @1", NULL},
    {"rol", "@0 << @1 % @w | @0 >> @w - @1 % @w", NULL},
    {"ror", "@0 >> @1 % @w | @0 << @w - @1 % @w", NULL},

    {"eq", "@0 == @1", NULL},
    {"ne", "@0 != @1", NULL},
    {"ult", "@0 < @1", NULL},
    {"ule", "@0 <= @1", NULL},
    {"ugt", "@0 > @1", NULL},
    {"uge", "@0 >= @1", NULL},
    {"slt", "$signed(@0) < $signed(@1)", NULL},
    {"sle", "$signed(@0) <= $signed(@1)", NULL},
    {"sgt", "$signed(@0) > $signed(@1)", NULL},
    {"sge", "$signed(@0) >= $signed(@1)", NULL},

    {"utrunc", "@w'(@0)", NULL},
    {"strunc", NULL, write_signed_truncation},
    {"uextend", "@w'(@0)", NULL},
    {"sextend", "@w'($signed(@0))", NULL},
    {"memidx", "@0 * $0", NULL},
    {"addidx", "@0 + @1", NULL},

    /* A floating bit passes through these. */
    {"extract", "#0[$0 +: @w]", NULL},
    {"dyn_extract", "#0[@1 + $0 +: @w]", NULL},
    {"mux2", "@0 ? #2 : #1", NULL},
    {"mux4", "@0[1] ? (@0[0] ? #4 : #3) : @0[0] ? #2 : #1", NULL},
    {"pmux", NULL, write_case},
    {"dyn_insert", NULL, write_insertion},
    {"concat2", NULL, write_concatenation},
    {"concat3", NULL, write_concatenation},
    {"concat4", NULL, write_concatenation},
    {"concatn", NULL, write_concatenation},
    {"tri", NULL, write_three_state},
    {"resolver", NULL, write_resolver},
    {"input", NULL, write_input},
    {"port", NULL, write_signal},
    {"nop", NULL, write_signal},
    {"enable", NULL, write_signal},
    {"signal", NULL, write_signal},
    {"isignal", NULL, write_signal},
    {"ioutput", NULL, write_signal},
    {"inout", NULL, write_signal},
    {"iinout", NULL, write_signal},
    {"dff", NULL, write_flip_flop},
    {"idff", NULL, write_flip_flop},
    {"adff", NULL, write_flip_flop},
    {"iadff", NULL, write_flip_flop},
    {"mdff", NULL, write_flip_flop},
    {"midff", NULL, write_flip_flop},
};

static const struct cell_form *form_of(const net_cell *cell) {
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (cell_is(cell, forms[i].kind))
            return &forms[i];
    return NULL;
}

static bool starts_floating(net *wire) {
    const net_cell *cell = wire->driver;
    if (cell_is(cell, "tri") || ((cell_is_inout(cell) || cell_is(cell, "port")) && !cell->inputs[0] &&
                                 wire == cell->outputs[cell->output_count - 1]))
        return true;
    char *bits = cell->input_count ? NULL : net_constant(wire);
    bool floats = bits && strchr(bits, 'z');
    free(bits);
    return floats;
}

void find_floating_nets(const flat_netlist *flat) {
    net **found = allocate(flat->net_count + 1, sizeof(net *));
    size_t count = 0;
    for (size_t i = 0; i < flat->net_count; i++)
        if ((flat->nets[i]->may_float = starts_floating(flat->nets[i])))
            found[count++] = flat->nets[i];
    while (count) {
        const net *wire = found[--count];
        for (size_t i = 0; i < wire->reader_count; i++) {
            const net_cell *cell = wire->readers[i];
            const struct cell_form *form = form_of(cell);
            net *output = form ? cell->outputs[cell->output_count - 1] : NULL;
            if (output && !output->may_float && (form->write || strchr(form->value, '#'))) {
                output->may_float = true;
                found[count++] = output;
            }
        }
    }
    free((void *)found);
}

/* GHDL also makes a Z of what is never assigned, which synthesis ties low. One that logic chooses reads high,
 * as on a line with a pull-up. */
static bool is_chosen(const net *wire) {
    for (size_t i = 0; i < wire->reader_count; i++)
        if (strstr(wire->readers[i]->kind, "mux") || strstr(wire->readers[i]->kind, "dff"))
            return true;
    return false;
}

/* A wide one is a variable, or Verilator would build it anew at each use. */
static void write_constant(writer *self, const net *wire, plane layer, const char *bits) {
    fprintf(self->wires, "  %s [%u:0] ", wire->width > 64 ? "logic" : "wire", wire->width - 1);
    put_name(self->wires, wire, layer);
    fputs(" = ", self->wires);
    put_constant(self->wires, bits, layer, is_chosen(wire));
    fputs(";\n", self->wires);
}

void write_net(writer *self, net *wire, plane layer) {
    const net_cell *cell = wire->driver;
    const struct cell_form *form = form_of(cell);
    char *bits = cell->input_count ? NULL : net_constant(wire);
    if (bits) {
        write_constant(self, wire, layer, bits);
        free(bits);
        return;
    }
    if (cell->is_component) {
        fprintf(self->wires, "  wire [%u:0] _%zu;\n", wire->width - 1, wire->number);
        return;
    }
    if (layer == PLANE_LEVEL && write_memory_read(self, cell))
        return;
    bool is_read_back = cell_is_inout(cell) && wire == cell->outputs[0];
    if (is_read_back || !form || (form->write != write_flip_flop && form->write != write_signal))
        declare_net(self, wire, layer, NULL);
    if (is_read_back) {
        write_inout_read(self, cell);
    } else if (!form) {
        self->refused = cell;
    } else if (form->write) {
        form->write(self, cell, layer);
    } else {
        put_pattern(self, cell, layer, "  assign #o = ");
        put_pattern(self, cell, layer, form->value);
        fputs(";\n", self->out);
    }
}
