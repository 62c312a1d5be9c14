/* From the reader's samples to pin levels, with undefined and floating channels made sense of. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_LEVELS_H
#define OLEDCHECK_SOURCE_CAPTURE_LEVELS_H

#include "source/capture/wiring.h"

enum { LEVEL_TABLES = 3 }; /* a byte of channels each: enough for the 21 pins of the widest bus */

typedef struct {
    ssd13xx_bus bus;
    size_t channels[SSD13XX_PIN_COUNT]; /* to select */
    size_t channel_count;
    uint32_t pins_of[LEVEL_TABLES][256];
    uint32_t present, flipped;
    uint32_t first_levels; /* stand in for a pin until it is first defined */
} level_map;

/* Starts as {0}. */
typedef struct {
    uint32_t pins, unknown, ever_known;
    unsigned word_clocks;
    uint64_t faults; /* undefined levels that mattered */
    uint32_t first_fault_pins;
    ssd13xx_time first_fault_time;
} level_state;

void level_map_init(level_map *map, const wiring *wires);
/* Learns `first_levels` from the capture's first samples. */
void level_map_learn(level_map *map, const sample *samples, size_t count);
void levels_convert(const level_map *map, level_state *state, const sample *samples, size_t count,
                    pin_change *changes);
void levels_report(const level_state *state, result *res);

#endif
