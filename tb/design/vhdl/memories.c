/* GHDL's own search for memories renumbers their words and can crash, so it is turned off. Each array then
 * comes as one wide flip-flop, and is made a memory again here. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/writer.h"

enum { SMALLEST_MEMORY = 65 };

void put_ranges(FILE *out, const shape *form, unsigned first, unsigned end) {
    for (unsigned i = first; i < end; i++)
        fprintf(out, "[%ld:%ld]", form->ranges[i].left, form->ranges[i].right);
}

void put_indexes(FILE *out, const shape *form, unsigned count, const char *position) {
    for (unsigned i = 0; i < count; i++) {
        index_range range = form->ranges[i];
        unsigned long step = 1;
        for (unsigned inner = i + 1; inner < count; inner++)
            step *= range_size(form->ranges[inner]);
        fprintf(out, "[%ld %c (%s) / %lu", range.right, range.left < range.right ? '-' : '+', position, step);
        if (i)
            fprintf(out, " %% %lu", range_size(range));
        fputc(']', out);
    }
}

static bool is_choice(const net_cell *cell) {
    return cell_is(cell, "mux2") || cell_is(cell, "pmux") || cell_is(cell, "mux4");
}

/* The inputs that carry the whole array. */
static size_t first_array_input(const net_cell *cell) {
    return is_choice(cell);
}

static size_t array_inputs_end(const net_cell *cell) {
    return is_choice(cell) ? cell->input_count : 1;
}

static bool is_listed(const net_memory *memory, const net *wire) {
    return wire == memory->signal->outputs[0] || wire->visitor == memory;
}

static net *unlisted_input(const net_memory *memory, const net_cell *cell) {
    for (size_t i = first_array_input(cell); i < array_inputs_end(cell); i++)
        if (cell->inputs[i] && !is_listed(memory, cell->inputs[i]))
            return cell->inputs[i];
    return NULL;
}

/* False if the new contents come from anything but the old, choices and writes within a word. */
static bool list_steps(const flat_netlist *flat, net_memory *memory) {
    net **path = allocate(flat->net_count + 1, sizeof(net *));
    size_t depth = 0;
    path[depth++] = memory->flip_flop->inputs[1];
    while (depth && depth < flat->net_count) {
        net *wire = path[depth - 1];
        const net_cell *cell = wire->driver;
        if (!is_choice(cell) &&
            !(cell_is(cell, "dyn_insert") && cell->inputs[1]->width <= memory->word_width))
            break;
        net *input = unlisted_input(memory, cell);
        if (input) {
            path[depth++] = input;
            continue;
        }
        wire->visitor = memory;
        *APPEND(memory->steps, memory->step_count) = wire;
        depth--;
    }
    free((void *)path);
    return !depth;
}

static char *escaped_path(const net_cell *signal) {
    char *path = copy_text("");
    for (const char *scope = signal->scope; *scope; scope = strchr(scope, '.') + 1) {
        char *longer = format_text("%s\\%.*s .", path, (int)strcspn(scope, "."), scope);
        free(path);
        path = longer;
    }
    char *whole = format_text("%s\\%s ", path, signal->name);
    free(path);
    return whole;
}

static void try_memory(writer *self, const net_cell *signal) {
    const net *state = signal->inputs[0];
    if (!state || state->width < SMALLEST_MEMORY || state->reader_count != 1 ||
        !(cell_is(state->driver, "dff") || cell_is(state->driver, "idff")))
        return;
    net_memory *memory = allocate(1, sizeof *memory);
    *APPEND(self->memories, self->memory_count) = memory;
    *memory = (net_memory){
        .signal = signal, .flip_flop = state->driver, .form = shape_of(self->request->shapes, signal)};
    const shape *form = &memory->form;
    memory->word_ranges = form->count > 1 ? form->count - 1 : 1;
    memory->word_width = form->count > 1 ? (unsigned)range_size(form->ranges[form->count - 1]) : 1;
    if (!list_steps(self->flat, memory))
        return;
    memory->path = escaped_path(signal);
    signal->outputs[0]->memory = memory;
}

void find_memories(writer *self) {
    for (size_t i = 0; i < self->flat->cell_count; i++) {
        const net_cell *cell = self->flat->cells[i];
        if (cell->name && (cell_is(cell, "signal") || cell_is(cell, "isignal")))
            try_memory(self, cell);
    }
}

static void put_word(const writer *self, const net_memory *memory, const char *position) {
    fputs(memory->path, self->out);
    put_indexes(self->out, &memory->form, memory->word_ranges, position);
}

/* Declares the place of the lowest bit that a cell reads or writes. */
static void write_place(writer *self, const net_cell *cell) {
    fprintf(self->wires, "  wire [31:0] _at%zu;\n", cell->outputs[0]->number);
    fprintf(self->out, "  assign _at%zu = ", cell->outputs[0]->number);
    if (!cell_is(cell, "extract"))
        put_net(self, cell->inputs[cell->input_count - 1], PLANE_LEVEL);
    put_pattern(self, cell, PLANE_LEVEL, " + $0;\n");
}

