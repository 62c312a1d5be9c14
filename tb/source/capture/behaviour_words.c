/* SPI and parallel pins by behaviour: every wiring is tried, and the one whose bytes make the best sense as
 * the chip's commands wins. */
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/behaviour.h"

enum { MAX_LATCHES = 12288, MAX_TRIALS = 20000, MAX_REWARDS = 4, PENALTY = 3, HOPELESS = -60 };

/* The lines at one active edge of a clock or strobe, and the levels that they had since the edge before. */
typedef struct {
    uint64_t levels, was_high, was_low;
} latch;

typedef struct {
    const riddle *asked;
    latch *latches;
    size_t count;
    unsigned trials;
    answer found;
    /* The wiring on trial, as lines; 0 for none. */
    ssd13xx_bus bus;
    uint64_t clock, data, select, dc;
    bool select_is_high, select_ends_frames;
} search;

typedef struct {
    const ssd13xx_chip *chip;
    const ssd13xx_command *open;
    uint8_t bytes[SSD13XX_MAX_COMMAND], rewards[256];
    unsigned length, data_bytes, faults;
    int sense;
} judge;

static void object(judge *bytes) {
    bytes->sense -= PENALTY;
    bytes->faults++;
    bytes->open = NULL;
}

/* A command counts only a few times, and 00h never: a stuck line is no evidence. */
static void judge_command(judge *bytes) {
    const ssd13xx_command *command = bytes->open;
    for (size_t i = 0; i < command->field_count; i++) {
        unsigned value = ssd13xx_field_value(&command->fields[i], bytes->bytes);
        if (command->fields[i].name && (value < command->fields[i].min || value > command->fields[i].max)) {
            object(bytes);
            return;
        }
    }
    if (bytes->bytes[0] && bytes->rewards[command->first] < MAX_REWARDS) {
        bytes->rewards[command->first]++;
        bytes->sense += command->last - command->first > 8 ? 1 : 3 + (command->arguments > 0);
    }
    bytes->open = NULL;
}

static void judge_byte(judge *bytes, bool dc, uint8_t byte) {
    if (dc) {
        bytes->data_bytes++;
        if (bytes->open)
            object(bytes);
        return;
    }
    if (!bytes->open) {
        bytes->open = ssd13xx_find_command(bytes->chip, byte);
        bytes->length = 0;
    }
    bytes->bytes[bytes->length++] = byte;
    if (!bytes->open)
        object(bytes);
    else if (bytes->length > bytes->open->arguments)
        judge_command(bytes);
}

static bool is_selected(const search *hunt, const latch *at) {
    return !hunt->select || ((at->levels & hunt->select) != 0) == hunt->select_is_high;
}

static bool was_released(const search *hunt, const latch *at) {
    return ((hunt->select_is_high ? at->was_low : at->was_high) & hunt->select) != 0;
}

static bool dc_at(const search *hunt, const latch *at) {
    const wiring *start = &hunt->asked->start;
    return ((at->levels & hunt->dc) != 0) != (((start->inverted | start->tied_high) & SSD13XX_DC) != 0);
}

static judge judge_serial(const search *hunt, size_t first) {
    judge bytes = {.chip = hunt->asked->chip};
    unsigned width = hunt->bus == SSD13XX_SPI3 ? 9 : 8;
    unsigned bits = 0;
    unsigned shift = 0;
    for (const latch *at = hunt->latches + first; at < hunt->latches + hunt->count; at++) {
        if (was_released(hunt, at) && bits) {
            object(&bytes);
            bits = 0;
        }
        if (bytes.sense < HOPELESS)
            break;
        if (!is_selected(hunt, at))
            continue;
        shift = shift << 1 | ((at->levels & hunt->data) != 0);
        if (++bits == width) {
            judge_byte(&bytes, width == 9 ? shift >> 8 & 1 : dc_at(hunt, at), (uint8_t)shift);
            bits = 0;
        }
    }
    return bytes;
}

/* The capture may start in mid-byte: then the first move of CS#, or else of D/C#, shows where bytes end. */
static judge judge_serial_from_any_start(const search *hunt) {
    judge whole = judge_serial(hunt, 0);
    size_t width = hunt->bus == SSD13XX_SPI3 ? 9 : 8;
    size_t end = 0;
    while (end < hunt->count && !was_released(hunt, &hunt->latches[end]))
        end++;
    if (end == hunt->count) {
        for (end = 0;
             end < hunt->count && !((hunt->latches[end].levels ^ hunt->latches[0].levels) & hunt->dc);)
            end++;
    }
    if (end == hunt->count || end % width == 0)
        return whole;
    judge rest = judge_serial(hunt, end % width);
    return rest.sense > whole.sense ? rest : whole;
}

