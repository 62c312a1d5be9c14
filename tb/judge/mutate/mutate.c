#include "judge/mutate/mutate.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/workers.h"
#include "judge/mutate/plant.h"
#include "judge/mutate/proof.h"

static bool test_mutant(void *context, size_t index, error *err) {
    const mutation *run = context;
    mutant *one = &run->mutants[index];
    switch_on_fault(run->suite.design, &run->net, one->index);
    return mutant_tests_run(&run->suite, &one->state, run->job->cycles, err);
}

static bool prove(void *context, size_t index, error *err) {
    const mutation *run = context;
    mutant *one = &run->mutants[index];
    return one->state.killer ||
           proof_attempt(&run->workspace, &run->gates, one->index, &one->is_equivalent, err);
}

static bool for_each_mutant(mutation *run, const char *noun, bool (*work)(void *, size_t, error *),
                            error *err) {
    workload load = {
        .count = run->count, .workers = run->job->workers, .noun = noun, .work = work, .context = run};
    return workers_run(&load, err);
}

static bool prove_survivors(mutation *run, error *err) {
    size_t *survivors = allocate(run->count, sizeof *survivors);
    size_t count = 0;
    for (size_t i = 0; i < run->count; i++) {
        if (!run->mutants[i].state.killer)
            survivors[count++] = run->mutants[i].index;
    }
    bool ok = count == 0 || (proof_prepare(&run->workspace, &run->net, survivors, count, &run->gates, err) &&
                             for_each_mutant(run, "proofs", prove, err));
    free(survivors);
    return ok;
}

static size_t tried_size(const mutation *run) {
    return run->job->count * run->suite.plan.test_count;
}

static void list_mutants(mutation *run) {
    const mutation_job *job = run->job;
    run->mutants = shared_allocate(job->count * sizeof *run->mutants);
    run->tried = shared_allocate(tried_size(run));
    for (size_t i = 0; i < job->count; i++) {
        if (job->only && !job->only[i])
            continue;
        mutant *one = &run->mutants[run->count++];
        one->origin = origin_of(&run->net, &run->net.faults[i]);
        const char *slash = strrchr(one->origin.file, '/');
        one->index = i;
        one->state.tried = run->tried + i * run->suite.plan.test_count;
        one->state.area = (unsigned)seed_mixed(0, slash ? slash : "");
    }
}

static bool prepare(mutation *run, error *err) {
    const mutation_job *job = run->job;
    if (!workspace_open(&run->workspace, job->bind, err) || !netlist_load(&run->net, &run->workspace, err))
        return false;
    if (job->count > run->net.fault_count)
        return fail(err, "%s: %s has only %zu possible faults; give a lower --count", job->bind->path,
                    job->bind->top, run->net.fault_count);
    netlist_draw(&run->net, job->count, job->seed);
    run->suite.design = plant_faults(&run->workspace, &run->net, job->count, err);
    if (!run->suite.design || !mutant_tests_open(&run->suite, &job->suite, job->full, err))
        return false;
    list_mutants(run);
    return true;
}

static void mutation_free(mutation *run) {
    for (size_t i = 0; i < run->count; i++)
        origin_free(&run->mutants[i].origin);
    if (run->mutants) {
        shared_free(run->mutants, run->job->count * sizeof *run->mutants);
        shared_free(run->tried, tried_size(run));
    }
    mutant_tests_close(&run->suite);
    circuit_free(&run->gates);
    netlist_free(&run->net);
    workspace_close(&run->workspace);
}

bool mutation_run(const mutation_job *job, FILE *stream, bool *passed, error *err) {
    mutation run = {.job = job, .suite = {.bind = job->bind, .workers = job->workers}};
    bool ok = prepare(&run, err) && for_each_mutant(&run, "mutants", test_mutant, err) &&
              prove_survivors(&run, err) && mutation_report(&run, stream, passed, err);
    mutation_free(&run);
    return ok;
}
