#include "judge/mutate/circuit.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Reads the numbers of a line, and moves to the next. Those that it lacks are 0. */
static void read_line(const char **text, unsigned *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        *text += strspn(*text, " ");
        char *end = (char *)*text;
        numbers[i] = **text == '\n' ? 0 : (unsigned)strtoul(*text, &end, 10);
        *text = end;
    }
    *text += strcspn(*text, "\n");
    *text += **text != '\0';
}

static void read_switches(circuit *core, const char *symbols) {
    static const char name[] = " " FAULT_SWITCH;
    while (*symbols) {
        char *end = NULL;
        size_t input = strtoul(symbols + 1, &end, 10);
        if (*symbols == 'i' && input < core->input_count && strncmp(end, name, strlen(name)) == 0)
            core->fault_of_input[input] = strtoul(end + strlen(name), NULL, 10);
        read_line(&symbols, NULL, 0);
    }
}

bool circuit_parse(circuit *core, const char *text) {
    *core = (circuit){0};
    if (strncmp(text, "aag ", strlen("aag ")) != 0)
        return false;
    text += strlen("aag ");
    unsigned line[5];
    read_line(&text, line, 5);
    *core = (circuit){.input_count = line[1],
                      .flop_count = line[2],
                      .output_count = line[3],
                      .gate_count = line[4],
                      .fault_of_input = allocate(line[1] + 1, sizeof *core->fault_of_input),
                      .flops = allocate(line[2] + 1, sizeof *core->flops),
                      .outputs = allocate(line[3] + 1, sizeof *core->outputs),
                      .gates = allocate(line[4] + 1, sizeof *core->gates)};
    unsigned last = 2 * (line[1] + line[2] + line[4]) + 1;
    unsigned literal = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < core->input_count; i++) {
        read_line(&text, line, 1);
        core->fault_of_input[i] = SIZE_MAX;
        ok = line[0] == (literal += 2);
    }
    for (size_t i = 0; ok && i < core->flop_count; i++) {
        read_line(&text, line, 3);
        core->flops[i] = (circuit_flop){line[1], line[2]};
        ok = line[0] == (literal += 2) && line[1] <= last;
    }
    for (size_t i = 0; ok && i < core->output_count; i++) {
        read_line(&text, &core->outputs[i], 1);
        ok = core->outputs[i] <= last;
    }
    for (size_t i = 0; ok && i < core->gate_count; i++) {
        read_line(&text, line, 3);
        core->gates[i] = (circuit_gate){line[1], line[2]};
        ok = line[0] == (literal += 2) && line[1] < literal && line[2] < literal;
    }
    if (ok)
        read_switches(core, text);
    return ok;
}

void circuit_free(circuit *core) {
    free(core->fault_of_input);
    free(core->flops);
    free(core->outputs);
    free(core->gates);
}

bool circuit_has_fault(const circuit *core, size_t fault) {
    for (size_t i = 0; i < core->input_count; i++) {
        if (core->fault_of_input[i] == fault)
            return true;
    }
    return false;
}
