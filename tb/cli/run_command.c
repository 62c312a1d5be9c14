/* oledcheck run: vectors against a core, in lock-step with the model. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/units.h"
#include "cli/capture_options.h"
#include "cli/command.h"
#include "cli/job_options.h"
#include "cli/project_options.h"
#include "cli/timing_options.h"
#include "judge/suite/screen.h"
#include "judge/suite/shard.h"
#include "judge/suite/suite.h"
#include "report/escape.h"
#include "report/folder.h"
#include "report/html/report.h"
#include "report/result/coverage.h"
#include "report/terminal/terminal.h"

enum { MOST_PROGRAMS = 100000 };

static bool has_core_folder(const arguments *args) {
    return option_given(args, "core") && is_project(option_text(args, "core"));
}

static char *default_name(const arguments *args) {
    if (args->operand_count == 1)
        return path_stem(args->operands[0]);
    const char *core = option_text(args, "core");
    const char *chip = option_text(args, "chip");
    return path_stem(core ? core : chip ? chip : "run");
}

/* What a rerun of one test must repeat of this command line, beside its bus, timing and seed. */
static char *rerun_options(const arguments *args, const binding *bind) {
    static const char *const repeated[] = {"chip", "set", "waive"};
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    if (option_given(args, "core")) {
        char *path = shell_word(bind->path);
        fprintf(stream, " --core %s", path);
        free(path);
    }
    for (const char *const *name = repeated; name < repeated + COUNT_OF(repeated); name++) {
        for (size_t i = 0; option_text_at(args, *name, i); i++) {
            char *value = shell_word(option_text_at(args, *name, i));
            fprintf(stream, " --%s %s", *name, value);
            free(value);
        }
    }
    if (option_given(args, "exhaustive"))
        fputs(" --exhaustive", stream);
    fclose(stream);
    return text;
}

static bool open_coverage(const arguments *args, test_settings *settings, error *err) {
    if (!option_given(args, "coverage"))
        return true;
    settings->code = code_coverage_open(settings->bind, err);
    return settings->code != NULL;
}

static bool report_coverage(const result *res, const test_settings *settings, const char *folder,
                            error *err) {
    if (settings->code || res->test_count > 1)
        print_coverage(res, settings->code != NULL, stdout);
    return !settings->code || code_coverage_report(settings->code, folder, stdout, err);
}

/* A core that samples the bus with its own clock can fail for no other reason. */
static void print_guessed_rates(const binding *bind) {
    const settings *clocks = &bind->sections[SECTION_CLOCKS];
    for (size_t i = 0; i < clocks->count; i++)
        if (bind->is_rate_guessed[i])
            printf("  %s ran at %s, a guess; if the real clock is faster, give its rate and run again\n",
                   clocks->items[i].key, frequency_text((double)bind->clock_hz[i]).text);
}

static outcome run_plan(const arguments *args, test_plan *plan, test_settings *settings, const char *folder,
                        error *err) {
    unsigned jobs = 1;
    const char **waivers = option_waivers(args, err);
    result res = {0};
    outcome status = OUTCOME_ERROR;
    char *options = rerun_options(args, settings->bind);
    settings->waivers = waivers;
    settings->rerun_options = options;
    if (waivers && option_jobs(args, &jobs, err) && open_coverage(args, settings, err) &&
        screen_programs(plan, settings, jobs, folder, err) &&
        suite_run(plan, settings, jobs, folder, &res, err)) {
        print_findings(&res, stdout);
        if (plan_is_single(plan))
            print_timing(&res, stdout);
        else
            print_tests(&res, stdout);
        if (settings->is_bundled)
            print_features(&res, stdout);
        job_title title = {.command = "run", .subject = settings->bind->top, .is_suite = true};
        bool reported =
            report_coverage(&res, settings, folder, err) && reports_save(title, &res, folder, err);
        print_verdict(&res, stdout);
        if (!result_passes(&res))
            print_guessed_rates(settings->bind);
        if (plan->shard)
            printf("  shard %" PRIu64 " of %" PRIu64 " only; 'oledcheck merge' gives the run's verdict\n",
                   plan->shard->index, plan->shard->count);
        printf("results: %s\n", folder);
        if (reported)
            status = result_passes(&res) ? OUTCOME_PASS : OUTCOME_FAIL;
    }
    code_coverage_free(settings->code);
    result_free(&res);
    free(options);
    free((void *)waivers);
    return status;
}