static judge judge_parallel(const search *hunt) {
    judge bytes = {.chip = hunt->asked->chip};
    for (const latch *at = hunt->latches; at < hunt->latches + hunt->count && bytes.sense >= HOPELESS; at++) {
        if (is_selected(hunt, at))
            judge_byte(&bytes, dc_at(hunt, at), (uint8_t)(at->levels >> line_index(hunt->data)));
    }
    return bytes;
}

static wiring wiring_on_trial(const search *hunt) {
    const riddle *asked = hunt->asked;
    wiring wires = asked->start;
    wires.bus = hunt->bus;
    if (is_spi(hunt->bus)) {
        riddle_connect(asked, &wires, SSD13XX_SCLK, hunt->clock);
        riddle_connect(asked, &wires, SSD13XX_SDIN, hunt->data);
    } else {
        riddle_connect(asked, &wires, hunt->bus == SSD13XX_6800 ? SSD13XX_E : SSD13XX_WR_N, hunt->clock);
        for (unsigned bit = 0; bit < 8; bit++)
            riddle_connect(asked, &wires, 1U << bit, first_line(hunt->data) << bit);
    }
    riddle_connect(asked, &wires, SSD13XX_CS_N, hunt->select);
    riddle_connect(asked, &wires, SSD13XX_DC, hunt->dc);
    wires.inverted |= hunt->select && hunt->select_is_high ? SSD13XX_CS_N : 0;
    if (hunt->bus != SSD13XX_SPI3 && !hunt->dc && !(wires.tied & SSD13XX_DC)) {
        wires.tied |= SSD13XX_DC;
        wires.observed |= SSD13XX_DC;
    }
    return wires;
}

/* Sense decides. Among equals: the one with data, with more pins accounted for, with CS# active low. */
static void try_wiring(search *hunt) {
    if (hunt->trials++ > MAX_TRIALS)
        return;
    judge bytes = is_spi(hunt->bus) ? judge_serial_from_any_start(hunt) : judge_parallel(hunt);
    wiring wires = wiring_on_trial(hunt);
    bool assumes_commands = wires.tied & wires.observed & SSD13XX_DC;
    int64_t score = assumes_commands && bytes.faults && bytes.sense > 0 ? 0 : bytes.sense;
    score = score * 2 + (bytes.data_bytes > 0);
    score = score * 4 + (hunt->select != 0) + hunt->select_ends_frames + (hunt->dc != 0);
    score = score * 2 + !hunt->select_is_high;
    score = score * MAX_LATCHES * 2 + bytes.data_bytes;
    answer_offer(&hunt->found, &wires, score - (int64_t)MAX_LATCHES * 2 * 16);
}

/* The lines that a pin may be, but for those `taken`. A free pin must move to be recognised. */
static uint64_t choices_for(const search *hunt, uint32_t pin, uint64_t taken) {
    const riddle *asked = hunt->asked;
    uint64_t lines = asked->choices[pin_index(pin)];
    return asked->start.present & pin ? lines : lines & asked->seen->active & ~taken;
}

static void try_data_and_dc(search *hunt) {
    uint64_t taken = hunt->clock | hunt->select;
    uint64_t starts = choices_for(hunt, SSD13XX_SDIN, taken);
    if (!is_spi(hunt->bus))
        starts = hunt->asked->choices[0];
    for (; starts; starts &= starts - 1) {
        hunt->data = is_spi(hunt->bus) ? first_line(starts) : first_line(starts) * 0xFF;
        if (hunt->data & taken)
            continue;
        uint64_t dc = hunt->bus == SSD13XX_SPI3 ? 0 : choices_for(hunt, SSD13XX_DC, taken | hunt->data);
        for (; dc; dc &= dc - 1) {
            hunt->dc = first_line(dc);
            try_wiring(hunt);
        }
        hunt->dc = 0;
        if (!(hunt->asked->start.present & SSD13XX_DC))
            try_wiring(hunt);
    }
}

