#include "judge/discover/trial.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/build/build.h"

enum { WIDEST_STEERED_BY_BIT = 8, WIDEST_WATCHED = 64 };

char *port_bit_name(port_bit which) {
    if (which.port->width == 1)
        return copy_text(which.port->name);
    return format_text("%s[%d]", which.port->name, which.index);
}

static void add_setting(trial *built, section where, const char *key, char *value) {
    settings *list = &built->bind.sections[where];
    setting *added = APPEND(list->items, list->count);
    added->key = copy_text(key);
    added->value = value;
    added->line = binding_find(&built->bind, SECTION_CORE, "top")->line;
}

static char *steer(trial *built, const design_port *port) {
    unsigned first = built->control_count;
    if (port->dimensions || first == MAX_CONTROLS)
        return copy_text("0");
    if (port->width > WIDEST_STEERED_BY_BIT || first + port->width > MAX_CONTROLS) {
        built->controls[built->control_count++] = (port_bit){.port = port, .bit = WHOLE_PORT};
        return format_text("{%u{pins[%u]}}", port->width, first);
    }
    for (unsigned bit = 0; bit < port->width; bit++)
        built->controls[built->control_count++] = (port_bit){.port = port, .bit = (int)bit};
    return format_text("pins[%u +: %u]", first, port->width);
}

/* Where there is no room for all, the narrow ports come first. */
static void choose_ports(trial *built) {
    design_port *end = built->bind.ports + built->bind.port_count;
    unsigned watched = 0;
    for (unsigned width = 1; width <= WIDEST_WATCHED + 1; width++) {
        for (design_port *port = built->bind.ports; port < end; port++) {
            if ((port->width > WIDEST_WATCHED ? WIDEST_WATCHED + 1 : port->width) != width)
                continue;
            if (port->direction == PORT_INPUT) {
                if (!binding_find(&built->bind, SECTION_CLOCKS, port->name))
                    add_setting(built, SECTION_PORTS, port->name, steer(built, port));
            } else if (!port->dimensions && width <= WIDEST_WATCHED && watched + width <= MAX_TRIAL_LINES) {
                port->pad = PAD_PULLED_UP;
                watched += width;
            }
        }
    }
    for (const design_port *port = built->bind.ports; port < end; port++)
        for (unsigned bit = 0; port->pad == PAD_PULLED_UP && bit < port->width; bit++)
            built->lines[built->line_count++] = (port_bit){.port = port, .bit = (int)bit};
}

void trial_prepare(trial *built, const binding *bind, const words *clocks, const uint64_t *hz) {
    *built = (trial){.bind = *bind};
    binding *copy = &built->bind;
    copy->is_host = copy->is_trial = copy->power_up_zero = true;
    copy->chip = ssd13xx_chip_at(0);
    copy->buses = 1U << SSD13XX_SPI4;
    copy->ports = allocate(bind->port_count + 1, sizeof *copy->ports);
    for (size_t i = 0; i < bind->port_count; i++)
        copy->ports[i] = bind->ports[i];
    copy->sections[SECTION_CLOCKS] = copy->sections[SECTION_PORTS] = (settings){0};
    copy->clock_count = clocks->count;
    for (size_t i = 0; i < clocks->count; i++) {
        add_setting(built, SECTION_CLOCKS, clocks->items[i], copy_text(""));
        copy->clock_hz[i] = hz[i];
    }
    choose_ports(built);
}

static void number_lines(trial *built) {
    shim_ports ports;
    void *instance = built->design->create(0, &ports);
    built->design->eval(instance);
    unsigned flag = MAX_TRIAL_LINES - 1;
    for (port_bit *line = built->lines; line < built->lines + built->line_count; line++) {
        flag += line->port->width > 1 && line->bit == 0;
        bool ascends = flag < MAX_TRIAL_LINES + MAX_TRIAL_VECTORS && (ports.seg[flag / 32] >> flag % 32 & 1);
        line->index =
            line->port->lowest_index + (ascends ? (int)line->port->width - 1 - line->bit : line->bit);
    }
    built->design->destroy(instance);
}

bool trial_build(trial *built, error *err) {
    built->design = design_load(&built->bind, BUILD_FAST, err);
    if (built->design)
        number_lines(built);
    return built->design != NULL;
}

static void free_settings(settings *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].key);
        free(list->items[i].value);
    }
    free(list->items);
}

void trial_release(trial *built) {
    free_settings(&built->bind.sections[SECTION_CLOCKS]);
    free_settings(&built->bind.sections[SECTION_PORTS]);
    free(built->bind.ports);
}
