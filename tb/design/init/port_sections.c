#include "design/init/port_sections.h"

#include <string.h>

#include "base/units.h"
#include "design/init/names.h"
#include "source/capture/channel_names.h"

#define BY_NAME "  ; guess: from its name\n"

/* Prints its heading before its first line, so that an empty section is left out. */
typedef struct {
    FILE *out;
    const char *heading;
} section_writer;

static FILE *line_of(section_writer *writer) {
    if (writer->heading)
        fprintf(writer->out, "\n[%s]\n", writer->heading);
    writer->heading = NULL;
    return writer->out;
}

static bool is_clock(const binding_draft *made, const design_port *port) {
    return port->direction == PORT_INPUT && port->width == 1 && names_clock(port->name) &&
           pinout_role(&made->pins, port) == ROLE_COUNT;
}

static void write_clock(FILE *out, const char *name, const survey *contents) {
    if (rate_in_name(name))
        fprintf(out, "%s = %s" BY_NAME, name, frequency_text((double)rate_in_name(name)).text);
    else if (contents->rate_parameter)
        fprintf(out, "%s = %s  ; guess: from %s\n", name, frequency_text((double)contents->rate_hz).text,
                contents->rate_parameter);
    else
        fprintf(out, "%s = 50 MHz  ; guess: nothing gives the rate; write the real one\n", name);
}

/* A reset is active high unless something says otherwise. The chip's own RES# is low. */
static bool resets_when_low(const binding_draft *made, const design_port *port) {
    name_meaning meaning = name_meaning_of(port->name);
    return meaning.says_low || strcasestr(port->name, "resetn") || strcasestr(port->name, "rstn") ||
           name_has(port->name, " res ") || meaning.says_display || unit_acts_on_low(made->top, port->name);
}

/* CS, WR and RD are taken to be the chip's pins; "select" and "write" to mean what they say. */
static bool is_inverted(const design_port *port, unsigned role) {
    name_meaning meaning = name_meaning_of(port->name);
    return (1U << role & (SSD13XX_CS_N | SSD13XX_WR_N | SSD13XX_RD_N)) && meaning.is_vague &&
           !meaning.says_low;
}

static void write_reset(FILE *out, const binding_draft *made, const design_port *port) {
    static const char *const wires[2][2] = {{"!res_n", "res_n"}, {"por", "por_n"}};
    bool is_low = resets_when_low(made, port);
    fprintf(out, "%s = %s  ; guess: a reset, active %s\n", port->name, wires[made->pins.is_host][is_low],
            is_low ? "low" : "high");
}

static void write_pin(FILE *out, const char *key, const char *value, const design_port *port, unsigned role) {
    if (is_inverted(port, role))
        fprintf(out, "%s = !%s  ; guess: from its name, active high\n", key, value);
    else
        fprintf(out, "%s = %s%s", key, value, strcmp(key, value) == 0 ? "\n" : BY_NAME);
}

/* The line that a host's port reads back, or shares as an inout; else NULL. */
static const char *line_read_back(const binding_draft *made, const design_port *port) {
    uint32_t pin = name_meaning_of(port->name).pin & ssd13xx_bus_of(made->pins.bus)->pins;
    if (port->width > 1 || !(pin & (SSD13XX_SDA | SSD13XX_SCL)))
        return NULL;
    return pin == SSD13XX_SDA ? "sda" : "scl";
}

static void write_tie(FILE *out, const design_port *port) {
    bool enables = name_has(port->name, " en ena enable ce start run locked ");
    bool is_high = port->width == 1 && enables != name_has(port->name, " n ni ");
    fprintf(out, "%s = %d  ; guess: no display pin, so tied %s\n", port->name, is_high,
            is_high ? "high" : "low");
}

static void write_input(FILE *out, const binding_draft *made, const design_port *port) {
    const pinout *pins = &made->pins;
    unsigned role = pinout_role(pins, port);
    const char *pad = pins->is_host ? line_read_back(made, port) : chip_pad(port);
    bool reads_data =
        pins->is_host && pins->ports[ROLE_DATA_BUS] && is_data_bus(port) &&
        name_meaning_of(port->name).stem == name_meaning_of(pins->ports[ROLE_DATA_BUS]->name).stem;
    if (port->width == 1 && names_reset(port->name) && (pins->is_host || strcmp(port->name, "res_n") != 0))
        write_reset(out, made, port);
    else if (role == ROLE_DATA_BUS || reads_data || (pad && port->width > 1))
        fprintf(out, "%s = %s[%u:0]" BY_NAME, port->name, pad ? pad : "d", port->width - 1);
    else if (role < ROLE_COUNT || pad)
        write_pin(out, port->name, pad ? pad : ssd13xx_pin_name(role), port, role);
    else
        write_tie(out, port);
}

