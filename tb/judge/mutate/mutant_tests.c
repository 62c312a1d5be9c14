#include "judge/mutate/mutant_tests.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/workers.h"

enum { AREAS = 64, LONG_VECTOR_CYCLES = 12000, START_UP_CYCLES = 1500, RANDOM_PROGRAMS = 24 };

typedef struct test_history {
    size_t vector, feature; /* a feature goes by its first vector */
    bool is_wanted, has_passed;
    bool is_corner; /* written for faults that the other vectors miss */
    uint64_t cycles;
    atomic_uint runs, kills, area_runs[AREAS], area_kills[AREAS];
} test_history;

/* The caller frees `found`. */
static bool run_test(const mutant_tests *suite, size_t index, result *found, error *err) {
    const test_case *test = &suite->plan.tests[index];
    lockstep_job job = {.bind = suite->bind,
                        .design = suite->design,
                        .bus = test->bus,
                        .vec = test->vec,
                        .plan = test->plan,
                        .exhaustive_from = NEVER_CYCLE};
    lockstep_outcome *outcome = allocate(1, sizeof *outcome);
    bool ran = lockstep_run(&job, outcome, err);
    *found = outcome->found;
    free(outcome);
    return ran;
}

static bool run_unmutated(void *context, size_t index, error *err) {
    const mutant_tests *suite = context;
    test_history *past = &suite->history[index];
    if (!past->is_wanted || past->has_passed)
        return true;
    result found = {0};
    bool ok = run_test(suite, index, &found, err);
    const finding *failure = first_failure(&found);
    if (ok && failure)
        ok = fail(err,
                  "%s: with no fault planted, %s fails %s: %s\n"
                  "  if 'oledcheck run' passes, with --random and --inject too, Yosys reads the core "
                  "otherwise than Verilator does",
                  suite->bind->path, suite->bind->top, suite->plan.tests[index].name, failure->message);
    past->cycles = found.cycles;
    past->has_passed = ok;
    result_free(&found);
    return ok;
}

static bool is_test_of(const mutant_tests *suite, size_t index, size_t vec) {
    const test_case *test = &suite->plan.tests[index];
    return test->vec == suite->plan.vectors[vec] && !test->fit.skipped;
}

static size_t feature_of(const test_plan *plan, size_t vec) {
    const char *feature = plan->vectors[vec]->feature;
    for (size_t i = 0; feature && i < vec; i++) {
        if (plan->vectors[i]->feature && strcmp(plan->vectors[i]->feature, feature) == 0)
            return i;
    }
    return vec;
}

/* The vectors take turns on the parallel buses, which are the quickest, where there are any. */
static size_t first_test_of(const mutant_tests *suite, size_t vec) {
    size_t chosen = SIZE_MAX;
    size_t candidates = 0;
    for (size_t i = 0; i < suite->plan.test_count; i++) {
        const test_case *test = &suite->plan.tests[i];
        if (!is_test_of(suite, i, vec))
            continue;
        suite->history[i].vector = vec;
        suite->history[i].is_corner = strncmp(test->vec->name, "corner-", strlen("corner-")) == 0;
        suite->history[i].feature = feature_of(&suite->plan, vec);
        bool is_quick = test->plan.mode == TIMING_MIN && (ssd13xx_bus_of(test->bus)->pins & 1);
        if (chosen == SIZE_MAX || (is_quick && vec % ++candidates == 0))
            chosen = i;
    }
    return chosen;
}

static void want_first_tests(const mutant_tests *suite) {
    for (size_t vec = 0; vec < suite->plan.vector_count; vec++) {
        size_t first = first_test_of(suite, vec);
        if (first != SIZE_MAX)
            suite->history[first].is_wanted = true;
    }
}

static void want_other_tests(const mutant_tests *suite, bool full) {
    for (size_t vec = 0; vec < suite->plan.vector_count; vec++) {
        size_t first = first_test_of(suite, vec);
        if (first == SIZE_MAX || (!full && suite->history[first].cycles > LONG_VECTOR_CYCLES))
            continue;
        for (size_t i = 0; i < suite->plan.test_count; i++)
            suite->history[i].is_wanted |=
                is_test_of(suite, i, vec) &&
                (full || suite->plan.tests[i].plan.mode == suite->plan.tests[first].plan.mode);
    }
}

