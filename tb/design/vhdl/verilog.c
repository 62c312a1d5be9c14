/* The logic is flat, on numbered nets. The design's names are kept beside it, in a block for each instance.
 */
#include "design/vhdl/verilog.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/writer.h"

static const char *file_of(const writer *self, const net_cell *cell) {
    const vhdl_sources *sources = self->request->sources;
    return cell->line && cell->file < sources->count ? sources->files[cell->file].path : NULL;
}

/* From here on, Verilator's messages name the cell's place in the VHDL. */
static void point_at(const writer *self, const net_cell *cell) {
    const char *path = file_of(self, cell);
    if (!path)
        return;
    fprintf(self->out, "`line %u \"", cell->line);
    for (; *path; path++)
        fputc(strchr(" \t\n$\"\\", *path) ? '_' : *path, self->out);
    fputs("\" 0\n", self->out);
}

static void write_component_outputs(writer *self, const net_cell *cell, char **pads) {
    for (size_t i = 0; i < cell->output_count; i++) {
        if (!cell->outputs[i]->width || !cell->outputs[i]->reader_count)
            continue;
        pads[i] = claim_pads(self, cell->outputs[i]);
        if (!pads[i])
            continue;
        fputs("  assign ", self->out);
        put_net(self, cell->outputs[i], PLANE_LEVEL);
        fprintf(self->out, " = %s;\n", pads[i]);
    }
}

static void put_spelled(const writer *self, const net_cell *cell, const char *before, const char *name) {
    char *spelled = verilog_spelling(self->request->sources, cell->kind, name);
    fprintf(self->out, "%s\\%s ", before, spelled);
    free(spelled);
}

/* All on one line, so that any complaint is about the instance's line. */
static void write_component(writer *self, const net_cell *cell) {
    char **pads = allocate(cell->output_count + 1, sizeof(char *));
    write_component_outputs(self, cell, pads);
    point_at(self, cell);
    put_spelled(self, cell, "  ", cell->kind);
    for (size_t i = 0; i < cell->origin->generic_values.count; i++) {
        put_spelled(self, cell, i ? ", ." : "#(.", cell->origin->generic_names.items[i]);
        fprintf(self->out, "(%s)%s", cell->origin->generic_values.items[i],
                i + 1 < cell->origin->generic_values.count ? "" : ")");
    }
    fprintf(self->out, " \\%s (", cell->name);
    const char *before = ".";
    for (size_t i = 0; i < cell->input_count + cell->output_count; i++) {
        bool is_input = i < cell->input_count;
        size_t port = is_input ? i : i - cell->input_count;
        net *wire = is_input ? cell->inputs[port] : cell->outputs[port];
        if (!is_input && !wire->reader_count)
            continue;
        put_spelled(self, cell, before,
                    (is_input ? cell->origin->input_names : cell->origin->output_names).items[port]);
        fputc('(', self->out);
        if (!is_input && pads[port])
            fputs(pads[port], self->out);
        else if (wire && wire->width)
            put_net(self, wire, PLANE_LEVEL);
        fputc(')', self->out);
        before = ", .";
    }
    fputs(");\n", self->out);
    for (size_t i = 0; i < cell->output_count; i++)
        free(pads[i]);
    free((void *)pads);
}

static void write_name(writer *self, const net_cell *cell) {
    net *wire = cell->outputs[0];
    const net_memory *memory = wire->memory;
    shape form = shape_of(self->request->shapes, cell);
    fputs(memory ? "  logic " : "  wire ", self->out);
    put_ranges(self->out, &form, memory ? memory->word_ranges : 0, form.count);
    fprintf(self->out, " \\%s ", cell->name);
    if (memory)
        put_ranges(self->out, &form, 0, memory->word_ranges);
    else
        put_pattern(self, &(net_cell){.inputs = &wire, .input_count = 1}, PLANE_LEVEL, "= @0");
    fputs(";\n", self->out);
}

