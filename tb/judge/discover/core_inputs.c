#include "judge/discover/core_inputs.h"

#include <string.h>

#include "judge/discover/names.h"
#include "judge/discover/polarity.h"
#include "source/capture/channel_names.h"

bool is_as_wide_as_d(const design_port *port) {
    return port->width == 8 || port->width == 9 || port->width == MAX_DATA_BITS;
}

bool is_named_like_d(const design_port *port) {
    return is_as_wide_as_d(port) && name_has(port->name, " d db data dat din dout di do dq bus wdata rdata ");
}

static const char *pad_of(const design_port *port) {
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

/* CS, WR, RD and RES are taken to be the chip's pins; "select", "write" and "rst" to mean what they say. */
static bool rests_high(const char *name, uint32_t pin, name_meaning meaning) {
    bool is_active_low = meaning.says_low || !meaning.is_vague;
    if (pin == SSD13XX_RES_N)
        return meaning.says_low || meaning.says_display || strcasestr(name, "resetn") ||
               strcasestr(name, "rstn") || name_has(name, " res ");
    if (pin == SSD13XX_CS_N)
        return !is_active_low;
    if (pin & (SSD13XX_WR_N | SSD13XX_RD_N))
        return is_active_low;
    return pin == SSD13XX_DC || name_has(name, " en ena enable ce start run locked ") != meaning.says_low;
}

static core_input input_of(const binding *bind, const design_port *port, unsigned bit) {
    core_input input = {.port = port, .bit = bit, .pad = pad_of(port)};
    name_meaning meaning = name_meaning_of(port->name);
    if (input.pad || bit > 0 || port->width > 2)
        return input;
    input.pin = names_reset(port->name) ? SSD13XX_RES_N : meaning.pin;
    input.is_vague = meaning.is_vague;
    input.is_clock = port->width == 1 && names_clock(port->name) && (!input.pin || meaning.is_vague);
    input.rests_high = rests_high(port->name, input.pin, meaning) ||
                       (input.pin == SSD13XX_RES_N && is_tested_for_low(bind, port->name));
    return input;
}

core_inputs core_inputs_of(const binding *bind) {
    core_inputs inputs = {0};
    bool has_bs = false;
    bool has_d = false;
    for (unsigned width = 1; width <= MAX_DATA_BITS; width++)
        for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
            if (port->direction == PORT_OUTPUT || port->dimensions || port->width != width ||
                inputs.count + width > MAX_CORE_INPUTS)
                continue;
            for (unsigned bit = 0; bit < width; bit++)
                inputs.items[inputs.count++] = input_of(bind, port, bit);
            has_bs |= width > 1 && pad_of(port);
            has_d |= is_named_like_d(port);
        }
    inputs.selects_bus = has_bs && has_d;
    return inputs;
}

unsigned core_input_of(const core_inputs *inputs, const design_port *port) {
    unsigned index = 0;
    while (index < inputs->count && inputs->items[index].port != port)
        index++;
    return index;
}

/* Modules print SCL and SDA, or D0 and D1, beside their SPI pins. */
bool core_input_is(const core_inputs *inputs, unsigned index, ssd13xx_bus bus, uint32_t pin) {
    const core_input *input = &inputs->items[index];
    uint32_t named = inputs->selects_bus && is_named_like_d(input->port) ? 1U << input->bit : input->pin;
    if (pin == SSD13XX_SCLK && serial_pin(bus))
        return named & (SSD13XX_SCLK | SSD13XX_SCL | 1U << 0);
    if (pin == SSD13XX_SDIN && serial_pin(bus))
        return named & (SSD13XX_SDIN | SSD13XX_SDA | 1U << 1);
    return named == pin;
}

uint32_t core_steady_inputs(const core_inputs *inputs, const core_wiring *wiring) {
    uint32_t moving = wiring->clocks | wiring->strobe;
    for (unsigned bit = 0; bit < MAX_DATA_BITS; bit++)
        moving |= wiring->data[bit];
    return (uint32_t)((1ULL << inputs->count) - 1) & ~moving;
}

uint32_t strobe_pin(ssd13xx_bus bus) {
    return ssd13xx_bus_of(bus)->pins & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N);
}

uint32_t serial_pin(ssd13xx_bus bus) {
    return ssd13xx_bus_of(bus)->pins & (SSD13XX_SDIN | SSD13XX_SDA);
}
