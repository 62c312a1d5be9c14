/* Repairs of when SPI's clock, CS# and D/C# move. */
#include "judge/check/diagnose/repairs/repairs.h"

static unsigned word_clocks(const repair *fixing) {
    return fixing->config.bus == SSD13XX_SPI3 ? 9 : 8;
}

static void set_pin(pin_change *change, uint32_t pin, bool is_high) {
    change->pins = is_high ? change->pins | pin : change->pins & ~pin;
}

static bool rises(const pin_change *change, uint32_t pin) {
    return change->pins & ~change[-1].pins & pin;
}

static bool falls(const pin_change *change, uint32_t pin) {
    return ~change->pins & change[-1].pins & pin;
}

static bool is_selected_clock(const pin_change *change) {
    return rises(change, SSD13XX_SCLK) && !(change->pins & change[-1].pins & SSD13XX_CS_N);
}

bool sample_on_other_edge(repair *fixing) {
    const line_watch *lines = &fixing->as_sent->lines;
    for (size_t i = 0; i < fixing->count; i++)
        fixing->changes[i].pins ^= SSD13XX_SCLK;
    return repair_found(fixing, lines->races ? lines->first_race : fixing->onset,
                        "SDIN changes on the rising edge of SCLK, where the %s samples it",
                        fixing->config.chip->title);
}

/* ---- A clock too many ---- */

/* Takes out the pulse that begins at `at`. */
static void remove_clock(repair *fixing, size_t at) {
    pin_change *changes = fixing->changes;
    size_t end = at;
    while (end < fixing->count && (changes[end].pins & SSD13XX_SCLK))
        end++;
    for (size_t i = at; i < end; i++)
        set_pin(&changes[i], SSD13XX_SCLK, false);
}

typedef struct {
    size_t first, last; /* the changes at which SCLK rises */
    unsigned clocks;
} clock_burst;

/* A burst ends with its transfer; with `by_pauses`, also where the clock pauses. */
static bool next_clock_burst(const repair *fixing, bool by_pauses, clock_burst *burst) {
    const pin_change *changes = fixing->changes;
    ssd13xx_time period = 0;
    size_t at = burst->last + 1;
    burst->clocks = 0;
    for (; at < fixing->count; at++) {
        if (is_selected_clock(&changes[at])) {
            ssd13xx_time gap = changes[at].time - changes[burst->last].time;
            if (by_pauses && burst->clocks > 1 && 2 * gap > 3 * period + 2 * fixing->config.resolution)
                break;
            period = gap;
            burst->first = burst->clocks++ ? burst->first : at;
            burst->last = at;
        }
        if (burst->clocks > 0 && (changes[at].pins & SSD13XX_CS_N))
            break;
    }
    return burst->clocks > 0;
}

static bool drop_one_clock_a_burst(repair *fixing, bool by_pauses, bool is_first) {
    for (clock_burst burst = {0}; next_clock_burst(fixing, by_pauses, &burst);) {
        if (burst.clocks % word_clocks(fixing) != 1)
            continue;
        size_t extra = is_first ? burst.first : burst.last;
        bool ends_high = fixing->changes[burst.last + (burst.last + 1 < fixing->count)].pins & SSD13XX_SCLK;
        if (burst.clocks == 9 && word_clocks(fixing) == 8)
            repair_found(fixing, fixing->changes[extra].time,
                         "SCLK comes in bursts of nine clocks, but a byte has eight");
        else if (repair_found(fixing, fixing->changes[extra].time,
                              "SCLK rises once too often, %s the bytes of a transfer, while CS# is low",
                              is_first ? "before" : "after") &&
                 (is_first || ends_high))
            repair_phrase(fixing->says.fix,
                          "bring SCLK to its idle level before CS# falls, and leave it there");
        remove_clock(fixing, extra);
    }
    repair_phrase(fixing->says.with_repair, "without the %s clock of each", is_first ? "first" : "last");
    return repair_applies(fixing);
}

/* With CS# held and no pause, an extra clock at the very start puts every byte out. */
static bool drop_opening_clock(repair *fixing) {
    clock_burst burst = {0};
    if (!next_clock_burst(fixing, false, &burst) || burst.clocks < 8 * word_clocks(fixing))
        return false;
    remove_clock(fixing, burst.first);
    repair_phrase(fixing->says.with_repair, "without that clock");
    repair_phrase(fixing->says.fix,
                  "bring SCLK to its idle level before CS# falls, or pulse CS# high once it is there");
    return repair_found(
        fixing, fixing->changes[burst.first].time,
        "SCLK rises once before the first byte, while CS# is low, so every byte is a bit out");
}

static bool drop_one_clock_a_word(repair *fixing, bool is_first) {
    unsigned sent = word_clocks(fixing) + 1;
    unsigned clocks = 0;
    for (size_t i = 1; i < fixing->count; i++) {
        if (is_selected_clock(&fixing->changes[i]) && clocks++ % sent == (is_first ? 0 : sent - 1)) {
            repair_found(fixing, fixing->changes[i].time,
                         "the host sends %s clocks to a word, but the chip takes %s",
                         sent == 9 ? "nine" : "ten", sent == 9 ? "eight" : "nine");
            remove_clock(fixing, i);
        }
        clocks = fixing->changes[i].pins & SSD13XX_CS_N ? 0 : clocks;
    }
    repair_phrase(fixing->says.with_repair, "without the %s clock of each", is_first ? "first" : "last");
    return repair_applies(fixing);
}