/* A select line lets some clocks through, and on SPI mostly in whole bytes. */
static bool frames_words(search *hunt) {
    size_t width = hunt->bus == SSD13XX_SPI3 ? 9 : hunt->bus == SSD13XX_SPI4 ? 8 : 1;
    size_t frames[2] = {0};
    size_t clocks = 0;
    for (const latch *at = hunt->latches; at < hunt->latches + hunt->count; at++) {
        if (was_released(hunt, at) && clocks) {
            frames[clocks % width == 0]++;
            clocks = 0;
        }
        clocks += is_selected(hunt, at);
    }
    hunt->select_ends_frames = frames[true] > 0;
    return (frames[true] || clocks >= width) && frames[false] <= 1 + frames[true] / 4;
}

static void try_selects(search *hunt) {
    const wiring *start = &hunt->asked->start;
    bool is_known = start->present & SSD13XX_CS_N;
    for (uint64_t lines = choices_for(hunt, SSD13XX_CS_N, hunt->clock); lines; lines &= lines - 1) {
        for (int level = 0; level < 2; level++) {
            hunt->select = first_line(lines);
            hunt->select_is_high = level;
            bool is_as_given = level == ((start->inverted & SSD13XX_CS_N) != 0);
            if ((frames_words(hunt) && !(start->given & SSD13XX_CS_N)) || (is_known && is_as_given))
                try_data_and_dc(hunt);
        }
    }
    hunt->select = 0;
    hunt->select_is_high = hunt->select_ends_frames = false;
    if (!is_known)
        try_data_and_dc(hunt);
}

/* SPI takes the levels at the edge; a parallel bus those before it, as its hold times may be 0. */
static void gather_latches(search *hunt, bool on_rise) {
    const excerpt *seen = hunt->asked->seen;
    latch next = {0};
    hunt->count = 0;
    for (size_t i = 1; i < seen->count && hunt->count < MAX_LATCHES; i++) {
        uint64_t before = seen->samples[i - 1].levels;
        uint64_t after = seen->samples[i].levels;
        next.was_high |= before;
        next.was_low |= ~before;
        if (((before ^ after) & hunt->clock) && ((after & hunt->clock) != 0) == on_rise) {
            next.levels = is_spi(hunt->bus) ? after : before;
            hunt->latches[hunt->count++] = next;
            next = (latch){0};
        }
    }
}

/* A strobe is at rest for most of the time. */
static bool rests_high(const excerpt *seen, uint64_t line) {
    ssd13xx_time balance = 0;
    for (size_t i = 1; i < seen->count; i++) {
        ssd13xx_time span = seen->samples[i].time - seen->samples[i - 1].time;
        balance += seen->samples[i - 1].levels & line ? span : -span;
    }
    return balance > 0;
}

static void try_bus(search *hunt, ssd13xx_bus bus, uint32_t clock_pin) {
    const riddle *asked = hunt->asked;
    bool is_free = !(asked->start.present & clock_pin);
    hunt->bus = bus;
    if (!(asked->buses >> bus & 1) || (bus == SSD13XX_SPI3 && (asked->start.present & SSD13XX_DC)))
        return;
    for (uint64_t clocks = choices_for(hunt, clock_pin, 0); clocks; clocks &= clocks - 1) {
        hunt->clock = first_line(clocks);
        if (is_free && !is_spi(bus) && rests_high(asked->seen, hunt->clock) != (bus == SSD13XX_8080))
            continue;
        gather_latches(hunt, (bus != SSD13XX_6800) != ((asked->start.inverted & clock_pin) != 0));
        if (hunt->count >= 8)
            try_selects(hunt);
    }
}

static answer solve(const riddle *asked, const ssd13xx_bus buses[2], const uint32_t clocks[2]) {
    search hunt = {.asked = asked, .latches = allocate(MAX_LATCHES, sizeof(latch))};
    try_bus(&hunt, buses[0], clocks[0]);
    try_bus(&hunt, buses[1], clocks[1]);
    free(hunt.latches);
    hunt.found.is_found &= hunt.trials <= MAX_TRIALS;
    return hunt.found;
}

answer solve_spi(const riddle *asked) {
    return solve(asked, (ssd13xx_bus[]){SSD13XX_SPI4, SSD13XX_SPI3},
                 (uint32_t[]){SSD13XX_SCLK, SSD13XX_SCLK});
}

answer solve_parallel(const riddle *asked) {
    return solve(asked, (ssd13xx_bus[]){SSD13XX_8080, SSD13XX_6800}, (uint32_t[]){SSD13XX_WR_N, SSD13XX_E});
}
