#include "judge/mutate/proof.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "judge/mutate/miter.h"

#define CIRCUIT_FILE "circuit.aag"

enum { ATTEMPT_SECONDS = 2, EVERY_FLOP = 1000 };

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

static void write_faults(FILE *out, const binding *bind, const netlist *net, const size_t *faults,
                         size_t count) {
    static const char *const modes[FAULT_KINDS] = {"const0", "const1", "inv"};
    for (size_t i = 0; i < count; i++) {
        const fault *planted = &net->faults[faults[i]];
        fprintf(out,
                "mutate -mode %s -ctrl " FAULT_SWITCH "%zu_ 1 1 -module %s -cell %s -port %s -portbit %u\n",
                modes[planted->kind], faults[i], bind->top, planted->cell, planted->port, planted->bit);
    }
}

/* A flop whose reset may be at fault must not be taken to start at its reset value. */
static void write_flop_maps(FILE *out, const binding *bind, const netlist *net, const size_t *faults,
                            size_t count) {
    for (size_t i = 0; i < count; i++) {
        const fault *planted = &net->faults[faults[i]];
        if (strcmp(planted->port, "ARST") == 0)
            fprintf(out, "techmap -D STARTS_RESET=0 -map flops.v c:%s\n", planted->cell);
    }
    fprintf(out, "techmap -D STARTS_RESET=%d -map flops.v\n", (bind->pins_used & SSD13XX_RES_N) != 0);
}

static char *script_for(const binding *bind, const netlist *net, const size_t *faults, size_t count) {
    char *script = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&script, &size));
    fputs("read_json " NETLIST_FILE "\nread_verilog tick.v\n", out);
    write_faults(out, bind, net, faults, count);
    write_for_probes(out, bind, "expose");
    fputs("setattr -unset init w:*\n"
          "pmuxtree\n"
          "dffunmap\n",
          out);
    write_flop_maps(out, bind, net, faults, count);
    fputs("opt_expr -keepdc\n"
          "opt_merge -share_all t:$logic_not t:oledcheck_tick\n"
          "expose -evert t:oledcheck_tick t:$mem_v2\n"
          "techmap\n"
          "opt_expr\n"
          "aigmap\n"
          "opt_clean -purge\n"
          "setundef -zero\n"
          "write_aiger -ascii -symbols " CIRCUIT_FILE "\n",
          out);
    fclose(out);
    return script;
}

bool proof_prepare(const yosys_workspace *workspace, const netlist *net, const size_t *faults, size_t count,
                   circuit *core, error *err) {
    *core = (circuit){0};
    if (!cache_write(&workspace->scratch, "tick.v", tick_module, err) ||
        !cache_write(&workspace->scratch, "flops.v", flop_map, err))
        return false;
    char *script = script_for(workspace->bind, net, faults, count);
    bool is_written = yosys_run(workspace, script, err);
    free(script);
    if (!is_written) /* a latch has no AIGER form, which leaves a circuit with no faults in it */
        return strstr(err->text, "Unsupported cell type") != NULL;
    char *text = cache_read(&workspace->scratch, CIRCUIT_FILE, err);
    bool ok = text && (circuit_parse(core, text) ||
                       fail(err, "%s: cannot read the AIGER file that Yosys wrote", workspace->bind->path));
    free(text);
    return ok;
}

/* Only some of ABC's commands heed a time limit, so the kernel keeps it. */
static bool run_abc(const yosys_workspace *workspace, const char *name, const char *steps, bool *proved,
                    error *err) {
    char *commands = format_text("read_aiger %s.aig; %s", name, steps);
    char *log_path = path_join(workspace->scratch.work, name);
    process child;
    int status = 0;
    char *log = NULL;
    if (process_start((const char *[]){"yosys-abc", "-s", "-c", commands, NULL}, workspace->scratch.work,
                      log_path, &child, err)) {
        prlimit(child.id, RLIMIT_CPU, &(struct rlimit){ATTEMPT_SECONDS, ATTEMPT_SECONDS}, NULL);
        log = process_finish(&child, &status, err) ? cache_read(&workspace->scratch, name, err) : NULL;
    }
    bool ran = log != NULL;
    *proved = ran && strstr(log, "Property proved");
    free(log);
    free(log_path);
    free(commands);
    return ran;
}

/* Most harmless faults die out within a flop or two, for reasons that lie near them. They are far easier to
 * prove with the other flops shared, and the distant ones left free. */
static const struct {
    unsigned depth;  /* the mutant has its own flops for this many steps from the fault */
    unsigned radius; /* as for miter_write */
} attempts[] = {{0, 1}, {1, 2}, {2, 2}, {3, 3}, {0, 0}, {1, 0}, {2, 0}, {EVERY_FLOP, 0}};

static bool save_miter(const char *path, const circuit *core, size_t index, size_t attempt, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    miter_write(core, index, attempts[attempt].depth, attempts[attempt].radius, file.stream);
    return new_file_commit(&file, err);
}

bool proof_attempt(const yosys_workspace *workspace, const circuit *core, size_t index, bool *proved,
                   error *err) {
    *proved = false;
    if (!circuit_has_fault(core, index))
        return true;
    char *name = format_text("miter%zu", index);
    char *path = format_text("%s/%s.aig", workspace->scratch.work, name);
    bool ok = true;
    for (size_t i = 0; ok && !*proved && i < COUNT_OF(attempts); i++) {
        const char *steps = attempts[i].depth == EVERY_FLOP ? "&get; &scl; &lcorr -C 100; &put; pdr" : "pdr";
        ok = save_miter(path, core, index, i, err) && run_abc(workspace, name, steps, proved, err);
    }
    free(path);
    free(name);
    return ok;
}
