#include "source/capture/wiring.h"

#include <stdlib.h>

#include "source/capture/wiring_finder.h"

enum { MAX_FREE_LINES = 24, MAX_ROUNDS = 4 };
enum { CROWDED_CHANNELS = 250000 };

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
    finder->meanings = name_meanings_of(finder->file);
    finder->best_named = -1;
    for (int family = 0; family < FAMILIES; family++) {
        named_bus *bus = &finder->named[family];
        if (finder_may_be(finder, family))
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

static void finish(const wiring_finder *finder, wiring *wires) {
    uint32_t pins = ssd13xx_bus_of(wires->bus)->pins;
    named_bus bus = {.wires = *wires};
    const name_meaning *reset = &finder->meanings[wires->channel[pin_index(SSD13XX_RES_N)]];
    wiring_search search = finder_search(finder, &bus);
    bool is_simulated = finder->file->source == SOURCE_SIMULATION;
    settle_reset_and_select(&search, wires, is_simulated && reset->is_vague && !reset->says_low);
    wires->present &= pins;
    wires->given &= pins;
    wires->chip = search.chip ? search.chip : likeliest_chip(&finder->seen, wires);
    finder_list_spares(finder, wires);
}

/* The first few of so many channels are unlikely to be the bus, and a look at them means unpacking all. */
static bool is_worth_a_preview(const wiring_finder *finder) {
    return finder->best_named >= 0 || finder->given.present || !finder->file->is_slow_to_read ||
           finder->file->channel_count <= CROWDED_CHANNELS;
}

static bool find_in_preview(wiring_finder *finder, reader *in, wiring *wires, error *err) {
    wiring_ranking first = {0};
    read_names(finder);
    if (is_worth_a_preview(finder))
        choose_lines(finder);
    for (int round = 0; round < MAX_ROUNDS && finder->seen.line_count; round++) {
        if (!preview_read(&finder->seen, in, err))
            return false;
        wiring_ranking found = finder_solve(finder);
        if (found.is_found && !found.is_tied) {
            *wires = found.best;
            finish(finder, wires);
            return true;
        }
        first = round == 0 || found.is_found ? found : first;
        if (found.is_found || finder->best_named >= 0 || !drop_busiest_line(&finder->seen))
            break;
    }
    return finder_refuse(finder, &first, err);
}

bool wiring_find(wiring *wires, reader *in, const capture_request *request, error *err) {
    wiring_finder finder = {.request = request, .file = reader_info(in)};
    bool ok = wiring_take_flags(&finder.given, finder.file, request->pins, err) &&
              narrow_buses(&finder, err) && find_in_preview(&finder, in, wires, err);
    free(finder.meanings);
    free(finder.seen.samples);
    return ok;
}
