/* The [ports] and [outputs] of a core's binding. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_PORTS_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_PORTS_H

#include <stdio.h>

#include "judge/discover/core_bench.h"

/* The pin of the chip, if any, that each input gets. */
typedef struct {
    uint32_t pins[MAX_CORE_INPUTS];
    uint32_t seen; /* the inputs whose part a trial showed */
    uint32_t high; /* as in the wiring, but for pins that must have the chip's polarity */
} core_pinout;

/* Names settle what the trials left open, and the wiring gains the resets and D/C# so found. `is_tried`: data
 * has landed under this wiring. */
core_pinout core_pinout_of(const core_inputs *inputs, core_wiring *wiring, bool is_tried);

void write_core_ports(FILE *out, const binding *bind, const core_inputs *inputs, const core_wiring *wiring,
                      const core_pinout *pinout);
/* `bench` is NULL unless data has landed. */
void write_core_outputs(FILE *out, const binding *bind, const core_inputs *inputs, const core_wiring *wiring,
                        core_bench *bench);

#endif
