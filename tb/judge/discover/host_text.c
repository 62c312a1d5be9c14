/* A host's part of the binding, and the account of trials that found nothing. */
#include <stdlib.h>
#include <string.h>

#include "base/units.h"
#include "judge/discover/host.h"
#include "judge/discover/names.h"

#define BY_NAME "  ; guess: from its name\n"
#define BY_TRAFFIC "  ; guess: from what it did in a trial run\n"

enum { MOST_LISTED = 12 };

void write_host_keys(FILE *out, const host_draft *draft) {
    fprintf(out, "chip = %s%s%s\nbus = %s", draft->chip->name, draft->chip_reason ? "  ; guess: " : "",
            draft->chip_reason ? draft->chip_reason : "", ssd13xx_bus_of(draft->pins.bus)->name);
    if (!draft->given_bus)
        fprintf(out, "  ; guess: from %s",
                draft->pins.evidence == HOST_BY_TRAFFIC
                    ? "the traffic of a trial run"
                    : "the names of the ports, as no trial run showed a display's commands");
    fputc('\n', out);
}

static void write_name(FILE *out, const char *before, port_bit which) {
    char *name = port_bit_name(which);
    fprintf(out, "%s%s", before, name);
    free(name);
}

/* Off I2C there is nothing to read back. */
static const char *value_of(const host_draft *draft, uint32_t control, bool is_sized) {
    const input_plan *plan = &draft->plan;
    if (draft->pins.bus == SSD13XX_I2C && ((plan->sda | plan->scl) & control))
        return plan->sda & control ? "sda" : "scl";
    if (plan->pressed & control)
        return plan->high & control ? "!press" : "press";
    if (plan->pulsed & control)
        return plan->high & control ? "por_n" : "por";
    if (plan->high & control)
        return is_sized ? "1'b1" : "1";
    return is_sized ? "1'b0" : "0";
}

static void write_reason(FILE *out, const host_draft *draft, const design_port *port, uint32_t controls) {
    const input_plan *plan = &draft->plan;
    bool is_high = plan->high & controls;
    const char *basis = draft->tried & controls ? "as a trial showed" : "from its name and its use";
    fputs("  ; guess: ", out);
    if (draft->pins.bus == SSD13XX_I2C && ((plan->sda | plan->scl) & controls))
        fputs("it reads the line back\n", out);
    else if (plan->pressed & controls)
        fputs("a start button, as a trial showed\n", out);
    else if ((plan->pulsed & controls) && port->width == 1 && names_reset(port->name))
        fprintf(out, "a reset, active %s, %s\n", is_high ? "low" : "high", basis);
    else if (plan->pulsed & controls)
        fprintf(out, "a reset or a start button, %s\n", basis);
    else if (draft->tried & controls)
        fputs("the design sends more with it so, as a trial showed\n", out);
    else
        fprintf(out, "no display pin, so tied %s\n", is_high ? "high" : "low");
}

static void write_input(FILE *out, const host_draft *draft, const design_port *port) {
    uint32_t controls = 0;
    for (unsigned i = 0; i < draft->built.control_count; i++)
        controls |= (uint32_t)(draft->built.controls[i].port == port) << i;
    if (controls & draft->plan.clocks)
        return;
    fprintf(out, "%s = ", port->name);
    if ((draft->pins.present & 1) && is_data_bus(port) &&
        port->width == ssd13xx_bus_of(draft->pins.bus)->width &&
        name_has(port->name, " in i din di rdata ")) {
        fprintf(out, "d[%u:0]" BY_NAME, port->width - 1);
        return;
    }
    if (port->width == 1 || !(controls & (draft->plan.high | draft->plan.pulsed | draft->plan.pressed))) {
        fputs(value_of(draft, controls, false), out);
    } else if (__builtin_popcount(controls) == 1) {
        fprintf(out, "{%u{%s}}", port->width, value_of(draft, controls, true));
    } else {
        for (unsigned bit = port->width; bit--;)
            fprintf(out, "%s%s%s", bit == port->width - 1 ? "{" : "",
                    value_of(draft, (controls & -controls) << bit, true), bit ? ", " : "}");
    }
    write_reason(out, draft, port, controls);
}