static bool option_programs(const arguments *args, run_request *request, error *err) {
    request->injects = option_given(args, "inject");
    if (request->injects && !option_given(args, "random"))
        return fail(err, "--inject breaks transfers in random programs, so it needs --random N");
    return option_number(args, "random", 1, MOST_PROGRAMS, &request->program_count, err);
}

/* All but those that may differ from shard to shard. The core counts by its contents. */
static uint64_t hash_options(const arguments *args) {
    static const char *const local[] = {"shard", "jobs", "out", "core"};
    uint64_t hash = HASH_START;
    for (const option *known = run_command.options; known->name; known++) {
        bool counts = true;
        for (size_t i = 0; i < COUNT_OF(local); i++)
            counts &= strcmp(known->name, local[i]) != 0;
        for (size_t i = 0; counts && option_text_at(args, known->name, i); i++)
            hash = hash_text(hash_text(hash, known->name), option_text_at(args, known->name, i));
    }
    return hash;
}

static bool take_shard(const arguments *args, const run_request *request, const test_settings *settings,
                       shard_record *shard, test_plan *plan, error *err) {
    if (shard->count == 0)
        return true;
    shard->is_bundled = settings->is_bundled;
    shard->has_all_waves = settings->waves;
    shard->has_code_coverage = option_given(args, "coverage");
    shard->fingerprint = hash_options(args);
    if (!hash_run_inputs(&shard->fingerprint, plan, request, err))
        return false;
    plan_take_shard(plan, shard);
    return true;
}

static bool option_shard(const arguments *args, shard_record *shard, error *err) {
    return !option_given(args, "shard") || shard_parse(option_text(args, "shard"), shard, err);
}

/* Shards that are started together must not share a folder. */
static char *result_folder(const arguments *args, const shard_record *shard) {
    char *name = default_name(args);
    char *whole = has_core_folder(args) ? option_project_out(args, option_text(args, "core"), "")
                                        : option_out(args, name);
    bool is_divided = shard->count && !option_given(args, "out");
    char *folder = is_divided ? format_text("%s/shard-%" PRIu64, whole, shard->index) : copy_text(whole);
    free(whole);
    free(name);
    return folder;
}

static binding *discover_core(const arguments *args, const char *folder, uint32_t *buses, error *err) {
    const char *sources = option_text(args, "core");
    discover_request wanted = {.paths = &sources, .path_count = 1, .side = CORE_SIDE};
    char *path = save_discovered_binding(args, wanted, folder, err);
    binding *bind = path ? option_core_at(args, path, buses, err) : NULL;
    if (bind && !bind->has_ram) {
        fail(err,
             "%s: the RAM of %s was not found, so a run would check too little; add [ram] or [picture] to "
             "this "
             "binding, and give it to --core",
             path, bind->top);
        binding_free(bind);
        bind = NULL;
    }
    free(path);
    return bind;
}

static binding *load_core(const arguments *args, const char *folder, uint32_t *buses, error *err) {
    static const char *const for_folders[] = {"top", "include", "define", "set-clock"};
    if (has_core_folder(args))
        return discover_core(args, folder, buses, err);
    for (size_t i = 0; i < COUNT_OF(for_folders); i++) {
        if (option_given(args, for_folders[i])) {
            fail(err, "--%s is for --core FOLDER; with a binding, write it there", for_folders[i]);
            return NULL;
        }
    }
    return option_core(args, buses, err);
}

