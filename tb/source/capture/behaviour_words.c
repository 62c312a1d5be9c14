/* SPI and parallel pins by behaviour. Every wiring that the lines' structure allows is tried, and the one
 * whose bytes make the best sense wins: first as they stand, then with repairs, and last by structure alone.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/word_search.h"

enum { DC_BONUS = 5, CLEAN_BONUS = 24 };

/* Any bytes make a little sense by chance, and the more so the more readings are tried. Another device's one
 * message, sent again and again, has few kinds of command. */
static bool is_convincing(const word_search *words, const candidate *trial) {
    static const int needed[2][2][2] = {
        /* as it stands: clean, faulty; repaired: clean, faulty */
        {{12, 16}, {16, 20}}, /* nothing marks the words */
        {{3, 8}, {10, 12}},   /* CS# or D/C# does */
    };
    const reading_score *score = &trial->score;
    if (is_known(words, clock_pin_of(trial->lines.bus)) && is_known(words, SSD13XX_SDIN | 1) &&
        !score->is_repaired)
        return score->sense > 0;
    bool is_framed = trial->frames.ends_words || trial->frames.is_only_user || score->dc_marks_words;
    bool is_partial = score->faults && lacks_dc(words, &trial->lines);
    bool is_patchy = !is_spi(trial->lines.bus) && !is_partial && 4 * (int)score->faults > score->sense;
    if (is_patchy || (is_partial && score->is_repaired && !is_framed))
        return false;
    unsigned doubts = (score->is_repaired || is_partial ? 1U : 0U) + (score->faults ? 1U : 0U);
    return score->kinds > doubts * doubts &&
           score->sense >= needed[is_framed][score->is_repaired || is_partial][score->faults > 0];
}

/* With no bytes to go by, the bus must be plain to see: whole words, all for one device, and no other data.
 */
static bool shows_stuck_data(const word_search *words, const candidate *trial) {
    const bus_lines *lines = &trial->lines;
    const reading_score *score = &trial->score;
    bool has_transfers = trial->frames.ends_words && trial->frames.is_only_user;
    bool has_frames = score->data_bytes >= 64 && 4 * 8 * (size_t)score->data_bytes > 3 * words->latches.count;
    bool is_plain =
        lines->bus == SSD13XX_SPI3 ? has_transfers : score->dc_marks_words && (has_transfers || has_frames);
    return is_plain && trial->frames.outside == 0 && !lines->select_is_high &&
           !lines_moving_in_words(&words->latches, lines);
}

/* Sense decides. Among equals: the one with data, with more pins accounted for, with CS# active low. */
void words_judge(const word_search *words, candidate *trial) {
    const bus_lines *lines = &trial->lines;
    reading_score *score = &trial->score;
    bool is_stuck = words->pass == WITH_STUCK_DATA;
    bus_lines read = *lines;
    read.data = is_stuck ? 0 : read.data; /* zeros are harmless to the first chip, so all are read */
    *score = score_readings(&words->latches, &read, is_stuck ? NULL : words->search->chip,
                            words->pass == WITH_REPAIRS);
    trial->is_convincing = is_stuck ? shows_stuck_data(words, trial) : is_convincing(words, trial);
    int64_t rank = trial->is_convincing * 4096 + score->sense + (score->dc_marks_words ? DC_BONUS : 0);
    /* Any eight lines of a parallel bus carry bytes, and among so many wirings one is half right by chance.
     */
    rank += !is_spi(lines->bus) && !score->faults && score->data_bytes && score->kinds > 3 ? CLEAN_BONUS : 0;
    rank = rank * 2 + (score->data_bytes > 0);
    rank = rank * 4 + (lines->select != 0) + trial->frames.ends_words + (lines->dc != 0);
    rank = rank * 2 + !lines->select_is_high;
    trial->rank = rank * 2 * MAX_LATCHES + score->data_bytes;
}

static bool differ_beyond_select(const bus_lines *a, const bus_lines *b) {
    return a->bus != b->bus || a->clock != b->clock || a->data != b->data || a->dc != b->dc;
}

static void try_wiring(word_search *words) {
    candidate *trial = &words->trial;
    if (words->trials++ > MAX_TRIALS)
        return;
    words_judge(words, trial);
    bool dc_is_idle = trial->lines.dc && !trial->score.data_bytes && !is_known(words, SSD13XX_DC);
    if (dc_is_idle || (words->pass == WITH_STUCK_DATA && !trial->is_convincing))
        return;
    if (!words->best.lines.clock || trial->rank > words->best.rank) {
        words->best = *trial;
        words->rival = (candidate){0};
    } else if (trial->rank == words->best.rank && !words->rival.lines.clock &&
               differ_beyond_select(&trial->lines, &words->best.lines)) {
        words->rival = *trial;
    }
}

/* The lines that a pin may be, but for those `taken`. A free pin must move, but no more than the clock lets
 * it: `clocks_per_edge` of the clock's edges come for each of its own. */
static uint64_t choices_for(const word_search *words, uint32_t pin, uint64_t taken, size_t clocks_per_edge) {
    const preview *seen = words->search->seen;
    uint64_t lines = words->search->choices[pin_index(pin)];
    if (words->search->start.present & pin)
        return lines;
    lines &= seen->active & ~taken;
    for (uint64_t rest = clocks_per_edge ? lines : 0; rest; rest &= rest - 1) {
        if (seen->edges[line_index(rest)] * clocks_per_edge >
            2 * seen->edges[line_index(words->trial.lines.clock)])
            lines &= ~first_line(rest);
    }
    return lines;
}

