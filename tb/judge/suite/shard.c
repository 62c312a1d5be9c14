#include "judge/suite/shard.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/rng.h"
#include "base/text.h"
#include "design/build/build.h"

bool shard_parse(const char *text, shard_record *shard, error *err) {
    char *copy = copy_text(text);
    char *count = copy;
    const char *index = strsep(&count, "/");
    bool valid = count && text_to_number(count, MOST_SHARDS, &shard->count) &&
                 text_to_number(index, shard->count, &shard->index) && shard->index > 0;
    free(copy);
    return valid || fail(err, "--shard %s: give I/N, such as 1/4, with I from 1 to N, and N at most %d", text,
                         MOST_SHARDS);
}

/* ---- The fingerprint ---- */

static uint64_t hash_vector(uint64_t hash, const vector *vec, const ssd13xx_chip *chip) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    vector_write(vec, chip, stream);
    fclose(stream);
    hash = hash_text(hash_text(hash, vec->name), text);
    free(text);
    return hash;
}

bool hash_run_inputs(uint64_t *hash, const test_plan *plan, const run_request *request, error *err) {
    words sources = {0};
    if (!design_inputs(request->bind, &sources, err))
        return false;
    uint64_t design = 0; /* a sum, as the order of the sources follows their paths */
    for (size_t i = 0; i < sources.count; i++)
        design += hash_contents(HASH_START, sources.items[i]);
    words_free(&sources);
    *hash = hash_contents(*hash ^ design, request->bind->path);
    for (size_t i = 0; i < plan->vector_count; i++)
        *hash = hash_vector(*hash, plan->vectors[i], request->bind->chip);
    for (const test_case *test = plan->tests; test < plan->tests + plan->test_count; test++) {
        if (test->capture)
            *hash = hash_contents(*hash, test->vec->path);
    }
    return true;
}

/* ---- Sharing out: in turn, a bus at a time, so that each shard gets its share of the slow ones ---- */

typedef struct {
    const shard_record *shard;
    uint64_t given;
} round_robin;

static bool is_our_turn(round_robin *turns) {
    return turns->given++ % turns->shard->count + 1 == turns->shard->index;
}

/* Shuffled within a bus and timing, or one shard could get a long vector on every bus. */
static int compare_for_sharing(const void *left, const void *right) {
    const test_case *a = left;
    const test_case *b = right;
    if (a->bus != b->bus)
        return a->bus < b->bus ? -1 : 1;
    if (a->plan.mode != b->plan.mode)
        return a->plan.mode < b->plan.mode ? -1 : 1;
    uint64_t first = rng_next(&(rng){hash_text(HASH_START, a->name)});
    uint64_t second = rng_next(&(rng){hash_text(HASH_START, b->name)});
    return first == second ? strcmp(a->name, b->name) : (first > second) - (first < second);
}

static void keep_our_tests(test_plan *plan, round_robin *runnable) {
    round_robin skipped = {.shard = runnable->shard};
    size_t kept = 0;
    if (plan->tests)
        qsort(plan->tests, plan->test_count, sizeof *plan->tests, compare_for_sharing);
    for (test_case *test = plan->tests; test < plan->tests + plan->test_count; test++) {
        if (is_our_turn(test->fit.skipped ? &skipped : runnable))
            plan->tests[kept++] = *test;
        else
            test_case_free(test);
    }
    plan->test_count = kept;
}

static void keep_our_programs(program_series *series, round_robin *turns) {
    size_t total = series->count;
    series->count = 0;
    for (size_t bus = 0; bus < series->bus_count; bus++) {
        for (size_t number = bus; number < total; number += series->bus_count) {
            if (is_our_turn(turns))
                *APPEND(series->numbers, series->count) = number;
        }
    }
}

void plan_take_shard(test_plan *plan, const shard_record *shard) {
    round_robin turns = {.shard = shard};
    plan->shard = shard;
    keep_our_tests(plan, &turns);
    keep_our_programs(&plan->programs, &turns);
}
