/* Runs the suite's tests on mutants, the most promising test first. */
#ifndef OLEDCHECK_JUDGE_MUTATE_MUTANT_TESTS_H
#define OLEDCHECK_JUDGE_MUTATE_MUTANT_TESTS_H

#include "judge/suite/plan.h"

typedef struct {
    const binding *bind;
    const shim *design;
    unsigned workers;
    test_plan plan;
    struct test_history *history; /* by test, shared among the workers */
    size_t test_count;            /* that are in use */
    uint64_t cycles;              /* that those take */
} mutant_tests;

/* Chooses the tests, and runs them with no fault on: a failure is an error. Unless `full`, a long vector runs
 * on only one bus and timing. Call mutant_tests_close whatever this returns. */
bool mutant_tests_open(mutant_tests *suite, const run_request *request, bool full, error *err);
void mutant_tests_close(mutant_tests *suite);

/* How far the testing of one mutant has come. */
typedef struct {
    bool *tried;   /* by test */
    unsigned area; /* the same for faults that are near each other */
    uint64_t cycles;
    const test_case *killer; /* or NULL */
    char rule[32];
} mutant_progress;

/* With the mutant's fault on: goes on until a test fails, none is left, or `cycles` have been spent. */
bool mutant_tests_run(const mutant_tests *suite, mutant_progress *state, uint64_t cycles, error *err);

#endif
