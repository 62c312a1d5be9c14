#include "design/build/wrapper_host.h"

#include <inttypes.h>

#include "design/binding/binding_host.h"
#include "design/build/shim.h"
#include "design/build/wrapper.h"

enum { D_WIDTH = 16 };

/* The place of a vector's bit in its pad, whichever way its range runs. */
static void write_place(FILE *out, const design_port *port, long bit) {
    fprintf(out, "($left(dut.\\%s ) < $right(dut.\\%s ) ? %ld : %ld)", port->name, port->name,
            port->lowest_index + (long)port->width - 1 - bit, bit - port->lowest_index);
}

static void write_vector_pad(FILE *out, const binding *bind, size_t index) {
    const design_port *port = &bind->ports[index];
    long sda = 0;
    fprintf(out, "  tri1 [%u:0] pad%zu;\n", port->width - 1, index);
    if (port->direction != PORT_INOUT || !is_bit_of_port(binding_find(bind, SECTION_PINS, "sda"), port, &sda))
        return;
    for (unsigned bit = 0; bit < port->width; bit++) {
        fprintf(out, "  assign pad%zu[%u] = chip_pulls_sda && %u == ", index, bit, bit);
        write_place(out, port, sda);
        fputs(" ? 1'b0 : 1'bz;\n", out);
    }
}

static void write_host_pad(FILE *out, const design_port *port, size_t index) {
    if (port->pad == PAD_SDA || port->pad == PAD_PULLED_UP)
        fprintf(out, "  tri1 pad%zu;\n", index);
    if (port->pad == PAD_SDA)
        fprintf(out, "  assign pad%zu = chip_pulls_sda ? 1'b0 : 1'bz;\n", index);
    for (unsigned bit = port->first_bit; port->pad == PAD_D && bit < port->first_bit + port->width; bit++)
        fprintf(out, "  wire pad%zu_%u;\n  assign pad%zu_%u = chip_drives_d ? pins[%u] : 1'bz;\n", index, bit,
                index, bit, bit);
}

/* After the usual wait of 100 ms, and long enough for a debouncer. */
press_cycles press_cycles_of(const binding *bind) {
    enum { FROM_MS = 150, UNTIL_MS = 250, INNER_CLOCK_HZ = 48000000 };
    uint64_t hz = bind->sections[SECTION_CLOCKS].count ? bind->clock_hz[0] : INNER_CLOCK_HZ;
    return (press_cycles){hz * FROM_MS / 1000, hz * UNTIL_MS / 1000 + 1};
}

/* Its counter is part of the design's state, so a design that waits for the press is not taken as idle. */
static void write_press(FILE *out, const binding *bind) {
    press_cycles cycles = press_cycles_of(bind);
    fprintf(out,
            "  logic [39:0] age = 0;\n  always @(posedge clock0) if (age < 40'd%" PRIu64 ") age <= age + 1;\n"
            "  wire press = age >= 40'd%" PRIu64 " && age < 40'd%" PRIu64 ";\n",
            cycles.until, cycles.from, cycles.until);
}

void write_host_wires(FILE *out, const binding *bind) {
    /* An answer that this bus cannot carry folds away, so `status` costs nothing between clock edges. */
    uint32_t used = ssd13xx_bus_of((ssd13xx_bus)__builtin_ctz(bind->buses))->pins;
    fprintf(out,
            "  wire por = |(pins & %d), por_n = !por;\n"
            "  wire chip_drives_d = |(pins & %d), chip_pulls_sda = |(pins & %d);\n"
            "  wire scl, sda;\n"
            "  wire [15:0] d;\n",
            TO_HOST_POR, used & SSD13XX_D ? TO_HOST_DRIVES_D : 0, used & SSD13XX_SDA ? TO_HOST_SDA_LOW : 0);
    if (bind->pins_used & HOST_PRESS)
        write_press(out, bind);
    for (unsigned bit = 0; bit < D_WIDTH; bit++)
        fprintf(out, "  wire d%u = d[%u];\n", bit, bit);
    for (size_t i = 0; i < bind->port_count; i++)
        if (bind->ports[i].pad == PAD_PULLED_UP && bind->ports[i].width > 1)
            write_vector_pad(out, bind, i);
        else
            write_host_pad(out, &bind->ports[i], i);
}

