#include "judge/suite/screen.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/stopwatch.h"
#include "base/workers.h"
#include "judge/suite/explain.h"
#include "report/folder.h"

enum { BATCH_SIZE = 16 }; /* whatever -j is, so that results join in one order */

typedef struct {
    test_plan *plan;
    const test_settings *settings;
    const char *folder;
    bool *has_passed; /* by program; shared with the workers */
    double *seconds;  /* the same */
} screening;

static char *batch_name(size_t batch) {
    return format_text("batch-%zu", batch);
}

static bool screen_one(const screening *run, size_t index, result *passed, error *err) {
    test_case test = program_test(run->plan, index);
    vector *vec = program_vector(run->plan, index, PROGRAM_FILE);
    test.vec = vec;
    result res = {0};
    double start = stopwatch_seconds();
    bool done = test_run(&test, run->settings, NULL, &res, err);
    run->seconds[index] = stopwatch_seconds() - start;
    run->has_passed[index] = done && result_passes(&res);
    if (run->has_passed[index])
        result_merge(passed, &res);
    result_free(&res);
    vector_free(vec);
    free(test.name);
    return done;
}

static bool screen_batch(void *context, size_t batch, error *err) {
    const screening *run = context;
    result passed = {.is_part = true};
    bool done = true;
    for (size_t i = batch * BATCH_SIZE; done && i < (batch + 1) * BATCH_SIZE && i < run->plan->programs.count;
         i++)
        done = screen_one(run, i, &passed, err);
    char *name = batch_name(batch);
    char *folder = path_join(run->folder, name);
    done = done && folder_prepare(folder, err) && result_save(&passed, folder, err);
    free(folder);
    free(name);
    result_free(&passed);
    return done;
}

static void add_times(const screening *run, size_t batch, result *part) {
    for (size_t i = batch * BATCH_SIZE; i < (batch + 1) * BATCH_SIZE && i < run->plan->programs.count; i++) {
        char *name = program_test(run->plan, i).name;
        for (size_t test = 0; test < part->test_count; test++) {
            if (strcmp(part->tests[test].name, name) == 0)
                part->tests[test].seconds = run->seconds[i];
        }
        free(name);
    }
}

/* Its folder goes even after an error, which is then the one that counts. */
static bool collect_batch(const screening *run, size_t batch, bool is_sound, error *err) {
    char *name = batch_name(batch);
    char *folder = path_join(run->folder, name);
    result part = {0};
    error later;
    is_sound = is_sound && result_load(&part, folder, err);
    add_times(run, batch, &part);
    result_merge(&run->plan->screened, &part);
    is_sound = folder_remove_test(run->folder, name, is_sound ? err : &later) && is_sound;
    result_free(&part);
    free(folder);
    free(name);
    return is_sound;
}

static bool screen_all(screening *run, unsigned workers, error *err) {
    workload load = {.count = (run->plan->programs.count + BATCH_SIZE - 1) / BATCH_SIZE,
                     .workers = workers,
                     .noun = "batches of programs",
                     .work = screen_batch,
                     .context = run};
    bool done = design_load(run->settings->bind, BUILD_FAST, err) && workers_run(&load, err);
    for (size_t batch = 0; batch < load.count; batch++)
        done = collect_batch(run, batch, done, err);
    return done;
}

/* So that findings cite the lines of the saved file. */
static bool take_line_numbers(vector *vec, const ssd13xx_chip *chip, error *err) {
    vector *saved = vector_load(vec->path, chip, err);
    if (!saved)
        return false;
    for (size_t i = 0; i < vec->step_count && i < saved->step_count; i++)
        vec->steps[i].line = saved->steps[i].line;
    vector_free(saved);
    return true;
}

static bool keep_as_test(const screening *run, size_t index, error *err) {
    test_plan *plan = run->plan;
    const ssd13xx_chip *chip = run->settings->bind->chip;
    test_case test = program_test(plan, index);
    char *folder = path_join(run->folder, test.name);
    bool is_ready = folder_prepare(folder, err);
    char *path = folder_new_path(folder, PROGRAM_FILE);
    vector *vec = *APPEND(plan->vectors, plan->vector_count) = program_vector(plan, index, path);
    test.vec = vec;
    *APPEND(plan->tests, plan->test_count) = test;
    bool saved = is_ready && vector_save(vec, chip, path, err) && take_line_numbers(vec, chip, err);
    free(path);
    free(folder);
    return saved;
}

bool screen_programs(test_plan *plan, const test_settings *settings, unsigned workers, const char *folder,
                     error *err) {
    size_t count = plan->programs.count;
    screening run = {plan, settings, folder, shared_allocate(count * sizeof *run.has_passed),
                     shared_allocate(count * sizeof *run.seconds)};
    bool done = count == 0 || settings->waves || screen_all(&run, workers, err);
    for (size_t i = 0; done && i < count; i++)
        done = run.has_passed[i] || keep_as_test(&run, i, err);
    shared_free(run.seconds, count * sizeof *run.seconds);
    shared_free(run.has_passed, count * sizeof *run.has_passed);
    return done;
}
