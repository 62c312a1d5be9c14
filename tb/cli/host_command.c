/* oledcheck host: a user's RTL drives the virtual display. */
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/capture_options.h"
#include "cli/command.h"
#include "cli/host_limits.h"
#include "cli/job_options.h"
#include "cli/module_options.h"
#include "cli/project_options.h"
#include "design/build/connect.h"
#include "judge/check/check.h"
#include "report/folder.h"
#include "source/host/host.h"

static bool set_clock(binding *bind, const char *text, error *err) {
    given_rate rate;
    bool ok = parse_given_rate(text, &rate, err);
    const settings *clocks = &bind->sections[SECTION_CLOCKS];
    const setting *line = rate.port ? binding_find(bind, SECTION_CLOCKS, rate.port) : clocks->items;
    free(rate.port);
    if (!ok || !line)
        return ok && fail(err, "--set-clock %s: %s has no such line in [clocks]", text, bind->path);
    bind->clock_hz[line - clocks->items] = rate.hz;
    bind->is_rate_guessed[line - clocks->items] = false;
    return true;
}

/* The path of the binding that was given, or of the one that is drafted for a project. */
static char *binding_path(const arguments *args, const char *folder, error *err) {
    static const char *const for_projects[] = {"top", "chip", "bus", "include", "define"};
    if (is_project(args->operands[0]))
        return save_discovered_binding(
            args, (discover_request){.paths = args->operands, .path_count = 1, .side = HOST_SIDE}, folder,
            err);
    for (size_t i = 0; i < COUNT_OF(for_projects); i++) {
        if (option_given(args, for_projects[i])) {
            fail(err, "--%s is for a folder; with a binding, write it in %s", for_projects[i],
                 args->operands[0]);
            return NULL;
        }
    }
    return copy_text(args->operands[0]);
}

static binding *load_host(const arguments *args, const char *folder, error *err) {
    char *path = binding_path(args, folder, err);
    binding *bind = path ? binding_load(path, err) : NULL;
    free(path);
    bool ok =
        bind && (bind->is_host || fail(err, "%s: this is a [core]; use 'oledcheck run --core'", bind->path));
    for (size_t i = 0; ok && option_text_at(args, "set-clock", i); i++)
        ok = set_clock(bind, option_text_at(args, "set-clock", i), err);
    if (ok)
        return bind;
    binding_free(bind);
    return NULL;
}

static bool read_request(const arguments *args, host_request *request, check_job *job, error *err) {
    *request = (host_request){.from = -1};
    int address = 0;
    bool ok = option_host_limits(args, request, job, err) && option_time(args, "from", &request->from, err) &&
              option_time(args, "window", &request->window, err) && option_address(args, &address, err);
    request->sa0 = address & 1;
    return ok;
}

static outcome host_into(const arguments *args, const char *folder, error *err) {
    host_request request;
    ssd13xx_panel custom;
    const char **waivers = option_waivers(args, err);
    check_job job = {
        .command = "host", .folder = folder, .waivers = waivers, .waves = option_given(args, "waves")};
    binding *bind = waivers && read_request(args, &request, &job, err) ? load_host(args, folder, err) : NULL;
    request.bind = job.bind = bind;
    request.chip = bind ? bind->chip : NULL;
    bool is_ready = bind && option_supply_voltage(args, &request.chip, err) &&
                    option_module(args, bind->chip, &job.module, &custom, err);
    pin_source *source = is_ready ? host_open(&request, err) : NULL;
    result res = {0};
    outcome status = OUTCOME_ERROR;
    if (source && check_source(source, &job, &res, stdout, err)) {
        printf("results: %s\n", folder);
        status = result_passes(&res) ? OUTCOME_PASS : OUTCOME_FAIL;
    }
    result_free(&res);
    pin_source_close(source);
    binding_free(bind);
    free((void *)waivers);
    return status;
}

static outcome host(const arguments *args, error *err) {
    char *folder = option_project_out(args, args->operands[0], "");
    /* An old result must not pass for that of a design that no longer builds. */
    bool is_clear = !path_exists(folder) ||
                    (folder_has_room(folder, BY_TRAFFIC_JOBS, err) && folder_prepare(folder, err));
    outcome status = is_clear ? host_into(args, folder, err) : OUTCOME_ERROR;
    free(folder);
    return status;
}

static const option options[] = {
    TOP_OPTION,
    CHIP_OPTION,
    BUS_OPTION,
    INCLUDE_OPTION,
    DEFINE_OPTION,
    HOST_LIMIT_OPTIONS,
    {.name = "set-clock",
     .value = "[PORT=]RATE",
     .help = "give a clock's rate, or try another",
     .repeats = true},
    {.name = "address", .value = "3C|3D", .help = "the chip's I2C address (default: 3C)"},
    VDD_OPTION,
    MODULE_OPTIONS,
    {.name = "waves", .help = "write the whole bus waveform, and the design's signals in a window"},
    {.name = "from",
     .value = "TIME",
     .help = "start that window here (default: before the first error or byte)"},
    {.name = "window", .value = "TIME", .help = "its length (default: 20,000 clocks)"},
    OUT_OPTION,
    WAIVE_OPTION,
    {0},
};

static const example examples[] = {
    {"host my_project", "Find the design in a folder, and check its traffic"},
    {"host my_driver.ini --for 50ms", "Check a design's traffic, and show its picture"},
    {"host my_driver.ini --frames 1 --set-clock 12MHz", "Try a slower clock"},
    {"host my_driver.ini --from 1.2s --window 100us", "Record the design's signals at one moment"},
    {0},
};

const command host_command = {
    .name = "host",
    .summary = "let your RTL drive a virtual display, and check its traffic",
    .usage = "FOLDER|FILE.ini [OPTION...]",
    .details =
        "FOLDER is an FPGA project as it is; the binding that is found for it is left with the results. "
        "FILE.ini is a binding with a [host] section. The first limit that is reached ends the run.",
    .operand = "FOLDER or FILE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .examples = examples,
    .run = host,
};
