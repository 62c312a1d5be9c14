/* oledcheck margins: the point at which a core really fails, for each AC parameter. */
#include <stdlib.h>

#include "base/files.h"
#include "cli/command.h"
#include "cli/job_options.h"
#include "judge/margins/margins.h"
#include "report/folder.h"
#include "report/html/report.h"
#include "report/terminal/terminal.h"

static outcome search(const margins_job *job, error *err) {
    result res = {0};
    outcome status = OUTCOME_ERROR;
    job_title title = {.command = "margins", .subject = job->bind->top};
    if (folder_prepare(job->folder, err) && margins_run(job, stdout, &res, err) &&
        reports_save(title, &res, job->folder, err)) {
        status = result_passes(&res) ? OUTCOME_PASS : OUTCOME_FAIL;
        print_findings(&res, stdout);
        printf("%s: %zu finding%s\nresults: %s\n", status == OUTCOME_PASS ? "PASS" : "FAIL",
               res.finding_count, res.finding_count == 1 ? "" : "s", job->folder);
    }
    result_free(&res);
    return status;
}

static outcome run(const arguments *args, error *err) {
    char *folder = option_core_out(args, "margins");
    /* An old result goes first, so that it cannot pass for that of a run that never started. */
    bool cleared = !path_exists(folder) || folder_prepare(folder, err);
    const char **waivers = cleared ? option_waivers(args, err) : NULL;
    margins_job job = {.folder = folder, .waivers = waivers};
    binding *bind =
        waivers && option_jobs(args, &job.workers, err) ? option_core(args, &job.buses, err) : NULL;
    job.bind = bind;
    outcome status = bind ? search(&job, err) : OUTCOME_ERROR;
    binding_free(bind);
    free((void *)waivers);
    free(folder);
    return status;
}

static const option options[] = {
    CHIP_OPTION, BUS_OPTION, CORE_OPTION, JOBS_OPTION, OUT_OPTION, WAIVE_OPTION, {0},
};

static const example examples[] = {
    {"margins --core my_oled.ini", "Find how fast a bus your core can take"},
    {"margins --chip ssd1306 --bus 8080", "The same for a bundled core"},
    {0},
};

const command margins_command = {
    .name = "margins",
    .summary = "find the bus timing at which a core really fails",
    .usage = "(--chip CHIP | --core FILE.ini) [OPTION...]",
    .details = "Each AC parameter is searched to 1 ns, across the phases of the core's clock, with the "
               "others easy.\n"
               "With no --bus it searches every bus that the core has.",
    .options = options,
    .examples = examples,
    .run = run,
};
