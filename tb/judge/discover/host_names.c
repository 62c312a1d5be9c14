/* A host's pins from the names of its ports, for when the traffic does not show them. */
#include "base/memory.h"
#include "judge/discover/host.h"
#include "judge/discover/names.h"
#include "source/capture/channel_names.h"

bool is_data_bus(const design_port *port) {
    return (port->width == 8 || port->width == 9 || port->width == 16) &&
           name_has(port->name, " d db data dat din dout di do dq bus wdata rdata ");
}

static bool is_output_enable(const design_port *port) {
    return port->direction == PORT_OUTPUT && port->width == 1 &&
           name_has(port->name, " oe oen t low pull drive en enable padoen ");
}

uint32_t clock_pin(ssd13xx_bus bus) {
    return ssd13xx_bus_of(bus)->pins & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
}

bool uses_line(const host_pins *pins, int line) {
    for (uint32_t rest = line == NO_LINE ? 0 : pins->present; rest; rest &= rest - 1) {
        const pin_signal *signal = &pins->signals[__builtin_ctz(rest)];
        if (signal->line == line || signal->enable == line)
            return true;
    }
    return false;
}

void connect_pin(host_pins *pins, uint32_t pin, pin_signal signal) {
    if (signal.line == NO_LINE)
        return;
    pins->signals[__builtin_ctz(pin)] = signal;
    pins->present |= pin;
}

int line_named(const trial *built, uint32_t pin) {
    int best = NO_LINE;
    int merit = 0;
    for (int line = 0; line < (int)built->line_count; line++) {
        const design_port *port = built->lines[line].port;
        name_meaning meaning = name_meaning_of(port->name);
        bool is_enable = (pin & (SSD13XX_SCL | SSD13XX_SDA)) && is_output_enable(port);
        if (port->width == 1 && meaning.pin == pin && !meaning.says_stranger && !is_enable &&
            (best == NO_LINE || meaning.merit > merit)) {
            best = line;
            merit = meaning.merit;
        }
    }
    return best;
}

int enable_named(const trial *built, uint32_t pin, bool *enables_when_low) {
    for (int line = 0; line < (int)built->line_count; line++) {
        const design_port *port = built->lines[line].port;
        bool is_for_pin = pin == SSD13XX_D ? name_has(port->name, " d db data dout bus ")
                                           : name_meaning_of(port->name).pin == pin;
        if (is_for_pin && is_output_enable(port)) {
            *enables_when_low = name_has(port->name, " oen padoen t n no ");
            return line;
        }
    }
    return NO_LINE;
}

static pin_signal open_drain_named(const trial *built, uint32_t pin) {
    pin_signal signal = signal_of_line(line_named(built, pin));
    signal.enable = enable_named(built, pin, &signal.enables_when_low);
    if (signal.line != NO_LINE)
        return signal;
    return (pin_signal){.line = signal.enable, .enable = NO_LINE, .is_inverted = !signal.enables_when_low};
}

/* Modules print SCL and SDA, or D0 and D1, beside their SPI pins. */
static int serial_line_named(const trial *built, uint32_t pin, uint32_t as_i2c, uint32_t as_parallel) {
    int line = line_named(built, pin);
    int other = line_named(built, as_i2c);
    other = other == NO_LINE ? line_named(built, as_parallel) : other;
    bool is_sure = line != NO_LINE && !name_meaning_of(built->lines[line].port->name).is_vague;
    return is_sure || other == NO_LINE ? line : other;
}

/* CS, WR and RD are taken to be the chip's pins; "select" and "write" to mean what they say. */
static pin_signal signal_named(const trial *built, uint32_t pin) {
    if (pin & (SSD13XX_SCL | SSD13XX_SDA))
        return open_drain_named(built, pin);
    if (pin == SSD13XX_SCLK)
        return signal_of_line(serial_line_named(built, pin, SSD13XX_SCL, 1U << 0));
    if (pin == SSD13XX_SDIN)
        return signal_of_line(serial_line_named(built, pin, SSD13XX_SDA, 1U << 1));
    pin_signal signal = signal_of_line(line_named(built, pin));
    if (signal.line != NO_LINE && (pin & (SSD13XX_CS_N | SSD13XX_WR_N | SSD13XX_RD_N))) {
        const char *name = built->lines[signal.line].port->name;
        signal.is_inverted =
            name_has(name, " sel select write we read re ") && !name_meaning_of(name).says_low;
    }
    return signal;
}

