#include "source/capture/wiring.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/behaviour.h"
#include "source/capture/i2c_census.h"
#include "source/capture/named_bus.h"

enum { BY_I2C, BY_SPI, BY_8080, BY_6800, FAMILIES };
enum { MAX_FREE_LINES = 24, MAX_ROUNDS = 4 };
enum { SURE_OF_PARALLEL = 11 };      /* the sense of about three commands */
enum { SURE_AMONG_BUSY_LINES = 16 }; /* so many wirings that one makes a little sense by chance */
enum { MAX_SELECT_SHARE = 4 };       /* a select has at most a quarter of a serial clock's edges */

static const ssd13xx_bus family_buses[FAMILIES] = {SSD13XX_I2C, SSD13XX_SPI4, SSD13XX_8080, SSD13XX_6800};

typedef struct {
    const capture_request *request;
    const capture_info *file;
    name_meaning *meanings;
    wiring given;
    uint32_t buses;
    named_bus named[FAMILIES];
    int best_named; /* the complete family with the best names, or -1 */
    preview seen;
} wiring_finder;

static bool may_be(const wiring_finder *finder, int family) {
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if ((finder->buses >> bus & 1) &&
            (is_spi(bus) ? SSD13XX_SPI4 : ssd13xx_bus_of(bus)->family) == family_buses[family])
            return true;
    }
    return false;
}

/* Those that the chip has, that were asked for, and that have every given pin. */
static bool narrow_buses(wiring_finder *finder, error *err) {
    const ssd13xx_chip *chip = finder->request->chip;
    uint32_t pins = finder->given.given;
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        uint32_t spare = pins & 0xFF ? SSD13XX_D : 0; /* a vector may be wider than the bus */
        bool has_pins =
            !(pins & ~(ssd13xx_bus_of(bus)->pins | spare)) && (!spare || (ssd13xx_bus_of(bus)->pins & 1));
        if ((finder->request->buses >> bus & 1) && (!chip || ssd13xx_find_ac_table(chip, bus)) && has_pins)
            finder->buses |= 1U << bus;
    }
    return finder->buses || fail(err,
                                 "no bus that is possible here has all the pins given with --pin; "
                                 "`oledcheck spec %s` lists the buses",
                                 chip ? chip->name : "CHIP");
}

static void read_names(wiring_finder *finder) {
    finder->meanings = allocate(finder->file->channel_count + 1, sizeof *finder->meanings);
    for (size_t i = 0; i < finder->file->channel_count; i++)
        finder->meanings[i] = name_meaning_of(finder->file->channels[i].name);
    finder->best_named = -1;
    for (int family = 0; family < FAMILIES; family++) {
        named_bus *bus = &finder->named[family];
        if (may_be(finder, family))
            *bus = named_bus_find(finder->file, finder->meanings, &finder->given, family_buses[family]);
        if (bus->is_complete &&
            (finder->best_named < 0 || bus->merit > finder->named[finder->best_named].merit))
            finder->best_named = family;
    }
}

static const name_meaning *name_of_clock(const wiring_finder *finder, const wiring *wires) {
    uint32_t clock = wires->present & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
    return clock ? &finder->meanings[wires->channel[pin_index(clock)]] : NULL;
}

/* "D3", or a fellow of the clock in a series such as "ja[0]" to "ja[7]". Until the clock is known, any
 * series. */
static bool is_unnamed(const name_meaning *name, const name_meaning *clock) {
    return name->is_anonymous || (!name->pin && name->series && (!clock || name->series == clock->series));
}

static void watch(preview *seen, size_t index) {
    if (seen->line_count < MAX_SELECTED && !preview_line(seen, index))
        seen->channels[seen->line_count++] = index;
}

static void watch_named(preview *seen, const named_bus *bus) {
    for (unsigned pin = 0; pin < SSD13XX_PIN_COUNT; pin++) {
        if (bus->wires.present >> pin & 1)
            watch(seen, bus->wires.channel[pin]);
        for (unsigned i = 0; i < bus->namesake_count[pin]; i++)
            watch(seen, bus->namesakes[pin][i]);
    }
}

/* In the file's order, so that neighbouring channels are neighbouring lines. */
static void choose_lines(wiring_finder *finder) {
    const name_meaning *clock =
        finder->best_named < 0 ? NULL : name_of_clock(finder, &finder->named[finder->best_named].wires);
    for (size_t i = 0; i < finder->file->channel_count && finder->seen.line_count < MAX_FREE_LINES; i++) {
        if (finder->file->channels[i].same_as == i && !finder->file->channels[i].is_side_pin &&
            (finder->best_named < 0 || is_unnamed(&finder->meanings[i], clock)))
            watch(&finder->seen, i);
    }
    if (finder->best_named >= 0)
        watch_named(&finder->seen, &finder->named[finder->best_named]);
    for (int family = 0; family < FAMILIES; family++) {
        if (finder->best_named < 0 || (finder->best_named <= BY_SPI && family <= BY_SPI))
            watch_named(&finder->seen, &finder->named[family]);
    }
}

