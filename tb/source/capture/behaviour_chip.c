/* The chip whose commands the preview's bytes are likeliest to be. */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/word_search.h"

static uint64_t line_of(const preview *seen, const wiring *wires, uint32_t pins) {
    pins &= wires->present;
    return pins ? preview_line(seen, wires->channel[pin_index(pins)]) : 0;
}

/* The data pins of a named bus may be any lines, and the readings want them side by side. */
static void align_data(latch_list *latches, const preview *seen, const wiring *wires, bus_lines *lines) {
    uint64_t bits[10] = {[8] = lines->select, [9] = lines->dc};
    for (unsigned bit = 0; bit < 8; bit++)
        bits[bit] = line_of(seen, wires, 1U << bit);
    for (latch *at = latches->at; at < latches->at + latches->count; at++) {
        uint64_t levels = 0;
        for (unsigned bit = 0; bit < COUNT_OF(bits); bit++)
            levels |= (uint64_t)((at->levels & bits[bit]) != 0) << bit;
        *at = (latch){.levels = levels};
    }
    lines->data = 0xFF;
    lines->select = lines->select ? 1U << 8 : 0;
    lines->dc = lines->dc ? 1U << 9 : 0;
}

const ssd13xx_chip *likeliest_chip(const preview *seen, const wiring *wires) {
    bus_lines lines = {.bus = wires->bus,
                       .clock = line_of(seen, wires, clock_pin_of(wires->bus)),
                       .data = line_of(seen, wires, SSD13XX_SDIN),
                       .select = line_of(seen, wires, SSD13XX_CS_N) & seen->active,
                       .dc = line_of(seen, wires, SSD13XX_DC) & seen->active,
                       .select_is_high = wires->inverted & SSD13XX_CS_N,
                       .dc_is_flipped = wires->inverted & SSD13XX_DC};
    latch_list latches = {.at = allocate(MAX_LATCHES, sizeof(latch))};
    latches_gather(&latches, seen, &lines, wires->inverted & clock_pin_of(wires->bus));
    if (!is_spi(wires->bus))
        align_data(&latches, seen, wires, &lines);
    reading_score score = score_readings(&latches, &lines, NULL, false);
    if (score.sense < SOUND_SENSE * (1 + (int)score.faults))
        score = score_readings(&latches, &lines, NULL, true);
    free(latches.at);
    return score.chip;
}
