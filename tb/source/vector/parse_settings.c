/* The statements that describe a whole vector. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/vector/parser.h"

enum {
    SPI_BUSES = 1 << SSD13XX_SPI4 | 1 << SSD13XX_SPI3,
    SERIAL_BUSES = SPI_BUSES | 1 << SSD13XX_I2C,
    MAX_FEATURE = 60
};

static const struct {
    const char *name;
    uint32_t buses;
} BUS_GROUPS[] = {{"spi", SPI_BUSES}, {"serial", SERIAL_BUSES}, {"parallel", ~(uint32_t)SERIAL_BUSES}};

static const char *bus_or_group(const vector_parser *p, unsigned index) {
    (void)p;
    return index < SSD13XX_BUS_COUNT ? ssd13xx_bus_of((ssd13xx_bus)index)->name
                                     : BUS_GROUPS[index - SSD13XX_BUS_COUNT].name;
}

static bool parse_bus(vector_parser *p) {
    uint32_t buses = 0;
    do {
        unsigned index;
        if (!take_choice(p, "bus", bus_or_group, SSD13XX_BUS_COUNT + COUNT_OF(BUS_GROUPS), &index))
            return false;
        buses |= index < SSD13XX_BUS_COUNT ? 1U << index : BUS_GROUPS[index - SSD13XX_BUS_COUNT].buses;
    } while (has_more(p->at));
    p->vec->buses &= buses;
    return p->vec->buses != 0 ||
           REFUSE(p->at, "the %s or the lines before this rule out every bus named here", p->chip->title);
}

static bool parse_feature(vector_parser *p) {
    const char *name = take_rest(p->at);
    if (!*name || strlen(name) > MAX_FEATURE || strpbrk(name, "\"\n"))
        return REFUSE(p->at, "a feature needs a name of 1 to %d characters, with no quote in it",
                      MAX_FEATURE);
    free(p->vec->feature);
    p->vec->feature = copy_text(name);
    return true;
}

static bool parse_clock(vector_parser *p) {
    p->vec->needs_oscillator = true;
    return take_if(p->at, "internal") || REFUSE(p->at, "the only choice is 'clock internal'");
}

static bool parse_address(vector_parser *p) {
    unsigned address;
    if (!take_byte(p->at, &address))
        return false;
    p->vec->sa0 = address == 0x3D || address == 0x3D << 1;
    return p->vec->sa0 || address == 0x3C || address == 0x3C << 1 ||
           REFUSE(p->at, "the chip's address is 3C or 3D (78 or 7A with the R/W# bit), not %02X", address);
}

static const char *panel_name(const vector_parser *p, unsigned index) {
    return p->chip->panels[index].name;
}

static bool parse_panel(vector_parser *p) {
    unsigned index;
    if (!take_choice(p, "panel", panel_name, (unsigned)p->chip->panel_count, &index))
        return false;
    const ssd13xx_panel *panel = &p->chip->panels[index];
    if (p->expects_picture && panel != p->vec->panel)
        return REFUSE(p->at, "the panel must be named before any picture is expected");
    p->vec->panel = panel;
    return true;
}

const keyword SETTING_KEYWORDS[] = {{"bus", parse_bus},     {"feature", parse_feature},
                                    {"clock", parse_clock}, {"address", parse_address},
                                    {"panel", parse_panel}, {NULL, NULL}};
