#include "source/capture/glitch.h"

#include "base/units.h"
#include "source/capture/wiring.h"

enum { CLOCKS = SSD13XX_SCLK | SSD13XX_SCL };
enum { STROBES = SSD13XX_E | SSD13XX_WR_N | SSD13XX_RD_N, NEIGHBOURS = 8, ENOUGH_ALIKE = 3 };

#define SHORTEST_STROBE (60 * SSD13XX_NS) /* in every chip's tables */

static ssd13xx_time least(ssd13xx_time a, ssd13xx_time b) {
    return a < b ? a : b;
}

static unsigned word_bits(const glitch_filter *filter) {
    return filter->bus == SSD13XX_SPI4 ? 8 : 9;
}

glitch_filter glitch_filter_for(ssd13xx_bus bus, ssd13xx_time resolution, uint32_t first_pins) {
    glitch_filter filter = {.bus = bus, .pins = first_pins, .is_exact = resolution == 0};
    filter.watched =
        SSD13XX_SCL | SSD13XX_SDA | (filter.is_exact ? 0 : SSD13XX_SCLK | SSD13XX_CS_N | STROBES);
    filter.suspect = filter.is_exact ? I2C_LEAST_HIGH - 1 : resolution * 3 / 2;
    filter.narrow = filter.is_exact ? I2C_LEAST_HIGH - 1 : resolution * 5 / 2;
    filter.slim = resolution * 9 / 2;
    filter.reach = bus == SSD13XX_I2C && filter.suspect < I2C_SPIKE ? I2C_SPIKE : filter.suspect + 1;
    pulse_history none = {.start = -SSD13XX_MAX_TIME, .period = SSD13XX_MAX_TIME};
    for (unsigned i = 0; i < SSD13XX_PIN_COUNT; i++)
        filter.lines[i] = (line_history){-SSD13XX_MAX_TIME, {none, none}};
    return filter;
}

/* The next pulses of the same polarity. */
typedef struct {
    int count, narrow;
    ssd13xx_time first_start, least_width, least_period;
} neighbours;

static neighbours look_ahead(const glitch_filter *filter, uint32_t pin, const pin_change *end,
                             const pin_change *limit) {
    neighbours next = {
        .first_start = SSD13XX_MAX_TIME, .least_width = SSD13XX_MAX_TIME, .least_period = SSD13XX_MAX_TIME};
    ssd13xx_time from = SSD13XX_NEVER;
    for (const pin_change *at = end + 1; at < limit && next.count < NEIGHBOURS; at++) {
        if (!((at->pins ^ at[-1].pins) & pin))
            continue;
        if ((at->pins ^ end->pins) & pin) {
            next.first_start = least(next.first_start, at->time);
            next.least_period = least(next.least_period, at->time - from);
            from = at->time;
        } else {
            next.count++;
            next.narrow += at->time - from <= filter->narrow;
            next.least_width = least(next.least_width, at->time - from);
        }
    }
    return next;
}

/* Without a special instruction, the compiler's own count is a slow call. */
static int count_bits(uint8_t bits) {
    uint64_t nibbles = UINT64_C(0x4332322132212110);
    return (int)((nibbles >> 4 * (bits & 15) & 15) + (nibbles >> 4 * (bits >> 4) & 15));
}

/* A pulse of less than two samples is seen as one or as two, so a real one has narrow neighbours. Where their
 * widths wander, it still keeps their rhythm. */
static bool fits_neighbours(const glitch_filter *filter, uint32_t pin, const pin_change *start,
                            const pin_change *end, const pin_change *limit) {
    const line_history *line = &filter->lines[pin_index(pin)];
    const pulse_history *past = &line->pulses[(start->pins & pin) != 0];
    int alike = count_bits(past->narrow);
    if (alike >= ENOUGH_ALIKE)
        return true;
    neighbours next = look_ahead(filter, pin, end, limit);
    alike += next.narrow;
    if (alike >= ENOUGH_ALIKE || (alike > 0 && alike >= next.count))
        return true;
    ssd13xx_time own_period = least(start->time - past->start, next.first_start - start->time);
    ssd13xx_time period = least(next.least_period, past->period);
    bool is_slim = past->slim || next.least_width <= filter->slim;
    return is_slim && own_period > (period - filter->suspect) / 5 * 3 && own_period / 4 < period;
}

