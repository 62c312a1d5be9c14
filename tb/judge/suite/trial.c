#include "judge/suite/trial.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

finding *first_failure(const result *res) {
    finding *first = NULL;
    for (finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (finding_fails(found) && (!first || found->time < first->time))
            first = found;
    }
    return first;
}

finding *design_fault(const result *res) {
    finding *first = first_failure(res);
    return first && first->cycle >= 0 && !finding_is(first, RULE_EXPECT) ? first : NULL;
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

/* False if the rule has no probe, or that is gone already. */
static bool drop_probe(binding *bind, const char *rule) {
    bool has_registers = bind->register_count > 0;
    const struct {
        rule_id rule;
        bool *present;
    } probes[] = {{RULE_RAM, &bind->has_ram},           {RULE_READ, &bind->has_read_data},
                  {SSD13XX_TACC, &bind->has_read_data}, {SSD13XX_TDHR, &bind->has_read_data},
                  {SSD13XX_TOH, &bind->has_read_data},  {RULE_DRIVE, &bind->has_read_data},
                  {RULE_ACK, &bind->has_ack},           {RULE_COM, &bind->has_scan},
                  {RULE_SEG, &bind->has_scan},          {RULE_FR, &bind->has_scan},
                  {RULE_DCLK, &bind->has_scan},         {RULE_PIXEL, &bind->has_picture},
                  {RULE_REGISTER, &has_registers}};
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        if (strcmp(rule_of(probes[i].rule).name, rule) != 0 || !*probes[i].present)
            continue;
        *probes[i].present = false;
        bind->register_count = has_registers ? bind->register_count : 0;
        return true;
    }
    return false;
}

/* If a waived divergence ended the run, keeps it in `waived` and drops its probe for another go. */
static bool set_aside_waived(trial *run, result *waived) {
    const result *res = &run->outcome.found;
    for (finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (found->waived && found->severity == SSD13XX_ERROR && found->cycle >= 0 &&
            drop_probe(&run->probes, found->rule)) {
            result part = {.findings = found, .finding_count = 1};
            for (compared_kind kind = 0; kind < COMPARED_KINDS; kind++)
                waived->compared[kind] = res->compared[kind] > waived->compared[kind]
                                             ? res->compared[kind]
                                             : waived->compared[kind];
            result_merge(waived, &part);
            return true;
        }
    }
    return false;
}

/* Each go starts afresh, so what two of them compared counts once. */
static void take_back_waived(result *res, result *waived) {
    for (compared_kind kind = 0; kind < COMPARED_KINDS; kind++)
        waived->compared[kind] -=
            waived->compared[kind] < res->compared[kind] ? waived->compared[kind] : res->compared[kind];
    result_merge(res, waived);
    result_free(waived);
}

trial *trial_run(const lockstep_job *job, const char *const *waivers, error *err) {
    trial *run = allocate(1, sizeof *run);
    result *res = &run->outcome.found;
    result waived = {0};
    bool ran = false;
    run->probes = *job->bind;
    do {
        result_free(res);
        run->job = *job;
        run->job.bind = &run->probes;
        ran = run_to_first_divergence(&run->job, &run->outcome, err);
        for (const char *const *rule = waivers; *rule; rule++)
            result_waive(res, *rule);
    } while (ran && set_aside_waived(run, &waived));
    take_back_waived(res, &waived);
    excuse_design(res);
    if (ran)
        return run;
    trial_free(run);
    return NULL;
}

void trial_free(trial *run) {
    if (run)
        result_free(&run->outcome.found);
    free(run);
}
