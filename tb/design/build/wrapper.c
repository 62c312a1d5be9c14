/* Verilator drops the wires that nothing reads and folds the tests of `bus` that the binding settles, so a
 * design pays on each eval only for what it uses. */
#include "design/build/wrapper.h"

#include <string.h>

#include "design/binding/expression.h"
#include "design/build/shim.h"
#include "design/build/verilate.h"
#include "design/build/wrapper_host.h"
#include "design/build/wrapper_trial.h"

enum { D_WIDTH = 16, SDA_OUT_PAD = 2 };

static const char *const no_locals[] = {NULL};

/* From here on, Verilator reports errors at this line of the binding. */
static void point_at(FILE *out, const setting *line) {
    fprintf(out, "\n`line %ld \"" BINDING_MARK "\" 0\n", line->line);
}

/* Writes `cast(expression)`, with names looked up in the design. */
static void write_probe(FILE *out, const char *cast, const setting *line, const char *const *locals) {
    point_at(out, line);
    fprintf(out, "%s(", cast);
    write_inside_design(out, line->value, locals);
    fputs(")", out);
}

void write_output(FILE *out, const char *name, unsigned width, const setting *line, const char *absent) {
    fprintf(out, "  wire [%u:0] %s = ", width - 1, name);
    if (line)
        write_probe(out, width == 1 ? "|" : "$unsigned", line, no_locals);
    fprintf(out, "%s;\n", line ? "" : absent);
}

/* Declares a value that depends on the bus in use, among those of the binding. It is worked out once. */
static void write_by_bus(FILE *out, const binding *bind, const char *name, unsigned width,
                         unsigned (*value)(const ssd13xx_bus_info *)) {
    ssd13xx_bus first = (ssd13xx_bus)__builtin_ctz(bind->buses);
    unsigned usual = value(ssd13xx_bus_of(first));
    if (bind->buses == 1U << first)
        fprintf(out, "  wire [%u:0] %s = ", width - 1, name);
    else
        fprintf(out, "  logic [%u:0] %s;\n  initial %s = ", width - 1, name, name);
    for (ssd13xx_bus bus = first; bus < SSD13XX_BUS_COUNT; bus++)
        if ((bind->buses >> bus & 1) && value(ssd13xx_bus_of(bus)) != usual)
            fprintf(out, "bus == %u ? %u'h%x : ", bus, width, value(ssd13xx_bus_of(bus)));
    fprintf(out, "%u'h%x;\n", width, usual);
}

static unsigned select_of(const ssd13xx_bus_info *bus) {
    return bus->select;
}

static unsigned pins_of(const ssd13xx_bus_info *bus) {
    return bus->pins | SSD13XX_CL;
}

static int bit_of(uint32_t pin) {
    return __builtin_ctz(pin);
}

/* The host's side of every pin. Those that the bus does not use are low, as table 8-1 ties them, but for the
 * strobes and I2C lines under their own names, which rest high. */
static void write_host(FILE *out, const binding *bind) {
    write_by_bus(out, bind, "bs", 4, select_of);
    write_by_bus(out, bind, "used", SSD13XX_PIN_COUNT, pins_of);
    fprintf(out, "  wire [%d:0] host = pins[%d:0] & used;\n", SSD13XX_PIN_COUNT - 1, SSD13XX_PIN_COUNT - 1);
    fprintf(out, "  wire is_i2c = used[%d];\n  wire is_parallel = used[0];\n", bit_of(SSD13XX_SCL));
    fprintf(out, "  wire host_floats = is_parallel & pins[%d];\n", bit_of(SSD13XX_D_FLOATS));
    for (unsigned bit = D_WIDTH; bit < SSD13XX_PIN_COUNT; bit++) {
        uint32_t pin = 1U << bit;
        fprintf(out, "  wire %s%s = host[%u]", pin == SSD13XX_SDA ? "host_" : "", ssd13xx_pin_name(bit), bit);
        if (pin & (SSD13XX_SCL | SSD13XX_SDA | SSD13XX_WR_N | SSD13XX_RD_N))
            fprintf(out, " | !used[%u]", bit);
        fputs(pin == SSD13XX_DC ? " | is_i2c & sa0;\n" : ";\n", out);
    }
    fprintf(out, "  wire e_rd = e | host[%d];\n  wire rw_wr = rw | host[%d];\n", bit_of(SSD13XX_RD_N),
            bit_of(SSD13XX_WR_N));
}

