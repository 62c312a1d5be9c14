#include "judge/suite/test.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "judge/lockstep/snapshot.h"
#include "judge/suite/sent_commands.h"
#include "report/escape.h"
#include "report/folder.h"
#include "report/result/coverage.h"

/* How much of the design's own signals a waveform holds, in cycles. */
enum { CYCLES_BEFORE_FAULT = 2000, CYCLES_AFTER_FAULT = 40, MOST_CYCLES_TRACED = 100000 };

bool compared_anything(const result *res) {
    for (compared_kind kind = 0; kind < COMPARED_KINDS; kind++) {
        if (kind != COMPARED_EXPECTATIONS && res->compared[kind])
            return true;
    }
    for (const finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (found->cycle >= 0 && !finding_is(found, RULE_EXPECT))
            return true; /* the first comparison differed */
    }
    return false;
}

static void drop_remarks_on_stimulus(result *res) {
    for (size_t i = res->finding_count; i-- > 0;) {
        if (res->findings[i].cycle < 0 && res->findings[i].severity != SSD13XX_ERROR)
            result_remove_finding(res, i);
    }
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

static bool write_waves(const trial *run, const binding *bind, const result *res, const char *folder,
                        error *err) {
    lockstep_job job = run->job;
    recording record = window_for(bind, &run->outcome, first_failure(&run->outcome.found));
    job.design = design_load(bind, BUILD_TRACED, err);
    record.out = job.design ? wave_open(folder, job.bind->chip, job.bus, err) : NULL;
    if (!record.out)
        return false;
    char *design_vcd = path_join(folder, WAVE_DESIGN_VCD);
    record.design_vcd = design_vcd;
    record.sketches = sketchbook_new(job.bus);
    sketchbook_rewind(record.sketches, res);
    record.snapshot = allocate(1, sizeof *record.snapshot);
    job.record = &record;
    lockstep_outcome *replay = allocate(1, sizeof *replay);
    bool replayed = lockstep_run(&job, replay, err) && sketchbook_save(record.sketches, folder, err) &&
                    snapshot_save(record.snapshot, folder, err);
    error later;
    bool closed =
        wave_close(record.out, replay->end_time, replayed ? design_vcd : NULL, res, replayed ? err : &later);
    result_free(&replay->found);
    free(replay);
    free(record.snapshot);
    sketchbook_free(record.sketches);
    free(design_vcd);
    return replayed && closed;
}

void test_record_result(const test_case *test, const ssd13xx_chip *chip, test_fit fit, result *res) {
    bool passes = result_passes(res);
    result_add_test(res, &(test_record){.name = test->name,
                                        .chip = (char *)chip->name,
                                        .bus = (char *)ssd13xx_bus_of(test->bus)->name,
                                        .timing = (char *)(test->capture ? CAPTURED_TIMING
                                                                         : timing_mode_name(test->plan.mode)),
                                        .feature = test->vec->feature,
                                        .status = passes ? fit.status : TEST_FAIL,
                                        .reason = passes ? fit.reason : NULL,
                                        .cycles = res->cycles,
                                        .bytes = res->command_bytes + res->data_bytes});
}

static void note_unclaimed(const vector *vec, const binding *bind, result *res) {
    char *unclaimed = opcodes_beyond(vec, bind->claims);
    if (unclaimed)
        result_add_finding(res, RULE_NOT_CLAIMED, SSD13XX_NOTE, 0,
                           "%s sends %s, which the binding's commands line does not claim", vec->path,
                           unclaimed);
    free(unclaimed);
}

/* Our expectations are written for the datasheet's reset state, and some are untrue of an assumed one. */
static bool expects_other_start(const binding *bind, const result *res) {
    for (size_t i = 0; bind->assumed_count > 0 && i < res->finding_count; i++) {
        if (finding_is(&res->findings[i], RULE_EXPECT))
            return true;
    }
    return false;
}

static test_fit judge(const test_case *test, const test_settings *settings, result *res) {
    bool is_foreign = settings->is_bundled && expects_other_start(settings->bind, res);
    if (settings->is_bundled || test->is_random)
        drop_remarks_on_stimulus(res);
    else
        note_unclaimed(test->vec, settings->bind, res);
    if (is_foreign)
        return (test_fit){.status = TEST_NOT_CLAIMED, .reason = (char *)"needs the datasheet's reset state"};
    if (compared_anything(res))
        return test->fit;
    return (test_fit){.status = TEST_NOT_OBSERVABLE,
                      .reason = (char *)"it changes nothing that the binding shows"};
}

bool test_job(const test_case *test, const test_settings *settings, lockstep_job *job, error *err) {
    *job = (lockstep_job){.bind = settings->bind,
                          .design = design_load(settings->bind, BUILD_FAST, err),
                          .bus = test->bus,
                          .vec = test->vec,
                          .capture = test->capture,
                          .plan = test->plan,
                          .exhaustive_from = settings->exhaustive ? 0 : NEVER_CYCLE};
    return job->design != NULL;
}

static trial *try_test(const test_case *test, const test_settings *settings, code_coverage *code,
                       error *err) {
    lockstep_job job;
    if (!test_job(test, settings, &job, err))
        return NULL;
    job.code = code;
    job.design = code ? code_coverage_design(code) : job.design;
    return trial_run(&job, settings->waivers, err);
}

static void add_coverage(const lockstep_outcome *outcome, const binding *bind, result *res) {
    bool is_i2c = outcome->model.config.bus == SSD13XX_I2C;
    ssd13xx_scope scope = {.claims = bind->claims,
                           .pins = bind->pins_used | (is_i2c && takes_sa0(bind) ? SSD13XX_DC : 0),
                           .reads = binding_answers(bind, outcome->model.config.bus),
                           .scrolls = bind->has_scan};
    ssd13xx_coverage coverage;
    ssd13xx_coverage_of(&outcome->observer, &outcome->model, &scope, &coverage);
    result_add_coverage(res, &coverage);
}

bool test_run(const test_case *test, const test_settings *settings, const char *folder, result *res,
              error *err) {
    trial *run = try_test(test, settings, settings->code, err);
    bool done = run && (!folder || folder_save_model(folder, &run->outcome.model, test->vec->panel, err));
    if (done) {
        *res = run->outcome.found;
        run->outcome.found = (result){0};
        add_coverage(&run->outcome, settings->bind, res);
        test_record_result(test, settings->bind->chip, judge(test, settings, res), res);
    }
    trial_free(run);
    return done;
}

bool test_trace(const test_case *test, const test_settings *settings, const char *folder, result *res,
                error *err) {
    trial *run = try_test(test, settings, NULL, err);
    bool done = run && write_waves(run, settings->bind, res, folder, err);
    finding *fault = first_failure(res);
    if (done && fault) {
        char *quoted = shell_word(folder);
        finding_add_detail(fault, WAVE_HINT "%s", quoted);
        free(quoted);
    }
    trial_free(run);
    return done;
}

enum { SEED_FACTOR = 31 };
#define SEED_FACTOR_INVERSE UINT64_C(0xEF7BDEF7BDEF7BDF) /* modulo 2^64 */

uint64_t seed_mixed(uint64_t seed, const char *name) {
    for (; *name; name++)
        seed = seed * SEED_FACTOR + (unsigned char)*name;
    return seed;
}

uint64_t seed_unmixed(uint64_t seed, const char *name) {
    for (size_t i = strlen(name); i-- > 0;)
        seed = (seed - (unsigned char)name[i]) * SEED_FACTOR_INVERSE;
    return seed;
}