static void write_inputs(FILE *out, const binding_draft *made) {
    const design_port *end = made->bind->ports + made->bind->port_count;
    section_writer clocks = {out, "clocks"};
    const design_port *port = made->bind->ports;
    for (size_t count = 0; port < end && count < MAX_CLOCKS; port++) {
        if (is_clock(made, port)) {
            write_clock(line_of(&clocks), port->name, &made->contents);
            count++;
        }
    }
    const design_port *after_clocks = port;
    section_writer ports = {out, "ports"};
    for (port = made->bind->ports; port < end; port++) {
        bool is_host_pin = made->pins.is_host && pinout_role(&made->pins, port) < ROLE_COUNT;
        if (port->direction != PORT_OUTPUT && !is_host_pin && !(port < after_clocks && is_clock(made, port)))
            write_input(line_of(&ports), made, port);
    }
}

/* The outputs with which a design drives a shared line. Either may be absent. */
typedef struct {
    const design_port *level, *enable;
} line_driver;

/* `pin` is SCL, SDA or D. */
static line_driver find_driver(const binding *bind, uint32_t pin) {
    line_driver driver = {0};
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        bool is_named = port->width == 1 && name_meaning_of(port->name).pin == pin;
        if (pin == SSD13XX_D)
            is_named =
                is_data_bus(port) || (is_output_enable(port) && name_has(port->name, " d db data dout bus "));
        const design_port **slot = is_output_enable(port) ? &driver.enable : &driver.level;
        if (is_named && port->direction == PORT_OUTPUT && !*slot)
            *slot = port;
    }
    return driver;
}

static bool enables_when_low(const design_port *port) {
    return name_has(port->name, " oen t n no ");
}

static bool write_open_drain(section_writer *writer, const char *key, line_driver driver) {
    const char *invert = driver.enable && enables_when_low(driver.enable) ? "" : "!";
    if (driver.enable && driver.level)
        fprintf(line_of(writer), "%s = %s%s || %s" BY_NAME, key, invert, driver.enable->name,
                driver.level->name);
    else if (driver.enable)
        fprintf(line_of(writer), "%s = %s%s" BY_NAME, key, invert, driver.enable->name);
    else if (driver.level)
        fprintf(line_of(writer), "%s = %s" BY_NAME, key, driver.level->name);
    return driver.enable || driver.level;
}

static void write_data_enable(FILE *out, const design_port *enable) {
    fprintf(out, "d_enable = %s%s" BY_NAME, enables_when_low(enable) ? "!" : "", enable->name);
}

static void write_outputs(FILE *out, const binding_draft *made) {
    section_writer outputs = {out, "outputs"};
    line_driver data = find_driver(made->bind, SSD13XX_D);
    if (data.level && (made->pins.ports[ROLE_DATA_BUS] || made->pins.ports[7])) {
        fprintf(line_of(&outputs), "d = %s" BY_NAME, data.level->name);
        if (data.enable)
            write_data_enable(out, data.enable);
        else
            fprintf(out, "d_enable = 0  ; guess: no port says when it drives D\n");
    }
    if (made->pins.bus == SSD13XX_I2C || made->pins.selects_bus)
        write_open_drain(&outputs, "sda", find_driver(made->bind, SSD13XX_SDA));
}

static void write_host_data(FILE *out, const binding_draft *made) {
    const design_port *const *ports = made->pins.ports;
    if (ports[ROLE_DATA_BUS]) {
        fprintf(out, "d = %s" BY_NAME, ports[ROLE_DATA_BUS]->name);
    } else if (ports[7]) {
        fputs("d = {", out);
        for (unsigned bit = ssd13xx_bus_of(made->pins.bus)->width; bit--;)
            fprintf(out, "%s%s", ports[bit] ? ports[bit]->name : "1'b0", bit ? ", " : "}" BY_NAME);
    }
    const design_port *enable = find_driver(made->bind, SSD13XX_D).enable;
    if (enable && ports[ROLE_DATA_BUS])
        write_data_enable(out, enable);
}

static void write_host_pins(FILE *out, const binding_draft *made) {
    section_writer pins = {out, "pins"};
    line_of(&pins);
    for (unsigned role = 0; role < SSD13XX_PIN_COUNT; role++) {
        const design_port *port = made->pins.ports[role];
        uint32_t pin = 1U << role;
        if (!port || pin & SSD13XX_D)
            continue;
        if (!(pin & (SSD13XX_SCL | SSD13XX_SDA)) ||
            !write_open_drain(&pins, ssd13xx_pin_name(role), find_driver(made->bind, pin)))
            write_pin(out, ssd13xx_pin_name(role), port->name, port, role);
    }
    write_host_data(out, made);
}

static void write_missing_pins(FILE *out, const pinout *pins) {
    fputs("; Still to connect:", out);
    for (unsigned role = 0; role < SSD13XX_PIN_COUNT; role++)
        if (ssd13xx_bus_of(pins->bus)->pins & 1U << role && !pins->ports[role])
            fprintf(out, " %s", ssd13xx_pin_name(role));
    fputc('\n', out);
}

void write_port_sections(FILE *out, const binding_draft *made) {
    write_inputs(out, made);
    if (made->pins.is_host)
        write_host_pins(out, made);
    if (!made->pins.has_bus)
        write_missing_pins(out, &made->pins);
    if (!made->pins.is_host)
        write_outputs(out, made);
}
