/* SPI and parallel pins by behaviour: every wiring is tried, and the one whose bytes make the best sense as
 * the chip's commands wins. */
#include <limits.h>
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/behaviour.h"

enum { MAX_LATCHES = 12288, MAX_TRIALS = 20000, MAX_REWARDS = 4, PENALTY = 3, HOPELESS = -60 };

/* The lines at one active edge of a clock or strobe, and the levels that they had since the edge before. */
typedef struct {
    uint64_t levels, was_high, was_low;
} latch;

typedef struct {
    const wiring_search *search;
    latch *latches;
    size_t count;
    unsigned trials;
    wiring_ranking found;
    /* The wiring on trial, as lines; 0 for none. */
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    uint64_t clock, data, select, dc;
    bool select_is_high, select_ends_frames;
} wiring_trial;

typedef struct {
    ssd13xx_decoder decoder;
    uint8_t rewards[256];
    unsigned data_bytes, faults;
    int sense;
} command_score;

static void count_fault(command_score *score) {
    score->sense -= PENALTY;
    score->faults++;
    ssd13xx_decoder_drop(&score->decoder);
}

/* A command counts only a few times, and 00h never: a stuck line is no evidence. */
static void score_command(command_score *score) {
    const ssd13xx_command *command = score->decoder.command;
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].name && !ssd13xx_field_is_valid(&command->fields[i], score->decoder.bytes)) {
            count_fault(score);
            return;
        }
    }
    if (score->decoder.bytes[0] && score->rewards[command->first] < MAX_REWARDS) {
        score->rewards[command->first]++;
        score->sense += command->last - command->first > 8 ? 1 : 3 + (command->arguments > 0);
    }
}

static void score_byte(command_score *score, bool dc, uint8_t byte) {
    if (dc) {
        score->data_bytes++;
        if (ssd13xx_decoder_open(&score->decoder))
            count_fault(score);
        return;
    }
    ssd13xx_decoded decoded = ssd13xx_decode(&score->decoder, byte);
    if (decoded == SSD13XX_DECODED_UNKNOWN)
        count_fault(score);
    else if (decoded == SSD13XX_DECODED_COMMAND)
        score_command(score);
}

static bool is_selected(const wiring_trial *trial, const latch *at) {
    return !trial->select || ((at->levels & trial->select) != 0) == trial->select_is_high;
}

static bool was_released(const wiring_trial *trial, const latch *at) {
    return ((trial->select_is_high ? at->was_low : at->was_high) & trial->select) != 0;
}

static bool dc_at(const wiring_trial *trial, const latch *at) {
    const wiring *start = &trial->search->start;
    return ((at->levels & trial->dc) != 0) != (((start->inverted | start->tied_high) & SSD13XX_DC) != 0);
}

static command_score score_serial(const wiring_trial *trial, size_t first) {
    command_score bytes = {.decoder.chip = trial->chip};
    unsigned width = trial->bus == SSD13XX_SPI3 ? 9 : 8;
    unsigned bits = 0;
    unsigned shift = 0;
    for (const latch *at = trial->latches + first; at < trial->latches + trial->count; at++) {
        if (was_released(trial, at) && bits) {
            count_fault(&bytes);
            bits = 0;
        }
        if (bytes.sense < HOPELESS)
            break;
        if (!is_selected(trial, at))
            continue;
        shift = shift << 1 | ((at->levels & trial->data) != 0);
        if (++bits == width) {
            score_byte(&bytes, width == 9 ? shift >> 8 & 1 : dc_at(trial, at), (uint8_t)shift);
            bits = 0;
        }
    }
    return bytes;
}

/* The capture may start in mid-byte: then the first move of CS#, or else of D/C#, shows where bytes end. */
static command_score score_serial_from_any_start(const wiring_trial *trial) {
    command_score whole = score_serial(trial, 0);
    size_t width = trial->bus == SSD13XX_SPI3 ? 9 : 8;
    size_t end = 0;
    while (end < trial->count && !was_released(trial, &trial->latches[end]))
        end++;
    if (end == trial->count) {
        for (end = 0;
             end < trial->count && !((trial->latches[end].levels ^ trial->latches[0].levels) & trial->dc);)
            end++;
    }
    if (end == trial->count || end % width == 0)
        return whole;
    command_score rest = score_serial(trial, end % width);
    return rest.sense > whole.sense ? rest : whole;
}

static command_score score_parallel(const wiring_trial *trial) {
    command_score bytes = {.decoder.chip = trial->chip};
    for (const latch *at = trial->latches; at < trial->latches + trial->count && bytes.sense >= HOPELESS;
         at++) {
        if (is_selected(trial, at))
            score_byte(&bytes, dc_at(trial, at), (uint8_t)(at->levels >> line_index(trial->data)));
    }
    return bytes;
}