/* SDA and D as host and design leave them together. On I2C, D1 and D2 are tied together. */
static void write_lines(FILE *out) {
    fputs("  wire sda_low, drives_d;\n"
          "  wire [15:0] read_data;\n"
          "  wire sda = host_sda & !sda_low;\n"
          "  wire [15:0] d = is_parallel ? host[15:0] | read_data\n"
          "                : is_i2c ? {13'b0, sda, sda, scl} : {14'b0, sdin, sclk};\n",
          out);
    for (unsigned bit = 0; bit < D_WIDTH; bit++)
        fprintf(out, "  wire d%u = d[%u];\n", bit, bit);
}

/* Each bit of an inout has a tristate net of its own. The design's drive shows while the host lets go. */
static void write_pad(FILE *out, const design_port *port, size_t index, const setting *line) {
    if (port->pad == PAD_NONE) {
        point_at(out, line);
        fprintf(out, "  wire [%u:0] pad%zu = (%s);\n", port->width - 1, index, line->value);
    } else if (port->pad == PAD_SDA) {
        fprintf(out, "  tri1 pad%zu;\n  assign pad%zu = host_sda ? 1'bz : 1'b0;\n", index, index);
    }
    for (unsigned bit = port->first_bit; port->pad == PAD_D && bit < port->first_bit + port->width; bit++) {
        fprintf(out, "  wire pad%zu_%u;\n  assign pad%zu_%u = ", index, bit, index, bit);
        if (bit == SDA_OUT_PAD)
            fputs("host_floats | is_i2c ? 1'bz : host[2];\n", out);
        else if (bit < SDA_OUT_PAD)
            fprintf(out, "host_floats ? 1'bz : is_parallel ? host[%u] : is_i2c ? %s;\n", bit,
                    bit ? "sda : sdin" : "scl : sclk");
        else
            fprintf(out, "host_floats ? 1'bz : host[%u];\n", bit);
    }
}

/* 0 ties any input low, but Verilog wants a pattern for each dimension of an array. */
static void write_value(FILE *out, const design_port *port, const char *value) {
    unsigned patterns = strcmp(value, "0") == 0 ? port->dimensions : 0;
    for (unsigned i = 0; i < patterns; i++)
        fputs("'{default: ", out);
    fputs(value, out);
    for (unsigned i = 0; i < patterns; i++)
        fputc('}', out);
}

static void write_connection(FILE *out, const binding *bind, size_t index) {
    const design_port *port = &bind->ports[index];
    const setting *clock = binding_find(bind, SECTION_CLOCKS, port->name);
    const setting *line = binding_find(bind, SECTION_PORTS, port->name);
    if (line)
        point_at(out, line);
    fprintf(out, "    .\\%s (", port->name);
    if (clock) {
        fprintf(out, "clock%td", clock - bind->sections[SECTION_CLOCKS].items);
    } else if (port->pad == PAD_D) {
        for (unsigned bit = port->width; bit--;)
            fprintf(out, "%spad%zu_%u%s", bit == port->width - 1 ? "{" : "", index, port->first_bit + bit,
                    bit ? ", " : "}");
    } else if (port->pad == PAD_PULLED_UP || (line && port->direction == PORT_INOUT)) {
        fprintf(out, "pad%zu", index);
    } else if (line) {
        write_value(out, port, line->value);
    }
    fputs(index + 1 < bind->port_count ? "),\n" : ")\n", out);
}

