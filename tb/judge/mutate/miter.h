/* The circuit that compares a core with one of its mutants. */
#ifndef OLEDCHECK_JUDGE_MUTATE_MITER_H
#define OLEDCHECK_JUDGE_MUTATE_MITER_H

#include <stdio.h>

#include "judge/mutate/circuit.h"

/* Writes, as binary AIGER, a circuit with one output. If that is never high, the mutant equals the core.
 *
 * The mutant has its own copy of the flops that the fault reaches in `depth` steps, and shares the rest. The
 * output is high when the two differ at an output, or in the next value of a shared flop.
 *
 * Unless `radius` is 0, flops that are more steps than that from the output may take any value. */
void miter_write(const circuit *core, size_t fault, unsigned depth, unsigned radius, FILE *out);

#endif
