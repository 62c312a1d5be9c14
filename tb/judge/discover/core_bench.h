/* One build of a core in which any input can play any part, and every large array can be read. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_BENCH_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_BENCH_H

#include "design/build/shim.h"
#include "judge/discover/core_arrays.h"
#include "judge/discover/core_inputs.h"

enum { MAX_WATCHED_OUTPUTS = 32 };

typedef struct {
    const core_inputs *inputs;
    const core_arrays *arrays;
    const design_port *outputs[MAX_WATCHED_OUTPUTS]; /* those of one bit */
    unsigned output_count;
    const shim *design;
    /* The inputs that are steered through the harness's first clocks, so that a PLL finds its reference. The
     * other clocks are those of the design's oscillators and PLLs. */
    unsigned clock_inputs[MOST_CLOCK_INPUTS], clock_input_count;
    uint64_t work; /* so far, in evaluations; reading an array counts too */

    /* Of the trial under way. */
    core_wiring wiring;
    void *instance;
    shim_ports ports;
    uint32_t levels;
    /* I2C: the outputs that have been low, [0], and high, [1], during data bits and during acknowledges. */
    uint32_t in_bits[2], in_acks[2];
} core_bench;

bool core_bench_build(core_bench *bench, const binding *bind, error *err);

/* Powers up a new instance, as zeros, and resets it. */
void bench_begin(core_bench *bench, const core_wiring *wiring);
void bench_send(core_bench *bench, bool is_data, const uint16_t *values, size_t count);
/* Gives these inputs their other level. */
void bench_flip(core_bench *bench, uint32_t inputs);
/* Waits as long as after a reset. */
void bench_rest(core_bench *bench);
/* Ends the trial with a dump of the arrays, which the caller frees. */
uint16_t *bench_end(core_bench *bench);
/* A whole trial that sends only data. */
uint16_t *bench_try(core_bench *bench, const core_wiring *wiring, const uint16_t *values, size_t count);

bool dumps_agree(const core_bench *bench, const uint16_t *one, const uint16_t *other);

#endif
