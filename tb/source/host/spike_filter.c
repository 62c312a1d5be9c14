#include "source/host/spike_filter.h"

#include <string.h>

void spike_filter_put(spike_filter *filter, pin_change change) {
    filter->held[filter->count++] = change;
}

/* Whether the pulse from `start` has lasted too long for a spike. */
static bool has_lasted(spike_filter *filter, const pin_change *start, ssd13xx_time now) {
    if (now - start->time >= I2C_SPIKE)
        return true;
    filter->due = start->time + I2C_SPIKE;
    return false;
}

/* Decides on the oldest change of `pin`. False if it is too soon to tell. */
static bool settle(spike_filter *filter, uint32_t pin, ssd13xx_time now) {
    pin_change *start = filter->held;
    const pin_change *limit = start + filter->count;
    if (filter->is_bypassed || !((start->pins ^ filter->pins) & pin))
        return true;
    const pin_change *end = pulse_end(start, limit, pin, I2C_SPIKE);
    if (!end)
        return has_lasted(filter, start, now);
    if (pin == SSD13XX_SCL) {
        const pin_change *next = NULL;
        filter->is_bypassed = count_clock_spikes(start, limit, &next) == SPIKES_OF_A_CLOCK;
        if (filter->is_bypassed)
            return true;
        if (now != INT64_MAX && (next == limit || !has_lasted(filter, next, now)))
            return false;
    }
    remove_spike(&filter->removed, filter->pins, start, end, pin);
    return true;
}

bool spike_filter_take(spike_filter *filter, ssd13xx_time now, pin_change *change) {
    filter->due = INT64_MAX;
    while (filter->count > 0) {
        ssd13xx_time known_until = filter->count == MOST_HELD_CHANGES ? INT64_MAX : now;
        if (!settle(filter, SSD13XX_SCL, known_until) || !settle(filter, SSD13XX_SDA, known_until))
            return false;
        *change = filter->held[0];
        memmove(filter->held, filter->held + 1, --filter->count * sizeof *filter->held);
        if (change->pins != filter->pins) {
            filter->pins = change->pins;
            return true;
        }
    }
    return false;
}
