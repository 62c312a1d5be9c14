/* Which tests a run is made of. */
#ifndef OLEDCHECK_JUDGE_SUITE_PLAN_H
#define OLEDCHECK_JUDGE_SUITE_PLAN_H

#include "judge/suite/test.h"
#include "source/random/program.h"

typedef struct {
    const binding *bind;
    const char *const *paths; /* vectors and captures; none for the bundled suite */
    size_t path_count;
    uint32_t buses;          /* a bit per ssd13xx_bus */
    capture_request capture; /* but for its path */
    timing_plan timing;
    bool has_mode;          /* else the bundled suite runs at min and relaxed, and other vectors at min */
    uint64_t program_count; /* random ones; with no paths they take the bundled suite's place */
    bool injects;
} run_request;

/* Random programs are generated where they are run. */
typedef struct {
    program_source source;
    size_t count;
    size_t *numbers;                      /* of a shard's programs in the whole run; else NULL */
    ssd13xx_bus buses[SSD13XX_BUS_COUNT]; /* taken in turn */
    size_t bus_count;
    timing_plan timing;
} program_series;

/* Starts as {0}. */
typedef struct {
    vector **vectors;
    size_t vector_count;
    test_case *tests;
    size_t test_count;
    program_series programs;
    result screened;           /* of the programs that passed */
    const shard_record *shard; /* or NULL */
} test_plan;

bool plan_tests(test_plan *plan, const run_request *request, error *err);
void plan_free(test_plan *plan);
void test_case_free(test_case *test);

/* Whether it is one test, which then writes into the run's own folder. */
bool plan_is_single(const test_plan *plan);

/* The test of a random program, less its vector; and that vector. The caller frees the name and the vector.
 */
test_case program_test(const test_plan *plan, size_t place);
vector *program_vector(const test_plan *plan, size_t place, const char *path);

#endif
