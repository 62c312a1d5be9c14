#include "source/capture/levels.h"

#include "base/units.h"

enum { PULLED_UP = SSD13XX_SCL | SSD13XX_SDA, SAMPLED = SSD13XX_D | SSD13XX_SDIN | SSD13XX_DC | SSD13XX_RW };

static void add_line(level_map *map, uint32_t pin, size_t index) {
    size_t line = 0;
    while (line < map->channel_count && map->channels[line] != index)
        line++;
    map->channels[line] = index;
    map->channel_count += line == map->channel_count;
    map->present |= pin;
    for (unsigned byte = 0; byte < 256; byte++)
        map->pins_of[line / 8][byte] |= byte >> line % 8 & 1 ? pin : 0;
}

void level_map_init(level_map *map, const wiring *wires, const capture_info *file) {
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(wires->bus);
    uint32_t missing = bus->pins & ~(wires->present | wires->tied);
    *map = (level_map){.bus = wires->bus};
    map->flipped =
        (wires->inverted & wires->present) | wires->tied_high | (missing & (SSD13XX_RES_N | SSD13XX_RD_N));
    for (uint32_t pins = wires->present; pins; pins &= pins - 1)
        add_line(map, pins & -pins, wires->channel[pin_index(pins)]);
    for (side_pin pin = 0; pin < SIDE_PINS; pin++) {
        if (file->side[pin].is_present)
            add_line(map, side_pin_bit(pin), file->side[pin].channel);
        map->flipped |= file->side[pin].is_inverted ? side_pin_bit(pin) : 0;
    }
}

static uint32_t pins_of(const level_map *map, uint64_t lines) {
    return map->pins_of[0][lines & 0xFF] | map->pins_of[1][lines >> 8 & 0xFF] |
           map->pins_of[2][lines >> 16 & 0xFF];
}

static uint32_t unknown_pins(const level_map *map, const sample *at) {
    return pins_of(map, at->undefined) | (pins_of(map, at->floating) & ~(uint32_t)PULLED_UP);
}

static uint32_t known_levels(const level_map *map, const sample *at) {
    return (pins_of(map, at->levels) ^ map->flipped) | (pins_of(map, at->floating) & PULLED_UP);
}

/* A pin takes its first real level from the start, so that it makes no edge; but the chip is not selected or
 * strobed until the host says so. */
void level_map_learn(level_map *map, const sample *samples, size_t count) {
    uint32_t resting = SSD13XX_CS_N | SSD13XX_E | SSD13XX_WR_N | SSD13XX_RD_N | PULLED_UP | ALL_SIDE_PINS;
    map->first_levels = ssd13xx_bus_of(map->bus)->idle;
    for (size_t i = count; i-- > 0;) {
        uint32_t known = ~unknown_pins(map, &samples[i]) & ~resting;
        map->first_levels = (map->first_levels & ~known) | (known_levels(map, &samples[i]) & known);
    }
}

/* The pins whose levels the chip depends on, as the bus goes from `state->pins` to `pins`. */
static uint32_t pins_that_matter(const level_map *map, const level_state *state, uint32_t pins) {
    uint32_t rose = pins & ~state->pins;
    uint32_t fell = ~pins & state->pins;
    uint32_t controls = SSD13XX_RES_N | SSD13XX_CS_N | PULLED_UP;
    if (state->pins & SSD13XX_CS_N || !(pins & SSD13XX_RES_N))
        return controls & state->ever_known & (pins & SSD13XX_RES_N ? controls : SSD13XX_RES_N);
    if (map->bus == SSD13XX_I2C)
        return state->ever_known & ~(uint32_t)(pins & SSD13XX_SCL ? 0 : SSD13XX_SDA);
    controls = (controls | SSD13XX_SCLK | SSD13XX_E | SSD13XX_WR_N | SSD13XX_RD_N) & state->ever_known;
    if (rose & SSD13XX_SCLK)
        return controls | SSD13XX_SDIN | (state->word_clocks % 8 == 7 ? SSD13XX_DC : 0);
    bool was_open =
        map->present & SSD13XX_E ? state->pins & SSD13XX_E : map->present & ~state->pins & SSD13XX_WR_N;
    if (was_open && ((fell & SSD13XX_E) || (rose & (SSD13XX_WR_N | SSD13XX_CS_N))))
        return controls | SSD13XX_DC | SSD13XX_RW |
               (state->pins & SSD13XX_RW   ? 0
                : state->pins & SSD13XX_DC ? SSD13XX_D
                                           : 0xFF);
    return controls;
}

static void note_faults(const level_map *map, level_state *state, ssd13xx_time time, uint32_t pins,
                        uint32_t unknown) {
    /* A strobe latches the levels before its edge. A control pin counts once each time it is lost. */
    uint32_t sampled = (map->bus >= SSD13XX_6800 ? state->unknown : unknown) & SAMPLED;
    uint32_t lost = unknown & ~(uint32_t)SAMPLED &
                    (~state->unknown | (pins & ~state->pins & SSD13XX_SCL ? SSD13XX_SDA : 0));
    uint32_t faulty = pins_that_matter(map, state, pins) & (sampled | lost) & ~ALL_SIDE_PINS;
    bool is_unpowered = map->present & ~pins & PIN_VDD;
    if (faulty && !is_unpowered && state->faults++ == 0) {
        state->first_fault_pins = faulty;
        state->first_fault_time = time;
    }
}

/* On SPI that is a high CS#. For a host that never raises it, it is a move of D/C# or a pause of the clock.
 */
