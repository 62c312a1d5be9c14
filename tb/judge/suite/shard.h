/* One machine's share of a run (docs/guides/run-in-ci.md). */
#ifndef OLEDCHECK_JUDGE_SUITE_SHARD_H
#define OLEDCHECK_JUDGE_SUITE_SHARD_H

#include "judge/suite/plan.h"

/* "I/N" */
bool shard_parse(const char *text, shard_record *shard, error *err);

/* Adds the binding, the design's sources, the vectors and the captures to `hash`, wherever they are kept. */
bool hash_run_inputs(uint64_t *hash, const test_plan *plan, const run_request *request, error *err);

/* Cuts the plan down to the shard's tests and programs. */
void plan_take_shard(test_plan *plan, const shard_record *shard);

#endif