static wiring_search search_for(const wiring_finder *finder, const named_bus *bus) {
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
    if (!may_be(finder, family))
        return (wiring_ranking){0};
    wiring_search search = search_for(finder, &finder->named[family]);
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
    wiring_search search = search_for(finder, &bus);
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
            may_be(finder, family) ? solve_unnamed_parallel(finder, family) : (wiring_ranking){0};
        /* On a tie 6800 wins, for its E and CS# can also be read as an 8080's CS# and WR#. */
        if ((parallel.is_found || !has_parallel) && parallel.score > SURE_OF_PARALLEL &&
            parallel.score >= best.score + (family == BY_8080))
            best = parallel;
    }
    bool prefers_i2c = i2c.is_found && (!best.is_found || best.score <= SURE_OF_PARALLEL);
    return prefers_i2c || !best.is_guessed ? i2c : best;
}

/* A foreign clock may fill the preview before the display's bus begins. */
static bool drop_busiest_line(preview *seen) {
    unsigned busiest = 0;
    if (seen->count < PREVIEW_CHANGES || seen->line_count < 3)
        return false;
    for (unsigned i = 0; i < seen->line_count; i++)
        busiest = seen->edges[i] > seen->edges[busiest] ? i : busiest;
    for (seen->line_count--; busiest < seen->line_count; busiest++)
        seen->channels[busiest] = seen->channels[busiest + 1];
    return true;
}

static void describe_idle_lines(const wiring_finder *finder, FILE *stream) {
    const preview *seen = &finder->seen;
    unsigned count = 0;
    for (unsigned i = 0; i < seen->line_count; i++) {
        if (!(seen->active >> i & 1) && finder->meanings[seen->channels[i]].is_anonymous)
            fprintf(stream, "%s%s", count++ ? ", " : "", finder->file->channels[seen->channels[i]].name);
    }
    if (count)
        fprintf(stream, " %s not move, and may be a pin that is stuck. ", count == 1 ? "does" : "do");
}

