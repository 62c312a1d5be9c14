#include "design/binding/binding_host.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "design/binding/binding_file.h"

const char *host_wire_at(unsigned index, uint32_t *pins) {
    static const char *const names[] = {"por", "por_n", "press", "sda", "scl", "d"};
    if (index >= COUNT_OF(names)) {
        unsigned bit = index - (unsigned)COUNT_OF(names);
        *pins = 0;
        return bit < (unsigned)__builtin_popcount(SSD13XX_D) ? ssd13xx_pin_name(bit) : NULL;
    }
    *pins = strncmp(names[index], "por", 3) == 0 ? TO_HOST_POR : 0;
    *pins |= strcmp(names[index], "press") == 0 ? HOST_PRESS : 0;
    return names[index];
}

const setting *pin_of_port(const binding *bind, const design_port *port) {
    const settings *pins = &bind->sections[SECTION_PINS];
    for (size_t i = 0; i < pins->count; i++)
        if (strcmp(pins->items[i].value, port->name) == 0)
            return &pins->items[i];
    return NULL;
}

bool is_bit_of_port(const setting *line, const design_port *port, long *index) {
    size_t length = strlen(port->name);
    if (!line || port->dimensions || strncmp(line->value, port->name, length) != 0 ||
        line->value[length] != '[')
        return false;
    char *end = NULL;
    *index = strtol(line->value + length + 1, &end, 10);
    return strcmp(end, "]") == 0 && *index >= port->lowest_index && *index - port->lowest_index < port->width;
}

bool has_i2c_bit(const binding *bind, const design_port *port) {
    long index = 0;
    return is_bit_of_port(binding_find(bind, SECTION_PINS, "scl"), port, &index) ||
           is_bit_of_port(binding_find(bind, SECTION_PINS, "sda"), port, &index);
}

const char *line_of_inout(const binding *bind, const design_port *port) {
    const setting *pin = port->direction == PORT_INOUT ? pin_of_port(bind, port) : NULL;
    if (pin && strcasecmp(pin->key, "sda") == 0)
        return "sda";
    return pin && strcasecmp(pin->key, "d") == 0 ? "d" : NULL;
}

static bool refuse_core_lines(const binding *bind, error *err) {
    static const char *const keys[] = {"commands", "assume", "latency", "draw_time", "field"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const setting *line = binding_find(bind, SECTION_CORE, keys[i]);
        if (line)
            return fail_at(err, bind->path, line->line, "'%s' is for a [core], not a [host]", line->key);
    }
    for (section where = SECTION_OUTPUTS; where < SECTION_COUNT; where++)
        if (where != SECTION_PINS && bind->sections[where].count)
            return fail_at(err, bind->path, bind->sections[where].items->line,
                           "[%s] is for a [core]; a [host] names its outputs in [pins]", section_name(where));
    return true;
}

static bool read_pin(binding *bind, const ssd13xx_bus_info *bus, const char *key, uint32_t pin, error *err) {
    const setting *line = binding_find(bind, SECTION_PINS, key);
    bool is_optional = (pin & (SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_RW | SSD13XX_RD_N)) != 0;
    if (!line)
        return is_optional || !(bus->pins & pin) ||
               fail_at(err, bind->path, binding_find(bind, SECTION_CORE, "bus")->line,
                       "the %s bus needs '%s' in [pins]", bus->name, key);
    bind->host_pins |= pin & bus->pins;
    return (bus->pins & pin) ||
           fail_at(err, bind->path, line->line, "the %s bus has no pin '%s'", bus->name, key);
}

static bool read_pins(binding *bind, error *err) {
    const ssd13xx_bus_info *bus = ssd13xx_bus_of((ssd13xx_bus)__builtin_ctz(bind->buses));
    for (uint32_t pin = SSD13XX_RES_N; pin < SSD13XX_CL; pin <<= 1)
        if (!read_pin(bind, bus, ssd13xx_pin_name((unsigned)__builtin_ctz(pin)), pin, err))
            return false;
    return read_pin(bind, bus, "d", SSD13XX_D, err) &&
           (!binding_find(bind, SECTION_PINS, "d_enable") || read_pin(bind, bus, "d_enable", SSD13XX_D, err));
}

bool read_host(binding *bind, error *err) {
    const settings *pins = &bind->sections[SECTION_PINS];
    if (!bind->is_host)
        return !pins->count || fail_at(err, bind->path, pins->items->line,
                                       "[pins] is for a [host]; a [core] takes its pins in [ports]");
    if (bind->buses & (bind->buses - 1))
        return fail_at(err, bind->path, binding_find(bind, SECTION_CORE, "bus")->line, "a host has one bus");
    bind->power_up_zero |= !binding_find(bind, SECTION_CORE, "power_up");
    return refuse_core_lines(bind, err) && read_pins(bind, err);
}
