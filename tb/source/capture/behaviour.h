/* Telling pins by what they do in the opening part of a capture. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_BEHAVIOUR_H
#define OLEDCHECK_SOURCE_CAPTURE_BEHAVIOUR_H

#include "source/capture/wiring.h"

enum { PREVIEW_CHANGES = 32768, MAX_RESET_EDGES = 7 };

/* The first changes of some channels. Its "lines" are the bits of the samples; a floating one reads high. */
typedef struct {
    size_t channels[MAX_SELECTED];
    unsigned line_count;
    sample *samples;
    size_t count;
    size_t edges[MAX_SELECTED];
    uint64_t active; /* the lines that move */
} preview;

bool preview_read(preview *seen, reader *in, error *err); /* of `channels`; the caller frees `samples` */
uint64_t preview_line(const preview *seen, size_t channel_index); /* its bit, or 0 */

static inline unsigned line_index(uint64_t lines) {
    return (unsigned)__builtin_ctzll(lines);
}

static inline uint64_t first_line(uint64_t lines) {
    return lines & -lines;
}

/* A wiring to be completed. */
typedef struct {
    const ssd13xx_chip *chip; /* or NULL; its commands are tried first, and then the other command sets */
    const preview *seen;
    wiring start;
    uint32_t buses;
    uint64_t choices[SSD13XX_PIN_COUNT]; /* the lines that each pin may be; one, if `start` has it */
    uint64_t unnamed;                    /* the lines whose names say nothing */
    bool has_named_selects;              /* CS# is one of several lines that are named for it */
} wiring_search;

typedef struct {
    bool is_found;   /* `best` carries traffic that the chip would understand */
    bool is_tied;    /* and so does `rival`, just as well */
    bool is_guessed; /* `best` is at least the likeliest */
    bool lacks_dc;   /* it would be found, but has commands and data and nothing to tell them apart */
    bool cuts_words; /* its CS# does not frame whole words */
    int64_t score;
    wiring best, rival;
} wiring_ranking;

void search_connect(const wiring_search *search, wiring *wires, uint32_t pin, uint64_t line);

wiring_ranking solve_i2c(const wiring_search *search);
wiring_ranking solve_spi(const wiring_search *search);
wiring_ranking solve_parallel(const wiring_search *search);

/* The first chip that has the bus, of the command set in which the bytes make the best sense. */
const ssd13xx_chip *likeliest_chip(const preview *seen, const wiring *wires);

/* Once the clock or strobe is known: finds RES# among its choices, and turns CS# and RES# the right way up.
 * `may_rest_inverted` lets a RES# that is low throughout count as active high. */
void settle_reset_and_select(const wiring_search *search, wiring *wires, bool may_rest_inverted);

#endif
