#include "judge/suite/explain.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "judge/suite/shrink.h"
#include "report/escape.h"
#include "report/folder.h"

#define SHRUNK_NAME "shrunk"

enum { MOST_LINES_SHOWN = 10, MOST_CHARACTERS_SHOWN = 300 };

/* The message with which the job breaks `rule` (NULL: any), or NULL if it does not. */
static char *failure_of(const lockstep_job *job, const test_settings *settings, const char *rule) {
    error ignored;
    trial *run = trial_run(job, settings->waivers, &ignored);
    const finding *fault = run ? design_fault(&run->outcome.found) : NULL;
    char *message = fault && (!rule || strcmp(fault->rule, rule) == 0) ? copy_text(fault->message) : NULL;
    trial_free(run);
    return message;
}

static bool fails(const lockstep_job *job, const test_settings *settings, const char *rule) {
    char *message = failure_of(job, settings, rule);
    bool failed = message != NULL;
    free(message);
    return failed;
}

/* ---- When it goes away ---- */

static void try_relaxed_timing(lockstep_job job, const test_settings *settings, finding *fault) {
    if (job.plan.mode != TIMING_MIN)
        return;
    job.plan.mode = TIMING_RELAXED;
    fault->only_at_min = !fails(&job, settings, NULL);
    if (fault->only_at_min)
        finding_add_detail(
            fault, "it fails only at min timing: the core is too slow for the AC table, or looks at a pin "
                   "outside its window; 'oledcheck margins' says which");
}

static void try_zero_power_up(lockstep_job job, const test_settings *settings, finding *fault) {
    if (job.bind->power_up_zero)
        return;
    job.powers_up_zero = true;
    if (!fails(&job, settings, NULL))
        finding_add_detail(fault, "it passes with `power_up = zero`, so some register lacks a reset");
}

/* ---- The shrunk vector ---- */

/* Without the settings, which differ between tests of one cause. */
static char *steps_text(const vector *vec, const ssd13xx_chip *chip) {
    vector *steps = vector_new(vec->path, chip);
    uint32_t buses = steps->buses;
    for (size_t i = 0; i < vec->step_count; i++)
        vector_append(steps, &vec->steps[i]);
    steps->buses = buses;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    vector_write(steps, chip, stream);
    fclose(stream);
    vector_free(steps);
    return text;
}

static void show_steps(finding *fault, size_t lines, const char *message) {
    if (lines > MOST_LINES_SHOWN || strlen(fault->shrunk) > MOST_CHARACTERS_SHOWN) {
        finding_add_detail(fault, "shrunk to %zu steps: %s", lines, message);
        return;
    }
    finding_add_detail(fault, "shrunk to this, after which %s:", message);
    for (const char *line = fault->shrunk; *line; line = strchr(line, '\n') + 1)
        finding_add_detail(fault, "    %.*s", (int)strcspn(line, "\n"), line);
}

/* The run's own --seed if that will do, or else the one that gives the failing test's corners and phases. */
static uint64_t choose_seed(lockstep_job *job, const test_settings *settings, const char *rule,
                            const char *path) {
    uint64_t exact = job->plan.seed;
    char *name = path_stem(path);
    job->plan.seed = seed_mixed(settings->seed, name);
    if (!fails(job, settings, rule))
        job->plan.seed = exact;
    uint64_t seed = seed_unmixed(job->plan.seed, name);
    free(name);
    return seed;
}

static void add_rerun(finding *fault, const char *lead, const char *path, const test_case *test,
                      const test_settings *settings, uint64_t seed) {
    char *quoted = shell_word(path);
    finding_add_detail(fault, "%s: oledcheck run %s%s%s --bus %s --timing %s --seed %" PRIu64, lead,
                       path[0] == '-' ? "./" : "", quoted, settings->rerun_options,
                       ssd13xx_bus_of(test->bus)->name, timing_mode_name(test->plan.mode), seed);
    free(quoted);
}

static void describe(lockstep_job job, const test_case *test, const test_settings *settings, const char *path,
                     finding *fault) {
    uint64_t seed = choose_seed(&job, settings, fault->rule, path);
    char *message = failure_of(&job, settings, fault->rule);
    fault->shrunk = steps_text(job.vec, job.bind->chip);
    show_steps(fault, job.vec->step_count, message ? message : fault->message);
    try_relaxed_timing(job, settings, fault);
    job.vec = test->vec;
    job.plan = test->plan;
    try_zero_power_up(job, settings, fault);
    add_rerun(fault, "rerun it", path, test, settings, seed);
    free(message);
}

bool explain_failure(const test_case *test, const test_settings *settings, int64_t effort, const char *folder,
                     result *res, error *err) {
    finding *fault = design_fault(res);
    char *stem = test->is_random ? path_stem(test->vec->path) : NULL;
    if (test->is_random && first_failure(res))
        add_rerun(first_failure(res), "the whole program", test->vec->path, test, settings,
                  seed_unmixed(test->plan.seed, stem));
    free(stem);
    if (!fault || test->capture || strcmp(test->vec->name, SHRUNK_NAME) == 0)
        return true;
    lockstep_job job;
    if (!test_job(test, settings, &job, err))
        return false;
    vector *least = shrink_vector(&job, settings->waivers, effort);
    if (!least)
        return true;
    char *path = folder_new_path(folder, SHRUNK_FILE);
    bool saved = vector_save(least, job.bind->chip, path, err);
    job.vec = least;
    if (saved)
        describe(job, test, settings, path, fault);
    free(path);
    vector_free(least);
    return saved;
}
