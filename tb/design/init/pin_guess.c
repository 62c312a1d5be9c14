#include "design/init/pin_guess.h"

#include <string.h>

#include "design/init/names.h"
#include "source/capture/channel_names.h"

static unsigned role_of(uint32_t pin) {
    return (unsigned)__builtin_ctz(pin);
}

const design_port *pinout_port(const pinout *pins, uint32_t pin) {
    return pins->ports[role_of(pin)];
}

unsigned pinout_role(const pinout *pins, const design_port *port) {
    unsigned role = 0;
    while (role < ROLE_COUNT && pins->ports[role] != port)
        role++;
    return role;
}

const char *chip_pad(const design_port *port) {
    const char *name = port->name;
    if (port->width > 1)
        return port->width <= 4 && name_has(name, " bs ") ? "bs" : NULL;
    if (name_has(name, " e ") && name_has(name, " rd "))
        return "e_rd";
    if (name_has(name, " rw ") && name_has(name, " wr "))
        return "rw_wr";
    if (name_has(name, " cls "))
        return "cls";
    if (name_has(name, " sa0 "))
        return "sa0";
    return name_has(name, " cl ") ? "cl" : NULL;
}

bool is_data_bus(const design_port *port) {
    return (port->width == 8 || port->width == 9 || port->width == 16) &&
           name_has(port->name, " d db data dat din dout di do dq bus wdata rdata ");
}

bool is_output_enable(const design_port *port) {
    return port->direction == PORT_OUTPUT && port->width == 1 &&
           name_has(port->name, " oe oen t low pull drive en enable ");
}

/* Gives each role the port whose name says it most surely. */
static void match_names(pinout *pins, const binding *bind) {
    int merits[ROLE_COUNT] = {0};
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        name_meaning meaning = name_meaning_of(port->name);
        if (port->direction == (pins->is_host ? PORT_INPUT : PORT_OUTPUT))
            continue;
        pins->selects_bus |= !pins->is_host && chip_pad(port) && port->width > 1;
        unsigned role = is_data_bus(port) ? ROLE_DATA_BUS : ROLE_COUNT;
        if (port->width == 1 && meaning.pin && !chip_pad(port))
            role = role_of(meaning.pin);
        if (role < ROLE_COUNT && (!pins->ports[role] || meaning.merit > merits[role])) {
            pins->ports[role] = port;
            merits[role] = meaning.merit;
        }
    }
}

static void stand_in(pinout *pins, uint32_t pin, uint32_t other) {
    if (pinout_port(pins, pin))
        return;
    pins->ports[role_of(pin)] = pinout_port(pins, other);
    pins->ports[role_of(other)] = NULL;
}

/* Modules print SCL and SDA, or D0 and D1, beside their SPI pins. A plain "clk" is the last resort. */
static pinout as_spi(pinout pins) {
    const design_port *clock = pinout_port(&pins, SSD13XX_SCLK);
    if (clock && name_meaning_of(clock->name).is_vague &&
        (pinout_port(&pins, SSD13XX_SCL) || pinout_port(&pins, 1U << 0)))
        pins.ports[role_of(SSD13XX_SCLK)] = NULL;
    stand_in(&pins, SSD13XX_SCLK, SSD13XX_SCL);
    stand_in(&pins, SSD13XX_SCLK, 1U << 0);
    stand_in(&pins, SSD13XX_SDIN, SSD13XX_SDA);
    stand_in(&pins, SSD13XX_SDIN, 1U << 1);
    return pins;
}

static bool has_pins_of(const pinout *pins, ssd13xx_bus bus) {
    const design_port *data = pins->ports[ROLE_DATA_BUS];
    bool has_data = data || pins->ports[7];
    switch (ssd13xx_bus_of(bus)->family) {
    case SSD13XX_I2C:
        return pinout_port(pins, SSD13XX_SCL) && pinout_port(pins, SSD13XX_SDA);
    case SSD13XX_6800:
        return has_data && pinout_port(pins, SSD13XX_DC) && pinout_port(pins, SSD13XX_E);
    case SSD13XX_8080:
        return has_data && pinout_port(pins, SSD13XX_DC) && pinout_port(pins, SSD13XX_WR_N);
    default:
        return pinout_port(pins, SSD13XX_SCLK) && pinout_port(pins, SSD13XX_SDIN) &&
               (bus == SSD13XX_SPI3 || pinout_port(pins, SSD13XX_DC));
    }
}

/* Keeps the ports that the bus uses, and sums how surely their names say so. */
static pinout on_bus(pinout pins, ssd13xx_bus bus) {
    const ssd13xx_bus_info *info = ssd13xx_bus_of(bus);
    if (info->pins & SSD13XX_SCLK && !pins.ports[7] && !pins.selects_bus)
        pins = as_spi(pins);
    if (pins.selects_bus) /* the chip takes SCLK on D0, so "clk" is the design's own */
        pins.ports[role_of(SSD13XX_SCLK)] = NULL;
    pins.bus = bus;
    pins.has_bus = has_pins_of(&pins, bus) || (pins.selects_bus && pins.ports[ROLE_DATA_BUS]);
    for (unsigned role = 0; !pins.selects_bus && role < ROLE_COUNT; role++) {
        if (!(info->pins & (role == ROLE_DATA_BUS ? SSD13XX_D : 1U << role)))
            pins.ports[role] = NULL;
        if (pins.ports[role])
            pins.merit += name_meaning_of(pins.ports[role]->name).merit;
    }
    return pins;
}

static ssd13xx_bus widened(const pinout *pins, ssd13xx_bus family) {
    const design_port *data = pins->ports[ROLE_DATA_BUS];
    for (ssd13xx_bus bus = 0; data && bus < SSD13XX_BUS_COUNT; bus++)
        if (ssd13xx_bus_of(bus)->family == family && ssd13xx_bus_of(bus)->width == data->width)
            return bus;
    return family;
}

pinout guess_pinout(const binding *bind, bool is_host, const ssd13xx_bus *bus) {
    static const ssd13xx_bus families[] = {SSD13XX_SPI4, SSD13XX_I2C, SSD13XX_8080, SSD13XX_6800,
                                           SSD13XX_SPI3};
    pinout named = {.is_host = is_host};
    match_names(&named, bind);
    pinout best = on_bus(named, bus ? *bus : SSD13XX_SPI4);
    for (size_t i = 0; !bus && i < sizeof families / sizeof *families; i++) {
        pinout other = on_bus(named, widened(&named, families[i]));
        if (other.has_bus && (!best.has_bus || other.merit > best.merit))
            best = other;
    }
    return best;
}