/* CS# is high, or this is a START or STOP. */
static bool ends_transfer(uint32_t before, uint32_t after) {
    return (after & SSD13XX_CS_N) || ((before & after & SSD13XX_SCL) && ((before ^ after) & SSD13XX_SDA));
}

/* Whether the transfer ends within sight, after whole bytes if this pulse is counted. A STOP takes a clock.
 */
static bool completes_bytes(const glitch_filter *filter, const pin_change *start, const pin_change *limit) {
    unsigned clocks = filter->word_clocks;
    uint32_t before = filter->pins;
    for (const pin_change *at = start; at < limit && at < start + GLITCH_LOOKAHEAD; before = at++->pins) {
        clocks += (at->pins & ~before & CLOCKS) != 0;
        if (ends_transfer(before, at->pins))
            return at > start && clocks > 1 && clocks % word_bits(filter) == (filter->bus == SSD13XX_I2C);
    }
    return false;
}

/* No other strobe takes the word that is on the bus. */
static bool is_only_strobe(const glitch_filter *filter, const pin_change *end, const pin_change *limit) {
    for (const pin_change *at = end + 1; filter->has_new_word && at < limit; at++) {
        if (at->pins != end->pins)
            return !((at->pins ^ end->pins) & STROBES);
    }
    return false;
}

/* A parallel bus has lone strobes with no rhythm to judge them by. One is kept if it is none of the chip's
 * business, or might be of legal width on a bus whose other pulses are only a few samples wide, or that has
 * no other for this word. */
static bool may_be_access(const glitch_filter *filter, uint32_t pin, const pin_change *start,
                          const pin_change *end, const pin_change *limit) {
    uint32_t rest = ssd13xx_bus_of(filter->bus)->idle;
    bool is_strobed =
        (filter->pins ^ rest) & (start->pins ^ rest) & STROBES & ssd13xx_bus_of(filter->bus)->pins;
    if (pin == SSD13XX_CS_N ? (start->pins & pin) && !is_strobed : start->pins & SSD13XX_CS_N)
        return true;
    bool is_coarse = false;
    for (uint32_t pins = SSD13XX_CS_N | STROBES; pins; pins &= pins - 1) {
        const line_history *line = &filter->lines[pin_index(pins)];
        is_coarse |=
            line->pulses[0].slim || line->pulses[1].slim || start->time - line->last_edge <= filter->slim;
    }
    for (const pin_change *at = end + 1; at < limit && at->time - end->time <= filter->slim; at++)
        is_coarse |= ((at->pins ^ end->pins) & (SSD13XX_CS_N | STROBES)) != 0;
    return (is_coarse || is_only_strobe(filter, end, limit)) &&
           end->time - start->time + filter->suspect > SHORTEST_STROBE;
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
        return !(start->pins & pin) || (filter->word_clocks + clock_rises) % word_bits(filter);
    }
    if (pin == SSD13XX_SCL && breaks_start(filter, start, end))
        return true;
    if (filter->bus >= SSD13XX_6800 && may_be_access(filter, pin, start, end, limit))
        return false;
    return !fits_neighbours(filter, pin, start, end, limit) &&
           !((pin & CLOCKS) && !filter->is_exact && completes_bytes(filter, start, limit));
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

/* A spike that a slow analyser catches looks one sample wide. Within one high phase of SCL, that could
 * otherwise only be a STOP and a START, which follow whole bytes. */
static bool may_be_data_spike(const glitch_filter *filter, const pin_change *start, const pin_change *end) {
    bool may_be_stop = (start->pins & SSD13XX_SDA) && filter->word_clocks % word_bits(filter) == 1;
    return (filter->pins & start->pins & end[-1].pins & end->pins & SSD13XX_SCL) && !may_be_stop;
}

static bool is_clock_of_spikes(glitch_filter *filter, const pin_change *start, const pin_change *limit) {
    bool is_high = start->pins & SSD13XX_SCL;
    const pin_change *next = NULL;
    if (filter->lines[pin_index(SSD13XX_SCL)].pulses[is_high].start != filter->last_clock_spike[is_high] &&
        count_clock_spikes(start, limit, &next) < SPIKES_OF_A_CLOCK)
        return false;
    filter->last_clock_spike[is_high] = start->time;
    return true;
}

