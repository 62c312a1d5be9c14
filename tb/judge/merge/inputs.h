/* The results to be merged, and the proof that they belong together. */
#ifndef OLEDCHECK_JUDGE_MERGE_INPUTS_H
#define OLEDCHECK_JUDGE_MERGE_INPUTS_H

#include "report/result/result.h"

typedef struct {
    const char *folder;
    result res;
} merge_input;

/* Every shard of one run, once and in order; or else whole runs. Starts as {0}. */
typedef struct {
    merge_input *items;
    size_t count;
} merge_inputs;

/* Refuses an `out` whose results would replace those in `folder`. */
bool merge_spares(const char *out, const char *folder, error *err);

/* Call merge_inputs_free whether or not it succeeds. */
bool merge_inputs_load(merge_inputs *inputs, const char *const *folders, size_t count, error *err);
void merge_inputs_free(merge_inputs *inputs);

#endif
