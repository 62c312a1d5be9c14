#include "source/capture/wiring.h"

#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/behaviour.h"
#include "source/capture/i2c_census.h"
#include "source/capture/named_bus.h"

enum { BY_I2C, BY_SPI, BY_8080, BY_6800, FAMILIES };
enum { MAX_FREE_LINES = 24, MAX_ROUNDS = 4 };
enum { SURE_OF_PARALLEL = 1 << 22 }; /* the score of about three commands */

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
    for (size_t i = 0; i < finder->file->channel_count && finder->seen.line_count < MAX_FREE_LINES; i++) {
        if (finder->file->channels[i].same_as == i &&
            (finder->best_named < 0 || finder->meanings[i].is_anonymous))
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
    uint64_t anonymous = 0;
    for (unsigned i = 0; i < finder->seen.line_count; i++) {
        const name_meaning *name = &finder->meanings[finder->seen.channels[i]];
        spare |= (uint64_t)(name->is_anonymous || name->is_vague || !name->pin) << i;
        anonymous |= (uint64_t)name->is_anonymous << i;
    }
    for (uint32_t pins = bus->wires.present; pins; pins &= pins - 1) {
        search.choices[pin_index(pins)] = preview_line(&finder->seen, bus->wires.channel[pin_index(pins)]);
        spare &= ~search.choices[pin_index(pins)];
    }
    for (unsigned pin = 0; pin < SSD13XX_PIN_COUNT; pin++) {
        for (unsigned i = 0; i < bus->namesake_count[pin]; i++)
            search.choices[pin] |= preview_line(&finder->seen, bus->namesakes[pin][i]);
        if (!search.choices[pin] && !((bus->wires.present | bus->wires.tied) >> pin & 1))
            search.choices[pin] = 1U << pin == SSD13XX_RES_N ? spare & anonymous : spare;
    }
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

/* Eight neighbouring channels in order are the only data bus that is tried. Reads cannot be told from writes,
 * so no other channel may be busy. */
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
    for (; rest && !bus.is_complete; rest &= rest - 1)
        found.is_found &= finder->seen.edges[line_index(rest)] <= 3;
    found.is_found &= found.score > SURE_OF_PARALLEL;
    return found;
}

static wiring_ranking solve_named_parallel(const wiring_finder *finder) {
    const named_bus *bus = &finder->named[finder->best_named];
    wiring wires = bus->wires;
    uint32_t known = wires.present | wires.tied;
    if (!(known & SSD13XX_DC) || bus->namesake_count[pin_index(SSD13XX_CS_N)])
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
    if (found.is_found || spi->namesake_count[pin_index(SSD13XX_CS_N)])
        return found;
    if (i2c->is_complete && finder->best_named == BY_I2C && !is_spi4)
        return sure_of(&i2c->wires);
    wiring wires = spi->wires;
    wires.bus = is_spi4 ? SSD13XX_SPI4 : SSD13XX_SPI3;
    bool fits_spi3 = !found.is_guessed || found.best.bus == SSD13XX_SPI3;
    return is_spi4 || (fits_spi3 && (finder->buses >> SSD13XX_SPI3 & 1)) ? sure_of(&wires) : found;
}

static wiring_ranking solve_unnamed(const wiring_finder *finder) {
    wiring_ranking i2c = solve_family(finder, BY_I2C);
    if (i2c.score > I2C_FOR_DISPLAY)
        return i2c;
    wiring_ranking best = solve_family(finder, BY_SPI);
    for (int family = BY_8080; family <= BY_6800; family++) {
        wiring_ranking parallel =
            may_be(finder, family) ? solve_unnamed_parallel(finder, family) : (wiring_ranking){0};
        if (parallel.is_guessed && parallel.score > SURE_OF_PARALLEL && parallel.score > best.score)
            best = parallel;
    }
    bool prefers_i2c = i2c.is_found && (!best.is_found || best.score < SURE_OF_PARALLEL);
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
    } else if (found->is_guessed && (guess.tied & guess.observed & SSD13XX_DC)) {
        fputs("No channel behaves like D/C#. Capture that pin too, or name it with --pin dc=CHANNEL. To read "
              "every byte as a command, give:\n    ",
              stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else if (found->is_guessed) {
        fputs("No wiring is convincing. Give the pins, starting from the likeliest:\n    ", stream);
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
