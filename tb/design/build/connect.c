#include "design/build/connect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/binding_host.h"
#include "design/binding/expression.h"
#include "design/build/ports.h"

enum { D_WIDTH = 16 };

static bool check_port(const binding *bind, const setting *line, error *err) {
    near_name near = near_name_for(line->key);
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++) {
        if (strcmp(port->name, line->key) == 0)
            return port->direction != PORT_OUTPUT ||
                   fail_at(err, bind->path, line->line, "'%s' is an output of %s; name it in %s", port->name,
                           bind->top, bind->is_host ? "[pins]" : "[outputs], [scan] or [picture]");
        near_name_offer(&near, port->name);
    }
    return fail_at(err, bind->path, line->line, "%s has no port '%s'%s", bind->top, line->key, near.hint);
}

static bool check_ports(const binding *bind, section where, error *err) {
    for (size_t i = 0; i < bind->sections[where].count; i++) {
        const setting *line = &bind->sections[where].items[i];
        if (!check_port(bind, line, err))
            return false;
        if (where == SECTION_PORTS && binding_find(bind, SECTION_CLOCKS, line->key))
            return fail_at(err, bind->path, line->line, "'%s' is also in [clocks]", line->key);
    }
    return true;
}

/* "d", "d3", "d[3]" or "d[7:0]" */
static bool is_part_of_d(const char *text, unsigned *first_bit) {
    const char *colon = strchr(text, ':');
    const char *lowest = colon ? colon + 1 : text + strspn(text, "d[ ");
    *first_bit = (unsigned)strtoul(lowest, NULL, 10);
    return *text == 'd' && !text[1 + strspn(text + 1, "0123456789[:] ")];
}

/* An inout on anything but SDA or D is only driven, like an input. */
static bool place_pad(binding *bind, design_port *port, const setting *line, error *err) {
    if (strcmp(line->value, "sda") == 0) {
        port->pad = PAD_SDA;
        bind->has_ack = true;
        return port->width == 1 ||
               fail_at(err, bind->path, line->line, "inout '%s' is wider than SDA", port->name);
    }
    if (!is_part_of_d(line->value, &port->first_bit))
        return true;
    if (port->first_bit >= D_WIDTH || port->first_bit + port->width > D_WIDTH)
        return fail_at(err, bind->path, line->line, "inout '%s' reaches beyond d[15]", port->name);
    port->pad = PAD_D;
    bind->has_read_data = true;
    bind->has_ack |=
        (bind->buses >> SSD13XX_I2C & 1) && port->first_bit <= 2 && port->first_bit + port->width > 2;
    return true;
}

static bool connect_port(binding *bind, design_port *port, error *err) {
    const char *wire = line_of_inout(bind, port);
    bool is_pin = port->width == 1
                      ? pin_of_port(bind, port) != NULL
                      : has_i2c_bit(bind, port) && !binding_find(bind, SECTION_PORTS, port->name);
    if (!wire && port->direction != PORT_INPUT && is_pin) {
        port->pad = PAD_PULLED_UP;
        return true;
    }
    if (port->direction == PORT_OUTPUT || binding_find(bind, SECTION_CLOCKS, port->name))
        return true;
    const setting *line = binding_find(bind, SECTION_PORTS, port->name);
    long top_line = binding_find(bind, SECTION_CORE, "top")->line;
    uint32_t pins = 0;
    wire = wire ? wire : port->name;
    if (!line && find_wire(bind, wire, &pins)) {
        settings *list = &bind->sections[SECTION_PORTS];
        setting *added = APPEND(list->items, list->count);
        *added = (setting){copy_text(port->name), copy_text(wire), top_line};
        line = added;
    }
    if (!line)
        return port->direction == PORT_INOUT ||
               fail_at(
                   err, bind->path, top_line,
                   "input '%s' of %s is not connected; add it to [clocks] or [ports] ('%s = 0' ties it low)",
                   port->name, bind->top, port->name);
    bind->pins_used |= expression_pins(bind, line->value);
    return port->direction != PORT_INOUT || place_pad(bind, port, line, err);
}

/* A design with no inputs makes its own clock. A line for that clock is not needed, and does no harm. */
static void drop_inner_clocks(binding *bind) {
    settings *clocks = &bind->sections[SECTION_CLOCKS];
    for (size_t i = 0; i < bind->port_count; i++)
        if (bind->ports[i].direction == PORT_INPUT || binding_find(bind, SECTION_CLOCKS, bind->ports[i].name))
            return;
    for (setting *line = clocks->items; line < clocks->items + clocks->count; line++) {
        fprintf(stderr, "%s:%ld: warning: %s has no inputs, so '%s' is ignored\n", bind->path, line->line,
                bind->top, line->key);
        free(line->key);
        free(line->value);
    }
    clocks->count = bind->clock_count = 0;
}

binding *binding_load(const char *path, error *err) {
    binding *bind = binding_read(path, err);
    bool ok = bind && learn_ports(bind, err);
    if (ok && bind->is_host)
        drop_inner_clocks(bind);
    ok = ok && check_ports(bind, SECTION_CLOCKS, err) && check_ports(bind, SECTION_PORTS, err);
    for (size_t i = 0; ok && i < bind->port_count; i++)
        ok = connect_port(bind, &bind->ports[i], err);
    if (ok)
        return bind;
    binding_free(bind);
    return NULL;
}