static void write_design(FILE *out, const binding *bind) {
    for (size_t i = 0; i < bind->port_count; i++) {
        const setting *line = binding_find(bind, SECTION_PORTS, bind->ports[i].name);
        if (line && bind->ports[i].direction == PORT_INOUT &&
            (!bind->is_host || bind->ports[i].pad == PAD_NONE))
            write_pad(out, &bind->ports[i], i, line);
    }
    point_at(out, binding_find(bind, SECTION_CORE, bind->parameters.count ? "parameters" : "top"));
    fprintf(out, "  %s ", bind->top);
    for (size_t i = 0; i < bind->parameters.count; i++) {
        const char *parameter = bind->parameters.items[i];
        int length = (int)identifier_length(parameter);
        fprintf(out, "%s.%.*s(%s)%s", i ? "" : "#(", length, parameter, parameter + length + 1,
                i + 1 < bind->parameters.count ? ", " : ") ");
    }
    fputs("dut (\n", out);
    for (size_t i = 0; i < bind->port_count; i++)
        write_connection(out, bind, i);
    fputs("  );\n", out);
}

typedef enum { PULLS_SDA, DRIVES_D, LEVEL_OF_D } pad_term;

/* Adds `| term` for each inout that has a part in it. */
static void write_pad_terms(FILE *out, const binding *bind, pad_term term) {
    for (size_t i = 0; i < bind->port_count; i++) {
        const design_port *port = &bind->ports[i];
        if (port->pad == PAD_SDA && term == PULLS_SDA)
            fprintf(out, " | host_sda & !pad%zu", i);
        for (unsigned bit = port->first_bit; port->pad == PAD_D && bit < port->first_bit + port->width;
             bit++) {
            if (term == PULLS_SDA && bit == SDA_OUT_PAD)
                fprintf(out, " | (pad%zu_%u !== 1'bz) & !pad%zu_%u", i, bit, i, bit);
            else if (term == DRIVES_D)
                fprintf(out, " | host_floats & (pad%zu_%u !== 1'bz)", i, bit);
            else if (term == LEVEL_OF_D)
                fprintf(out, " | {15'b0, host_floats & pad%zu_%u} << %u", i, bit, bit);
        }
    }
}

static void write_bus_outputs(FILE *out, const binding *bind) {
    write_output(out, "sda_out", 1, binding_find(bind, SECTION_OUTPUTS, "sda"), "1'b1");
    write_output(out, "d_out", D_WIDTH, binding_find(bind, SECTION_OUTPUTS, "d"), "'0");
    write_output(out, "d_enable", 1, binding_find(bind, SECTION_OUTPUTS, "d_enable"), "'0");
    fputs("  assign sda_low = is_i2c & (!sda_out", out);
    write_pad_terms(out, bind, PULLS_SDA);
    fputs(");\n  assign drives_d = is_parallel & (d_enable", out);
    write_pad_terms(out, bind, DRIVES_D);
    fputs(");\n  assign read_data = used[15:0] & ((d_enable ? d_out : 16'b0)", out);
    write_pad_terms(out, bind, LEVEL_OF_D);
    fputs(");\n", out);
}

static void write_display_outputs(FILE *out, const binding *bind) {
    const ssd13xx_chip *chip = bind->chip;
    write_output(out, "seg_out", chip->segments, binding_find(bind, SECTION_SCAN, "seg"), "'0");
    write_output(out, "com_out", chip->rows, binding_find(bind, SECTION_SCAN, "com"), "'0");
    write_output(out, "fr", 1, binding_find(bind, SECTION_SCAN, "fr"), "'0");
    write_output(out, "dclk", 1, binding_find(bind, SECTION_SCAN, "dclk"), "'0");
    write_output(out, "pixel_valid", 1,
                 binding_find(bind, SECTION_PICTURE, bind->has_raster ? "enable" : "valid"), "'0");
    write_output(out, "hsync", 1, binding_find(bind, SECTION_PICTURE, "hsync"), "'0");
    write_output(out, "vsync", 1, binding_find(bind, SECTION_PICTURE, "vsync"), "'0");
    write_output(out, "pixel_x", 8, binding_find(bind, SECTION_PICTURE, "x"), "'0");
    write_output(out, "pixel_y", 8, binding_find(bind, SECTION_PICTURE, "y"), "'0");
    write_output(out, "pixel_value", chip->pixel_bits, binding_find(bind, SECTION_PICTURE, "pixel"), "'0");
    fputs("  assign seg = 320'(seg_out);\n"
          "  assign com = 64'(com_out);\n"
          "  assign pixel = {pixel_x, pixel_y, 16'(pixel_value)};\n"
          "  assign status = {9'b0, vsync, hsync, pixel_valid, fr, dclk, sda_low, drives_d, read_data};\n",
          out);
}

