#include "design/vhdl/netlist.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_CELLS = 2000000, MAX_WIRES_IN_A_ROW = 256 };

bool cell_is(const net_cell *cell, const char *kind) {
    return cell && !cell->is_component && strcmp(cell->kind, kind) == 0;
}

bool cell_is_wire(const net_cell *cell) {
    static const char *const kinds[] = {"signal", "isignal", "port", "ioutput", "nop", "enable"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (cell_is(cell, kinds[i]))
            return true;
    return false;
}

/* A signal that nothing assigns keeps its initial value, which is its second input. */
net *net_source(net *wire) {
    for (unsigned i = 0; i < MAX_WIRES_IN_A_ROW && wire && !wire->memory && cell_is_wire(wire->driver); i++) {
        const net_cell *cell = wire->driver;
        wire = cell->inputs[!cell->inputs[0] && cell->input_count > 1];
    }
    return wire;
}

static char constant_bit(const net_cell *cell, unsigned bit) {
    if (cell_is(cell, "const_Z") || cell_is(cell, "const_X"))
        return (char)tolower((unsigned char)cell->kind[strlen("const_")]);
    bool has_levels = cell_is(cell, "const_log") || cell_is(cell, "const_UL32");
    size_t word = (size_t)(bit / 32) * (has_levels ? 2 : 1);
    if (word + has_levels >= cell->parameter_count)
        return cell_is(cell, "const_SB32") && cell->parameters[0] >> 31 ? '1' : '0';
    unsigned unknown = has_levels ? cell->parameters[word + 1] >> bit % 32 & 1 : 0;
    return "01zx"[unknown * 2 + (cell->parameters[word] >> bit % 32 & 1)];
}

static bool is_constant(const net_cell *cell) {
    static const char *const kinds[] = {"const_UB32", "const_SB32", "const_UL32", "const_bit",
                                        "const_log",  "const_X",    "const_Z"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (cell_is(cell, kinds[i]))
            return true;
    return false;
}

char *net_constant(net *wire) {
    net *source = net_source(wire);
    unsigned first = 0;
    for (unsigned i = 0; i < MAX_WIRES_IN_A_ROW && source && cell_is(source->driver, "extract"); i++) {
        first += source->driver->parameters[0];
        source = net_source(source->driver->inputs[0]);
    }
    if (!source || !is_constant(source->driver))
        return NULL;
    char *bits = allocate((size_t)wire->width + 1, 1);
    for (unsigned bit = 0; bit < wire->width; bit++)
        bits[bit] = constant_bit(source->driver, first + bit);
    return bits;
}

static char *in_lower_case(char *text) {
    for (char *at = text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return text;
}

/* "\g.%1.\u" is u in the scope "g_1.". A process without a label has only a number. */
static void name_cell(net_cell *cell, const char *outer, const char *name) {
    cell->scope = copy_text(outer);
    for (bool is_first = true;; is_first = false) {
        size_t length = strcspn(name, ".");
        char *part = in_lower_case(dump_plain_name(name, length));
        if (!name[length]) {
            cell->name = *name == '\\' && *part ? copy_text(part) : NULL;
            free(part);
            return;
        }
        bool extends = *name == '%' && !is_first;
        char *longer = format_text("%.*s%s%s.", (int)(strlen(cell->scope) - extends), cell->scope,
                                   extends ? "_" : (*name == '%' ? "process_" : ""), part);
        free(cell->scope);
        free(part);
        cell->scope = longer;
        name += length + 1;
    }
}

static net_cell *add_cell(flat_netlist *flat, const char *kind, const char *instance) {
    net_cell *cell = allocate(1, sizeof *cell);
    *cell = (net_cell){.kind = kind, .instance = copy_text(instance)};
    return *APPEND(flat->cells, flat->cell_count) = cell;
}

static net *add_net(flat_netlist *flat, unsigned width) {
    net *wire = allocate(1, sizeof *wire);
    *wire = (net){.number = flat->net_count + 1, .width = width};
    return *APPEND(flat->nets, flat->net_count) = wire;
}

static void add_output(net_cell *cell, net *wire) {
    *APPEND(cell->outputs, cell->output_count) = wire;
    wire->driver = cell;
}

static void copy_cell(flat_netlist *flat, const dump_cell *from, const char *scope, const char *instance,
                      net *const *nets) {
    net_cell *cell = add_cell(flat, from->kind + 1, instance);
    name_cell(cell, scope, from->name);
    cell->file = from->file;
    cell->line = from->line;
    cell->column = from->column;
    cell->parameters = from->parameters;
    cell->parameter_count = from->parameter_count;
    for (size_t i = 0; i < from->input_count; i++)
        *APPEND(cell->inputs, cell->input_count) = nets[from->inputs[i].number];
    for (size_t i = 0; i < from->output_count; i++)
        add_output(cell, nets[from->outputs[i].number]);
    cell->is_component = *from->kind == '\\';
    cell->origin = from;
}

static void add_port(flat_netlist *flat, const char *kind, const char *name, const char *scope,
                     const char *instance, net *input, net *output) {
    net_cell *cell = add_cell(flat, kind, instance);
    cell->scope = copy_text(scope);
    cell->name = in_lower_case(copy_text(name));
    *APPEND(cell->inputs, cell->input_count) = input;
    add_output(cell, output);
}

/* `outer` is the instance, or NULL for the top. `nets` is room to look up the dump's numbers. */
static void expand(flat_netlist *flat, const dump_module *module, const net_cell *outer, net **nets) {
    const char *instance = outer && outer->name ? outer->name : "";
    char *scope = outer ? format_text("%s%s.", outer->scope, instance) : copy_text("");
    const dump_cell *ports = module->cells;
    for (const dump_cell *cell = ports; cell < ports + module->cell_count; cell++)
        for (size_t i = 0; i < cell->output_count; i++)
            nets[cell->outputs[i].number] = add_net(flat, cell->outputs[i].width);
    for (size_t i = 0; i < ports->output_count; i++)
        add_port(flat, outer ? "port" : "input", module->inputs.items[i], scope, instance,
                 outer ? outer->inputs[i] : NULL, nets[ports->outputs[i].number]);
    for (size_t i = 0; i < ports->input_count; i++)
        add_port(flat, outer ? "port" : "output", module->outputs.items[i], scope, instance,
                 nets[ports->inputs[i].number],
                 outer ? outer->outputs[i] : add_net(flat, ports->inputs[i].width));
    for (const dump_cell *cell = ports + 1; cell < ports + module->cell_count; cell++)
        copy_cell(flat, cell, scope, instance, nets);
    free(scope);
}

/* The module that an instance stands for, if it has an entity. */
static const dump_module *entity_of(const flat_netlist *flat, const net_cell *cell) {
    const dump_module *module = cell->is_component ? dump_module_of(flat->dump, cell->origin) : NULL;
    return module && module->cell_count ? module : NULL;
}

static bool check_modules(const dump *modules, error *err) {
    if (!modules->module_count || !modules->modules[0].cell_count)
        return fail(err, "GHDL gave no netlist that can be read; use GHDL 2.0");
    for (const dump_module *module = modules->modules; module < modules->modules + modules->module_count;
         module++) {
        if (!module->cell_count)
            continue;
        if (dump_module_of(modules, module->cells) != module)
            return fail(err, "GHDL names two forms of one entity '%s'; give each an entity of its own",
                        module->name + 1);
        if (module->cells->output_count != module->inputs.count ||
            module->cells->input_count != module->outputs.count)
            return fail(err, "cannot read the ports of '%s' in GHDL's netlist; use GHDL 2.0",
                        module->name + 1);
    }
    return true;
}

static void list_readers(const flat_netlist *flat) {
    for (size_t i = 0; i < flat->cell_count; i++)
        for (size_t input = 0; input < flat->cells[i]->input_count; input++) {
            net *wire = flat->cells[i]->inputs[input];
            if (wire)
                *APPEND(wire->readers, wire->reader_count) = flat->cells[i];
        }
}

/* For a moving slice of an ascending vector, GHDL 2.0 subtracts the index from a constant in too few bits. */
static void widen_slice_offset(const net_cell *cell) {
    const net_cell *difference = cell_is(cell, "memidx") && cell->inputs[0] ? cell->inputs[0]->driver : NULL;
    if (!difference || !cell_is(difference, "sub") || !cell_is(difference->inputs[0]->driver, "const_SB32"))
        return;
    difference->inputs[0]->width = difference->outputs[0]->width = 32;
    for (net *offset = cell->outputs[0]; offset;) {
        offset->width = 32;
        offset = offset->reader_count && cell_is(offset->readers[0], "addidx")
                     ? offset->readers[0]->outputs[0]
                     : NULL;
    }
}

bool flat_netlist_expand(flat_netlist *flat, dump *modules, error *err) {
    *flat = (flat_netlist){.dump = modules};
    if (!check_modules(modules, err))
        return false;
    net **nets = allocate(modules->last_net + 1, sizeof(net *));
    expand(flat, modules->modules, NULL, nets);
    for (size_t i = 0; i < flat->cell_count && flat->cell_count < MAX_CELLS; i++) {
        net_cell *cell = flat->cells[i];
        const dump_module *entity = entity_of(flat, cell);
        if (!entity)
            continue;
        expand(flat, entity, cell, nets);
        cell->kind = "instance";
        cell->is_component = false;
        cell->input_count = cell->output_count = 0;
    }
    free((void *)nets);
    list_readers(flat);
    for (size_t i = 0; i < flat->cell_count; i++)
        widen_slice_offset(flat->cells[i]);
    return flat->cell_count < MAX_CELLS ||
           fail(err, "the design has over %d cells; check a smaller part of it", MAX_CELLS);
}

void flat_netlist_free(flat_netlist *flat) {
    for (size_t i = 0; i < flat->cell_count; i++) {
        net_cell *cell = flat->cells[i];
        free(cell->scope);
        free(cell->name);
        free(cell->instance);
        free((void *)cell->inputs);
        free((void *)cell->outputs);
        free(cell);
    }
    for (size_t i = 0; i < flat->net_count; i++) {
        free((void *)flat->nets[i]->readers);
        free(flat->nets[i]);
    }
    free((void *)flat->cells);
    free((void *)flat->nets);
    dump_free(flat->dump);
}
