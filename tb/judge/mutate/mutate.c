#include "judge/mutate/mutate.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/workers.h"
#include "judge/mutate/plant.h"
#include "judge/mutate/proof.h"

static bool chase_mutant(void *context, size_t index, error *err) {
    const campaign *run = context;
    mutant *one = &run->mutants[index];
    switch_on_fault(run->suite.design, &run->net, one->index);
    return hunt_mutant(&run->suite, &one->state, run->job->cycles, err);
}

static bool prove(void *context, size_t index, error *err) {
    const campaign *run = context;
    mutant *one = &run->mutants[index];
    return one->state.killer || proof_attempt(&run->shop, &run->gates, one->index, &one->is_equivalent, err);
}

static bool for_each_mutant(campaign *run, const char *noun, bool (*work)(void *, size_t, error *),
                            error *err) {
    workload load = {
        .count = run->count, .workers = run->job->workers, .noun = noun, .work = work, .context = run};
    return workers_run(&load, err);
}

static bool prove_the_living(campaign *run, error *err) {
    size_t *living = allocate(run->count, sizeof *living);
    size_t count = 0;
    for (size_t i = 0; i < run->count; i++) {
        if (!run->mutants[i].state.killer)
            living[count++] = run->mutants[i].index;
    }
    bool ok = count == 0 || (proof_prepare(&run->shop, &run->net, living, count, &run->gates, err) &&
                             for_each_mutant(run, "proofs", prove, err));
    free(living);
    return ok;
}

static size_t tried_size(const campaign *run) {
    return run->job->count * run->suite.plan.test_count;
}

static void list_mutants(campaign *run) {
    const mutation_job *job = run->job;
    run->mutants = shared_allocate(job->count * sizeof *run->mutants);
    run->tried = shared_allocate(tried_size(run));
    for (size_t i = 0; i < job->count; i++) {
        if (job->only && !job->only[i])
            continue;
        mutant *one = &run->mutants[run->count++];
        fault_origin origin = origin_of(&run->net, &run->net.faults[i]);
        const char *slash = strrchr(origin.file, '/');
        one->index = i;
        one->state.tried = run->tried + i * run->suite.plan.test_count;
        one->state.area = (unsigned)seed_mixed(0, slash ? slash : "");
        origin_free(&origin);
    }
}

/* Only once the workers are gone: they share the mutants, but not the heap. */
static bool report(campaign *run, FILE *stream, bool *passed, error *err) {
    for (mutant *one = run->mutants; one < run->mutants + run->count; one++)
        one->origin = origin_of(&run->net, &run->net.faults[one->index]);
    return mutation_report(run, stream, passed, err);
}

static bool prepare(campaign *run, error *err) {
    const mutation_job *job = run->job;
    if (!workshop_open(&run->shop, job->bind, err) || !netlist_load(&run->net, &run->shop, err))
        return false;
    if (job->count > run->net.fault_count)
        return fail(err, "%s: %s has only %zu possible faults; give a lower --count", job->bind->path,
                    job->bind->top, run->net.fault_count);
    netlist_draw(&run->net, job->count, job->seed);
    run->suite.design = plant_faults(&run->shop, &run->net, job->count, err);
    if (!run->suite.design || !hunt_open(&run->suite, &job->suite, job->full, err))
        return false;
    list_mutants(run);
    return true;
}

static void campaign_free(campaign *run) {
    for (size_t i = 0; i < run->count; i++)
        origin_free(&run->mutants[i].origin);
    if (run->mutants) {
        shared_free(run->mutants, run->job->count * sizeof *run->mutants);
        shared_free(run->tried, tried_size(run));
    }
    hunt_close(&run->suite);
    circuit_free(&run->gates);
    netlist_free(&run->net);
    workshop_close(&run->shop);
}

bool mutation_run(const mutation_job *job, FILE *stream, bool *passed, error *err) {
    campaign run = {.job = job, .suite = {.bind = job->bind, .workers = job->workers}};
    bool ok = prepare(&run, err) && for_each_mutant(&run, "mutants", chase_mutant, err) &&
              prove_the_living(&run, err) && report(&run, stream, passed, err);
    campaign_free(&run);
    return ok;
}
