#include "capture/glitch.h"

#include "base/units.h"
#include "capture/wiring.h"

enum { STROBES = SSD13XX_E | SSD13XX_WR_N | SSD13XX_RD_N, NEIGHBOURS = 8, ENOUGH_ALIKE = 3 };

/* No AC table limits SCL's pulses; the I2C standard's shortest for 400 kHz is 0.6 us. */
#define SHORTEST_SCL_PULSE (600 * SSD13XX_NS)

glitch_filter glitch_filter_for(ssd13xx_bus bus, ssd13xx_time resolution, uint32_t first_pins) {
    glitch_filter filter = {.bus = bus, .pins = first_pins, .is_exact = resolution == 0};
    filter.watched = SSD13XX_SCL | (filter.is_exact ? 0 : SSD13XX_SCLK | SSD13XX_CS_N | STROBES);
    filter.suspect = filter.is_exact ? SHORTEST_SCL_PULSE - 1 : resolution * 3 / 2;
    filter.narrow = filter.is_exact ? SHORTEST_SCL_PULSE - 1 : resolution * 5 / 2;
    for (unsigned i = 0; i < SSD13XX_PIN_COUNT; i++)
        filter.lines[i].last_edge = SSD13XX_NEVER;
    return filter;
}

/* A pulse of less than two samples is seen as one or as two, so a real one has narrow neighbours. */
static bool has_narrow_neighbours(const glitch_filter *filter, uint32_t pin, const pin_change *start,
                                  const pin_change *end, const pin_change *limit) {
    uint32_t level = start->pins & pin;
    int alike = __builtin_popcount(filter->lines[pin_index(pin)].narrow[level != 0]);
    int pulses = 0;
    ssd13xx_time from = 0;
    for (const pin_change *at = end + 1; at < limit && pulses < NEIGHBOURS && alike < ENOUGH_ALIKE; at++) {
        if (!((at->pins ^ at[-1].pins) & pin))
            continue;
        if ((at->pins & pin) == level) {
            from = at->time;
        } else {
            pulses++;
            alike += at->time - from <= filter->narrow;
        }
    }
    return alike >= ENOUGH_ALIKE || (pulses < ENOUGH_ALIKE && alike > 0 && alike >= pulses);
}

/* A parallel host sets up an access with other pins, while interference comes alone. */
static bool is_accompanied(const glitch_filter *filter, uint32_t pin, const pin_change *start,
                           const pin_change *end, const pin_change *limit) {
    uint32_t others = (SSD13XX_CS_N | STROBES) & ~pin;
    for (uint32_t rest = others; rest; rest &= rest - 1) {
        if (start->time - filter->lines[pin_index(rest)].last_edge <= filter->suspect)
            return true;
    }
    for (const pin_change *at = start; at < limit && at->time - end->time <= filter->suspect; at++) {
        if ((at->pins ^ filter->pins) & others)
            return true;
    }
    return false;
}

/* After a START, SCL must stay high and then give a whole low phase. */
static bool breaks_start(const glitch_filter *filter, const pin_change *start, const pin_change *end) {
    uint32_t both = SSD13XX_SCL | SSD13XX_SDA;
    bool was_idle = start->time - filter->lines[pin_index(SSD13XX_SCL)].last_edge > 2 * filter->narrow;
    return was_idle && (filter->pins & both) == both && !((start->pins | end->pins) & SSD13XX_SDA);
}

static bool is_glitch(const glitch_filter *filter, uint32_t pin, const pin_change *start,
                      const pin_change *end, const pin_change *limit) {
    if (pin == SSD13XX_CS_N && is_spi(filter->bus)) { /* it may rise between bytes, however briefly */
        bool clock_rises = start->pins & ~filter->pins & SSD13XX_SCLK;
        return !(start->pins & pin) ||
               (filter->word_clocks + clock_rises) % (filter->bus == SSD13XX_SPI3 ? 9 : 8);
    }
    if (pin == SSD13XX_SCL && breaks_start(filter, start, end))
        return true;
    if (filter->bus >= SSD13XX_6800 && is_accompanied(filter, pin, start, end, limit))
        return false;
    return !has_narrow_neighbours(filter, pin, start, end, limit);
}

static void take_glitch(glitch_filter *filter, uint32_t pin, pin_change *start, const pin_change *end) {
    if (filter->count++ == 0) {
        filter->first_pin = pin;
        filter->first_from = start->time;
        filter->first_to = end->time;
    }
    filter->pins_hit |= pin;
    for (; !filter->is_exact && start < end; start++)
        start->pins ^= pin;
}

static void take_edge(glitch_filter *filter, uint32_t pin, pin_change *start, const pin_change *limit) {
    const pin_change *end = start + 1;
    while (end < limit && end->time - start->time <= filter->suspect && !((end->pins ^ start->pins) & pin))
        end++;
    if (end < limit && end->time - start->time <= filter->suspect &&
        is_glitch(filter, pin, start, end, limit))
        take_glitch(filter, pin, start, end);
    if ((start->pins ^ filter->pins) & pin) {
        line_history *line = &filter->lines[pin_index(pin)];
        uint8_t *narrow = &line->narrow[(filter->pins & pin) != 0];
        *narrow = (uint8_t)(*narrow << 1 | (start->time - line->last_edge <= filter->narrow));
        line->last_edge = start->time;
    }
}

size_t glitch_filter_run(glitch_filter *filter, pin_change *changes, size_t count, size_t available,
                         pin_change *out) {
    size_t kept = 0;
    for (pin_change *at = changes; at < changes + count; at++) {
        for (uint32_t edges = (at->pins ^ filter->pins) & filter->watched; edges; edges &= edges - 1)
            take_edge(filter, edges & -edges, at, changes + available);
        bool clock_rises = at->pins & ~filter->pins & SSD13XX_SCLK;
        filter->word_clocks = at->pins & SSD13XX_CS_N ? 0 : filter->word_clocks + clock_rises;
        out[kept] = *at;
        kept += at->pins != filter->pins;
        filter->pins = at->pins;
    }
    return kept;
}

void glitch_filter_report(const glitch_filter *filter, result *res) {
    if (filter->count == 0)
        return;
    const char *pin = ssd13xx_pin_name(pin_index(filter->first_pin));
    finding *found;
    if (filter->is_exact) {
        found = result_add_finding(res, "short-pulse", SSD13XX_ERROR, filter->first_to,
                                   "a pulse of %s on %s; the I2C standard allows none under %s at 400 kHz",
                                   time_text(filter->first_to - filter->first_from).text, pin,
                                   time_text(SHORTEST_SCL_PULSE).text);
        finding_add_detail(found, "The chip may count it as a clock. Drive SCL from a register.");
    } else {
        found = result_add_finding(
            res, "glitch", SSD13XX_WARNING, filter->first_to,
            "a one-sample pulse on %s%s does not fit the traffic round it, and was ignored", pin,
            filter->pins_hit == filter->first_pin ? "" : " (later on other pins too)");
        finding_add_detail(found,
                           "It may be crosstalk in the probe leads, or the chip may see it too. Shorten "
                           "the leads, add a ground lead, or look with an oscilloscope.");
    }
    found->from = filter->first_from;
    found->count = filter->count;
}
