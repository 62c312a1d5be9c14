#include "judge/suite/suite.h"
#include "judge/check/stubs.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/stopwatch.h"
#include "base/workers.h"
#include "judge/suite/explain.h"
#include "report/folder.h"

/* Cycles for shrinking: the failures share the first figure, but each gets at least the second. */
enum { SHRINK_EFFORT = 20000000, LEAST_SHRINK_EFFORT = 200000 };

typedef struct suite suite;

/* Works on one test's result, which is then saved in its folder. */
typedef bool (*stage)(const suite *run, const test_case *test, const char *folder, result *res, error *err);

struct suite {
    const test_plan *plan;
    const test_settings *settings;
    const char *folder;
    unsigned workers;
    stage work;
    const test_case **chosen; /* for this stage */
    size_t chosen_count;
    double *seconds; /* by test of the plan, over all stages; shared with the workers */
};

static char *folder_of(const suite *run, const test_case *test) {
    return plan_is_single(run->plan) ? copy_text(run->folder) : path_join(run->folder, test->name);
}

void require_comparison(result *res) {
    if (compared_anything(res) || !result_passes(res))
        return;
    finding *found = result_add_finding(res, RULE_NOTHING_COMPARED, SSD13XX_ERROR, 0,
                                        "nothing of the design was compared");
    finding_add_detail(found, "send something that the binding can show: data for [ram], or AFh and a wait "
                              "for [scan] or [picture]");
}

/* ---- The stages ---- */

static bool compare(const suite *run, const test_case *test, const char *folder, result *res, error *err) {
    bool done =
        (test->is_random || folder_prepare(folder, err)) && test_run(test, run->settings, folder, res, err);
    if (plan_is_single(run->plan))
        require_comparison(res);
    return done;
}

static bool explain(const suite *run, const test_case *test, const char *folder, result *res, error *err) {
    int64_t share = SHRINK_EFFORT / (int64_t)run->chosen_count;
    return result_load(res, folder, err) &&
           explain_failure(test, run->settings, share > LEAST_SHRINK_EFFORT ? share : LEAST_SHRINK_EFFORT,
                           folder, res, err);
}

static bool trace(const suite *run, const test_case *test, const char *folder, result *res, error *err) {
    return result_load(res, folder, err) && test_trace(test, run->settings, folder, res, err);
}

static bool work_on(void *context, size_t index, error *err) {
    const suite *run = context;
    char *folder = folder_of(run, run->chosen[index]);
    result res = {0};
    double start = stopwatch_seconds();
    bool done = run->work(run, run->chosen[index], folder, &res, err);
    run->seconds[run->chosen[index] - run->plan->tests] += stopwatch_seconds() - start;
    res.is_part = !plan_is_single(run->plan);
    done = done && result_save(&res, folder, err);
    result_free(&res);
    free(folder);
    return done;
}

/* Replaces `whole` with what the tests' folders now hold. */
static bool join_results(const suite *run, result *whole, error *err) {
    bool loaded = true;
    result_free(whole);
    result_merge(whole, &run->plan->screened);
    for (const test_case *test = run->plan->tests; loaded && test < run->plan->tests + run->plan->test_count;
         test++) {
        char *folder = folder_of(run, test);
        result part = {0};
        if (test->fit.skipped)
            test_record_result(test, run->settings->bind->chip, test->fit, &part);
        else
            loaded = result_load(&part, folder, err);
        if (part.test_count > 0)
            part.tests[0].seconds = run->seconds[test - run->plan->tests];
        result_merge(whole, &part);
        result_free(&part);
        free(folder);
    }
    return loaded;
}

static bool run_stage(suite *run, stage work, const char *noun, result *whole, error *err) {
    workload load = {
        .count = run->chosen_count, .workers = run->workers, .noun = noun, .work = work_on, .context = run};
    run->work = work;
    bool is_idle = run->chosen_count == 0 && work != compare;
    bool done = is_idle || (workers_run(&load, err) && join_results(run, whole, err));
    run->chosen_count = 0;
    return done;
}

/* ---- Which tests each takes ---- */

static void choose_named(suite *run, const char *name) {
    for (size_t i = 0; i < run->chosen_count; i++) {
        if (strcmp(run->chosen[i]->name, name) == 0)
            return;
    }
    for (size_t i = 0; i < run->plan->test_count; i++) {
        if (strcmp(run->plan->tests[i].name, name) == 0)
            run->chosen[run->chosen_count++] = &run->plan->tests[i];
    }
}

static void choose_runnable(suite *run) {
    for (size_t i = 0; i < run->plan->test_count; i++) {
        if (!run->plan->tests[i].fit.skipped)
            run->chosen[run->chosen_count++] = &run->plan->tests[i];
    }
}

static void choose_failed(suite *run, const result *res) {
    for (size_t i = 0; i < res->test_count; i++) {
        if (res->tests[i].status == TEST_FAIL)
            choose_named(run, res->tests[i].name);
    }
}

words tests_to_trace(const result *res) {
    words names = {0};
    result sorted = result_sorted(res);
    for (size_t i = 0; i < sorted.test_count && names.count == 0; i++) {
        if (sorted.tests[i].status == TEST_FAIL)
            words_add(&names, copy_text(sorted.tests[i].name));
    }
    for (size_t i = 0; i < sorted.finding_count; i++) {
        const finding *found = &sorted.findings[i];
        if (finding_fails(found) && found->test && finding_is_shown(&sorted, i))
            words_add(&names, copy_text(found->test));
    }
    result_free(&sorted);
    return names;
}

static void choose_for_waves(suite *run, const result *res) {
    words names = tests_to_trace(res);
    for (size_t i = 0; i < names.count; i++)
        choose_named(run, names.items[i]);
    words_free(&names);
}

static bool run_stages(suite *run, result *res, error *err) {
    choose_runnable(run);
    if (!run_stage(run, compare, "tests", res, err))
        return false;
    choose_failed(run, res);
    if (!run_stage(run, explain, "failures shrunk", res, err))
        return false;
    if (run->settings->waves)
        choose_runnable(run);
    else
        choose_for_waves(run, res);
    /* Only now is the design built with tracing, so that passing runs pay nothing for it. */
    return (run->chosen_count == 0 || design_load(run->settings->bind, BUILD_TRACED, err)) &&
           run_stage(run, trace, "waveforms", res, err);
}

bool suite_run(const test_plan *plan, const test_settings *settings, unsigned workers, const char *folder,
               result *res, error *err) {
    suite run = {.plan = plan, .settings = settings, .folder = folder, .workers = workers};
    run.chosen = (const test_case **)allocate(plan->test_count + 1, sizeof *run.chosen);
    run.seconds = shared_allocate(plan->test_count * sizeof *run.seconds);
    bool done = design_load(settings->bind, BUILD_FAST, err) && run_stages(&run, res, err);
    shared_free(run.seconds, plan->test_count * sizeof *run.seconds);
    free((void *)run.chosen);
    if (!done || !report_stubs(settings->bind, folder, res, err))
        return false;
    if (plan->shard) {
        res->shard = *plan->shard;
        res->shard.folder = copy_text(folder);
    } else {
        require_comparison(res);
    }
    return (plan_is_single(plan) && !settings->bind->stubs.count) || result_save(res, folder, err);
}
