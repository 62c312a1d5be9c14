/* Which tests a run is made of. */
#ifndef OLEDCHECK_SUITE_PLAN_H
#define OLEDCHECK_SUITE_PLAN_H

#include "suite/test.h"

typedef struct {
    const binding *bind;
    const char *const *paths; /* vectors and captures; none for the bundled suite */
    size_t path_count;
    uint32_t buses;          /* a bit per ssd13xx_bus */
    traffic_request capture; /* but for its path */
    timing_plan timing;
    bool has_mode; /* else the bundled suite runs at min and relaxed, and other vectors at min */
} run_request;

/* Starts as {0}. */
typedef struct {
    vector **vectors;
    size_t vector_count;
    test_case *tests;
    size_t test_count;
} test_plan;

bool plan_tests(test_plan *plan, const run_request *request, error *err);
void plan_free(test_plan *plan);

#endif
