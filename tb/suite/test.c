#include "suite/test.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"

/* How much of the design's own signals a waveform holds, in cycles. */
enum { CYCLES_BEFORE_FAULT = 2000, CYCLES_AFTER_FAULT = 40, MOST_CYCLES_TRACED = 100000 };

bool compared_anything(const result *res) {
    for (compared_kind kind = 0; kind < COMPARED_KINDS; kind++) {
        if (kind != COMPARED_EXPECTATIONS && res->compared[kind])
            return true;
    }
    return false;
}

static const finding *first_failure(const result *res) {
    const finding *first = NULL;
    for (const finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (finding_fails(found) && (!first || found->time < first->time))
            first = found;
    }
    return first;
}

/* A design owes nothing to a host that has broken the AC table. */
static void excuse_design(result *res) {
    const finding *first = first_failure(res);
    ssd13xx_param param = SSD13XX_TCYCLE;
    if (!first || !ssd13xx_find_param(first->rule, &param) || ssd13xx_param_of(param)->of_chip)
        return;
    for (finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (found->cycle >= 0 && found->severity == SSD13XX_ERROR) {
            found->severity = SSD13XX_WARNING;
            finding_add_detail(found, "the stimulus had broken %s before this, so the design is not at fault",
                               first->rule);
        }
    }
}

static void drop_remarks_on_stimulus(result *res) {
    for (size_t i = res->finding_count; i-- > 0;) {
        if (res->findings[i].cycle < 0 && res->findings[i].severity != SSD13XX_ERROR)
            result_remove_finding(res, i);
    }
}

/* The sweep finds a stray write late: go back to when RAM was last right, and look on every clock. */
static bool run_to_first_divergence(lockstep_job *job, lockstep_outcome *outcome, error *err) {
    if (!lockstep_run(job, outcome, err))
        return false;
    if (!outcome->diverged || job->exhaustive_from == 0)
        return true;
    job->exhaustive_from = outcome->clean_cycle;
    result_free(&outcome->found);
    return lockstep_run(job, outcome, err);
}

static recording window_for(const binding *bind, const lockstep_outcome *outcome, const finding *fault) {
    ssd13xx_time cycle =
        bind->clock_count ? (ssd13xx_time)(1000 * SSD13XX_MS / bind->clock_hz[0]) : SSD13XX_US;
    if (!fault)
        return (recording){.until = MOST_CYCLES_TRACED * cycle};
    bool is_divergence = fault->cycle >= 0;
    ssd13xx_time from = (is_divergence ? outcome->cause_time : fault->from) - CYCLES_BEFORE_FAULT * cycle;
    ssd13xx_time until =
        (is_divergence ? outcome->divergence_time : fault->time) + CYCLES_AFTER_FAULT * cycle;
    return (recording){.from = from > until - MOST_CYCLES_TRACED * cycle ? from
                                                                         : until - MOST_CYCLES_TRACED * cycle,
                       .until = until};
}

/* Only now is the design built with tracing, so that passing runs pay nothing for it. */
static bool write_waves(lockstep_job job, const lockstep_outcome *first, const char *folder, error *err) {
    recording record = window_for(job.bind, first, first_failure(&first->found));
    job.design = design_load(job.bind, BUILD_TRACED, err);
    record.out = job.design ? wave_open(folder, job.bind->chip, job.bus, err) : NULL;
    if (!record.out)
        return false;
    char *design_vcd = path_join(folder, WAVE_DESIGN_VCD);
    record.design_vcd = design_vcd;
    job.record = &record;
    lockstep_outcome *replay = allocate(1, sizeof *replay);
    bool replayed = lockstep_run(&job, replay, err);
    error later;
    bool closed = wave_close(record.out, replay->end_time, replayed ? design_vcd : NULL, &first->found,
                             replayed ? err : &later);
    result_free(&replay->found);
    free(replay);
    free(design_vcd);
    return replayed && closed;
}

static void record_test(const test_case *test, const ssd13xx_chip *chip, const char *reason, result *res) {
    test_status status = !result_passes(res) ? TEST_FAIL : reason ? TEST_NOT_OBSERVABLE : TEST_PASS;
    result_add_test(res, &(test_record){.name = test->name,
                                        .chip = (char *)chip->name,
                                        .bus = (char *)ssd13xx_bus_of(test->bus)->name,
                                        .timing = (char *)(test->capture ? CAPTURED_TIMING
                                                                         : timing_mode_name(test->plan.mode)),
                                        .feature = test->vec->feature,
                                        .status = status,
                                        .reason = status == TEST_FAIL ? NULL : (char *)reason,
                                        .cycles = res->cycles,
                                        .bytes = res->command_bytes + res->data_bytes});
}

static bool write_files(const lockstep_job *job, lockstep_outcome *outcome, bool waves, const char *folder,
                        error *err) {
    result *res = &outcome->found;
    if (!folder_save_model(folder, &outcome->model, job->vec->panel, err))
        return false;
    if (!waves && result_passes(res))
        return true;
    if (!write_waves(*job, outcome, folder, err))
        return false;
    finding *fault = (finding *)first_failure(res);
    if (fault)
        finding_add_detail(fault, "see it: oledcheck wave %s", folder);
    return true;
}

bool test_run(const test_case *test, const test_settings *settings, const char *folder, result *res,
              error *err) {
    const binding *bind = settings->bind;
    lockstep_job job = {.bind = bind,
                        .design = design_load(bind, BUILD_FAST, err),
                        .bus = test->bus,
                        .vec = test->vec,
                        .capture = test->capture,
                        .plan = test->plan,
                        .exhaustive_from = settings->exhaustive ? 0 : NEVER_CYCLE};
    lockstep_outcome *outcome = allocate(1, sizeof *outcome);
    bool done = job.design && run_to_first_divergence(&job, outcome, err);
    if (done) {
        for (const char *const *rule = settings->waivers; *rule; rule++)
            result_waive(&outcome->found, *rule);
        excuse_design(&outcome->found);
        if (settings->is_bundled)
            drop_remarks_on_stimulus(&outcome->found);
        done = write_files(&job, outcome, settings->waves, folder, err);
    }
    *res = outcome->found;
    record_test(test, bind->chip, compared_anything(res) ? NULL : "it changes nothing that the binding shows",
                res);
    free(outcome);
    return done;
}
