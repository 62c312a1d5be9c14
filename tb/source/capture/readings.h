/* How well a wiring explains the traffic, read as the chip would or with one of a host's usual slips undone.
 * A repair only helps to tell the wires apart: the wiring that is found leaves the fault in. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_READINGS_H
#define OLEDCHECK_SOURCE_CAPTURE_READINGS_H

#include "source/capture/latches.h"

typedef struct {
    const ssd13xx_chip *chip; /* whose commands fit best */
    int sense;                /* on the scale of command_sense.h */
    unsigned data_bytes, faults, kinds;
    bool is_repaired;
    bool dc_marks_words; /* D/C# moves, and only between words */
} reading_score;

/* The best over the command sets that have the bus. `preferred`, which may be NULL, wins among equals. */
reading_score score_readings(const latch_list *latches, const bus_lines *lines, const ssd13xx_chip *preferred,
                             bool with_repairs);

#endif