/* A port on a pad is read from its net, which has the pull-up. */
static void write_pin(FILE *out, const binding *bind, unsigned bit) {
    const char *key = ssd13xx_pin_name(bit);
    const setting *line = binding_find(bind, SECTION_PINS, key);
    char name[16];
    snprintf(name, sizeof name, "host_%s", key);
    for (size_t i = 0; line && i < bind->port_count; i++) {
        const design_port *port = &bind->ports[i];
        long index = 0;
        if (port->pad != PAD_NONE && pin_of_port(bind, port) == line) {
            fprintf(out, "  wire %s = pad%zu;\n", name, i);
            return;
        }
        if (port->pad == PAD_PULLED_UP && is_bit_of_port(line, port, &index)) {
            fprintf(out, "  wire %s = 1'(pad%zu >> ", name, i);
            write_place(out, port, index);
            fputs(");\n", out);
            return;
        }
    }
    uint32_t tied_high =
        ssd13xx_bus_of((ssd13xx_bus)__builtin_ctz(bind->buses))->idle & (SSD13XX_RES_N | SSD13XX_RD_N);
    write_output(out, name, 1, line, tied_high >> bit & 1 ? "1'b1" : "1'b0");
}

static bool has_pad(const binding *bind, unsigned kind) {
    for (size_t i = 0; i < bind->port_count; i++)
        if (bind->ports[i].pad == kind)
            return true;
    return false;
}

/* `term` is a format of a pad's index and bit, and the bit again. */
#define WRITE_D_PAD_TERMS(out, bind, term)                                                                   \
    for (size_t i = 0; i < (bind)->port_count; i++)                                                          \
        for (unsigned n = 0; (bind)->ports[i].pad == PAD_D && n < (bind)->ports[i].width; n++)               \
    fprintf(out, term, i, (bind)->ports[i].first_bit + n, (bind)->ports[i].first_bit + n)

/* While the chip drives an inout, the host's own drive shows only where it overrides the chip's level. */
static void write_inout_d(FILE *out, const binding *bind) {
    fputs("  wire [15:0] host_d = '0", out);
    WRITE_D_PAD_TERMS(out, bind, " | {15'b0, pad%zu_%u} << %u");
    fputs(";\n  wire host_drives_d = !chip_drives_d & (1'b0", out);
    WRITE_D_PAD_TERMS(out, bind, " | (pad%zu_%u !== 1'bz) /* D%u */");
    fputs(");\n  wire d_clashes = chip_drives_d & |(host_d & ~pins[15:0]);\n", out);
}

static void write_split_d(FILE *out, const binding *bind) {
    const setting *enable = binding_find(bind, SECTION_PINS, "d_enable");
    write_output(out, "host_d", D_WIDTH, binding_find(bind, SECTION_PINS, "d"), "'0");
    write_output(out, "host_drives_d", 1, enable, "!chip_drives_d");
    fputs("  wire d_clashes = chip_drives_d & host_drives_d;\n", out);
}

/* A flip-flop that the bus clock itself clocks has not moved yet when this one samples. */
static void write_latched_status(FILE *out, const binding *bind) {
    uint32_t used = ssd13xx_bus_of((ssd13xx_bus)__builtin_ctz(bind->buses))->pins;
    if (used & SSD13XX_SCL)
        return;
    fprintf(out, "  logic [31:0] latched;\n  always @(%s) latched <= status;\n  assign pixel = latched;\n",
            used & SSD13XX_SCLK ? "posedge host_sclk"
            : used & SSD13XX_E  ? "negedge host_e"
                                : "posedge host_wr_n");
}

void write_host_status(FILE *out, const binding *bind) {
    unsigned first = (unsigned)__builtin_ctz(SSD13XX_RES_N);
    unsigned end = (unsigned)__builtin_ctz(SSD13XX_CL);
    for (unsigned bit = first; bit < end; bit++)
        write_pin(out, bind, bit);
    (has_pad(bind, PAD_D) ? write_inout_d : write_split_d)(out, bind);
    fprintf(out,
            "  assign scl = host_scl;\n"
            "  assign sda = host_sda & !chip_pulls_sda;\n"
            "  assign d = chip_drives_d ? pins[15:0] : host_drives_d ? host_d : '0;\n"
            "  wire clashes = d_clashes | %s;\n"
            "  assign status = (clashes ? %d : 0) | (host_drives_d ? 32'(host_d) & %u : %d)",
            has_pad(bind, PAD_SDA) ? "chip_pulls_sda & host_sda & scl" : "1'b0", FROM_HOST_CLASH,
            bind->host_pins & SSD13XX_D, SSD13XX_D_FLOATS);
    for (unsigned bit = first; bit < end; bit++)
        fprintf(out, " | 32'(%s%s) << %u", 1U << bit == SSD13XX_SDA ? "" : "host_", ssd13xx_pin_name(bit),
                bit);
    fputs(";\n", out);
    write_latched_status(out, bind);
}