static wiring wiring_on_trial(const wiring_trial *trial) {
    const wiring_search *search = trial->search;
    wiring wires = search->start;
    wires.bus = trial->bus;
    if (is_spi(trial->bus)) {
        search_connect(search, &wires, SSD13XX_SCLK, trial->clock);
        search_connect(search, &wires, SSD13XX_SDIN, trial->data);
    } else {
        search_connect(search, &wires, trial->bus == SSD13XX_6800 ? SSD13XX_E : SSD13XX_WR_N, trial->clock);
        for (unsigned bit = 0; bit < 8; bit++)
            search_connect(search, &wires, 1U << bit, first_line(trial->data) << bit);
    }
    search_connect(search, &wires, SSD13XX_CS_N, trial->select);
    search_connect(search, &wires, SSD13XX_DC, trial->dc);
    wires.inverted |= trial->select && trial->select_is_high ? SSD13XX_CS_N : 0;
    if (trial->bus != SSD13XX_SPI3 && !trial->dc && !(wires.tied & SSD13XX_DC)) {
        wires.tied |= SSD13XX_DC;
        wires.observed |= SSD13XX_DC;
    }
    return wires;
}

static bool leads_command_set(const ssd13xx_chip *chip, ssd13xx_bus bus) {
    size_t i = 0;
    while (ssd13xx_chip_at(i) != chip && (ssd13xx_chip_at(i)->command_set != chip->command_set ||
                                          !ssd13xx_find_ac_table(ssd13xx_chip_at(i), bus)))
        i++;
    return ssd13xx_chip_at(i) == chip && ssd13xx_find_ac_table(chip, bus);
}

static command_score score_for(wiring_trial *trial, const ssd13xx_chip *chip) {
    trial->chip = chip;
    return is_spi(trial->bus) ? score_serial_from_any_start(trial) : score_parallel(trial);
}

static command_score score_for_any_chip(wiring_trial *trial) {
    const ssd13xx_chip *asked = trial->search->chip;
    command_score best = asked ? score_for(trial, asked) : (command_score){.sense = INT_MIN, .faults = 1};
    for (size_t i = 0; ssd13xx_chip_at(i) && best.faults; i++) {
        if (ssd13xx_chip_at(i) == asked || !leads_command_set(ssd13xx_chip_at(i), trial->bus))
            continue;
        command_score other = score_for(trial, ssd13xx_chip_at(i));
        best = other.sense > best.sense ? other : best;
    }
    return best;
}

/* Sense decides. Among equals: the one with data, with more pins accounted for, with CS# active low. */
static void try_wiring(wiring_trial *trial) {
    if (trial->trials++ > MAX_TRIALS)
        return;
    command_score bytes = score_for_any_chip(trial);
    wiring wires = wiring_on_trial(trial);
    bool assumes_commands = wires.tied & wires.observed & SSD13XX_DC;
    int64_t score = assumes_commands && bytes.faults && bytes.sense > 0 ? 0 : bytes.sense;
    score = score * 2 + (bytes.data_bytes > 0);
    score = score * 4 + (trial->select != 0) + trial->select_ends_frames + (trial->dc != 0);
    score = score * 2 + !trial->select_is_high;
    score = score * MAX_LATCHES * 2 + bytes.data_bytes;
    ranking_offer(&trial->found, &wires, score - (int64_t)MAX_LATCHES * 2 * 16);
}

/* The lines that a pin may be, but for those `taken`. A free pin must move to be recognised. */
static uint64_t choices_for(const wiring_trial *trial, uint32_t pin, uint64_t taken) {
    const wiring_search *search = trial->search;
    uint64_t lines = search->choices[pin_index(pin)];
    return search->start.present & pin ? lines : lines & search->seen->active & ~taken;
}

static void try_data_and_dc(wiring_trial *trial) {
    uint64_t taken = trial->clock | trial->select;
    uint64_t starts = choices_for(trial, SSD13XX_SDIN, taken);
    if (!is_spi(trial->bus))
        starts = trial->search->choices[0];
    for (; starts; starts &= starts - 1) {
        trial->data = is_spi(trial->bus) ? first_line(starts) : first_line(starts) * 0xFF;
        if (trial->data & taken)
            continue;
        uint64_t dc = trial->bus == SSD13XX_SPI3 ? 0 : choices_for(trial, SSD13XX_DC, taken | trial->data);
        for (; dc; dc &= dc - 1) {
            trial->dc = first_line(dc);
            try_wiring(trial);
        }
        trial->dc = 0;
        if (!(trial->search->start.present & SSD13XX_DC))
            try_wiring(trial);
    }
}

/* A select line lets some clocks through, and on SPI mostly in whole bytes. */
static bool frames_words(wiring_trial *trial) {
    size_t width = trial->bus == SSD13XX_SPI3 ? 9 : trial->bus == SSD13XX_SPI4 ? 8 : 1;
    size_t frames[2] = {0};
    size_t clocks = 0;
    for (const latch *at = trial->latches; at < trial->latches + trial->count; at++) {
        if (was_released(trial, at) && clocks) {
            frames[clocks % width == 0]++;
            clocks = 0;
        }
        clocks += is_selected(trial, at);
    }
    trial->select_ends_frames = frames[true] > 0;
    return (frames[true] || clocks >= width) && frames[false] <= 1 + frames[true] / 4;
}

