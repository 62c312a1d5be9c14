/* oledcheck merge: the shards of a run, or several runs, as one result. */
#include <stdlib.h>

#include "cli/command.h"
#include "cli/job_options.h"
#include "judge/merge/merge.h"
#include "report/html/report.h"
#include "report/result/coverage.h"
#include "report/terminal/terminal.h"

static void print_merged(const merged_run *whole, const char *folder) {
    const result *res = &whole->res;
    print_findings(res, stdout);
    if (res->test_count == 1)
        print_timing(res, stdout);
    else
        print_tests(res, stdout);
    if (whole->shows_features)
        print_features(res, stdout);
    if (whole->has_code_coverage || res->test_count > 1)
        print_coverage(res, whole->has_code_coverage, stdout);
    if (whole->has_code_coverage) {
        print_line_coverage(&whole->lines, stdout);
        print_toggle_coverage(&whole->toggles, stdout);
    }
    print_verdict(res, stdout);
    printf("results: %s\n", folder);
}

static outcome merge(const arguments *args, error *err) {
    char *folder = option_out(args, "merged");
    merged_run whole = {0};
    outcome status = OUTCOME_ERROR;
    job_title title = {.command = "merge", .subject = folder, .is_suite = true};
    if (merge_folders(&whole, args->operands, args->operand_count, folder, err) &&
        reports_save(title, &whole.res, folder, err)) {
        print_merged(&whole, folder);
        status = result_passes(&whole.res) ? OUTCOME_PASS : OUTCOME_FAIL;
    }
    merged_run_free(&whole);
    free(folder);
    return status;
}

const command merge_command = {
    .name = "merge",
    .summary = "join the results of shards, or of several runs",
    .usage = "DIR... [--out DIR]",
    .details = "Give every shard of one run, each once; or else whole runs. The verdict and exit status are\n"
               "those of 'run'.",
    .operand = "DIR",
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options = (const option[]){OUT_OPTION, {0}},
    .examples =
        (const example[]){{"merge out/shard-1 out/shard-2 --out out", "Join the two shards of a run"}, {0}},
    .run = merge,
};
