/* Chooses among the bus families, by their names and by what the preview shows. */
#include "source/capture/i2c_census.h"
#include "source/capture/wiring_finder.h"

enum { SURE_OF_PARALLEL = 11 };      /* the sense of about three commands */
enum { SURE_AMONG_BUSY_LINES = 16 }; /* so many wirings that one makes a little sense by chance */

wiring_search finder_search(const wiring_finder *finder, const named_bus *bus) {
    wiring_search search = {
        .chip = finder->request->chip, .seen = &finder->seen, .start = bus->wires, .buses = finder->buses};
    uint64_t spare = 0;
    const name_meaning *clock = name_of_clock(finder, &bus->wires);
    for (unsigned i = 0; i < finder->seen.line_count; i++) {
        const name_meaning *name = &finder->meanings[finder->seen.channels[i]];
        spare |= (uint64_t)(name->is_anonymous || name->is_vague || !name->pin) << i;
        search.unnamed |= (uint64_t)is_unnamed(name, clock) << i;
    }
    for (uint32_t pins = bus->wires.present; pins; pins &= pins - 1) {
        search.choices[pin_index(pins)] = preview_line(&finder->seen, bus->wires.channel[pin_index(pins)]);
        spare &= ~search.choices[pin_index(pins)];
    }
    for (unsigned pin = 0; pin < SSD13XX_PIN_COUNT; pin++) {
        for (unsigned i = 0; i < bus->namesake_count[pin]; i++)
            search.choices[pin] |= preview_line(&finder->seen, bus->namesakes[pin][i]);
        if (!search.choices[pin] && !((bus->wires.present | bus->wires.tied) >> pin & 1))
            search.choices[pin] = 1U << pin == SSD13XX_RES_N ? spare & search.unnamed : spare;
    }
    search.has_named_selects = bus->namesake_count[pin_index(SSD13XX_CS_N)] > 0;
    return search;
}

static wiring_ranking solve_family(const wiring_finder *finder, int family) {
    if (!finder_may_be(finder, family))
        return (wiring_ranking){0};
    wiring_search search = finder_search(finder, &finder->named[family]);
    return family == BY_I2C ? solve_i2c(&search) : solve_spi(&search);
}

static wiring_ranking sure_of(const wiring *wires) {
    return (wiring_ranking){.is_found = true, .is_guessed = true, .best = *wires};
}

/* Another device's select is low for some pulses of WR#, and RD# for none. */
static bool may_be_read_strobe(const preview *seen, uint64_t line, const wiring *wires) {

    uint64_t strobe =
        wires->present & SSD13XX_WR_N ? preview_line(seen, wires->channel[pin_index(SSD13XX_WR_N)]) : 0;
    for (size_t i = 1; strobe && i < seen->count; i++) {
        if ((seen->samples[i].levels & ~seen->samples[i - 1].levels & strobe) &&
            !(seen->samples[i - 1].levels & line))
            return false;
    }
    return true;
}

/* Eight neighbouring channels in order are the only data bus that is tried. Reads cannot be told from writes,
 * so no other channel may be busy, but for one more select. */
static wiring_ranking solve_unnamed_parallel(const wiring_finder *finder, int family) {
    named_bus bus = finder->named[family];
    for (unsigned bit = 0; bit < 16 && !bus.is_complete; bit++) {
        if (!(bus.wires.given >> bit & 1) && finder->meanings[bus.wires.channel[bit]].is_anonymous)
            bus.wires.present &= ~(1U << bit);
    }
    wiring_search search = finder_search(finder, &bus);
    search.buses &= 1U << family_buses[family];
    uint64_t starts =
        finder->seen.line_count < 8 ? 0 : UINT64_MAX >> (MAX_SELECTED + 7 - finder->seen.line_count);
    search.choices[0] &= starts;
    wiring_ranking found = solve_parallel(&search);
    uint64_t rest = finder->seen.active;
    for (uint32_t pins = found.best.present; pins; pins &= pins - 1)
        rest &= ~preview_line(&finder->seen, found.best.channel[pin_index(pins)]);
    if (found.best.second.pins)
        rest &= ~preview_line(&finder->seen, found.best.second.channel[pin_index(SSD13XX_CS_N)]);
    for (unsigned busy = 0; rest && !bus.is_complete; rest &= rest - 1) {
        if (finder->seen.edges[line_index(rest)] > MAX_RESET_EDGES)
            found.is_found &=
                ++busy == 1 && !may_be_read_strobe(&finder->seen, first_line(rest), &found.best);
    }
    found.is_found &= found.score > SURE_OF_PARALLEL;
    return found;
}