static bool is_between_words(const level_map *map, level_state *state, ssd13xx_time time, uint32_t pins) {
    enum { PAUSE_PERIODS = 4, STROBES = SSD13XX_E | SSD13XX_WR_N | SSD13XX_RD_N };
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(map->bus);
    dump_gaps *gaps = &state->gaps;
    if (map->bus == SSD13XX_I2C || (pins & SSD13XX_CS_N) || (~pins & SSD13XX_RES_N) ||
        (map->present & ~pins & PIN_VDD))
        return true;
    if (!is_spi(map->bus))
        return !((pins ^ bus->idle) & bus->pins & STROBES);
    if (!gaps->has_levels || (state->ever_high & SSD13XX_CS_N))
        return false;
    if (pins & ~gaps->pins & SSD13XX_SCLK) {
        gaps->period = gaps->last_rise ? time - gaps->last_rise : 0;
        gaps->last_rise = time;
        return false;
    }
    return ((pins ^ gaps->pins) & SSD13XX_DC) ||
           (gaps->period && (time - gaps->last_rise) / PAUSE_PERIODS >= gaps->period);
}

/* The levels stand still through a gap. */
static uint32_t convert_in_gap(const level_map *map, level_state *state, const sample *at, bool is_dumped) {
    dump_gaps *gaps = &state->gaps;
    if (!gaps->is_open) {
        gaps->is_open = true;
        gaps->from = at->time;
    }
    if (!is_dumped) {
        gaps->has_levels = false;
        gaps->last_rise = gaps->period = 0;
        state->unknown = map->present;
        return state->pins;
    }
    if (!gaps->has_levels && gaps->count++ == 0) {
        gaps->first_from = gaps->from;
        gaps->first_to = at->time;
    }
    uint32_t unknown = unknown_pins(map, at);
    uint32_t pins = (known_levels(map, at) & ~unknown) | (state->pins & unknown);
    gaps->is_open = !is_between_words(map, state, at->time, pins);
    gaps->has_levels = true;
    gaps->pins = pins;
    if (gaps->is_open)
        return state->pins;
    state->unknown = unknown;
    state->ever_known |= map->present & ~unknown;
    return pins | PINS_AFTER_GAP;
}

/* A control pin that is lost keeps its level. A data pin turns over, as its hold time has ended. */
static uint32_t convert_unknown(const level_map *map, level_state *state, const sample *at) {
    bool is_dumped = pins_of(map, at->undefined) != map->present || !state->ever_known;
    if (!is_dumped || state->gaps.is_open)
        return convert_in_gap(map, state, at, is_dumped);
    uint32_t unknown = unknown_pins(map, at);
    uint32_t data = map->present & SSD13XX_D;
    uint32_t kept = state->pins ^ (~state->unknown & SAMPLED);
    uint32_t stand_in = (kept & state->ever_known) | (map->first_levels & ~state->ever_known);
    uint32_t pins = (known_levels(map, at) & ~unknown) | (stand_in & unknown);
    if (data && (pins_of(map, at->floating) & data) == data)
        pins = (pins & ~(uint32_t)SSD13XX_D) | SSD13XX_D_FLOATS;
    if (state->ever_known)
        note_faults(map, state, at->time, pins, unknown);
    state->unknown = unknown;
    state->ever_known |= map->present & ~unknown;
    return pins;
}

void levels_convert(const level_map *map, level_state *state, const sample *samples, size_t count,
                    pin_change *changes) {
    uint32_t last = state->pins; /* these three are local, for speed */
    uint32_t ever_high = state->ever_high;
    unsigned clocks = state->word_clocks;
    for (size_t i = 0; i < count; i++) {
        const sample *at = &samples[i];
        uint32_t pins = pins_of(map, at->levels) ^ map->flipped;
        if ((at->undefined | at->floating | state->unknown) || !state->ever_known) {
            state->pins = last & ~(uint32_t)PINS_AFTER_GAP;
            state->word_clocks = clocks;
            state->ever_high = ever_high;
            pins = convert_unknown(map, state, at);
        }
        clocks = pins & SSD13XX_CS_N ? 0 : clocks + ((pins & ~last & SSD13XX_SCLK) != 0);
        last = pins;
        ever_high |= pins;
        changes[i] = (pin_change){at->time, pins};
    }
    state->pins = last;
    state->word_clocks = clocks;
    state->ever_high = ever_high;
}

ssd13xx_time levels_end_time(const level_state *state, ssd13xx_time end) {
    return state->gaps.is_open ? state->gaps.from : end;
}

static void report_gaps(const dump_gaps *gaps, result *res) {
    if (gaps->count == 0)
        return;
    finding *found =
        result_add_finding(res, RULE_DUMP_GAP, SSD13XX_WARNING, gaps->first_to,
                           "the dump is off for %s, so what was sent in that time is not checked",
                           time_text(gaps->first_to - gaps->first_from).text);
    finding_add_detail(
        found, "After it, RAM and the pointer are unknown, and bytes are read from the next transfer%s.",
        gaps->is_open && gaps->has_levels ? ", which never comes" : "");
    finding_add_detail(found, "To check it all, leave out $dumpoff, or have the analyser fill one window.");
    found->from = gaps->first_from;
    found->count = gaps->count;
}

void levels_report(const level_state *state, result *res) {
    report_gaps(&state->gaps, res);
    if (state->faults == 0)
        return;
    finding *found = result_add_finding(res, RULE_UNDEFINED_LEVEL, SSD13XX_ERROR, state->first_fault_time,
                                        "%s is undefined or floating while the chip depends on it",
                                        ssd13xx_pin_name(pin_index(state->first_fault_pins)));
    finding_add_detail(found,
                       "Look for a register without a reset value, or a net with two drivers or none.");
    found->count = state->faults;
}