static void write_signal(FILE *out, const trial *built, pin_signal signal) {
    if (signal.enable != NO_LINE) {
        write_name(out, signal.enables_when_low ? "" : "!", built->lines[signal.enable]);
        fputs(" || ", out);
    }
    write_name(out, signal.is_inverted ? "!" : "", built->lines[signal.line]);
}

static void write_data_bus(FILE *out, const host_draft *draft) {
    const host_pins *pins = &draft->pins;
    const port_bit *lines = draft->built.lines;
    unsigned width = ssd13xx_bus_of(pins->bus)->width;
    const design_port *port = lines[pins->signals[0].line].port;
    fputs("d = ", out);
    if (port->width == width && lines[pins->signals[width - 1].line].port == port) {
        fputs(port->name, out);
    } else {
        for (unsigned bit = width; bit--;)
            write_name(out, bit == width - 1 ? "{" : ", ", lines[pins->signals[bit].line]);
        fputc('}', out);
    }
    fputs(pins->observed & 1 ? BY_TRAFFIC : BY_NAME, out);
    bool enables_when_low = false;
    int enable = enable_named(&draft->built, SSD13XX_D, &enables_when_low);
    if (enable != NO_LINE && !uses_line(pins, enable)) {
        write_name(out, enables_when_low ? "d_enable = !" : "d_enable = ", lines[enable]);
        fputs(BY_NAME, out);
    }
}

static void write_pins(FILE *out, const host_draft *draft) {
    const host_pins *pins = &draft->pins;
    uint32_t missing = ssd13xx_bus_of(pins->bus)->pins & ~pins->present;
    fputs("\n[pins]\n", out);
    for (uint32_t rest = pins->present & ~(uint32_t)SSD13XX_D; rest; rest &= rest - 1) {
        unsigned index = (unsigned)__builtin_ctz(rest);
        fprintf(out, "%s = ", ssd13xx_pin_name(index));
        write_signal(out, &draft->built, pins->signals[index]);
        fputs(pins->observed >> index & 1 ? BY_TRAFFIC : BY_NAME, out);
    }
    if ((pins->present & 0xFF) == 0xFF && !(missing & SSD13XX_D))
        write_data_bus(out, draft);
    if (pins->evidence && (missing & SSD13XX_DC))
        fputs("dc = 0  ; guess: only commands were sent, so nothing showed which output it is\n", out);
    if (!missing)
        return;
    fputs(pins->evidence ? "; Not found:" : "; Still to connect:", out);
    for (; missing; missing &= missing - 1)
        fprintf(out, " %s", ssd13xx_pin_name((unsigned)__builtin_ctz(missing)));
    fputc('\n', out);
}

void write_host_sections(FILE *out, const host_draft *draft) {
    const binding *bind = &draft->built.bind;
    if (bind->sections[SECTION_PORTS].count > (draft->plan.clocks != 0))
        fputs("\n[ports]\n", out);
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++)
        if (binding_find(bind, SECTION_PORTS, port->name))
            write_input(out, draft, port);
    write_pins(out, draft);
}

static void list_outputs(FILE *out, const host_draft *draft, bool has_moved, const char *heading) {
    const trial *built = &draft->built;
    unsigned count = 0;
    for (unsigned line = 0; line < built->line_count; line += built->lines[line].port->width) {
        uint64_t edges = 0;
        for (unsigned bit = 0; bit < built->lines[line].port->width; bit++)
            edges += draft->edges[line + bit];
        if ((edges > 0) == has_moved && ++count <= MOST_LISTED)
            fprintf(out, "%s %s", count == 1 ? heading : "", built->lines[line].port->name);
    }
    if (count > MOST_LISTED)
        fprintf(out, " and %u more", count - MOST_LISTED);
}

void describe_trials(FILE *out, const host_draft *draft) {
    if (!draft->plans_run) {
        fputs("has too few outputs for a bus", out);
        list_outputs(out, draft, false, ":");
        return;
    }
    if (!draft->built.bind.clock_count && !draft->plan.clocks)
        fputs("did nothing with any input as its clock", out);
    else
        fprintf(out, "ran for up to %s with %u setting%s of its inputs", time_text(draft->longest_run).text,
                draft->plans_run, draft->plans_run == 1 ? "" : "s");
    list_outputs(out, draft, true, "; these outputs moved, but not as a display's bus:");
    list_outputs(out, draft, false, "; these never moved:");
}
