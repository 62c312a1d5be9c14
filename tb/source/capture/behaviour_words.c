/* SPI and parallel pins by behaviour. Every wiring that the lines' structure allows is tried, and the one
 * whose bytes make the best sense wins: first as they stand, then with repairs, and last by structure alone.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/behaviour.h"
#include "source/capture/readings.h"

enum { MAX_TRIALS = 20000, DC_BONUS = 5, CLEAN_BONUS = 24, SOUND_SENSE = 8 };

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

static bool is_known(const word_search *words, uint32_t pins) {
    return (words->search->start.present | words->search->start.tied) & pins;
}

static uint32_t clock_pin_of(ssd13xx_bus bus) {
    return ssd13xx_bus_of(bus)->pins & (SSD13XX_SCLK | SSD13XX_E | SSD13XX_WR_N);
}

static bool lacks_dc(const word_search *words, const bus_lines *lines) {
    return lines->bus != SSD13XX_SPI3 && !lines->dc && !is_known(words, SSD13XX_DC);
}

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
static void judge(const word_search *words, candidate *trial) {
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
    judge(words, trial);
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

static uint64_t control_choices(const word_search *words, uint32_t pin, uint64_t taken) {
    return choices_for(words, pin, taken, is_spi(words->trial.lines.bus) ? 8 : 1);
}

static uint64_t idle_choices(const word_search *words, uint32_t pin) {
    const wiring_search *search = words->search;
    return search->choices[pin_index(pin)] & ~search->seen->active &
           (search->start.present & pin ? UINT64_MAX : search->unnamed);
}

static void try_data_and_dc(word_search *words) {
    bus_lines *lines = &words->trial.lines;
    uint64_t taken = lines->clock | lines->select;
    uint64_t starts = !is_spi(lines->bus)              ? words->search->choices[0]
                      : words->pass == WITH_STUCK_DATA ? idle_choices(words, SSD13XX_SDIN)
                                                       : choices_for(words, SSD13XX_SDIN, taken, 1);
    for (; starts; starts &= starts - 1) {
        lines->data = is_spi(lines->bus) ? first_line(starts) : first_line(starts) * 0xFF;
        if (lines->data & taken)
            continue;
        uint64_t dc =
            lines->bus == SSD13XX_SPI3 ? 0 : control_choices(words, SSD13XX_DC, taken | lines->data);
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
    for (uint64_t rest = control_choices(words, SSD13XX_CS_N, trial->lines.clock); rest; rest &= rest - 1) {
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

static void gather(word_search *words) {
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
        gather(words);
        try_selects(words);
    }
}

/* ---- Once the clock and the data are known ---- */

static bool has_own_words(const word_search *words, uint64_t select, uint64_t other) {
    size_t clocks = 0;
    for (size_t i = 0; i < words->latches.count; i++)
        clocks += (words->latches.at[i].levels & (select | other)) == other;
    return clocks >= 8;
}

/* The active-low lines that could be CS#, with the rest of the best wiring. */
static size_t list_selects(word_search *words, candidate selects[MAX_SELECTED]) {
    const bus_lines *best = &words->best.lines;
    uint64_t taken = best->clock | best->data | best->dc | (best->select_is_high ? 0 : best->select);
    size_t count = 0;
    for (uint64_t rest = control_choices(words, SSD13XX_CS_N, taken); rest; rest &= rest - 1) {
        candidate *each = &selects[count];
        each->lines = *best;
        each->lines.select = first_line(rest);
        each->lines.select_is_high = false;
        each->frames = framing_of(&words->latches, &each->lines);
        if (each->frames.is_possible) {
            words->pass = words->pass == AS_IT_STANDS && !each->frames.is_whole ? WITH_REPAIRS : words->pass;
            judge(words, each);
            count++;
        }
    }
    return count;
}

static uint64_t second_display(const word_search *words, uint64_t select, const candidate *selects,
                               size_t count) {
    for (const candidate *each = selects; each < selects + count; each++) {
        if (each->lines.select != select && each->is_convincing && each->score.sense >= SOUND_SENSE &&
            has_own_words(words, each->lines.select, select) &&
            has_own_words(words, select, each->lines.select))
            return each->lines.select;
    }
    return 0;
}

/* The bytes can make better sense without CS#: if it rises too soon, or if two displays share the bus. So a
 * line that is plainly a select is taken even at a loss. Returns the select of a second display, or 0. */
