/* Runs a vector in lock-step and writes down the core's inputs at every evaluation, for bare Verilator to
 * replay: a 32-bit word each, with the pins as in ssd13xx.h and the clock in the top bit. */
#include <stdio.h>

#include "judge/lockstep/lockstep.h"
#include "judge/suite/test.h"

enum { CLOCK_BIT = 31 };

static const shim *design;
static shim_ports inputs;
static FILE *out;

static void *create(uint64_t seed, shim_ports *ports) {
    void *instance = design->create(seed, ports);
    inputs = *ports;
    return instance;
}

static void eval(void *instance) {
    uint32_t word = *inputs.pins | (uint32_t)*inputs.clocks[0] << CLOCK_BIT;
    fwrite_unlocked(&word, sizeof word, 1, out);
    design->eval(instance);
}

static bool record(lockstep_job *job, error *err) {
    static lockstep_outcome outcome;
    design = design_load(job->bind, BUILD_FAST, err);
    if (!design)
        return false;
    static shim spy;
    spy = *design;
    spy.create = create;
    spy.eval = eval;
    job->design = &spy;
    job->plan.seed = seed_mixed(1, job->vec->name); /* as `run` does */
    return lockstep_run(job, &outcome, err);
}

int main(int count, char **arguments) {
    enum { BINDING = 1, VECTOR, BUS, OUTPUT, ARGUMENT_COUNT };
    ssd13xx_bus bus = SSD13XX_SPI4;
    if (count != ARGUMENT_COUNT || !ssd13xx_find_bus(arguments[BUS], &bus)) {
        fputs("usage: record BINDING VECTOR BUS OUTPUT\n", stderr);
        return 2;
    }
    error err;
    lockstep_job job = {.bind = binding_load(arguments[BINDING], &err),
                        .bus = bus,
                        .plan = {.mode = TIMING_MIN},
                        .exhaustive_from = NEVER_CYCLE};
    job.vec = job.bind ? vector_load(arguments[VECTOR], job.bind->chip, &err) : NULL;
    out = fopen(arguments[OUTPUT], "wb");
    bool ok = job.vec && (out || fail_errno(&err, arguments[OUTPUT], "create")) && record(&job, &err) &&
              (fclose(out) == 0 || fail_errno(&err, arguments[OUTPUT], "write"));
    if (!ok)
        fprintf(stderr, "record: %s\n", err.text);
    return ok ? 0 : 2;
}
