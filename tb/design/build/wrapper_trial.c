#include "design/build/wrapper_trial.h"

void write_trial_wires(FILE *out, const binding *bind) {
    unsigned line = 0;
    unsigned vectors = 0;
    for (size_t i = 0; i < bind->port_count; i++) {
        const design_port *port = &bind->ports[i];
        if (port->pad != PAD_PULLED_UP)
            continue;
        fprintf(out, "  tri1 [%u:0] pad%zu;\n  assign seg[%u +: %u] = pad%zu;\n", port->width - 1, i, line,
                port->width, i);
        for (unsigned bit = 0; port->direction == PORT_INOUT && bit < port->width; bit++)
            fprintf(out, "  assign pad%zu[%u] = sa0 && bus == %u ? 1'b0 : 1'bz;\n", i, bit, line + bit);
        if (port->width > 1 && vectors < MAX_TRIAL_VECTORS)
            fprintf(out, "  assign seg[%u] = $left(dut.\\%s ) < $right(dut.\\%s );\n",
                    MAX_TRIAL_LINES + vectors++, port->name, port->name);
        line += port->width;
    }
    fputs("  assign status = 32'((64'b0", out);
    for (unsigned first = 0; first < line; first += 32)
        fprintf(out, " + 64'(seg[%u +: 32]) * 64'h%llx", first, 0x9E3779B97F4A7C15ULL * (first + 1));
    fputs(") >> 35);\n", out);
}
