/* The filter on the chip's I2C inputs, for a host that runs beside the model. As in a real one, a change is
 * held back until it has lasted 50 ns; it keeps its own time. */
#ifndef OLEDCHECK_SOURCE_HOST_SPIKE_FILTER_H
#define OLEDCHECK_SOURCE_HOST_SPIKE_FILTER_H

#include "source/i2c_spikes.h"

enum { MOST_HELD_CHANGES = 64 };

/* Starts as {0}, with the first levels in `pins` and `due` at INT64_MAX. */
typedef struct {
    uint32_t pins;    /* as last let through */
    ssd13xx_time due; /* when to ask again, if nothing else changes */
    bool is_bypassed; /* the clock itself is made of spikes */
    size_t count;
    pin_change held[MOST_HELD_CHANGES];
    spike_log removed;
} spike_filter;

/* Take all that is ready after each. */
void spike_filter_put(spike_filter *filter, pin_change change);
/* The next change that is known by `now` to be no spike. INT64_MAX ends the run. */
bool spike_filter_take(spike_filter *filter, ssd13xx_time now, pin_change *change);

#endif
