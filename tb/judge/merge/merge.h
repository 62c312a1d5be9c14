/* Joins the shards of a run, or several runs, into one result folder (docs/guides/run-in-ci.md). */
#ifndef OLEDCHECK_JUDGE_MERGE_MERGE_H
#define OLEDCHECK_JUDGE_MERGE_MERGE_H

#include "design/binding/binding.h"
#include "design/coverage/lcov.h"
#include "report/result/result.h"

/* Starts as {0}. */
typedef struct {
    result res;
    bool shows_features;
    bool has_code_coverage;
    line_points lines, toggles;
    words texts; /* that the points refer to */
} merged_run;

/* Call merged_run_free whether or not it succeeds. */
bool merge_folders(merged_run *whole, const char *const *folders, size_t count, const char *out, error *err);
void merged_run_free(merged_run *whole);

#endif
