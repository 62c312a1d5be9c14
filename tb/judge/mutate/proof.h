/* Proves with ABC that a fault can never show at a port, a probe or a memory's inputs
 * (docs/guides/measure-coverage.md). */
#ifndef OLEDCHECK_JUDGE_MUTATE_PROOF_H
#define OLEDCHECK_JUDGE_MUTATE_PROOF_H

#include "judge/mutate/circuit.h"
#include "judge/mutate/netlist.h"

/* Makes the circuit for proofs about these faults, which are indexes into the netlist's. Call circuit_free
 * whatever this returns. */
bool proof_prepare(const yosys_workspace *workspace, const netlist *net, const size_t *faults, size_t count,
                   circuit *core, error *err);

/* `proved` is false if the two differ, and also if time ran out. Several may run at once. */
bool proof_attempt(const yosys_workspace *workspace, const circuit *core, size_t index, bool *proved,
                   error *err);

#endif
