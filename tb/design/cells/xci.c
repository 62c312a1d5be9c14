#include "design/cells/xci.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/cells/memory_file.h"
#include "design/cells/nearby.h"

enum { MAX_XCI = 16 << 20, MOST_WIZARD_CLOCKS = 7, MAX_MEMORY_WIDTH = 1024, MAX_ADDRESS_WIDTH = 22 };

typedef struct {
    const binding *bind;
    const char *name;
    char *path, *text;
    FILE *out;
    bool has_model;
} ip_block;

typedef struct {
    char text[512];
} xci_value;

/* XML has `PARAM_VALUE.KEY">value<`, and JSON `"KEY": [ { "value": "value"`. It is "" if absent. */
static xci_value value_of(const ip_block *ip, const char *key) {
    xci_value value = {""};
    char *in_xml = format_text("PARAM_VALUE.%s\">", key);
    char *in_json = format_text("\"%s\":", key);
    const char *at = strstr(ip->text, in_xml);
    if (at) {
        at += strlen(in_xml);
    } else if ((at = strstr(ip->text, in_json)) && (at = strstr(at, "\"value\":"))) {
        at += strlen("\"value\":");
        at += strspn(at, " ");
        at += *at == '"';
    }
    if (at)
        snprintf(value.text, sizeof value.text, "%.*s", (int)strcspn(at, "<\""), at);
    free(in_xml);
    free(in_json);
    return value;
}

static double number_of(const ip_block *ip, const char *key) {
    return strtod(value_of(ip, key).text, NULL);
}

static unsigned count_of(const ip_block *ip, const char *key) {
    uint64_t count = 0;
    return text_to_number(value_of(ip, key).text, UINT32_MAX, &count) ? (unsigned)count : 0;
}

static xci_value key_with(const char *start, unsigned number, const char *end) {
    xci_value key;
    snprintf(key.text, sizeof key.text, "%s%u%s", start, number, end);
    return key;
}

static xci_value port_of(const ip_block *ip, const char *key, const char *usual) {
    xci_value port = value_of(ip, key);
    if (!*port.text || port.text[identifier_length(port.text)])
        snprintf(port.text, sizeof port.text, "%s", usual);
    return port;
}

static xci_value wizard_output(const ip_block *ip, unsigned index) {
    return port_of(ip, key_with("CLK_OUT", index + 1, "_PORT").text, key_with("clk_out", index + 1, "").text);
}

static void write_wizard(ip_block *ip) {
    unsigned count = count_of(ip, "NUM_OUT_CLKS");
    double vco = number_of(ip, "MMCM_CLKFBOUT_MULT_F") / number_of(ip, "MMCM_DIVCLK_DIVIDE");
    ip->has_model = count && count <= MOST_WIZARD_CLOCKS && vco > 0 && count_of(ip, "MMCM_DIVCLK_DIVIDE");
    if (!ip->has_model)
        return;
    xci_value input = port_of(ip, "PRIMARY_PORT", "clk_in1");
    xci_value reset = port_of(ip, "RESET_PORT", "reset");
    xci_value locked = port_of(ip, "LOCKED_PORT", "locked");
    bool is_low = strcmp(value_of(ip, "RESET_TYPE").text, "ACTIVE_LOW") == 0;
    fprintf(ip->out, "module %s (input tri0 %s, %s_p, %s_n, input tri%d %s, output wire %s", ip->name,
            input.text, input.text, input.text, is_low, reset.text, locked.text);
    for (unsigned i = 0; i < count; i++)
        fprintf(ip->out, ", %s", wizard_output(ip, i).text);
    fprintf(ip->out,
            ");\n  wire oledcheck_runs = %s == %d;\n"
            "  oledcheck_lock u_lock (.reference(%s | %s_p), .reset(!oledcheck_runs), .locked(%s));\n",
            reset.text, is_low, input.text, input.text, locked.text);
    for (unsigned i = 0; i < count; i++) {
        double divide = number_of(ip, key_with("MMCM_CLKOUT", i, i ? "_DIVIDE" : "_DIVIDE_F").text);
        ip->has_model &= divide > 0;
        fprintf(
            ip->out,
            "  oledcheck_clock #(.PORT(\"%s\"), .RATIO(%.17e), .DEGREES(%f)) u_%u (oledcheck_runs, %s);\n",
            wizard_output(ip, i).text, vco / divide, number_of(ip, key_with("MMCM_CLKOUT", i, "_PHASE").text),
            i, wizard_output(ip, i).text);
    }
}

static xci_value side_key(const char *start, char side) {
    xci_value key;
    snprintf(key.text, sizeof key.text, "%s%c", start, side);
    return key;
}

