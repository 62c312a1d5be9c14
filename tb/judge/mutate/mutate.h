/* Measures the suite by the faults that it catches in a core (docs/guides/measure-coverage.md). */
#ifndef OLEDCHECK_JUDGE_MUTATE_MUTATE_H
#define OLEDCHECK_JUDGE_MUTATE_MUTATE_H

#include "judge/mutate/circuit.h"
#include "judge/mutate/mutant_tests.h"
#include "judge/mutate/netlist.h"

typedef struct {
    const binding *bind;
    run_request suite;
    uint64_t count, seed;
    const bool *only; /* by mutant, or NULL for all */
    bool full;
    uint64_t cycles;    /* after which a mutant gets no further test */
    uint64_t min_score; /* in percent */
    unsigned workers;
    const char *folder;
} mutation_job;

typedef struct {
    size_t index; /* in the draw; the user's numbers start at 1 */
    fault_origin origin;
    mutant_progress state;
    bool is_equivalent;
} mutant;

typedef struct {
    const mutation_job *job;
    yosys_workspace workspace;
    netlist net;
    circuit gates;
    mutant_tests suite;
    mutant *mutants; /* shared among the workers */
    size_t count;
    bool *tried;
} mutation;

/* Prints the survivors and the score, and writes the result. */
bool mutation_run(const mutation_job *job, FILE *stream, bool *passed, error *err);

bool mutation_report(mutation *run, FILE *stream, bool *passed, error *err);

#endif