static int by_path(const void *first, const void *second) {
    const net_cell *a = *(const net_cell *const *)first;
    const net_cell *b = *(const net_cell *const *)second;
    int order = strcmp(a->scope, b->scope);
    return order ? order : strcmp(a->name, b->name);
}

static void change_scope(FILE *out, const char *from, const char *to) {
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '.')
            shared = i + 1;
    for (from += shared; *from; from = strchr(from, '.') + 1)
        fputs("  end\n", out);
    for (to += shared; *to; to = strchr(to, '.') + 1)
        fprintf(out, "  if (1) begin : \\%.*s \n", (int)strcspn(to, "."), to);
}

static void write_scopes(writer *self) {
    const net_cell **named = allocate(self->flat->cell_count + 1, sizeof(net_cell *));
    size_t count = 0;
    for (size_t i = 0; i < self->flat->cell_count; i++) {
        const net_cell *cell = self->flat->cells[i];
        if (cell->name && (cell->is_component || (cell_is_wire(cell) && cell->outputs[0]->width)))
            named[count++] = cell;
    }
    qsort((void *)named, count, sizeof(net_cell *), by_path);
    const char *scope = "";
    for (size_t i = 0; i < count; i++) {
        change_scope(self->out, scope, named[i]->scope);
        scope = named[i]->scope;
        if (named[i]->is_component)
            write_component(self, named[i]);
        else if (!i || by_path((const void *)&named[i - 1], (const void *)&named[i]) != 0)
            write_name(self, named[i]);
    }
    change_scope(self->out, scope, "");
    free((void *)named);
}

static void write_assertions(writer *self) {
    for (size_t i = 0; i < self->flat->cell_count; i++) {
        const net_cell *cell = self->flat->cells[i];
        if (!cell_is(cell, "assert") || !file_of(self, cell) ||
            !vhdl_assertion_is_error(&self->request->sources->files[cell->file], cell->line))
            continue;
        point_at(self, cell);
        put_pattern(self, cell, PLANE_LEVEL, "  always_comb assert (@0);\n");
    }
}

static void write_heading(writer *self, FILE *out) {
    const words *parameters = self->request->parameters;
    fprintf(out, "`line 1 \"%s.vhd\" 0\n/* verilator coverage_off */\nmodule \\%s ", self->request->name,
            self->request->name);
    for (size_t i = 0; i < parameters->count; i++)
        fprintf(out, "%sparameter %s%s", i ? "" : "#(", parameters->items[i],
                i + 1 < parameters->count ? ", " : ") ");
    fputc('(', out);
    write_port_list(self, out);
    fputs(");\n", out);
}

static bool refuse(const writer *self, error *err) {
    const net_cell *cell = self->refused;
    const char *path = file_of(self, cell);
    const char *advice = strstr(cell->kind, "edge") || strstr(cell->kind, "dff")
                             ? "test the clock's edge in an `if` of its own"
                             : "write this statement in another way";
    return fail_at(err, path ? path : self->request->name, cell->line,
                   "GHDL makes a cell '%s' here that cannot be turned into Verilog; %s", cell->kind, advice);
}

bool write_verilog(FILE *out, const flat_netlist *flat, const verilog_request *request, error *err) {
    char *body = NULL;
    size_t size = 0;
    writer self = {
        .request = request, .flat = flat, .wires = out, .out = must_have(open_memstream(&body, &size))};
    find_floating_nets(flat);
    find_memories(&self);
    find_pads(&self);
    write_heading(&self, out);
    write_scopes(&self);
    write_assertions(&self);
    fprintf(self.out, "`line 1 \"%s.vhd\" 0\n", request->name);
    write_port_drivers(&self);
    for (size_t i = 0; i < self.memory_count; i++)
        if (self.memories[i]->path)
            write_memory(&self, self.memories[i]);
    for (size_t i = 0; i < self.wanted_count; i++)
        write_net(&self, self.wanted[i].wire, self.wanted[i].layer);
    fclose(self.out);
    fprintf(out, "%sendmodule\n", body);
    free(body);
    free(self.wanted);
    free_memories(&self);
    free_pads(&self);
    return !self.refused || refuse(&self, err);
}
