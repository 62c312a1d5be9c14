/* Margins as rows and findings of a result, each finding with a run that shows it. */
#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "judge/margins/margins.h"
#include "judge/suite/test.h"
#include "report/escape.h"
#include "report/folder.h"

static double in_ns(ssd13xx_time time) {
    return (double)time / SSD13XX_NS;
}

static void add_rerun(finding *found, const probe_setup *setup, probe trial, const char *path) {
    char setting[64] = "";
    if (trial.param != NO_PARAM)
        snprintf(setting, sizeof setting, " --set %s=%.10gns", ssd13xx_param_of(trial.param)->name,
                 in_ns(trial.value));
    char *traffic_word = shell_word(path);
    char *core_word = shell_word(setup->bind->path);
    finding_add_detail(
        found, "run it: oledcheck run %s --core %s --bus %s --timing relaxed --set ease=%.10gns%s",
        traffic_word, core_word, ssd13xx_bus_of(setup->bus)->name, in_ns(setup->ease), setting);
    free(core_word);
    free(traffic_word);
}

/* Runs a trial as an ordinary test, against the real AC table, into a folder of its own. */
static bool run_case(const probe_setup *setup, probe trial, const char *name, const char *folder,
                     result *shown, error *err) {
    vector *built = probe_vector(setup, trial);
    char *path = path_join(folder, TRANSCRIPT_FILE);
    bool saved = folder_prepare(folder, err) && vector_save(built, setup->bind->chip, path, err);
    vector *vec = saved ? vector_load(path, setup->bind->chip, err) : NULL;
    test_case test = {
        .name = copy_text(name), .vec = vec, .bus = setup->bus, .plan = probe_plan(setup, trial)};
    test_settings how = {.bind = setup->bind, .waivers = (const char *[]){NULL}};
    bool done = vec && test_run(&test, &how, folder, shown, err) &&
                test_trace(&test, &how, folder, shown, err) && result_save(shown, folder, err);
    free(test.name);
    vector_free(vec);
    vector_free(built);
    free(path);
    return done;
}

static void add_divergence(finding *found, const result *shown) {
    for (const finding *fault = shown->findings; fault < shown->findings + shown->finding_count; fault++) {
        if (fault->cycle < 0)
            continue;
        found->from = fault->from;
        found->time = fault->time;
        found->cycle = fault->cycle;
        finding_add_detail(found, "in this run, %s: %s", fault->rule, fault->message);
        return;
    }
}

/* Backs the newest finding of `res` with the run of `trial`. */
static bool show(const margins_job *job, const probe_setup *setup, probe trial, result *res, error *err) {
    finding *found = &res->findings[res->finding_count - 1];
    char *name = format_text("%s-%s", ssd13xx_bus_of(setup->bus)->name, found->rule);
    char *folder = path_join(job->folder, name);
    char *path = path_join(folder, TRANSCRIPT_FILE);
    char *folder_word = shell_word(folder);
    result shown = {0};
    bool done = run_case(setup, trial, name, folder, &shown, err);
    if (done) {
        add_divergence(found, &shown);
        add_rerun(found, setup, trial, path);
        finding_add_detail(found, "see it: oledcheck wave %s", folder_word);
        result_add_test(res, &shown.tests[0]);
    }
    result_free(&shown);
    free(folder_word);
    free(path);
    free(folder);
    free(name);
    return done;
}

static bool report_row(const margins_job *job, const probe_setup *setup, const margin *row, result *res,
                       error *err) {
    const ssd13xx_param_info *info = ssd13xx_param_of(row->param);
    result_add_finding(res, row->param, SSD13XX_ERROR, 0,
                       "your core %s %s of %s%.10g ns; the chip promises %.10g",
                       info->of_chip ? "has" : "needs", info->name, row->kind == MARGIN_BEYOND ? "over " : "",
                       in_ns(row->value), in_ns(row->limit));
    return show(job, setup, (probe){info->of_chip ? NO_PARAM : row->param, row->limit, row->phase}, res, err);
}

static void add_timing(const probe_setup *setup, const margin *row, result *res) {
    bool is_seen = row->kind != MARGIN_HIDDEN;
    ssd13xx_verdict verdict = row->falls_short ? SSD13XX_FAIL : SSD13XX_PASS;
    *APPEND(res->timings, res->timing_count) = (timing_record){
        .chip = copy_text(setup->bind->chip->name),
        .bus = copy_text(ssd13xx_bus_of(setup->bus)->name),
        .param = row->param,
        .timing = {.applies = true,
                   .verdict = is_seen ? verdict : SSD13XX_UNSEEN,
                   .limit = row->limit,
                   .worst = row->value,
                   .checked = row->runs},
        .is_need = row->kind == MARGIN_NEEDED || row->kind == MARGIN_FLOOR,
        .is_floor = row->kind == MARGIN_FLOOR,
    };
    res->cycles += row->cycles;
}

bool margins_are_shown(const bus_margins *found) {
    const uint64_t *compared = found->easy.compared;
    return found->works && (compared[COMPARED_RAM_WRITES] || compared[COMPARED_READS] ||
                            compared[COMPARED_PIXELS] || compared[COMPARED_DISPLAY_CLOCKS]);
}

bool margins_record(const margins_job *job, const bus_margins *found, result *res, error *err) {
    const probe_setup *setup = &found->setup;
    const char *bus = ssd13xx_bus_of(setup->bus)->name;
    res->cycles += found->easy.cycles;
    res->command_bytes += found->easy.command_bytes;
    res->data_bytes += found->easy.data_bytes;
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        res->compared[kind] += found->easy.compared[kind];
    if (!found->works) {
        result_add_finding(res, RULE_NO_MARGINS, SSD13XX_ERROR, 0,
                           "your core fails on the easiest %s bus, eased to %s, so it has no margins to find",
                           bus, time_text(setup->ease).text);
        return show(job, setup, (probe){.param = NO_PARAM, .phase = found->failing_phase}, res, err);
    }
    if (!margins_are_shown(found)) {
        finding_add_detail(result_add_finding(res, RULE_NOTHING_COMPARED, SSD13XX_ERROR, 0,
                                              "no data sent on %s could be seen", bus),
                           "add [ram], read data, [scan] or [picture] to the binding");
        return true;
    }
    for (const margin *row = found->rows; row < found->rows + found->row_count; row++) {
        add_timing(setup, row, res);
        if (row->falls_short && !report_row(job, setup, row, res, err))
            return false;
    }
    return true;
}
