#include "judge/mutate/plant.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "design/build/build.h"

/* A site stands in a port of a cell. Its masks are set at power-up, so it costs two operations a word. */
static const char site_module[] =
    "module oledcheck_site #(parameter SITE = 0, WIDTH = 1) (input [WIDTH-1:0] A, output [WIDTH-1:0] Y);\n"
    "  /*verilator inline_module*/\n"
    "  import \"DPI-C\" function int oledcheck_fault_at(int site);\n"
    "  bit [WIDTH-1:0] keep, flip;\n"
    "  int fault;\n"
    "  initial begin\n"
    "    fault = oledcheck_fault_at(SITE);\n"
    "    keep = ~(WIDTH'(fault >= 0 && fault % 3 != 2) << fault / 3);\n"
    "    flip = WIDTH'(fault >= 0 && fault % 3 != 0) << fault / 3;\n"
    "  end\n"
    "  assign Y = A & keep ^ flip;\n"
    "endmodule\n";

/* Faults in one port share a site, which has the number of the first. */
static size_t site_of(const netlist *net, size_t index) {
    size_t first = 0;
    while (net->faults[first].port != net->faults[index].port)
        first++;
    return first;
}

void switch_on_fault(const shim *design, const netlist *net, size_t index) {
    const fault *planted = &net->faults[index];
    design->select_fault((int)site_of(net, index), (int)(planted->bit * FAULT_KINDS + planted->kind));
}

static void insert_site(json_t *cells, const fault *planted, size_t site, size_t *next_net) {
    json_t *cell = json_object_get(cells, planted->cell);
    json_t *outer = cell_bits(cell, planted->port);
    json_t *inner = json_array();
    for (size_t i = 0; i < json_array_size(outer); i++)
        json_array_append_new(inner, json_integer((json_int_t)(*next_net)++));
    bool is_output = cell_drives(cell, planted->port);
    char *name = format_text("oledcheck_site%zu", site);
    json_object_set_new(cells, name,
                        json_pack("{ss s{sisi} s{sOsO}}", "type", "oledcheck_site", "parameters", "SITE",
                                  (int)site, "WIDTH", (int)json_array_size(outer), "connections", "A",
                                  is_output ? inner : outer, "Y", is_output ? outer : inner));
    json_object_set_new(json_object_get(cell, "connections"), planted->port, inner);
    free(name);
}

/* One wire for the new nets of a site, or Yosys would make one for each bit. */
static void name_inner_nets(json_t *module, const fault *planted, size_t site) {
    json_t *cell = json_object_get(json_object_get(module, "cells"), planted->cell);
    char *name = format_text("oledcheck_inner%zu", site);
    json_object_set_new(json_object_get(module, "netnames"), name,
                        json_pack("{sO}", "bits", cell_bits(cell, planted->port)));
    free(name);
}

/* Yosys joins a flop's several resets in one unnamed net. If one of them is active from time zero, that net
 * has no edge when the other comes, and Verilator would miss the reset. Such a flop starts at its value. */
static void preset_joined_resets(json_t *module, const netlist *net) {
    const char *name = NULL;
    json_t *cell = NULL;
    json_object_foreach(json_object_get(module, "cells"), name, cell) {
        const json_t *reset = json_array_get(cell_bits(json_object_get(net->cells, name), "ARST"), 0);
        if (!reset || net->names[json_integer_value(reset)])
            continue;
        char *wire = format_text("oledcheck_preset%s", name);
        json_t *value = json_object_get(json_object_get(cell, "parameters"), "ARST_VALUE");
        json_object_set_new(
            json_object_get(module, "netnames"), wire,
            json_pack("{sO s{sO}}", "bits", cell_bits(cell, "Q"), "attributes", "init", value));
        free(wire);
    }
}

static bool write_planted(const yosys_workspace *workspace, const netlist *net, size_t count, error *err) {
    json_t *root = must_have(json_deep_copy(net->root));
    json_t *module = json_object_get(json_object_get(root, "modules"), workspace->bind->top);
    size_t next_net = net->net_count;
    for (size_t i = 0; i < count; i++) {
        if (site_of(net, i) != i)
            continue;
        insert_site(json_object_get(module, "cells"), &net->faults[i], i, &next_net);
        name_inner_nets(module, &net->faults[i], i);
    }
    preset_joined_resets(module, net);
    bool ok = yosys_save(workspace, root, "planted.json", err);
    json_decref(root);
    return ok;
}

/* The netlist is flat, so u_ram.mem becomes u_ram$mem, both in it and in the binding. */
static void flatten_names(char *text) {
    while (*text) {
        if (strncmp(text, "dut.", strlen("dut.")) == 0)
            text += strlen("dut.");
        size_t length = dotted_name_length(text);
        for (size_t i = 0; i < length; i++)
            text[i] = (char)(text[i] == '.' ? '$' : text[i]);
        text += length ? length : 1;
    }
}

static bool write_verilog(const yosys_workspace *workspace, error *err) {
    static const char script[] = "read_verilog -sv -lib site_ports.v\n"
                                 "read_json planted.json\n"
                                 "pmuxtree\n"
                                 "opt_clean -purge\n"
                                 "write_verilog -noattr planted.v\n";
    static const char ports[] = "module oledcheck_site #(parameter SITE = 0, WIDTH = 1)\n"
                                "  (input [WIDTH-1:0] A, output [WIDTH-1:0] Y);\nendmodule\n";
    if (!cache_write(&workspace->scratch, "site_ports.v", ports, err) || !yosys_run(workspace, script, err))
        return false;
    char *core = cache_read(&workspace->scratch, "planted.v", err);
    if (!core)
        return false;
    flatten_names(core);
    char *whole = format_text("%s%s", site_module, core);
    bool ok = cache_write(&workspace->scratch, "mutants.sv", whole, err);
    free(whole);
    free(core);
    return ok;
}

static const shim *load_planted(const yosys_workspace *workspace, error *err) {
    binding *flat = binding_load(workspace->bind->path, err);
    if (!flat)
        return NULL;
    words_free(&flat->sources);
    words_free(&flat->libraries);
    words_free(&flat->parameters);
    flat->sources = flat->libraries = flat->parameters = (words){0};
    char *folder = must_have(realpath(workspace->scratch.work, NULL));
    words_add(&flat->sources, path_join(folder, "mutants.sv"));
    free(folder);
    for (section where = 0; where < SECTION_COUNT; where++) {
        for (size_t i = 0; section_has_probes(where) && i < flat->sections[where].count; i++)
            flatten_names(flat->sections[where].items[i].value);
    }
    const shim *design = design_load(flat, BUILD_FAST, err);
    binding_free(flat);
    return design;
}

const shim *plant_faults(const yosys_workspace *workspace, const netlist *net, size_t count, error *err) {
    return write_planted(workspace, net, count, err) && write_verilog(workspace, err)
               ? load_planted(workspace, err)
               : NULL;
}
