/* The trial binding. Each steered input is a bit of the wrapper's `pins`, the outputs are its `seg`, and the
 * words of a dump are the cells of a colour chip, which are 16 bits wide. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/build/build.h"
#include "judge/discover/core_bench.h"

enum { NOMINAL_HZ = 25000000 }; /* no trial depends on it */

static void add_line(binding *trial, section where, const char *key, char *value) {
    settings *list = &trial->sections[where];
    setting *line = APPEND(list->items, list->count);
    line->key = copy_text(key);
    line->value = value;
    line->line = 1;
}

static void add_clock(binding *trial, core_bench *bench, unsigned input) {
    add_line(trial, SECTION_CLOCKS, bench->inputs->items[input].port->name, copy_text(""));
    trial->clock_hz[trial->clock_count] = NOMINAL_HZ;
    trial->is_rate_guessed[trial->clock_count++] = true;
    bench->clock_inputs[bench->clock_input_count++] = input;
}

static void connect_inputs(binding *trial, core_bench *bench, const binding *bind) {
    const core_inputs *inputs = bench->inputs;
    trial->clock_count = 0;
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        unsigned first = core_input_of(inputs, port);
        if (first < inputs->count && inputs->items[first].is_clock && trial->clock_count < MOST_CLOCK_INPUTS)
            add_clock(trial, bench, first);
        else if (first < inputs->count)
            add_line(trial, SECTION_PORTS, port->name, format_text("pins[%u +: %u]", first, port->width));
        else if (port->direction == PORT_INPUT)
            add_line(trial, SECTION_PORTS, port->name, copy_text("0"));
    }
}

static void watch_outputs(binding *trial, core_bench *bench, const binding *bind) {
    char *list = copy_text("1'b0");
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        if (port->direction != PORT_OUTPUT || port->width > 1 || port->dimensions ||
            bench->output_count == MAX_WATCHED_OUTPUTS)
            continue;
        char *longer = format_text("%s | 32'(%s) << %u", list, port->name, bench->output_count);
        free(list);
        list = longer;
        bench->outputs[bench->output_count++] = port;
    }
    add_line(trial, SECTION_SCAN, "seg", list);
}

static void write_array_reader(FILE *out, const core_array *array, unsigned columns) {
    char *word = format_text("(row * %u + col - %u)", columns, array->first_word);
    unsigned per_element = core_element_words(array);
    fprintf(out, "row * %u + col < %u ? 16'($unsigned(dut.%s", columns, core_array_end(array), array->path);
    if (array->inner)
        fprintf(out, "[%s / %u][%s / %u %% %u]", word, per_element * array->inner, word, per_element,
                array->inner);
    else if (array->outer)
        fprintf(out, "[%s / %u]", word, per_element);
    fprintf(out, ") >> %s %% %u * %d) : ", word, per_element, DUMP_WORD_BITS);
    free(word);
}

static void read_arrays(binding *trial, const core_arrays *arrays) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    for (size_t i = 0; i < arrays->count; i++)
        write_array_reader(out, &arrays->items[i], trial->chip->columns);
    fputs("16'b0", out);
    fclose(out);
    add_line(trial, SECTION_RAM, "cell", text);
    trial->has_ram = true;
}

bool core_bench_build(core_bench *bench, const binding *bind, error *err) {
    binding trial = *bind; /* it owns only its sections after [core] */
    memset(trial.sections + SECTION_CORE + 1, 0, sizeof trial.sections - sizeof *trial.sections);
    trial.chip = ssd13xx_find_chip("ssd1331");
    trial.buses = 1U << SSD13XX_SPI4;
    trial.is_host = false;
    trial.power_up_zero = true;
    connect_inputs(&trial, bench, bind);
    watch_outputs(&trial, bench, bind);
    read_arrays(&trial, bench->arrays);
    bench->design = design_load(&trial, BUILD_FAST, err);
    for (settings *list = trial.sections + SECTION_CORE + 1; list < trial.sections + SECTION_COUNT; list++) {
        for (size_t i = 0; i < list->count; i++) {
            free(list->items[i].key);
            free(list->items[i].value);
        }
        free(list->items);
    }
    return bench->design != NULL;
}