static outcome run_into(const arguments *args, shard_record *shard, const char *folder, error *err) {
    run_request request = {.paths = args->operands,
                           .path_count = args->operand_count,
                           .timing = {.seed = 1},
                           .has_mode = option_given(args, "timing")};
    if (!option_timing_plan(args, &request.timing, err) || !option_programs(args, &request, err))
        return OUTCOME_ERROR;
    binding *bind = load_core(args, folder, &request.buses, err);
    if (!bind)
        return OUTCOME_ERROR;
    request.bind = bind;
    test_settings settings = {.bind = bind,
                              .is_bundled = args->operand_count == 0 && request.program_count == 0,
                              .seed = request.timing.seed,
                              .waves = option_given(args, "waves"),
                              .exhaustive = option_given(args, "exhaustive")};
    test_plan plan = {0};
    outcome status = OUTCOME_ERROR;
    if (option_capture(args, NULL, bind->chip, &request.capture, err) && plan_tests(&plan, &request, err) &&
        take_shard(args, &request, &settings, shard, &plan, err) && folder_prepare(folder, err))
        status = run_plan(args, &plan, &settings, folder, err);
    plan_free(&plan);
    capture_request_free(&request.capture);
    binding_free(bind);
    return status;
}

/* An old result goes first, so that it cannot pass for that of a run that never started. */
static bool clear_old_result(const arguments *args, const char *folder, error *err) {
    for (size_t i = 0; i < args->operand_count; i++) {
        if (!folder_spares(folder, args->operands[i], err))
            return false;
    }
    if (option_given(args, "coverage") && !folder_has_room(folder, BY_COVERAGE, err))
        return false;
    return !path_exists(folder) || folder_prepare(folder, err);
}

static outcome run(const arguments *args, error *err) {
    shard_record shard = {0};
    if (!option_shard(args, &shard, err))
        return OUTCOME_ERROR;
    char *folder = result_folder(args, &shard);
    outcome status =
        clear_old_result(args, folder, err) ? run_into(args, &shard, folder, err) : OUTCOME_ERROR;
    free(folder);
    return status;
}

static const option options[] = {
    CHIP_OPTION,
    BUS_OPTION,
    {.name = "core",
     .value = "FOLDER|FILE.ini",
     .help = "your core's sources or binding, instead of the bundled core of --chip"},
    TOP_OPTION,
    INCLUDE_OPTION,
    DEFINE_OPTION,
    {.name = "set-clock",
     .value = "[PORT=]RATE",
     .help = "the rate of a clock of the core in FOLDER",
     .repeats = true},
    TIMING_OPTION,
    SET_OPTION,
    SEED_OPTION,
    {.name = "random", .value = "N", .help = "run N random programs, in place of the bundled suite"},
    {.name = "inject", .help = "put broken transfers into them, and check the recovery"},
    {.name = "waves", .help = "write a waveform for passing tests too"},
    {.name = "exhaustive", .help = "compare all of RAM on every clock"},
    {.name = "coverage", .help = "list the coverage holes, and measure the core's lines and toggles"},
    CAPTURE_OPTIONS,
    {.name = "shard",
     .value = "I/N",
     .help = "run part I of N, from 1 to N; 'oledcheck merge' joins the parts"},
    JOBS_OPTION,
    OUT_OPTION,
    WAIVE_OPTION,
    {0},
};

static const example examples[] = {
    {"run --core rtl", "Find the core in a folder, and verify it with the bundled suite"},
    {"run --core my_oled.ini", "The same with a binding of your own"},
    {"run --chip ssd1306 --bus i2c", "The same for the bundled core, on one bus"},
    {"run --core my_oled.ini --random 2000 --seed 7", "Run random programs that keep to what it claims"},
    {"run window.vec --chip ssd1306 --bus spi4 --timing random --waves",
     "Run one vector, and keep its waveform"},
    {0},
};

const command run_command = {
    .name = "run",
    .summary = "verify a core against the model",
    .usage = "[VECTOR...] (--chip CHIP | --core FOLDER|FILE.ini) [OPTION...]",
    .details =
        "With no VECTOR it runs the bundled suite, at min and relaxed timing unless --timing is given.\n"
        "With no --bus it runs on every bus that the core has. A capture in place of a VECTOR is replayed\n"
        "with its real timing. The binding that is found for a FOLDER is left with the results.",
    .operand = "VECTOR",
    .max_operands = ANY_NUMBER,
    .options = options,
    .examples = examples,
    .run = run,
};
