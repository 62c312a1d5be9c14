/* Pulses on clocks, strobes and CS# that are too short to belong to the traffic round them, and
 * spikes on I2C. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_GLITCH_H
#define OLEDCHECK_SOURCE_CAPTURE_GLITCH_H

#include "source/capture/capture.h"
#include "source/i2c_spikes.h"

enum { GLITCH_LOOKAHEAD = 512 };

typedef struct {
    ssd13xx_time start, period; /* of the last one */
    uint8_t narrow, slim;       /* a bit for each of the last eight */
} pulse_history;

typedef struct {
    ssd13xx_time last_edge;
    pulse_history pulses[2]; /* low and high */
} line_history;

typedef struct {
    ssd13xx_bus bus;
    uint32_t watched, pins;
    bool is_exact;                      /* then only spikes are taken out */
    ssd13xx_time suspect, narrow, slim; /* the widths of pulses of up to one, two and four samples */
    line_history lines[SSD13XX_PIN_COUNT];
    bool has_new_word;    /* parallel: another pin has moved since the last strobe */
    unsigned word_clocks; /* since CS# fell, or since START */

    ssd13xx_time reach;               /* a pulse that is shorter is looked into */
    ssd13xx_time last_clock_spike[2]; /* by polarity: the start of the last that was kept as a clock */
    spike_log spikes;

    uint64_t count;
    uint32_t first_pin, pins_hit;
    ssd13xx_time first_from, first_to;
} glitch_filter;

glitch_filter glitch_filter_for(ssd13xx_bus bus, ssd13xx_time resolution, uint32_t first_pins);

/* Mends changes[0 .. count), given `available` in all: GLITCH_LOOKAHEAD more, except at the end. Copies those
 * that still change something to `out`, and returns their number. */
size_t glitch_filter_run(glitch_filter *filter, pin_change *changes, size_t count, size_t available,
                         pin_change *out);

void glitch_filter_report(const glitch_filter *filter, result *res);

#endif
