/* How a core answers: its acknowledge on I2C, and its read data. */
#include <stdlib.h>

#include "base/memory.h"
#include "judge/discover/core_ports.h"
#include "judge/discover/names.h"
#include "source/capture/channel_names.h"

/* The outputs with which a design drives a shared line. Either may be absent. */
typedef struct {
    const design_port *level, *enable;
} line_driver;

static bool is_output_enable(const design_port *port) {
    return port->width == 1 && name_has(port->name, " oe oen t low pull drive en enable ");
}

static bool enables_when_low(const design_port *port) {
    return name_has(port->name, " oen t n no ");
}

/* `pin` is SDA or D. */
static line_driver named_driver(const binding *bind, uint32_t pin) {
    line_driver driver = {0};
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        bool is_named = port->width == 1 && name_meaning_of(port->name).pin == pin;
        if (pin == SSD13XX_D)
            is_named = is_named_like_d(port) ||
                       (is_output_enable(port) && name_has(port->name, " d db data dout bus "));
        const design_port **slot = is_output_enable(port) ? &driver.enable : &driver.level;
        if (is_named && port->direction == PORT_OUTPUT && !*slot)
            *slot = port;
    }
    return driver;
}

static char *named_sda(const binding *bind) {
    line_driver driver = named_driver(bind, SSD13XX_SDA);
    if (!driver.enable)
        return driver.level ? format_text("%s  ; guess: from its name", driver.level->name) : NULL;
    return format_text("%s%s%s%s  ; guess: from its name", enables_when_low(driver.enable) ? "" : "!",
                       driver.enable->name, driver.level ? " || " : "",
                       driver.level ? driver.level->name : "");
}

/* An output that has one level during every data bit, and the other during every acknowledge. */
static char *tried_sda(core_bench *bench, const core_wiring *wiring) {
    static const uint16_t bytes[] = {0xA5, 0x5A};
    free(bench_try(bench, wiring, bytes, COUNT_OF(bytes)));
    uint32_t rises = ~bench->in_bits[1] & ~bench->in_acks[0];
    uint32_t falls = ~bench->in_bits[0] & ~bench->in_acks[1];
    if (!(rises | falls))
        return NULL;
    unsigned index = (unsigned)__builtin_ctz(rises | falls);
    return format_text("%s%s  ; guess: it acknowledges each byte", rises >> index & 1 ? "!" : "",
                       bench->outputs[index]->name);
}

static bool has_sda_pad(const core_inputs *inputs, const core_wiring *wiring) {
    return wiring->data[0] && inputs->items[__builtin_ctz(wiring->data[0])].port->direction == PORT_INOUT;
}

void write_core_outputs(FILE *out, const binding *bind, const core_inputs *inputs, const core_wiring *wiring,
                        core_bench *bench) {
    bool is_i2c = wiring->bus == SSD13XX_I2C;
    char *sda = NULL;
    if ((is_i2c || inputs->selects_bus) && !has_sda_pad(inputs, wiring)) {
        sda = is_i2c && bench ? tried_sda(bench, wiring) : NULL;
        sda = sda ? sda : named_sda(bind);
    }
    line_driver data = named_driver(bind, SSD13XX_D);
    bool reads = data.level && data.enable && (inputs->selects_bus || !serial_pin(wiring->bus));
    if (reads || sda)
        fputs("\n[outputs]\n", out);
    if (reads)
        fprintf(out, "d = %s  ; guess: from its name\nd_enable = %s%s  ; guess: from its name\n",
                data.level->name, enables_when_low(data.enable) ? "!" : "", data.enable->name);
    if (sda)
        fprintf(out, "sda = %s\n", sda);
    free(sda);
}
