#include "judge/discover/core_ports.h"

#include <string.h>

#include "judge/discover/names.h"
#include "source/capture/channel_names.h"

static uint32_t pins_given(const core_pinout *pinout) {
    uint32_t pins = 0;
    for (unsigned i = 0; i < MAX_CORE_INPUTS; i++)
        pins |= pinout->pins[i];
    return pins;
}

static uint32_t inputs_with(const core_pinout *pinout, uint32_t pins) {
    uint32_t inputs = 0;
    for (unsigned i = 0; i < MAX_CORE_INPUTS; i++)
        inputs |= (uint32_t)((pinout->pins[i] & pins) != 0) << i;
    return inputs;
}

/* Gives the pin, if it is still free, to the first of `inputs` that has none. */
static void give(core_pinout *pinout, uint32_t inputs, uint32_t pin) {
    inputs &= ~inputs_with(pinout, UINT32_MAX);
    if (inputs && pin && (pin == SSD13XX_RES_N || !(pins_given(pinout) & pin)))
        pinout->pins[__builtin_ctz(inputs)] = pin;
}

static void give_by_names(core_pinout *pinout, const core_inputs *inputs, uint32_t among, uint32_t pins) {
    for (unsigned i = 0; i < inputs->count; i++)
        if (!inputs->items[i].is_vague)
            give(pinout, among & 1U << i, inputs->items[i].pin & pins);
    for (unsigned i = 0; i < inputs->count; i++)
        give(pinout, among & 1U << i, inputs->items[i].pin & pins);
}

/* A port that is plainly the chip's CS# or D/C#, and acts the other way round, has a fault to report. */
static uint32_t with_chips_polarity(const core_pinout *pinout, const core_inputs *inputs, uint32_t high) {
    for (unsigned i = 0; i < inputs->count; i++) {
        const char *name = inputs->items[i].port->name;
        bool says_low = name_meaning_of(name).says_low;
        if (pinout->pins[i] == SSD13XX_CS_N && inputs->items[i].pin == SSD13XX_CS_N && says_low)
            high &= ~(1U << i);
        if (pinout->pins[i] == SSD13XX_DC && name_has(name, " dc ") && !says_low)
            high |= 1U << i;
    }
    return high;
}

/* An input that ought to matter and does not is connected by its name, so that the run shows the fault. */
core_pinout core_pinout_of(const core_inputs *inputs, core_wiring *wiring, bool is_tried) {
    core_pinout pinout = {0};
    uint32_t pins = ssd13xx_bus_of(wiring->bus)->pins & ~(uint32_t)SSD13XX_D;
    uint32_t steady = core_steady_inputs(inputs, wiring);
    uint32_t gates = wiring->gates | wiring->selects;
    give(&pinout, wiring->strobe, strobe_pin(wiring->bus));
    for (unsigned bit = 0; bit < MAX_DATA_BITS; bit++)
        give(&pinout, wiring->data[bit], serial_pin(wiring->bus) ? serial_pin(wiring->bus) : 1U << bit);
    give(&pinout, wiring->dc, SSD13XX_DC);
    give_by_names(&pinout, inputs, wiring->selects, pins & SSD13XX_CS_N);
    give(&pinout, wiring->selects, pins & SSD13XX_CS_N);
    give_by_names(&pinout, inputs, wiring->resets, pins & SSD13XX_CS_N); /* it may rewind the pointer */
    for (uint32_t open = wiring->resets; open; open &= open - 1)
        give(&pinout, open, SSD13XX_RES_N);
    pinout.seen = is_tried ? inputs_with(&pinout, UINT32_MAX) | gates : 0;
    give_by_names(&pinout, inputs, gates, pins);
    give(&pinout, gates & wiring->high, pins & SSD13XX_DC);
    give(&pinout, gates & ~wiring->high, pins & SSD13XX_CS_N);
    give(&pinout, gates & ~wiring->high, pins & SSD13XX_RW);
    give_by_names(&pinout, inputs, steady & ~gates, wiring->strobe ? pins : SSD13XX_RES_N);
    wiring->resets |= inputs_with(&pinout, SSD13XX_RES_N);
    wiring->dc = inputs_with(&pinout, SSD13XX_DC);
    pinout.high = with_chips_polarity(&pinout, inputs, wiring->high);
    return pinout;
}

static bool is_inverted(uint32_t pin, bool is_high) {
    if (pin & (SSD13XX_RES_N | SSD13XX_DC | SSD13XX_RD_N))
        return !is_high;
    return pin & (SSD13XX_CS_N | SSD13XX_RW) && is_high;
}

static void write_bit(FILE *out, const core_pinout *pinout, unsigned index, const char *size) {
    uint32_t pin = pinout->pins[index];
    bool is_high = pinout->high >> index & 1;
    if (pin)
        fprintf(out, "%s%s", is_inverted(pin, is_high) ? "!" : "",
                ssd13xx_pin_name((unsigned)__builtin_ctz(pin)));
    else
        fprintf(out, "%s%d", size, is_high);
}

static const char *reason_for(const core_pinout *pinout, uint32_t bits) {
    bool has_pin = inputs_with(pinout, UINT32_MAX) & bits;
    if (pinout->seen & bits)
        return has_pin ? "from what it does" : "data lands only at this level";
    return has_pin ? "from its name" : "no display pin, so tied";
}

static void write_value(FILE *out, const core_inputs *inputs, const core_pinout *pinout, unsigned first) {
    const design_port *port = inputs->items[first].port;
    const char *pad = inputs->items[first].pad;
    uint32_t bits = ((1U << port->width) - 1) << first;
    bool is_d =
        port->width > 1 && (pinout->pins[first] == 1 || (inputs->selects_bus && is_named_like_d(port)));
    bool is_pad = pad && !(inputs_with(pinout, UINT32_MAX) & bits);
    if (is_d || (is_pad && port->width > 1)) {
        fprintf(out, "%s[%u:0]", is_d ? "d" : pad, port->width - 1);
    } else if (is_pad) {
        fputs(pad, out);
    } else if (port->width == 1) {
        write_bit(out, pinout, first, "");
    } else if (!((inputs_with(pinout, UINT32_MAX) | pinout->high) & bits)) {
        fputc('0', out);
    } else {
        for (unsigned bit = port->width; bit--;) {
            fputs(bit == port->width - 1 ? "{" : ", ", out);
            write_bit(out, pinout, first + bit, "1'b");
        }
        fputc('}', out);
    }
    fprintf(out, "  ; guess: %s\n", is_pad ? "from its name" : reason_for(pinout, bits));
}

void write_core_ports(FILE *out, const binding *bind, const core_inputs *inputs, const core_wiring *wiring,
                      const core_pinout *pinout) {
    fputs("\n[ports]\n", out);
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        unsigned first = core_input_of(inputs, port);
        bool is_steered = first < inputs->count;
        if (is_steered ? wiring->clocks >> first & 1 : port->direction != PORT_INPUT)
            continue;
        fprintf(out, "%s = ", port->name);
        if (is_steered)
            write_value(out, inputs, pinout, first);
        else
            fputs("0  ; guess: no display pin, so tied\n", out);
    }
    if (wiring->strobe)
        return;
    fputs("; Still to connect:", out);
    for (unsigned bit = 0; bit < SSD13XX_PIN_COUNT; bit++)
        if (ssd13xx_bus_of(wiring->bus)->pins & ~pins_given(pinout) & 1U << bit)
            fprintf(out, " %s", ssd13xx_pin_name(bit));
    fputc('\n', out);
}