static void judge_pulse(glitch_filter *filter, uint32_t pin, pin_change *start, const pin_change *limit) {
    const pin_change *end = pulse_end(start, limit, pin, filter->reach);
    if (!end)
        return;
    ssd13xx_time width = end->time - start->time;
    if (pin == SSD13XX_SDA) {
        if (width < I2C_SPIKE || (!filter->is_exact && may_be_data_spike(filter, start, end)))
            remove_spike(&filter->spikes, filter->pins, start, end, pin);
    } else if (pin == SSD13XX_SCL && width < I2C_SPIKE) {
        if (!is_clock_of_spikes(filter, start, limit))
            remove_spike(&filter->spikes, filter->pins, start, end, pin);
    } else if (is_glitch(filter, pin, start, end, limit)) {
        take_glitch(filter, pin, start, end);
    }
}

static void take_edge(glitch_filter *filter, uint32_t pin, pin_change *start, const pin_change *limit) {
    if (start + 1 < limit && start[1].time - start->time < filter->reach)
        judge_pulse(filter, pin, start, limit);
    if (pin == SSD13XX_SDA)
        return;
    if ((start->pins ^ filter->pins) & pin) {
        line_history *line = &filter->lines[pin_index(pin)];
        pulse_history *ended = &line->pulses[(filter->pins & pin) != 0];
        ssd13xx_time width = start->time - line->last_edge;
        ended->narrow = (uint8_t)(ended->narrow << 1 | (width <= filter->narrow));
        ended->slim = (uint8_t)(ended->slim << 1 | (width <= filter->slim));
        ended->period = line->last_edge - ended->start;
        ended->start = line->last_edge;
        line->last_edge = start->time;
    }
}

size_t glitch_filter_run(glitch_filter *filter, pin_change *changes, size_t count, size_t available,
                         pin_change *out) {
    size_t kept = 0;
    for (pin_change *at = changes; at < changes + count; at++) {
        if (at->pins & PINS_AFTER_GAP) { /* these levels are no edge */
            filter->pins = at->pins & ~(uint32_t)PINS_AFTER_GAP;
            filter->word_clocks = 0;
            out[kept++] = *at;
            continue;
        }
        for (uint32_t edges = (at->pins ^ filter->pins) & filter->watched; edges; edges &= edges - 1)
            take_edge(filter, edges & -edges, at, changes + available);
        bool clock_rises = at->pins & ~filter->pins & CLOCKS;
        filter->word_clocks = ends_transfer(filter->pins, at->pins) ? 0 : filter->word_clocks + clock_rises;
        if (filter->bus >= SSD13XX_6800 && at->pins != filter->pins)
            filter->has_new_word = !((at->pins ^ filter->pins) & STROBES);
        out[kept] = *at;
        kept += at->pins != filter->pins;
        filter->pins = at->pins;
    }
    return kept;
}

void glitch_filter_report(const glitch_filter *filter, result *res) {
    if (filter->count == 0) {
        spike_log_report(&filter->spikes, filter->is_exact, res);
        return;
    }
    const char *pin = ssd13xx_pin_name(pin_index(filter->first_pin));
    finding *found;
    if (filter->is_exact) {
        found = result_add_finding(res, RULE_SHORT_PULSE, SSD13XX_ERROR, filter->first_to,
                                   "a pulse of %s on %s; the I2C standard allows none under %s at 400 kHz",
                                   time_text(filter->first_to - filter->first_from).text, pin,
                                   time_text(I2C_LEAST_HIGH).text);
        finding_add_detail(found, "The chip may count it as a clock. Drive SCL from a register.");
    } else {
        found = result_add_finding(
            res, RULE_GLITCH, SSD13XX_WARNING, filter->first_to,
            "a one-sample pulse on %s%s does not fit the traffic round it, and was ignored", pin,
            filter->pins_hit == filter->first_pin ? "" : " (later on other pins too)");
        finding_add_detail(found,
                           "It may be crosstalk in the probe leads, or the chip may see it too. Shorten "
                           "the leads, add a ground lead, or look with an oscilloscope.");
    }
    found->from = filter->first_from;
    found->count = filter->count + filter->spikes.count;
}
