#include "source/capture/named_bus.h"

#include <limits.h>
#include <stdlib.h>

#include "base/memory.h"

enum { SAME_SCOPE = 8, SAME_STEM = 8, BORROWED = -9, GIVEN = 100, NO_FIT = INT_MIN };

typedef struct {
    const capture_info *file;
    const name_meaning *meanings;
    const name_meaning *anchor; /* the clock or strobe, once it is chosen */
    size_t *named;              /* the channels whose names suggest a pin that this family can use */
    size_t named_count;
    bool has_system_clock; /* beside the anchor, and not taken */
    named_bus bus;
} naming;

/* Modules print SCL and SDA on their SPI pins, and the chip shares one pin between E and RD#, and R/W# and
 * WR#. */
static bool may_borrow(uint32_t pin, uint32_t named) {
    return (pin == SSD13XX_SCLK && named == SSD13XX_SCL) || (pin == SSD13XX_SDIN && named == SSD13XX_SDA) ||
           (pin == SSD13XX_SCL && named == SSD13XX_SCLK) || (pin == SSD13XX_RW && named == SSD13XX_WR_N);
}

static bool is_taken(const naming *names, size_t index) {
    const wiring *wires = &names->bus.wires;
    for (uint32_t pins = wires->present; pins; pins &= pins - 1) {
        if (names->file->channels[wires->channel[pin_index(pins)]].same_as ==
            names->file->channels[index].same_as)
            return true;
    }
    return false;
}

static bool has_system_clock(const naming *names, uint32_t scope) {
    for (size_t n = 0; n < names->named_count; n++) {
        size_t i = names->named[n];
        const name_meaning *name = &names->meanings[i];
        if (name->pin == SSD13XX_SCLK && name->is_vague && name->scope == scope && !is_taken(names, i))
            return true;
    }
    return false;
}

/* A simulation is full of resets, selects and enables that are not the display's. */
static bool is_stranger(const naming *names, const name_meaning *name) {
    const name_meaning *anchor = names->anchor;
    if (name->pin == SSD13XX_CS_N && name->says_stranger && !name->says_display)
        return true;
    if (!anchor || name->says_display)
        return false;
    if (names->file->source != SOURCE_SIMULATION)
        return name->pin == SSD13XX_RES_N && name->stem && name->stem != anchor->stem;
    if (!name->is_vague)
        return name->scope != anchor->scope && name->stem != anchor->stem;
    if (name->scope != anchor->scope || name->stem != anchor->stem)
        return true;
    return name->pin == SSD13XX_RES_N && !name->stem && names->has_system_clock;
}

static int fit(const naming *names, size_t index, uint32_t pin) {
    const name_meaning *name = &names->meanings[index];
    if ((name->pin != pin && !may_borrow(pin, name->pin)) || is_taken(names, index) ||
        is_stranger(names, name))
        return NO_FIT;
    int merit = name->merit + (name->pin == pin ? 0 : BORROWED);
    if (names->anchor)
        merit += (name->scope == names->anchor->scope) * SAME_SCOPE +
                 (name->stem == names->anchor->stem) * SAME_STEM;
    return merit;
}

/* The bits of a data bus all come from the vector that has bit 0. */
static bool is_of_data_bus(const naming *names, size_t index) {
    const name_meaning *first = &names->meanings[names->bus.wires.channel[0]];
    const name_meaning *name = &names->meanings[index];
    return name->scope == first->scope && name->stem == first->stem &&
           name->is_anonymous == first->is_anonymous;
}

/* Returns the merit of the best name. */
static int choose(naming *names, uint32_t pin) {
    named_bus *bus = &names->bus;
    size_t *namesakes = bus->namesakes[pin_index(pin)];
    unsigned count = 0;
    int best = NO_FIT;
    if ((bus->wires.present | bus->wires.tied) & pin)
        return GIVEN;
    if (pin == SSD13XX_RES_N && names->anchor)
        names->has_system_clock = has_system_clock(names, names->anchor->scope);
    for (size_t n = 0; n < names->named_count; n++) {
        size_t i = names->named[n];
        int merit = fit(names, i, pin);
        bool follows = (pin & SSD13XX_D) > 1 && (bus->wires.present & ~bus->wires.given & 1);
        if (merit == NO_FIT || merit < best || (follows && !is_of_data_bus(names, i)))
            continue;
        count = merit > best ? 0 : count;
        best = merit;
        bool is_alias = false;
        for (unsigned j = 0; j < count; j++)
            is_alias |= names->file->channels[namesakes[j]].same_as == names->file->channels[i].same_as;
        if (!is_alias && count < MAX_NAMESAKES)
            namesakes[count++] = i;
    }
    if (count == 1)
        wiring_connect(&bus->wires, pin, namesakes[0]);
    bus->namesake_count[pin_index(pin)] = count > 1 ? count : 0;
    return count ? best : 0;
}

static void list_named(naming *names, uint32_t pins) {
    pins |= SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_SDA | SSD13XX_WR_N | (pins & 1 ? SSD13XX_D : 0);
    for (size_t i = 0; i < names->file->channel_count; i++)
        if (names->meanings[i].pin & pins)
            *APPEND(names->named, names->named_count) = i;
}

named_bus named_bus_find(const capture_info *file, const name_meaning *meanings, const wiring *given,
                         ssd13xx_bus family) {
    uint32_t pins = ssd13xx_bus_of(family)->pins;
    uint32_t clock = pins & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
    uint32_t data = pins & (SSD13XX_SDIN | SSD13XX_SDA | 0xFF);
    naming names = {.file = file, .meanings = meanings, .bus.wires = *given};
    named_bus *bus = &names.bus;
    list_named(&names, pins);
    bus->wires.bus = family;
    bus->merit = choose(&names, clock);
    if (bus->wires.present & clock)
        names.anchor = &meanings[bus->wires.channel[pin_index(clock)]];
    bus->merit += choose(&names, data & -data);
    pins |= pins & 1 && !(given->given & 1) ? SSD13XX_D : 0;
    for (uint32_t rest = pins & ~clock & ~(data & -data); rest; rest &= rest - 1)
        choose(&names, rest & -rest);
    bus->is_complete = !((clock | data) & ~(bus->wires.present | bus->wires.tied));
    free(names.named);
    return *bus;
}