/* `side` is 'A' or 'B'. */
static void write_memory_port(const ip_block *ip, char side) {
    char low = (char)(side - 'A' + 'a');
    unsigned stages = count_of(ip, side_key("C_HAS_MEM_OUTPUT_REGS_", side).text) +
                      count_of(ip, side_key("C_HAS_MUX_OUTPUT_REGS_", side).text);
    xci_value mode = value_of(ip, side_key("C_WRITE_MODE_", side).text);
    const char *on_write = strcmp(mode.text, "WRITE_FIRST") == 0 ? "din@"
                           : strcmp(mode.text, "NO_CHANGE") == 0 ? "read@[0]"
                                                                 : "words[addr@]";
    char *text = format_text("  logic [WIDTH-1:0] read@[3] = '{default: 0};\n"
                             "  assign dout@ = read@[%u];\n"
                             "  always @(posedge clk@) begin\n"
                             "    if (en@) read@[0] <= we@ != 0 ? %s : words[addr@];\n"
                             "    if (%s@) {read@[2], read@[1]} <= {read@[1], read@[0]};\n"
                             "    if (rst@) read@[%u] <= 0;\n"
                             "    for (int i = 0; i < LANES; i++)\n"
                             "      if (en@ && we@[i]) words[addr@][i*LANE+:LANE] <= din@[i*LANE+:LANE];\n"
                             "  end\n",
                             stages, on_write,
                             count_of(ip, side_key("C_HAS_REGCE", side).text) ? "regce" : "en", stages);
    for (const char *at = text; *at; at++) /* after a name, @ stands for the side */
        fputc(*at == '@' && at[-1] != ' ' ? low : *at, ip->out);
    free(text);
}

static void write_contents(ip_block *ip) {
    xci_value named = value_of(ip, "Coe_File");
    if (!*named.text || strcmp(named.text, "no_coe_file_loaded") == 0)
        return;
    char *folder = path_folder(ip->path);
    char *path = find_memory_file(ip->bind, folder, named.text);
    ip->has_model = path != NULL;
    if (path)
        write_memory_load(ip->out, path);
    free(path);
    free(folder);
}

static void write_memory(ip_block *ip) {
    unsigned width = count_of(ip, "C_WRITE_WIDTH_A");
    unsigned address = count_of(ip, "C_ADDRA_WIDTH");
    unsigned lanes = count_of(ip, "C_WEA_WIDTH");
    ip->has_model = width && width <= MAX_MEMORY_WIDTH && lanes && address && address <= MAX_ADDRESS_WIDTH &&
                    width == count_of(ip, "C_READ_WIDTH_A") && width == count_of(ip, "C_READ_WIDTH_B") &&
                    !count_of(ip, "C_INTERFACE_TYPE");
    if (!ip->has_model)
        return;
    unsigned long long fill = strtoull(value_of(ip, "C_DEFAULT_DATA").text, NULL, 16);
    fprintf(ip->out,
            "module %s #(localparam WIDTH = %u, ADDRESS = %u, LANES = %u, LANE = WIDTH / LANES) (\n"
            "    input wire clka, clkb, input tri0 rsta, rstb, input tri1 ena, enb, regcea, regceb,\n"
            "    input tri0 [LANES-1:0] wea, web, input wire [ADDRESS-1:0] addra, addrb,\n"
            "    input wire [WIDTH-1:0] dina, dinb, output wire [WIDTH-1:0] douta, doutb,\n"
            "    output tri0 rsta_busy, rstb_busy);\n"
            "  logic [WIDTH-1:0] words[2**ADDRESS];\n",
            ip->name, width, address, lanes);
    write_memory_port(ip, 'A');
    write_memory_port(ip, 'B');
    fprintf(ip->out, "  initial begin\n    foreach (words[i]) words[i] = 64'h%llx;\n", fill);
    write_contents(ip);
    fputs("\n  end\n", ip->out);
}

bool xci_model(const binding *bind, const char *name, char **text, error *err) {
    char *file = format_text("%s.xci", name);
    ip_block ip = {.bind = bind, .name = name, .path = find_nearby(bind, file)};
    free(file);
    *text = NULL;
    if (!ip.path)
        return true;
    size_t size = 0;
    ip.text = text_load(ip.path, MAX_XCI, err);
    ip.out = must_have(open_memstream(text, &size));
    fputs("/* verilator coverage_off */\n", ip.out);
    bool ok = ip.text != NULL;
    if (ok && *value_of(&ip, "C_MEM_TYPE").text && strstr(ip.text, "blk_mem_gen"))
        write_memory(&ip);
    else if (ok && strstr(ip.text, "clk_wiz"))
        write_wizard(&ip);
    fputs("endmodule\n", ip.out);
    fclose(ip.out);
    if (!ok || !ip.has_model) {
        free(*text);
        *text = NULL;
    }
    free(ip.text);
    free(ip.path);
    return ok;
}