static bool refuse(const wiring_finder *finder, const wiring_ranking *found, error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    wiring guess = found->best;
    if (found->is_found) {
        fputs("Two wirings fit equally well. Give one of:\n    ", stream);
        wiring_write_flags(&found->rival, finder->file, stream);
        fputs("\n    ", stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else if (found->lacks_dc) {
        fputs("No channel behaves like D/C#. ", stream);
        describe_idle_lines(finder, stream);
        fputs("Capture that pin too, or name it with --pin dc=CHANNEL. To read every byte as a command, "
              "give:\n    ",
              stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else if (found->is_guessed) {
        fputs("No wiring makes this traffic a display's commands, so it may be another device's bus. ",
              stream);
        describe_idle_lines(finder, stream);
        fputs("If it is the display's, record its set-up too, or give the pins, starting from the "
              "likeliest:\n    ",
              stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else {
        fputs("Give the pins, for example:\n    --pin scl=CHANNEL --pin sda=CHANNEL\n"
              "    --pin sclk=CHANNEL --pin sdin=CHANNEL --pin dc=CHANNEL --pin cs_n=CHANNEL\n"
              "    --pin d=VECTOR --pin wr_n=CHANNEL --pin dc=CHANNEL --pin cs_n=CHANNEL",
              stream);
    }
    fclose(stream);
    char *list = channel_list(finder->file);
    fail(err, "%s: cannot tell which channels are the %s's bus.\n%s\n%s", finder->file->path,
         finder->request->chip ? finder->request->chip->title : "display", list, text);
    free(list);
    free(text);
    return false;
}

static bool is_wired(const capture_info *file, const wiring *wires, size_t index) {
    for (uint32_t pins = wires->present; pins; pins &= pins - 1) {
        if (file->channels[wires->channel[pin_index(pins)]].same_as == file->channels[index].same_as)
            return true;
    }
    return false;
}

/* A select belongs to another bus if a clock of its own shares its name, as "flash_sck" does with "flash_cs".
 */
static bool is_select_on_bus(const wiring_finder *finder, const wiring *wires, const name_meaning *name) {
    const name_meaning *clock = name_of_clock(finder, wires);
    if (name->pin != SSD13XX_CS_N || !clock)
        return false;
    if (finder->file->source == SOURCE_SIMULATION && (name->is_vague || name->scope != clock->scope))
        return false;
    for (size_t i = 0; i < finder->file->channel_count && name->stem; i++) {
        const name_meaning *other = &finder->meanings[i];
        if (other->pin == SSD13XX_SCLK && other->stem == name->stem && !is_wired(finder->file, wires, i))
            return false;
    }
    return true;
}

static void list_spares(const wiring_finder *finder, wiring *wires) {
    const preview *seen = &finder->seen;
    const name_meaning *clock = name_of_clock(finder, wires);
    size_t busiest = 0;
    for (unsigned i = 0; i < seen->line_count; i++)
        busiest = seen->edges[i] > busiest ? seen->edges[i] : busiest;
    for (size_t i = 0; i < finder->file->channel_count && wires->spare_count < MAX_SPARES; i++) {
        if (finder->file->channels[i].same_as != i || finder->file->channels[i].is_side_pin ||
            is_wired(finder->file, wires, i))
            continue;
        bool has_select = wires->bus != SSD13XX_I2C;
        spare_channel spare = {.channel = i};
        spare.may_select = spare.is_named_select =
            has_select && is_select_on_bus(finder, wires, &finder->meanings[i]);
        uint64_t line = seen->count && is_unnamed(&finder->meanings[i], clock) ? preview_line(seen, i) : 0;
        if (line && has_select && ((seen->active | seen->samples[0].levels) & line))
            spare.may_select =
                seen->edges[line_index(line)] * (is_spi(wires->bus) ? MAX_SELECT_SHARE : 1) <= busiest;
        if (spare.may_select || (line & ~seen->active))
            wires->spares[wires->spare_count++] = spare;
    }
}

static void finish(const wiring_finder *finder, wiring *wires) {
    uint32_t pins = ssd13xx_bus_of(wires->bus)->pins;
    named_bus bus = {.wires = *wires};
    const name_meaning *reset = &finder->meanings[wires->channel[pin_index(SSD13XX_RES_N)]];
    wiring_search search = search_for(finder, &bus);
    bool is_simulated = finder->file->source == SOURCE_SIMULATION;
    settle_reset_and_select(&search, wires, is_simulated && reset->is_vague && !reset->says_low);
    wires->present &= pins;
    wires->given &= pins;
    wires->chip = search.chip ? search.chip : likeliest_chip(&finder->seen, wires);
    list_spares(finder, wires);
}

static bool find_in_preview(wiring_finder *finder, reader *in, wiring *wires, error *err) {
    wiring_ranking first = {0};
    read_names(finder);
    choose_lines(finder);
    for (int round = 0; round < MAX_ROUNDS && finder->seen.line_count; round++) {
        if (!preview_read(&finder->seen, in, err))
            return false;
        wiring_ranking found = finder->best_named < 0         ? solve_unnamed(finder)
                               : finder->best_named <= BY_SPI ? solve_named_serial(finder)
                                                              : solve_named_parallel(finder);
        if (found.is_found && !found.is_tied) {
            *wires = found.best;
            finish(finder, wires);
            return true;
        }
        first = round == 0 || found.is_found ? found : first;
        if (found.is_found || finder->best_named >= 0 || !drop_busiest_line(&finder->seen))
            break;
    }
    return refuse(finder, &first, err);
}

bool wiring_find(wiring *wires, reader *in, const capture_request *request, error *err) {
    wiring_finder finder = {.request = request, .file = reader_info(in)};
    bool ok = wiring_take_flags(&finder.given, finder.file, request->pins, err) &&
              narrow_buses(&finder, err) && find_in_preview(&finder, in, wires, err);
    free(finder.meanings);
    free(finder.seen.samples);
    return ok;
}

void wiring_describe_second_display(const wiring *wires, const capture_info *file, FILE *stream) {
    if (!wires->second.pins)
        return;
    wiring second = *wires;
    second.present = wires->second.pins;
    second.tied = second.inverted = 0;
    memcpy(second.channel, wires->second.channel, sizeof second.channel);
    unsigned pin = pin_index(wires->second.pins & (SSD13XX_CS_N | SSD13XX_SDA));
    if (wires->channel[pin] == second.channel[pin])
        pin = pin_index(SSD13XX_SCL);
    fprintf(stream, "Two displays: this checks the one on %s; for the one on %s, give ",
            file->channels[wires->channel[pin]].name, file->channels[second.channel[pin]].name);
    wiring_write_flags(&second, file, stream);
    fputc('\n', stream);
}
