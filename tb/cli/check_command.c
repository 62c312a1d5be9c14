/* oledcheck check: a capture against the datasheet. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/capture_options.h"
#include "cli/command.h"
#include "cli/job_options.h"
#include "cli/module_options.h"
#include "judge/check/check.h"
#include "judge/check/identify.h"
#include "report/folder.h"
#include "report/result/coverage.h"
#include "source/driver/vector_source.h"

/* The module's options are read last, as the panels depend on the chip. */
static bool check_opened(const arguments *args, pin_source *source, check_job job, result *res, error *err) {
    ssd13xx_panel custom;
    const ssd13xx_chip **chip = &source->model.chip;
    bool is_guessed = !option_given(args, "chip");
    if (is_guessed && !(identify_chip(source, option_text(args, "panel"), res, err) &&
                        option_supply_voltage(args, chip, err)))
        return false;
    if (!option_module(args, *chip, &job.module, &custom, err))
        return false;
    job.module.is_chip_guessed = is_guessed;
    return check_source(source, &job, res, stdout, err);
}

static bool check_capture(const arguments *args, const check_job *job, result *res, error *err) {
    const ssd13xx_chip *chip = NULL;
    capture_request request = {0};
    bool is_asked = (!option_given(args, "chip") || option_chip(args, &chip, err)) &&
                    option_capture(args, args->operands[0], chip, &request, err);
    pin_source *source = is_asked ? capture_open(&request, err) : NULL;
    bool done = source && check_opened(args, source, *job, res, err);
    pin_source_close(source);
    capture_request_free(&request);
    return done;
}

static bool check_vector(const arguments *args, const check_job *job, result *res, error *err) {
    vector_request request = {.plan = {.mode = TIMING_RELAXED, .seed = 1, .for_waveform = true}};
    bool is_asked =
        option_chip(args, &request.chip, err) && option_bus(args, request.chip, &request.bus, err);
    vector *vec = is_asked ? vector_load(args->operands[0], request.chip, err) : NULL;
    if (!vec)
        return false;
    request.vec = vec;
    pin_source *source = vector_fits(vec, 1U << request.bus, err) ? vector_source_open(&request) : NULL;
    bool done = source && check_opened(args, source, *job, res, err);
    pin_source_close(source);
    vector_free(vec);
    return done;
}

static bool is_vector(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && strcasecmp(ending, ".vec") == 0 && !reader_recognises(path);
}

static outcome check_into(const arguments *args, const char *folder, error *err) {
    const char **waivers = option_waivers(args, err);
    check_job job = {
        .command = "check", .folder = folder, .waivers = waivers, .waves = option_given(args, "waves")};
    result res = {0};
    outcome status = OUTCOME_ERROR;
    if (waivers && (is_vector(args->operands[0]) ? check_vector : check_capture)(args, &job, &res, err)) {
        if (option_given(args, "coverage"))
            print_coverage(&res, true, stdout);
        printf("results: %s\n", folder);
        status = result_passes(&res) ? OUTCOME_PASS : OUTCOME_FAIL;
    }
    result_free(&res);
    free((void *)waivers);
    return status;
}

/* A folder of exports may be given as "export/" or ".". */
static char *results_name(const char *path) {
    if (strcmp(path, "-") == 0)
        return copy_text("stdin");
    struct stat status;
    char *folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode) ? realpath(path, NULL) : NULL;
    char *name = path_stem(folder ? folder : path);
    free(folder);
    return name;
}

static outcome check(const arguments *args, error *err) {
    const char *path = args->operands[0];
    char *name = results_name(path);
    char *folder = option_out(args, name);
    /* An old result goes first, so that it cannot pass for that of a check that never started. */
    bool is_clear = !path_exists(folder) ||
                    (folder_spares(folder, path, err) && folder_has_room(folder, BY_TRAFFIC_JOBS, err) &&
                     folder_prepare(folder, err));
    outcome status = is_clear ? check_into(args, folder, err) : OUTCOME_ERROR;
    free(folder);
    free(name);
    return status;
}

static const option options[] = {
    CHIP_OPTION,
    BUS_OPTION,
    CAPTURE_OPTIONS,
    MODULE_OPTIONS,
    {.name = "waves", .help = "write the whole waveform, not only the part round the first error"},
    {.name = "coverage", .help = "list what the traffic did not exercise"},
    OUT_OPTION,
    WAIVE_OPTION,
    {0},
};

static const example examples[] = {
    {"check capture.sr", "Find out why a display is dark or garbled"},
    {"check trace.vcd --chip ssd1306 --pin sclk=D0 --pin sdin=D1 --pin dc=D2", "Name the channels yourself"},
    {"check capture.sr --chip ssd1306 --panel 128x32 --supply pump", "Check the set-up against your module"},
    {0},
};

const command check_command = {
    .name = "check",
    .summary = "check a capture against the datasheet, and show its picture",
    .usage = "CAPTURE [OPTION...]",
    .details =
        "CAPTURE is a logic analyser's, oscilloscope's or simulator's file, or - for standard input.\n"
        "The bus and pins are found from the channels' names and behaviour, and the chip from its commands.\n"
        "A vector (.vec) is checked too, with --chip and --bus.",
    .operand = "CAPTURE",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .examples = examples,
    .run = check,
};