/* The readers loop inside the model: a call to an export is slow, but the shim's imports are inlined. */
static void write_cell_reader(FILE *out, const binding *bind) {
    const setting *cell = binding_find(bind, SECTION_RAM, "cell");
    const setting *pixel = binding_find(bind, SECTION_RAM, "pixel");
    const char *const by_page[] = {"page", "col", NULL};
    const char *const by_row[] = {"row", "col", NULL};
    fprintf(out,
            "  import \"DPI-C\" function void oledcheck_put_cell(longint cells, int unsigned i, int unsigned "
            "value);\n"
            "  export \"DPI-C\" function oledcheck_read_cells;\n"
            "  function automatic void oledcheck_read_cells(int unsigned first, int unsigned count, longint "
            "cells);\n"
            "    int unsigned page, row, col;\n"
            "    bit [15:0] value;\n"
            "    for (int unsigned i = 0; i < count; i++) begin\n"
            "      page = (first + i) / %u;\n      col = (first + i) %% %u;\n      row = page;\n      value "
            "= 0;\n",
            bind->chip->columns, bind->chip->columns);
    if (bind->has_ram && bind->chip->rows_per_page == 1) {
        fputs("      value = ", out);
        write_probe(out, "$unsigned", cell ? cell : pixel, by_row);
    } else if (cell) {
        fputs("      value[7:0] = ", out);
        write_probe(out, "$unsigned", cell, by_page);
    } else if (pixel) {
        fputs("      for (row = page * 8; row < page * 8 + 8; row++) value[row % 8] = ", out);
        write_probe(out, "1'", pixel, by_row);
    }
    fputs(";\n      oledcheck_put_cell(cells, i, value);\n"
          "    end\n  endfunction\n",
          out);
}

static void write_register_reader(FILE *out, const binding *bind) {
    fputs("  import \"DPI-C\" function void oledcheck_put_byte(longint values, int unsigned i, int unsigned "
          "value);\n"
          "  export \"DPI-C\" function oledcheck_read_registers;\n"
          "  function automatic void oledcheck_read_registers(longint values);\n"
          "    bit [7:0] value;\n",
          out);
    for (size_t i = 0; i < bind->register_count; i++) {
        fputs("    value = ", out);
        write_probe(out, "$unsigned", &bind->sections[SECTION_REGISTERS].items[i], no_locals);
        fprintf(out, ";\n    oledcheck_put_byte(values, %zu, value);\n", i);
    }
    fputs("  endfunction\n", out);
}

char *wrapper_text(const binding *bind) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    fputs("module " WRAPPER_MODULE " (\n", out);
    for (unsigned i = 0; i < MAX_CLOCKS; i++)
        fprintf(out, "    input wire clock%u,\n", i);
    fputs("    input wire cls, sa0,\n"
          "    input wire [31:0] pins,\n"
          "    input wire [7:0] bus,\n"
          "    output wire [31:0] status, pixel,\n"
          "    output wire [319:0] seg,\n"
          "    output wire [63:0] com\n"
          ");\n",
          out);
    fputs("  wire [15:0] cell_clocks = {", out); /* oledcheck_clock reads it */
    for (unsigned i = MAX_CLOCKS; i--;)
        fprintf(out, "clock%u%s", i, i ? ", " : "};\n");
    if (bind->is_trial) {
        write_trial_wires(out, bind);
        write_design(out, bind);
    } else if (bind->is_host) {
        write_host_wires(out, bind);
        write_design(out, bind);
        write_host_status(out, bind);
    } else {
        write_host(out, bind);
        write_lines(out);
        write_design(out, bind);
        write_bus_outputs(out, bind);
        write_display_outputs(out, bind);
    }
    write_cell_reader(out, bind);
    write_register_reader(out, bind);
    fputs("endmodule\n", out);
    fclose(out);
    return text;
}
