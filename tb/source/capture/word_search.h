/* The search for SPI and parallel pins, as its trials and its conclusion share it. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_WORD_SEARCH_H
#define OLEDCHECK_SOURCE_CAPTURE_WORD_SEARCH_H

#include "source/capture/behaviour.h"
#include "source/capture/readings.h"

enum { MAX_TRIALS = 20000, SOUND_SENSE = 8 };

typedef enum { AS_IT_STANDS, WITH_REPAIRS, WITH_STUCK_DATA } search_pass;

typedef struct {
    bus_lines lines;
    framing frames;
    reading_score score;
    bool is_convincing;
    int64_t rank;
} candidate;

typedef struct {
    const wiring_search *search;
    search_pass pass;
    latch_list latches;
    unsigned trials;
    candidate trial, best, rival; /* the last two have no clock until there is one */
} word_search;

static inline bool is_known(const word_search *words, uint32_t pins) {
    return (words->search->start.present | words->search->start.tied) & pins;
}

static inline uint32_t clock_pin_of(ssd13xx_bus bus) {
    return ssd13xx_bus_of(bus)->pins & (SSD13XX_SCLK | SSD13XX_E | SSD13XX_WR_N);
}

static inline bool lacks_dc(const word_search *words, const bus_lines *lines) {
    return lines->bus != SSD13XX_SPI3 && !lines->dc && !is_known(words, SSD13XX_DC);
}

/* behaviour_words.c */
void words_gather(word_search *words); /* the latches of the trial's clock */
void words_judge(const word_search *words, candidate *trial);
/* The lines that a pin may be: those that move as a control line does, and those that do not move. */
uint64_t words_control_choices(const word_search *words, uint32_t pin, uint64_t taken);
uint64_t words_idle_choices(const word_search *words, uint32_t pin);

/* behaviour_controls.c: settles CS# and D/C# for the best trial, and gives its wiring. */
wiring_ranking words_conclude(word_search *words);

#endif
