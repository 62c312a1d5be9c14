#include "mutate/proof.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"

#define SWITCH "oledcheck_fault"

/* The processor time that a proof may take grows with the circuit. */
enum { LEAST_SECONDS = 2, BYTES_A_SECOND = 8 << 20, SECONDS_TO_READ = 600 };

/* Each clock becomes an output, to be compared, and a free input that says when it ticks. */
static const char tick_module[] = "(* blackbox *) module oledcheck_tick(input C, output T); endmodule\n";
static const char flop_map[] =
    "module \\$dffsr (input CLK, input [WIDTH-1:0] SET, CLR, D, output [WIDTH-1:0] Q);\n"
    "  parameter WIDTH = 1, CLK_POLARITY = 1, SET_POLARITY = 1, CLR_POLARITY = 1;\n"
    "  wire tick;\n"
    "  wire [WIDTH-1:0] held, set = SET_POLARITY ? SET : ~SET, clear = CLR_POLARITY ? CLR : ~CLR;\n"
    "  oledcheck_tick clock(.C(CLK_POLARITY ? CLK : !CLK), .T(tick));\n"
    "  \\$ff #(.WIDTH(WIDTH)) flop(.D(((tick ? D : held) | set) & ~clear), .Q(held));\n"
    "  assign Q = (held | set) & ~clear;\n"
    "endmodule\n"
    "module \\$dff (input CLK, input [WIDTH-1:0] D, output [WIDTH-1:0] Q);\n"
    "  parameter WIDTH = 1, CLK_POLARITY = 1;\n"
    "  \\$adff #(.WIDTH(WIDTH), .CLK_POLARITY(CLK_POLARITY), .ARST_POLARITY(1), .ARST_VALUE({WIDTH{1'bx}}))\n"
    "    flop(.CLK(CLK), .ARST(1'b0), .D(D), .Q(Q));\n"
    "endmodule\n"
    "module \\$adff (input CLK, ARST, input [WIDTH-1:0] D, output [WIDTH-1:0] Q);\n"
    "  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;\n"
    "  wire tick, reset = ARST == ARST_POLARITY;\n"
    "  (* init = `STARTS_RESET ? ARST_VALUE : {WIDTH{1'bx}} *) wire [WIDTH-1:0] held;\n"
    "  oledcheck_tick clock(.C(CLK_POLARITY ? CLK : !CLK), .T(tick));\n"
    "  \\$ff #(.WIDTH(WIDTH)) flop(.D(reset ? ARST_VALUE : tick ? D : held), .Q(held));\n"
    "  assign Q = reset ? ARST_VALUE : held;\n"
    "endmodule\n";

/* A proof that starts from the reset values says nothing of a reset that is missing. */
static bool can_be_proved(const fault *planted) {
    return strcmp(planted->port, "ARST") != 0;
}

static void write_script(FILE *out, const binding *bind, const netlist *net, const size_t *faults,
                         size_t count) {
    static const char *const modes[FAULT_KINDS] = {"const0", "const1", "inv"};
    fputs("read_json " NETLIST_FILE "\nread_verilog tick.v\n", out);
    for (size_t i = 0; i < count; i++) {
        const fault *planted = &net->faults[faults[i]];
        if (can_be_proved(planted))
            fprintf(out,
                    "mutate -mode %s -ctrl " SWITCH "%zu_ 1 1 -module %s -cell %s -port %s -portbit %u\n",
                    modes[planted->kind], faults[i], bind->top, planted->cell, planted->port, planted->bit);
    }
    write_for_probes(out, bind, "expose");
    fprintf(out,
            "setattr -unset init w:*\n"
            "pmuxtree\n"
            "dffunmap\n"
            "techmap -D STARTS_RESET=%d -map flops.v\n"
            "opt_expr -keepdc\n"
            "opt_merge -share_all t:$logic_not t:oledcheck_tick\n"
            "expose -evert t:oledcheck_tick t:$mem_v2\n"
            "techmap\n"
            "opt_expr\n"
            "aigmap\n"
            "opt_clean -purge\n"
            "setundef -zero\n"
            "rename -enumerate\n"
            "delete -input w:" SWITCH "*\n"
            "write_blif -noalias circuit.blif\n",
            (bind->pins_used & SSD13XX_RES_N) != 0);
}

/* Gives what ABC printed. Only some of its commands heed a time limit, so the kernel keeps it. */
static char *run_abc(const workshop *shop, const char *commands, rlim_t seconds, const char *log_name,
                     error *err) {
    char *log = path_join(shop->scratch.work, log_name);
    pid_t child = 0;
    bool started = process_start((const char *[]){"yosys-abc", "-s", "-c", commands, NULL},
                                 shop->scratch.work, log, &child, err);
    free(log);
    if (!started)
        return NULL;
    prlimit(child, RLIMIT_CPU, &(struct rlimit){seconds, seconds}, NULL);
    process_wait(child);
    return cache_read(&shop->scratch, log_name, err);
}

/* ABC ties the switches that nothing drives to 0, and `undc` gives unknown flops free first values. */
#define TO_AIG(name) "read_blif -n " name ".blif; undc; strash; zero; write_aiger " name ".aig; "

bool proof_prepare(const workshop *shop, const netlist *net, const size_t *faults, size_t count, error *err) {
    char *script = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&script, &size));
    write_script(out, shop->bind, net, faults, count);
    fclose(out);
    bool ok = cache_write(&shop->scratch, "tick.v", tick_module, err) &&
              cache_write(&shop->scratch, "flops.v", flop_map, err) && yosys_run(shop, script, err);
    free(script);
    char *log = ok ? run_abc(shop, TO_AIG("circuit"), SECONDS_TO_READ, "abc.log", err) : NULL;
    ok = log != NULL;
    free(log);
    return ok;
}

/* Whether the circuit has this switch, and nothing that ABC would misread: a latch, or a cell of no model. */
static bool is_modelled(const char *circuit, const char *name) {
    return strstr(circuit, name) && !strstr(circuit, "\n.subckt") && !strstr(circuit, " ah ") &&
           !strstr(circuit, " al ");
}

static bool compare(const workshop *shop, const char *name, rlim_t seconds, bool *proved, error *err) {
    char *commands = format_text(
        TO_AIG("%1$s") "miter -n circuit.aig %1$s.aig; &get; &scl; &lcorr -C 100; &put; pdr", name);
    char *log = run_abc(shop, commands, seconds, name, err);
    bool ran = log != NULL;
    *proved = ran && strstr(log, "Property proved");
    free(log);
    free(commands);
    return ran;
}

bool proof_attempt(const workshop *shop, size_t index, bool *proved, error *err) {
    char *circuit = cache_read(&shop->scratch, "circuit.blif", err);
    if (!circuit)
        return false;
    char *name = format_text(SWITCH "%zu_", index);
    const char *end = strstr(circuit, "\n.end");
    bool ok = true;
    *proved = false;
    if (end && is_modelled(circuit, name)) {
        char *file = format_text("%s.blif", name);
        char *faulty = format_text("%.*s\n.names %s\n1\n.end\n", (int)(end - circuit), circuit, name);
        ok = cache_write(&shop->scratch, file, faulty, err) &&
             compare(shop, name, LEAST_SECONDS + strlen(circuit) / BYTES_A_SECOND, proved, err);
        free(faulty);
        free(file);
    }
    free(name);
    free(circuit);
    return ok;
}