bool drop_extra_clock(repair *fixing) {
    bool is_first = fixing->variant % 2;
    switch (fixing->variant / 2) {
    case 0:
        return drop_one_clock_a_word(fixing, is_first);
    case 1:
    case 2:
        return drop_one_clock_a_burst(fixing, fixing->variant / 2 == 2, is_first);
    default:
        return drop_opening_clock(fixing);
    }
}

/* ---- CS# ---- */

/* The change after the `wanted`th clock from `at`, if they all come before CS# falls again; else 0. */
static size_t after_unselected_clocks(const repair *fixing, size_t at, unsigned wanted) {
    for (; at < fixing->count && (fixing->changes[at].pins & SSD13XX_CS_N); at++) {
        if (rises(&fixing->changes[at], SSD13XX_SCLK) && --wanted == 0)
            return at + 1;
    }
    return 0;
}

/* The variant is the number of whole words, beyond the one in hand, that are still in the host's SPI unit. */
bool hold_select_longer(repair *fixing) {
    unsigned width = word_clocks(fixing);
    unsigned clocks = 0;
    for (size_t i = 1; i < fixing->count; i++) {
        pin_change *change = &fixing->changes[i];
        if (!rises(change, SSD13XX_CS_N)) {
            clocks += is_selected_clock(change);
            continue;
        }
        size_t end = 0;
        unsigned lost = (width - clocks % width) % width + width * fixing->variant;
        for (; lost > 0 && !(end = after_unselected_clocks(fixing, i, lost));)
            lost = lost > width ? lost - width : 0; /* a short transfer has fewer words to lose */
        clocks = 0;
        if (end == 0)
            continue;
        repair_found(fixing, change->time,
                     "CS# rises %u clock%s before the transfer ends, so it loses its last %s", lost,
                     lost == 1 ? "" : "s", lost > width ? "bytes" : "byte");
        for (; i < end; i++)
            set_pin(&fixing->changes[i], SSD13XX_CS_N, false);
    }
    return repair_applies(fixing);
}

/* Clocks that CS# misses belong to the transfer that is nearer in time. */
bool select_sooner(repair *fixing) {
    unsigned missed = 0;
    size_t first = 0;
    ssd13xx_time released = SSD13XX_NEVER;
    ssd13xx_time last = 0;
    for (size_t i = 1; i < fixing->count; i++) {
        pin_change *change = &fixing->changes[i];
        released = rises(change, SSD13XX_CS_N) ? change->time : released;
        last = rises(change, SSD13XX_SCLK) ? change->time : last;
        if (falls(change, SSD13XX_CS_N) && missed > 0 && missed <= word_clocks(fixing) &&
            change->time - last < fixing->changes[first].time - released) {
            repair_found(fixing, fixing->changes[first].time,
                         "CS# falls only after %u clock%s of the transfer", missed, missed == 1 ? "" : "s");
            for (size_t j = first; j < i; j++)
                set_pin(&fixing->changes[j], SSD13XX_CS_N, false);
        }
        if (!(change->pins & SSD13XX_CS_N))
            missed = 0;
        else if (rises(change, SSD13XX_SCLK) && (change[-1].pins & SSD13XX_CS_N) && missed++ == 0)
            first = i;
    }
    return repair_applies(fixing);
}

/* ---- D/C# ---- */

bool hold_dc_through_byte(repair *fixing) {
    unsigned clocks = 0;
    unsigned moved_after = 0;
    bool held = false;
    for (size_t i = 1; i < fixing->count; i++) {
        pin_change *change = &fixing->changes[i];
        bool level = change->pins & SSD13XX_DC;
        if (clocks == 0)
            held = level;
        else if (level != held && !moved_after)
            moved_after = clocks;
        set_pin(change, SSD13XX_DC, held);
        clocks += is_selected_clock(change);
        if (clocks == 8 && level != held)
            repair_found(fixing, change->time,
                         "D/C# moves after %u of a byte's 8 clocks, but is sampled at the eighth, so %s",
                         moved_after,
                         held ? "data is taken as a command" : "a command byte is taken as data");
        if (clocks == 8 || (change->pins & SSD13XX_CS_N))
            clocks = moved_after = 0;
    }
    return repair_applies(fixing) && has_commands_and_data(fixing);
}

/* The transfer's first bit becomes the level of a D/C# pin, and the rest is 4-wire SPI. */
bool take_one_dc_bit(repair *fixing) {
    for (clock_burst burst = {0}; next_clock_burst(fixing, false, &burst);) {
        bool is_data = fixing->changes[burst.first].pins & SSD13XX_SDIN;
        bool is_cut = burst.last + 4 >= fixing->count;
        if (burst.clocks % 8 != 1 && !is_cut)
            return false;
        if (burst.clocks > 9)
            repair_found(
                fixing, fixing->changes[burst.first].time,
                "a transfer has one D/C bit and then %s bytes, but 3-wire SPI takes a D/C bit before each",
                count_text(burst.clocks / 8).text);
        remove_clock(fixing, burst.first);
        for (size_t i = burst.first; i <= burst.last; i++)
            set_pin(&fixing->changes[i], SSD13XX_DC, is_data);
    }
    fixing->config.bus = SSD13XX_SPI4;
    return repair_applies(fixing);
}