static void put_part(const writer *self, const net_memory *memory, const net_cell *cell, unsigned width) {
    size_t number = cell->outputs[0]->number;
    char *position = format_text("_at%zu / %u", number, memory->word_width);
    put_word(self, memory, position);
    free(position);
    if (width == memory->word_width)
        return;
    index_range bits = memory->form.ranges[memory->word_ranges];
    char sign = bits.left < bits.right ? '-' : '+';
    fprintf(self->out, "[%ld %c _at%zu %% %u %c: %u]", bits.right, sign, number, memory->word_width, sign,
            width);
}

bool write_memory_read(writer *self, const net_cell *cell) {
    const net *output = cell->outputs[0];
    const net_memory *memory = output->memory;
    if (memory) {
        declare_net(self, output, PLANE_LEVEL, NULL);
        fprintf(self->out, "  always_comb for (int _i = 0; _i < %u; _i++) _%zu[_i * %u +: %u] = ",
                output->width / memory->word_width, output->number, memory->word_width, memory->word_width);
        put_word(self, memory, "_i");
        fputs(";\n", self->out);
        return true;
    }
    const net *array =
        cell_is(cell, "extract") || cell_is(cell, "dyn_extract") ? net_source(cell->inputs[0]) : NULL;
    memory = array ? array->memory : NULL;
    if (!memory || cell->parameters[0] % memory->word_width + output->width > memory->word_width)
        return false;
    declare_net(self, output, PLANE_LEVEL, NULL);
    write_place(self, cell);
    put_pattern(self, cell, PLANE_LEVEL, "  assign #o = ");
    put_part(self, memory, cell, output->width);
    fputs(";\n", self->out);
    return true;
}

static void put_selection(writer *self, const net_cell *cell, size_t input) {
    if (!is_choice(cell))
        return;
    fputs(" && ", self->out);
    if (cell_is(cell, "pmux") && input > 1) {
        put_bit(self, cell->inputs[0], (unsigned)input - 2);
    } else {
        put_net(self, cell->inputs[0], PLANE_LEVEL);
        fprintf(self->out, " == %zu", input - 1);
    }
}

/* A step is taken if a later one that is taken chooses it. */
static void write_condition(writer *self, const net_memory *memory, size_t step) {
    const net *wire = memory->steps[step];
    fprintf(self->wires, "  wire _taken%zu;\n", wire->number);
    fprintf(self->out, "  assign _taken%zu = 1'b%d", wire->number, step + 1 == memory->step_count);
    for (size_t later = step + 1; later < memory->step_count; later++) {
        const net_cell *cell = memory->steps[later]->driver;
        for (size_t i = first_array_input(cell); i < array_inputs_end(cell); i++) {
            if (cell->inputs[i] != wire)
                continue;
            fprintf(self->out, "\n    || _taken%zu", cell->outputs[0]->number);
            put_selection(self, cell, i);
        }
    }
    fputs(";\n", self->out);
}

static void write_contents(writer *self, const net_memory *memory) {
    char *start = start_of(self, memory->flip_flop);
    const net *state = memory->flip_flop->outputs[0];
    if (!start)
        return;
    declare_net(self, state, PLANE_LEVEL, start);
    fprintf(self->out, "  initial for (int _i = 0; _i < %u; _i++) ", state->width / memory->word_width);
    put_word(self, memory, "_i");
    fprintf(self->out, " = _%zu[_i * %u +: %u];\n", state->number, memory->word_width, memory->word_width);
    free(start);
}

void write_memory(writer *self, const net_memory *memory) {
    write_contents(self, memory);
    for (size_t i = 0; i < memory->step_count; i++) {
        write_condition(self, memory, i);
        if (!is_choice(memory->steps[i]->driver))
            write_place(self, memory->steps[i]->driver);
    }
    fputs("  always @(", self->out);
    put_edge(self, memory->flip_flop);
    fputs(") begin\n", self->out);
    for (size_t i = 0; i < memory->step_count; i++) {
        const net_cell *cell = memory->steps[i]->driver;
        if (is_choice(cell))
            continue;
        fprintf(self->out, "    if (_taken%zu) ", cell->outputs[0]->number);
        put_part(self, memory, cell, cell->inputs[1]->width);
        put_pattern(self, cell, PLANE_LEVEL, " <= @1;\n");
    }
    fputs("  end\n", self->out);
}

void free_memories(writer *self) {
    for (size_t i = 0; i < self->memory_count; i++) {
        free(self->memories[i]->path);
        free((void *)self->memories[i]->steps);
        free(self->memories[i]);
    }
    free((void *)self->memories);
}
