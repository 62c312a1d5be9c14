/* A host's design, clocked and joined to a model. The same binding always gives the same run. */
#ifndef OLEDCHECK_SOURCE_HOST_SIMULATION_H
#define OLEDCHECK_SOURCE_HOST_SIMULATION_H

#include "design/binding/binding.h"
#include "design/build/clocks.h"
#include "design/build/shim.h"
#include "source/host/recurrence.h"
#include "source/host/responder.h"
#include "source/host/spike_filter.h"
#include "source/pin_source.h"

typedef struct {
    /* The caller sets these two, and leaves the rest 0. */
    const shim *design;
    pin_sink sink;

    bool is_traced; /* may be switched between calls, once the design's trace is open */
    bool has_ended; /* by the sink, or by the design itself */
    ssd13xx_time now;
    ssd13xx_time first_byte, last_change; /* 0 until there is one */
    uint64_t clashes;                     /* times that it drove a line against the chip */
    ssd13xx_time first_clash;
    uint64_t pin_changes;
    uint32_t moved; /* the pins that ever did */
    recurrence repeat;
    void *instance;

    shim_ports ports;
    clock_set clocks;
    responder chip;
    spike_filter inputs; /* I2C only */
    uint32_t status;
    uint64_t first_clock_hz;
    ssd13xx_time por_end;    /* 0 without a power-on reset */
    ssd13xx_time first_edge; /* of the slowest clock */
    bool is_in_por, has_given_levels;
    uint32_t given; /* the last levels */
} simulation;

void simulation_start(simulation *sim, const binding *bind);
/* From `time` on, looks for the design to repeat itself. */
void simulation_seek_repeat(simulation *sim, ssd13xx_time time);
/* Runs up to and including `end`, unless it ends first, or has just been found to repeat itself. */
void simulation_run(simulation *sim, ssd13xx_time end);
/* Gives the sink what is still held back, or the levels of a design that has never moved a pin. */
void simulation_flush(simulation *sim);
void simulation_free(simulation *sim);

/* The rising edges of the first clock up to `time`. */
uint64_t simulation_cycle_at(const simulation *sim, ssd13xx_time time);

#endif
