/* What the virtual display puts on the bus, as late and as briefly as its datasheet allows. */
#ifndef OLEDCHECK_SOURCE_HOST_RESPONDER_H
#define OLEDCHECK_SOURCE_HOST_RESPONDER_H

#include "ssd13xx.h"

/* Starts as {0}. */
typedef struct {
    bool reading;
    uint16_t value;
    ssd13xx_time valid_from, valid_until, released; /* each is the first instant of its state */
} responder;

/* Call it after each change of the model's pins. */
void responder_follow(responder *chip, const ssd13xx *model);

/* The word for a host's `pins` (design/build/shim.h) at `now`. */
uint32_t responder_levels(const responder *chip, const ssd13xx *model, ssd13xx_time now);

/* When that word next changes by itself, or INT64_MAX. */
ssd13xx_time responder_next(const responder *chip, ssd13xx_time now);

#endif
