/* oledcheck mutate: how many planted faults the suite catches in a core. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/job_options.h"
#include "judge/mutate/mutate.h"
#include "report/folder.h"

enum { USUAL_COUNT = 300, USUAL_CYCLES = 30000000, MAX_COUNT = 10000 };

static bool parse_only(const char *list, uint64_t count, bool *only, error *err) {
    for (const char *at = list;;) {
        char *end = NULL;
        uint64_t id = strtoull(at, &end, 10);
        if (!isdigit((unsigned char)*at) || id < 1 || id > count || (*end && *end != ','))
            return fail(err, "--only %s: expected numbers from 1 to %" PRIu64 " (--count), such as 3,17",
                        list, count);
        only[id - 1] = true;
        if (!*end)
            return true;
        at = end + 1;
    }
}

static bool read_options(const arguments *args, mutation_job *job, bool *only, error *err) {
    const char *list = option_text(args, "only");
    job->only = list ? only : NULL;
    const char *mode = option_text(args, "timing");
    job->suite.has_mode = mode != NULL;
    if (mode && !timing_plan_choose(&job->suite.timing, mode, err))
        return false;
    job->full = option_given(args, "full");
    job->cycles = job->full ? UINT64_MAX : USUAL_CYCLES;
    return option_number(args, "count", 1, MAX_COUNT, &job->count, err) &&
           option_number(args, "seed", 0, UINT64_MAX, &job->seed, err) &&
           option_number(args, "cycles", 1, UINT64_MAX, &job->cycles, err) &&
           option_number(args, "min-score", 0, 100, &job->min_score, err) &&
           option_jobs(args, &job->workers, err) && (!list || parse_only(list, job->count, only, err));
}

static outcome run(const arguments *args, error *err) {
    char *folder = option_core_out(args, "mutate");
    bool only[MAX_COUNT] = {0};
    mutation_job job = {.count = USUAL_COUNT, .seed = 1, .suite.timing.seed = 1, .folder = folder};
    bool ready =
        (!path_exists(folder) || (folder_has_room(folder, BY_MUTATE, err) && folder_prepare(folder, err))) &&
        read_options(args, &job, only, err);
    binding *bind = ready ? option_core(args, &job.suite.buses, err) : NULL;
    job.bind = job.suite.bind = bind;
    bool passed = false;
    bool done = bind && folder_prepare(folder, err) && mutation_run(&job, stdout, &passed, err);
    binding_free(bind);
    free(folder);
    if (!done)
        return OUTCOME_ERROR;
    return passed ? OUTCOME_PASS : OUTCOME_FAIL;
}

static const option options[] = {
    CHIP_OPTION,
    BUS_OPTION,
    CORE_OPTION,
    {.name = "count", .value = "N", .help = "how many faults to draw (default: 300)"},
    {.name = "seed", .value = "S", .help = "the seed of the draw (default: 1)"},
    {.name = "only", .value = "ID,...", .help = "run only these mutants of the draw"},
    {.name = "timing", .value = "MODE", .help = "only min, relaxed or random, as for run"},
    {.name = "full", .help = "give survivors every vector on every bus and timing"},
    {.name = "cycles",
     .value = "N",
     .help = "give up on a mutant after this many cycles (default: 30000000)"},
    {.name = "min-score", .value = "PERCENT", .help = "fail if fewer are killed"},
    JOBS_OPTION,
    OUT_OPTION,
    {0},
};

static const example examples[] = {
    {"mutate --core my_oled.ini", "See which faults in your core the suite would miss"},
    {"mutate --chip ssd1306 --only 17,204 --full", "Try two survivors again, on the whole suite"},
    {0},
};

const command mutate_command = {
    .name = "mutate",
    .summary = "plant faults in a core, and list those that the suite misses",
    .usage = "(--chip CHIP | --core FILE.ini) [OPTION...]",
    .details = "Faults are drawn at random from the core's netlist, which needs Yosys.\n"
               "Only those that are proved to change nothing leave the score.",
    .options = options,
    .examples = examples,
    .run = run,
};