static uint64_t settle_select(word_search *words) {
    candidate selects[MAX_SELECTED];
    words->trial = words->best;
    gather(words);
    size_t count = list_selects(words, selects);
    bool has_select = words->best.lines.select && !words->best.lines.select_is_high;
    const candidate *chosen = NULL;
    for (const candidate *each = selects; each < selects + count && !has_select; each++) {
        bool cuts_words_alike = each->frames.ends_words && !each->frames.is_whole &&
                                each->score.faults <= words->best.score.faults;
        bool is_shared = each->is_convincing && (each->frames.idle_gaps > 1 || cuts_words_alike ||
                                                 words->search->has_named_selects ||
                                                 second_display(words, each->lines.select, selects, count));
        if ((each->frames.is_only_user || is_shared) && (!chosen || each->score.sense > chosen->score.sense))
            chosen = each;
    }
    if (chosen) {
        words->best.lines = chosen->lines;
        words->rival.lines.select = chosen->lines.select;
        words->rival.lines.select_is_high = false;
    }
    return chosen || has_select ? second_display(words, words->best.lines.select, selects, count) : 0;
}

/* With no line that moves as D/C#, it is stuck on the one idle line, or moves only after the preview, or is
 * not needed, or is not to be had. RD# is idle too, but high; R/W# could not be told from it. */
static bool settle_dc(word_search *words) {
    candidate *best = &words->best;
    uint64_t idle = idle_choices(words, SSD13XX_DC) & ~best->lines.data;
    uint64_t low = idle & ~words->latches.first_levels;
    if (best->lines.bus == SSD13XX_8080 && __builtin_popcountll(idle & ~low) == 1)
        idle = low;
    bool may_come_later = idle == low && words->search->seen->count == PREVIEW_CHANGES;
    bool may_be_rw = best->lines.bus == SSD13XX_6800 && idle == low && !is_known(words, SSD13XX_RW);
    if (idle == first_line(idle) && !may_be_rw && (best->score.faults || may_come_later))
        best->lines.dc = idle;
    return best->lines.dc || !best->score.faults;
}

static wiring wiring_of(const word_search *words, const bus_lines *lines) {
    const wiring_search *search = words->search;
    wiring wires = search->start;
    wires.bus = lines->bus;
    search_connect(search, &wires, clock_pin_of(lines->bus), lines->clock);
    if (is_spi(lines->bus))
        search_connect(search, &wires, SSD13XX_SDIN, lines->data);
    for (unsigned bit = 0; bit < 8 && !is_spi(lines->bus); bit++)
        search_connect(search, &wires, 1U << bit, first_line(lines->data) << bit);
    search_connect(search, &wires, SSD13XX_CS_N, lines->select);
    search_connect(search, &wires, SSD13XX_DC, lines->dc);
    wires.inverted |= lines->select_is_high ? SSD13XX_CS_N : 0;
    if (lacks_dc(words, lines)) {
        wires.tied |= SSD13XX_DC;
        wires.observed |= SSD13XX_DC;
    }
    return wires;
}

static wiring_ranking conclude(word_search *words) {
    const candidate *best = &words->best;
    if (!best->lines.clock)
        return (wiring_ranking){0};
    wiring_ranking found = {
        .is_guessed = true, .is_tied = words->rival.lines.clock != 0, .score = best->score.sense};
    found.cuts_words = best->lines.select && !best->frames.is_whole;
    found.is_found = best->is_convincing && words->trials <= MAX_TRIALS;
    uint64_t second = found.is_found && !is_known(words, SSD13XX_CS_N) ? settle_select(words) : 0;
    if (found.is_found && lacks_dc(words, &best->lines) && !settle_dc(words)) {
        found.is_found = false;
        found.lacks_dc = true;
    }
    found.best = wiring_of(words, &best->lines);
    if (found.is_tied)
        found.rival = wiring_of(words, &words->rival.lines);
    if (second)
        wiring_note_second_display(&found.best, SSD13XX_CS_N,
                                   words->search->seen->channels[line_index(second)]);
    return found;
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
    wiring_ranking found = conclude(&words);
    free(words.latches.at);
    return found;
}

wiring_ranking solve_spi(const wiring_search *search) {
    return solve(search, SSD13XX_SPI4, SSD13XX_SPI3);
}

wiring_ranking solve_parallel(const wiring_search *search) {
    return solve(search, SSD13XX_8080, SSD13XX_6800);
}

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