uint64_t words_control_choices(const word_search *words, uint32_t pin, uint64_t taken) {
    return choices_for(words, pin, taken, is_spi(words->trial.lines.bus) ? 8 : 1);
}

uint64_t words_idle_choices(const word_search *words, uint32_t pin) {
    const wiring_search *search = words->search;
    return search->choices[pin_index(pin)] & ~search->seen->active &
           (search->start.present & pin ? UINT64_MAX : search->unnamed);
}

static void try_data_and_dc(word_search *words) {
    bus_lines *lines = &words->trial.lines;
    uint64_t taken = lines->clock | lines->select;
    uint64_t starts = !is_spi(lines->bus)              ? words->search->choices[0]
                      : words->pass == WITH_STUCK_DATA ? words_idle_choices(words, SSD13XX_SDIN)
                                                       : choices_for(words, SSD13XX_SDIN, taken, 1);
    for (; starts; starts &= starts - 1) {
        lines->data = is_spi(lines->bus) ? first_line(starts) : first_line(starts) * 0xFF;
        if (lines->data & taken)
            continue;
        uint64_t dc =
            lines->bus == SSD13XX_SPI3 ? 0 : words_control_choices(words, SSD13XX_DC, taken | lines->data);
        for (; dc; dc &= dc - 1) {
            lines->dc = first_line(dc);
            try_wiring(words);
        }
        lines->dc = 0;
        if (!(words->search->start.present & SSD13XX_DC))
            try_wiring(words);
    }
}

static void try_selects(word_search *words) {
    const wiring *start = &words->search->start;
    candidate *trial = &words->trial;
    bool is_named = start->present & SSD13XX_CS_N;
    for (uint64_t rest = words_control_choices(words, SSD13XX_CS_N, trial->lines.clock); rest;
         rest &= rest - 1) {
        for (int level = 0; level < 2; level++) {
            trial->lines.select = first_line(rest);
            trial->lines.select_is_high = level;
            trial->frames = framing_of(&words->latches, &trial->lines);
            bool is_as_given = level == ((start->inverted & SSD13XX_CS_N) != 0);
            if ((trial->frames.is_possible && !(start->given & SSD13XX_CS_N)) || (is_named && is_as_given))
                try_data_and_dc(words);
        }
    }
    trial->lines.select = 0;
    trial->lines.select_is_high = false;
    trial->frames = (framing){0};
    /* A CS# that never moves tells nothing, and if it is high it hides the bytes that would. */
    if (!is_named || !(words->search->choices[pin_index(SSD13XX_CS_N)] & words->search->seen->active))
        try_data_and_dc(words);
}

/* A strobe is at rest for most of the time. */
static bool rests_high(const preview *seen, uint64_t line) {
    ssd13xx_time balance = 0;
    for (size_t i = 1; i < seen->count; i++) {
        ssd13xx_time span = seen->samples[i].time - seen->samples[i - 1].time;
        balance += seen->samples[i - 1].levels & line ? span : -span;
    }
    return balance > 0;
}

void words_gather(word_search *words) {
    const bus_lines *lines = &words->trial.lines;
    latches_gather(&words->latches, words->search->seen, lines,
                   words->search->start.inverted & clock_pin_of(lines->bus));
}

static void try_bus(word_search *words, ssd13xx_bus bus) {
    const wiring_search *search = words->search;
    bus_lines *lines = &words->trial.lines;
    bool is_free = !(search->start.present & clock_pin_of(bus));
    if (!(search->buses >> bus & 1) || (bus == SSD13XX_SPI3 && (search->start.present & SSD13XX_DC)) ||
        (!is_spi(bus) && (words->pass == WITH_STUCK_DATA || !search->choices[0])))
        return;
    *lines = (bus_lines){.bus = bus,
                         .dc_is_flipped = (search->start.inverted | search->start.tied_high) & SSD13XX_DC};
    for (uint64_t clocks = choices_for(words, clock_pin_of(bus), 0, 0); clocks; clocks &= clocks - 1) {
        lines->clock = first_line(clocks);
        if (search->seen->edges[line_index(clocks)] < 15 ||
            (is_free && !is_spi(bus) && rests_high(search->seen, lines->clock) != (bus == SSD13XX_8080)))
            continue;
        words_gather(words);
        try_selects(words);
    }
}

static bool is_plainly_sound(const candidate *best) {
    const reading_score *score = &best->score;
    return best->is_convincing && score->data_bytes && score->sense >= SOUND_SENSE * (1 + (int)score->faults);
}

static wiring_ranking solve(const wiring_search *search, ssd13xx_bus bus, ssd13xx_bus other_bus) {
    word_search words = {.search = search, .latches.at = allocate(MAX_LATCHES, sizeof(latch))};
    for (search_pass pass = AS_IT_STANDS; pass <= WITH_STUCK_DATA; pass++) {
        if (pass == WITH_REPAIRS ? is_plainly_sound(&words.best) || words.trials > MAX_TRIALS
                                 : words.best.is_convincing)
            break;
        words.pass = pass;
        words.trials = pass == WITH_REPAIRS ? 0 : words.trials;
        try_bus(&words, bus);
        try_bus(&words, other_bus);
    }
    wiring_ranking found = words_conclude(&words);
    free(words.latches.at);
    return found;
}

wiring_ranking solve_spi(const wiring_search *search) {
    return solve(search, SSD13XX_SPI4, SSD13XX_SPI3);
}

wiring_ranking solve_parallel(const wiring_search *search) {
    return solve(search, SSD13XX_8080, SSD13XX_6800);
}