static void try_selects(wiring_trial *trial) {
    const wiring *start = &trial->search->start;
    bool is_known = start->present & SSD13XX_CS_N;
    for (uint64_t lines = choices_for(trial, SSD13XX_CS_N, trial->clock); lines; lines &= lines - 1) {
        for (int level = 0; level < 2; level++) {
            trial->select = first_line(lines);
            trial->select_is_high = level;
            bool is_as_given = level == ((start->inverted & SSD13XX_CS_N) != 0);
            if ((frames_words(trial) && !(start->given & SSD13XX_CS_N)) || (is_known && is_as_given))
                try_data_and_dc(trial);
        }
    }
    trial->select = 0;
    trial->select_is_high = trial->select_ends_frames = false;
    if (!is_known)
        try_data_and_dc(trial);
}

/* SPI takes the levels at the edge; a parallel bus those before it, as its hold times may be 0. */
static void gather_latches(wiring_trial *trial, bool on_rise) {
    const preview *seen = trial->search->seen;
    latch next = {0};
    trial->count = 0;
    for (size_t i = 1; i < seen->count && trial->count < MAX_LATCHES; i++) {
        uint64_t before = seen->samples[i - 1].levels;
        uint64_t after = seen->samples[i].levels;
        next.was_high |= before;
        next.was_low |= ~before;
        if (((before ^ after) & trial->clock) && ((after & trial->clock) != 0) == on_rise) {
            next.levels = is_spi(trial->bus) ? after : before;
            trial->latches[trial->count++] = next;
            next = (latch){0};
        }
    }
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

static void try_bus(wiring_trial *trial, ssd13xx_bus bus, uint32_t clock_pin) {
    const wiring_search *search = trial->search;
    bool is_free = !(search->start.present & clock_pin);
    trial->bus = bus;
    if (!(search->buses >> bus & 1) || (bus == SSD13XX_SPI3 && (search->start.present & SSD13XX_DC)))
        return;
    for (uint64_t clocks = choices_for(trial, clock_pin, 0); clocks; clocks &= clocks - 1) {
        trial->clock = first_line(clocks);
        if (is_free && !is_spi(bus) && rests_high(search->seen, trial->clock) != (bus == SSD13XX_8080))
            continue;
        gather_latches(trial, (bus != SSD13XX_6800) != ((search->start.inverted & clock_pin) != 0));
        if (trial->count >= 8)
            try_selects(trial);
    }
}

static wiring_ranking solve(const wiring_search *search, const ssd13xx_bus buses[2],
                            const uint32_t clocks[2]) {
    wiring_trial trial = {.search = search, .latches = allocate(MAX_LATCHES, sizeof(latch))};
    try_bus(&trial, buses[0], clocks[0]);
    try_bus(&trial, buses[1], clocks[1]);
    free(trial.latches);
    trial.found.is_found &= trial.trials <= MAX_TRIALS;
    return trial.found;
}

wiring_ranking solve_spi(const wiring_search *search) {
    return solve(search, (ssd13xx_bus[]){SSD13XX_SPI4, SSD13XX_SPI3},
                 (uint32_t[]){SSD13XX_SCLK, SSD13XX_SCLK});
}

wiring_ranking solve_parallel(const wiring_search *search) {
    return solve(search, (ssd13xx_bus[]){SSD13XX_8080, SSD13XX_6800}, (uint32_t[]){SSD13XX_WR_N, SSD13XX_E});
}

static uint64_t line_of(const preview *seen, const wiring *wires, uint32_t pins) {
    pins &= wires->present;
    return pins ? preview_line(seen, wires->channel[pin_index(pins)]) : 0;
}

const ssd13xx_chip *likeliest_chip(const preview *seen, const wiring *wires) {
    ssd13xx_bus family = is_spi(wires->bus) ? wires->bus : ssd13xx_bus_of(wires->bus)->family;
    uint32_t clock_pin = ssd13xx_bus_of(family)->pins & (SSD13XX_SCLK | SSD13XX_E | SSD13XX_WR_N);
    wiring_search search = {.seen = seen, .start = *wires};
    wiring_trial trial = {.search = &search,
                          .latches = allocate(MAX_LATCHES, sizeof(latch)),
                          .bus = wires->bus,
                          .clock = line_of(seen, wires, clock_pin),
                          .data = line_of(seen, wires, SSD13XX_SDIN | 1),
                          .select = line_of(seen, wires, SSD13XX_CS_N),
                          .dc = line_of(seen, wires, SSD13XX_DC),
                          .select_is_high = wires->inverted & SSD13XX_CS_N};
    if (trial.data)
        gather_latches(&trial, (family != SSD13XX_6800) != ((wires->inverted & clock_pin) != 0));
    const ssd13xx_chip *chip = NULL;
    int best = INT_MIN;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        if (!leads_command_set(ssd13xx_chip_at(i), wires->bus))
            continue;
        int sense = score_for(&trial, ssd13xx_chip_at(i)).sense;
        if (!chip || (sense > best && sense > 0)) {
            chip = ssd13xx_chip_at(i);
            best = sense;
        }
    }
    free(trial.latches);
    return chip;
}
