/* Functional coverage in a result: joined, saved, loaded and printed (docs/guides/measure-coverage.md). */
#ifndef OLEDCHECK_REPORT_RESULT_COVERAGE_H
#define OLEDCHECK_REPORT_RESULT_COVERAGE_H

#include <jansson.h>

#include "report/result/result.h"

/* Adds to the result's entry for that chip. */
void result_add_coverage(result *res, const ssd13xx_coverage *part);

/* An entry of the `coverage` list in result.json. */
json_t *coverage_json(const ssd13xx_coverage *coverage, bool lists_holes);
/* Adds such an entry; false if it is damaged. One with other bins than ours only sets `lacks_coverage`. */
bool result_read_coverage(result *res, const json_t *object);

/* A line for each chip, and perhaps its holes. */
void print_coverage(const result *res, bool lists_holes, FILE *stream);

/* Rounded down, so that only everything is 100%. */
double percent_of(size_t part, size_t whole);

#endif