/* With A1 and A2 beside A0, and nothing that selects the display, it is a processor's own bus. */
static bool is_processor_bus(const wiring_finder *finder, const wiring *wires) {
    uint32_t series = finder->meanings[wires->channel[pin_index(SSD13XX_DC)]].series;
    size_t count = 0;
    for (size_t i = 0; series && i < finder->file->channel_count; i++)
        count += finder->meanings[i].series == series;
    return count > 2 && (wires->present & ~wires->given & SSD13XX_DC) &&
           !((wires->present | wires->tied) & SSD13XX_CS_N);
}

static wiring_ranking solve_named_parallel(const wiring_finder *finder) {
    const named_bus *bus = &finder->named[finder->best_named];
    wiring wires = bus->wires;
    uint32_t known = wires.present | wires.tied;
    if (!(known & SSD13XX_DC) || bus->namesake_count[pin_index(SSD13XX_CS_N)] ||
        is_processor_bus(finder, &wires))
        return solve_unnamed_parallel(finder, finder->best_named);
    wiring_ranking found = {.is_guessed = true, .best = wires};
    for (ssd13xx_bus each = 0; each < SSD13XX_BUS_COUNT; each++) { /* the widest comes last */
        const ssd13xx_bus_info *info = ssd13xx_bus_of(each);
        if ((finder->buses >> each & 1) && info->family == bus->wires.bus &&
            !(info->pins & SSD13XX_D & ~known)) {
            wires.bus = each;
            found = sure_of(&wires);
        }
    }
    return found;
}

/* Names are believed even where the traffic is absent or makes no sense: that is for the report to say. */
static wiring_ranking solve_named_serial(const wiring_finder *finder) {
    const named_bus *spi = &finder->named[BY_SPI];
    const named_bus *i2c = &finder->named[BY_I2C];
    uint32_t known = spi->wires.present | spi->wires.tied;
    if (i2c->is_complete) {
        bool may_be_spi =
            spi->is_complete && (known & (SSD13XX_DC | SSD13XX_CS_N) || finder->best_named == BY_SPI);
        if (!may_be_spi || solve_family(finder, BY_I2C).score > I2C_FOR_DISPLAY)
            return sure_of(&i2c->wires);
    }
    bool is_spi4 = (known & SSD13XX_DC) && (finder->buses >> SSD13XX_SPI4 & 1);
    if (is_spi4 && (known & SSD13XX_CS_N))
        return sure_of(&spi->wires);
    wiring_finder narrowed = *finder;
    if (!is_spi4)
        narrowed.named[BY_SPI].wires.present &= ~(uint32_t)SSD13XX_DC;
    wiring_ranking found = solve_family(&narrowed, BY_SPI);
    if (found.is_found || found.lacks_dc || spi->namesake_count[pin_index(SSD13XX_CS_N)])
        return found;
    if (i2c->is_complete && finder->best_named == BY_I2C && !is_spi4)
        return sure_of(&i2c->wires);
    wiring wires = spi->wires;
    wires.bus = is_spi4 ? SSD13XX_SPI4 : SSD13XX_SPI3;
    bool fits_spi3 = !found.is_guessed || !(finder->buses >> SSD13XX_SPI4 & 1) ||
                     (found.best.bus == SSD13XX_SPI3 && !found.cuts_words);
    return is_spi4 || (fits_spi3 && (finder->buses >> SSD13XX_SPI3 & 1)) ? sure_of(&wires) : found;
}

static unsigned count_busy_lines(const preview *seen) {
    unsigned count = 0;
    for (unsigned i = 0; i < seen->line_count; i++)
        count += seen->edges[i] > MAX_RESET_EDGES;
    return count;
}

static wiring_ranking solve_unnamed(const wiring_finder *finder) {
    wiring_ranking i2c = solve_family(finder, BY_I2C);
    if (i2c.score > I2C_FOR_DISPLAY)
        return i2c;
    wiring_ranking best = solve_family(finder, BY_SPI);
    best.is_found &= best.score >= SURE_AMONG_BUSY_LINES || count_busy_lines(&finder->seen) < 8;
    for (int family = BY_8080; family <= BY_6800; family++) {
        bool has_parallel = best.is_found && !is_spi(best.best.bus);
        wiring_ranking parallel =
            finder_may_be(finder, family) ? solve_unnamed_parallel(finder, family) : (wiring_ranking){0};
        /* On a tie 6800 wins, for its E and CS# can also be read as an 8080's CS# and WR#. */
        if ((parallel.is_found || !has_parallel) && parallel.score > SURE_OF_PARALLEL &&
            parallel.score >= best.score + (family == BY_8080))
            best = parallel;
    }
    bool prefers_i2c = i2c.is_found && (!best.is_found || best.score <= SURE_OF_PARALLEL);
    return prefers_i2c || !best.is_guessed ? i2c : best;
}

wiring_ranking finder_solve(const wiring_finder *finder) {
    if (finder->best_named < 0)
        return solve_unnamed(finder);
    return finder->best_named <= BY_SPI ? solve_named_serial(finder) : solve_named_parallel(finder);
}
