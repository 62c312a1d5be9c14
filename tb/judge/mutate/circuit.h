/* A core as AND gates and flops (AIGER), with a switch for each fault. */
#ifndef OLEDCHECK_JUDGE_MUTATE_CIRCUIT_H
#define OLEDCHECK_JUDGE_MUTATE_CIRCUIT_H

#include <stdbool.h>
#include <stddef.h>

/* The name of the input that switches a fault on begins with this, and goes on with the fault's number. */
#define FAULT_SWITCH "oledcheck_fault"

/* A signal is a literal: twice its variable, plus 1 if inverted. Variable 0 is false. The inputs follow, then
 * the flops, then the gates, each after its operands. */
typedef struct {
    unsigned next, first; /* a first value above 1 is unknown */
} circuit_flop;

typedef struct {
    unsigned left, right;
} circuit_gate;

typedef struct {
    size_t input_count, flop_count, output_count, gate_count;
    size_t *fault_of_input; /* SIZE_MAX for one that is no switch */
    circuit_flop *flops;
    unsigned *outputs;
    circuit_gate *gates;
} circuit;

/* Reads ASCII AIGER with symbols, as Yosys writes it. Call circuit_free whatever this returns. */
bool circuit_parse(circuit *core, const char *text);
void circuit_free(circuit *core);
bool circuit_has_fault(const circuit *core, size_t fault);

#endif