static void connect_data_bus(host_pins *pins, const trial *built) {
    unsigned width = ssd13xx_bus_of(pins->bus)->width;
    for (int line = 0; line < (int)built->line_count && !(pins->present & 1); line++)
        if (built->lines[line].port->width == width && is_data_bus(built->lines[line].port))
            for (unsigned bit = 0; bit < width; bit++)
                connect_pin(pins, 1U << bit, signal_of_line(line + (int)bit));
}

static bool is_free_output(const trial *built, const host_pins *pins, int line) {
    const design_port *port = built->lines[line].port;
    return port->width == 1 && !uses_line(pins, line) && !names_other_output(port->name);
}

/* Four-wire SPI is far commoner than three-wire, so one output that is left over is taken for D/C#. */
static void connect_leftover(host_pins *pins, const trial *built) {
    int leftover = NO_LINE;
    unsigned count = 0;
    for (int line = 0; line < (int)built->line_count; line++) {
        if (is_free_output(built, pins, line)) {
            leftover = line;
            count++;
        }
    }
    if (count == 1)
        connect_pin(pins, SSD13XX_DC, signal_of_line(leftover));
}

static host_pins on_bus(const trial *built, ssd13xx_bus bus, int *merit) {
    host_pins pins = {.bus = bus};
    uint32_t wanted = ssd13xx_bus_of(bus)->pins;
    if (wanted & 1)
        connect_data_bus(&pins, built);
    for (uint32_t rest = wanted & ~pins.present; rest; rest &= rest - 1) {
        uint32_t pin = rest & -rest;
        pin_signal signal = signal_named(built, pin);
        connect_pin(&pins, pin, signal);
        *merit += signal.line == NO_LINE ? 0 : name_meaning_of(built->lines[signal.line].port->name).merit;
    }
    bool is_i2c_style = line_named(built, SSD13XX_SCL) != NO_LINE && !(pins.present & SSD13XX_CS_N);
    if (bus == SSD13XX_SPI4 && !(pins.present & SSD13XX_DC) && !is_i2c_style)
        connect_leftover(&pins, built);
    uint32_t needed = wanted & ~(uint32_t)(SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_RW | SSD13XX_RD_N);
    pins.evidence = needed & ~pins.present ? HOST_NONE : HOST_BY_NAMES;
    return pins;
}

host_pins pins_by_name(const trial *built, const ssd13xx_bus *bus) {
    static const ssd13xx_bus families[] = {SSD13XX_SPI4, SSD13XX_I2C, SSD13XX_8080, SSD13XX_6800,
                                           SSD13XX_SPI3};
    int most = 0;
    host_pins best = on_bus(built, bus ? *bus : SSD13XX_SPI4, &most);
    for (size_t i = 0; !bus && i < COUNT_OF(families); i++) {
        for (ssd13xx_bus each = 0; each < SSD13XX_BUS_COUNT; each++) {
            int merit = 0;
            host_pins other =
                ssd13xx_bus_of(each)->family == families[i] ? on_bus(built, each, &merit) : (host_pins){0};
            if (other.evidence && (!best.evidence || merit > most)) {
                best = other;
                most = merit;
            }
        }
    }
    return best;
}

host_pins pins_of_pmod(const trial *built, int first) {
    static const uint32_t order[] = {SSD13XX_CS_N, SSD13XX_SDIN, 0, SSD13XX_SCLK, SSD13XX_DC, SSD13XX_RES_N};
    const port_bit *lines = &built->lines[first];
    host_pins pins = {.bus = SSD13XX_SPI4};
    if (lines->bit || lines->port->width != 8 || !name_has(lines->port->name, " ja jb jc jd je pmod "))
        return pins;
    for (int bit = 0; bit < 8; bit++) {
        size_t place = (size_t)(lines[bit].index - lines->port->lowest_index);
        if (place < COUNT_OF(order) && order[place])
            connect_pin(&pins, order[place], signal_of_line(first + bit));
    }
    pins.evidence = HOST_BY_NAMES;
    return pins;
}
