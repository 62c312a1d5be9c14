/* The I2C standard's fast mode: an input ignores pulses of under 50 ns. What captures and hosts share of
 * that. */
#ifndef OLEDCHECK_SOURCE_I2C_SPIKES_H
#define OLEDCHECK_SOURCE_I2C_SPIKES_H

#include "base/pin_change.h"
#include "report/result/result.h"

#define I2C_SPIKE (50 * SSD13XX_NS)
#define I2C_LEAST_HIGH (600 * SSD13XX_NS)
#define I2C_LEAST_LOW (1300 * SSD13XX_NS)

/* So many spikes in a row on SCL are the clock itself. They are kept, so that the traffic can still be read.
 */
enum { SPIKES_OF_A_CLOCK = 7 };

/* The spikes that were taken out. Starts as {0}. */
typedef struct {
    uint64_t count;
    uint32_t first_pin;
    ssd13xx_time first_from, first_to;
} spike_log;

/* The change that ends the pulse which `start` begins on `pin`, if it is before `limit` and the pulse is
 * shorter than `width`; else NULL. */
static inline const pin_change *pulse_end(const pin_change *start, const pin_change *limit, uint32_t pin,
                                          ssd13xx_time width) {
    for (const pin_change *at = start + 1; at < limit && at->time - start->time < width; at++) {
        if ((at->pins ^ start->pins) & pin)
            return at;
    }
    return NULL;
}

/* Counts, up to SPIKES_OF_A_CLOCK, SCL's spikes in a row that have the polarity of the one at `start`. `next`
 * becomes the start of the pulse after them, or `limit`. */
unsigned count_clock_spikes(const pin_change *start, const pin_change *limit, const pin_change **next);

/* Takes a pulse out. `before` are the levels before it. SDA is free to move while SCL is low, so that is not
 * logged. */
void remove_spike(spike_log *log, uint32_t before, pin_change *start, const pin_change *end, uint32_t pin);

void spike_log_report(const spike_log *log, bool is_exact, result *res);

#endif
