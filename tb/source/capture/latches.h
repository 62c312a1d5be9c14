/* A preview as one clock or strobe sees it, and how the other lines frame those clocks. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_LATCHES_H
#define OLEDCHECK_SOURCE_CAPTURE_LATCHES_H

#include "source/capture/behaviour.h"

enum { MAX_LATCHES = 12288 };

/* The lines at one active edge. */
typedef struct {
    uint64_t levels;            /* as the chip takes them */
    uint64_t before, later;     /* just before this edge, and just before the clock's next */
    uint64_t was_high, was_low; /* at any time since the active edge before */
} latch;

typedef struct {
    latch *at; /* room for MAX_LATCHES */
    size_t count;
    uint64_t first_levels, last_levels;
} latch_list;

/* A wiring as lines of the preview; 0 for none. */
typedef struct {
    ssd13xx_bus bus;
    uint64_t clock, data, select, dc; /* `data` is eight lines on a parallel bus */
    bool select_is_high;
    bool dc_is_flipped; /* given as inverted, or as tied high */
} bus_lines;

void latches_gather(latch_list *latches, const preview *seen, const bus_lines *lines, bool clock_is_inverted);

static inline unsigned clocks_per_word(ssd13xx_bus bus) {
    return bus == SSD13XX_SPI3 ? 9 : bus == SSD13XX_SPI4 ? 8 : 1;
}

static inline bool is_selected(const bus_lines *lines, uint64_t levels) {
    return !lines->select || ((levels & lines->select) != 0) == lines->select_is_high;
}

static inline bool was_released(const bus_lines *lines, const latch *at) {
    return ((lines->select_is_high ? at->was_low : at->was_high) & lines->select) != 0;
}

/* Whether the select has become active since the latch before, if only for a moment. */
static inline bool opens_transfer(const bus_lines *lines, const latch *at, bool was_selected) {
    if (was_selected)
        return was_released(lines, at) && is_selected(lines, at->levels);
    return is_selected(lines, at->levels) ||
           ((lines->select_is_high ? at->was_high : at->was_low) & lines->select);
}

/* What a line does to the clocks, if it is CS#. */
typedef struct {
    bool is_possible;  /* any of the next three */
    bool is_whole;     /* its transfers are mostly of whole words */
    bool ends_words;   /* it ends transfers, and mostly at the same place in a word */
    bool is_only_user; /* it opens transfer after transfer, and no more than a word or two come between */
    size_t outside;    /* clocks that it shuts out */
    size_t idle_gaps;  /* between transfers, with no clock in them */
} framing;

framing framing_of(const latch_list *latches, const bus_lines *lines);

/* The lines that often move inside a word, as only data does. */
uint64_t lines_moving_in_words(const latch_list *latches, const bus_lines *lines);

#endif
