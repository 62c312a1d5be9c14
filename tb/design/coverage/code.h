/* Verilator's line and toggle coverage of a core, summed over tests and workers
 * (docs/guides/measure-coverage.md). */
#ifndef OLEDCHECK_DESIGN_COVERAGE_CODE_H
#define OLEDCHECK_DESIGN_COVERAGE_CODE_H

#include <stdio.h>

#include "design/build/build.h"

typedef struct code_coverage code_coverage;

/* Builds the design with coverage. Processes forked after this add to the same counts. */
code_coverage *code_coverage_open(const binding *bind, error *err);
void code_coverage_free(code_coverage *code);

const shim *code_coverage_design(const code_coverage *code);

/* Forgets what has toggled in an instance, as the step from a random power-up to reset is no test. */
void code_coverage_begin(const code_coverage *code, void *instance);
/* Counts one run for each point that the instance has reached. */
void code_coverage_add(code_coverage *code, void *instance);

/* Writes the two lcov files, and prints the percentages and the lines that were not reached. */
bool code_coverage_report(const code_coverage *code, const char *folder, FILE *stream, error *err);

#endif
