/* From the reader's samples to pin levels, with undefined and floating channels made sense of. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_LEVELS_H
#define OLEDCHECK_SOURCE_CAPTURE_LEVELS_H

#include "source/capture/side_pins.h"
#include "source/capture/wiring.h"

enum {
    LEVEL_TABLES = 3
}; /* a byte of channels each: enough for the widest bus's 21 pins and the side pins */

typedef struct {
    ssd13xx_bus bus;
    size_t channels[SSD13XX_PIN_COUNT + SIDE_PINS]; /* to select */
    size_t channel_count;
    uint32_t pins_of[LEVEL_TABLES][256];
    uint32_t present, flipped;
    uint32_t first_levels; /* stand in for a pin until it is first defined */
} level_map;

/* Times in which every pin is undefined, as under $dumpoff. Each lasts until words can be told apart again.
 */
typedef struct {
    uint64_t count;
    ssd13xx_time from, first_from, first_to;
    bool is_open, has_levels;       /* the dump is back, but perhaps within a word */
    uint32_t pins;                  /* the last of those levels */
    ssd13xx_time last_rise, period; /* of SCLK, since then */
} dump_gaps;

/* Starts as {0}. */
typedef struct {
    uint32_t pins, unknown, ever_known;
    unsigned word_clocks;
    uint32_t ever_high;
    dump_gaps gaps;
    uint64_t faults; /* undefined levels that mattered */
    uint32_t first_fault_pins;
    ssd13xx_time first_fault_time;
} level_state;

void level_map_init(level_map *map, const wiring *wires, const capture_info *file);
/* Learns `first_levels` from the capture's first samples. */
void level_map_learn(level_map *map, const sample *samples, size_t count);
void levels_convert(const level_map *map, level_state *state, const sample *samples, size_t count,
                    pin_change *changes);
/* When the record of the pins ends, given the end of the file. */
ssd13xx_time levels_end_time(const level_state *state, ssd13xx_time end);
void levels_report(const level_state *state, result *res);

#endif
