/* A vector as a logic analyser would see it: the host's edges and the chip's answers on the same wires. */
#ifndef OLEDCHECK_SOURCE_DRIVER_VECTOR_SOURCE_H
#define OLEDCHECK_SOURCE_DRIVER_VECTOR_SOURCE_H

#include "source/driver/driver.h"
#include "source/pin_source.h"

typedef struct {
    const vector *vec; /* must outlast the source, and be able to run on `bus` */
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    timing_plan plan;
} vector_request;

/* The answers come from a model of its own, so the sink's may be NULL, and playing cannot fail. */
pin_source *vector_source_open(const vector_request *request);

bool vector_save_vcd(const vector_request *request, const char *path, error *err);

#endif
