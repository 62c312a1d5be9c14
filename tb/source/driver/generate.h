/* A vector as a logic analyser would see it: the host's edges and the chip's answers on the same wires. */
#ifndef OLEDCHECK_SOURCE_DRIVER_GENERATE_H
#define OLEDCHECK_SOURCE_DRIVER_GENERATE_H

#include "source/driver/driver.h"

typedef struct {
    const vector *vec;
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    timing_plan plan;
} generation;

typedef void wire_listener(void *listener, ssd13xx_time time, uint32_t levels);

/* Calls `listen` with the levels at time 0 and after each change. Returns the time of the end. */
ssd13xx_time generate(const generation *job, wire_listener *listen, void *listener);

bool generate_vcd(const generation *job, const char *path, error *err);

#endif