/* A core that promises field behaviour owes the recovery from broken transfers too. */
static void add_random_programs(test_plan *plan, const binding *bind) {
    for (size_t i = 0; i < RANDOM_PROGRAMS + (bind->field_required ? RANDOM_PROGRAMS : 0U); i++) {
        plan->programs.source.injects = i >= RANDOM_PROGRAMS;
        test_case test = program_test(plan, i);
        test.vec = *APPEND(plan->vectors, plan->vector_count) = program_vector(plan, i, test.name);
        *APPEND(plan->tests, plan->test_count) = test;
    }
}

bool mutant_tests_open(mutant_tests *suite, const run_request *request, bool full, error *err) {
    if (!plan_tests(&suite->plan, request, err))
        return false;
    add_random_programs(&suite->plan, suite->bind);
    suite->history = shared_allocate(suite->plan.test_count * sizeof *suite->history);
    workload load = {.count = suite->plan.test_count,
                     .workers = suite->workers,
                     .noun = "tests",
                     .work = run_unmutated,
                     .context = suite};
    want_first_tests(suite);
    if (!workers_run(&load, err))
        return false;
    want_other_tests(suite, full);
    if (!workers_run(&load, err))
        return false;
    for (size_t i = 0; i < suite->plan.test_count; i++) {
        suite->test_count += suite->history[i].has_passed;
        suite->cycles += suite->history[i].cycles;
    }
    return suite->test_count || fail(err, "%s: no test of the suite fits this core", suite->bind->path);
}

void mutant_tests_close(mutant_tests *suite) {
    if (suite->history)
        shared_free(suite->history, suite->plan.test_count * sizeof *suite->history);
    plan_free(&suite->plan);
}

/* Kills to be expected of a cycle: by the test's record near this fault, or failing that, anywhere. */
static double kills_per_cycle(const test_history *past, unsigned area) {
    double anywhere = (past->kills + (past->is_corner ? 1 : 0.05)) / (past->runs + 1.0);
    double nearby = (past->area_kills[area] + anywhere) / (past->area_runs[area] + 1.0);
    return nearby / (double)(past->cycles + START_UP_CYCLES);
}

/* Once a test has missed this mutant, the others of its feature are less likely to catch it, and the same
 * vector on another bus much less so. The many cheap tests of a feature thus make way for the dear ones. */
static size_t next_test(const mutant_tests *suite, const mutant_progress *state) {
    struct {
        unsigned of_vector, of_feature;
    } *misses = allocate(suite->plan.vector_count, sizeof *misses);
    for (size_t i = 0; i < suite->plan.test_count; i++) {
        misses[suite->history[i].vector].of_vector += state->tried[i];
        misses[suite->history[i].feature].of_feature += state->tried[i];
    }
    size_t best = SIZE_MAX;
    double most = 0;
    for (size_t i = 0; i < suite->plan.test_count; i++) {
        const test_history *past = &suite->history[i];
        if (!past->has_passed || state->tried[i])
            continue;
        double worth = kills_per_cycle(past, state->area % AREAS) / (1 + 8 * misses[past->vector].of_vector) /
                       (4 + misses[past->feature].of_feature);
        if (worth > most) {
            best = i;
            most = worth;
        }
    }
    free(misses);
    return best;
}

bool mutant_tests_run(const mutant_tests *suite, mutant_progress *state, uint64_t cycles, error *err) {
    bool ok = true;
    while (ok && !state->killer && state->cycles < cycles) {
        size_t index = next_test(suite, state);
        if (index == SIZE_MAX)
            break;
        result found = {0};
        ok = run_test(suite, index, &found, err);
        const finding *failure = first_failure(&found);
        test_history *past = &suite->history[index];
        past->runs++;
        past->area_runs[state->area % AREAS]++;
        if (failure) {
            past->kills++;
            past->area_kills[state->area % AREAS]++;
            state->killer = &suite->plan.tests[index];
            snprintf(state->rule, sizeof state->rule, "%s", failure->rule);
        }
        state->tried[index] = true;
        state->cycles += found.cycles + START_UP_CYCLES;
        result_free(&found);
    }
    return ok;
}
