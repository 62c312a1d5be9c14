#include "judge/mutate/yosys.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "design/binding/expression.h"
#include "design/build/verilate.h"

bool workspace_open(yosys_workspace *workspace, const binding *bind, error *err) {
    words recipe = {0};
    words_add_all(&recipe, (const char *const *)bind->sources.items);
    workspace->bind = bind;
    bool ok = cache_open(&workspace->scratch, "mutants", &recipe, err);
    words_free(&recipe);
    return ok;
}

void workspace_close(yosys_workspace *workspace) {
    cache_close(&workspace->scratch);
}

static bool run_in(const yosys_workspace *workspace, const char *folder, const char *script, error *err) {
    char *script_path = path_join(workspace->scratch.work, "script.ys");
    char *log_path = path_join(workspace->scratch.work, "yosys.log");
    int status = 0;
    bool ran = cache_write(&workspace->scratch, "script.ys", script, err) &&
               process_run((const char *[]){"yosys", "-q", "-q", "-s", script_path, NULL}, folder, log_path,
                           &status, err);
    free(script_path);
    free(log_path);
    char *log = ran && status ? cache_read(&workspace->scratch, "yosys.log", err) : NULL;
    if (log)
        fail(err, "%s: Yosys cannot take %s:\n%.*s", workspace->bind->path, workspace->bind->top,
             (int)strcspn(log, "\n"), log);
    free(log);
    return ran && status == 0;
}

bool yosys_run(const yosys_workspace *workspace, const char *script, error *err) {
    return run_in(workspace, workspace->scratch.work, script, err);
}

bool section_has_probes(section where) {
    return where >= SECTION_OUTPUTS && where <= SECTION_REGISTERS;
}

size_t dotted_name_length(const char *text) {
    size_t length = identifier_length(text);
    while (length && text[length] == '.' && identifier_length(text + length + 1))
        length += 1 + identifier_length(text + length + 1);
    return length;
}

static void write_for_names(FILE *out, const char *text, const char *command) {
    while (*text) {
        if (strncmp(text, "dut.", strlen("dut.")) == 0)
            text += strlen("dut.");
        size_t length = dotted_name_length(text);
        if (length)
            fprintf(out, "%s w:%.*s\n", command, (int)length, text);
        text += length ? length : 1;
    }
}

void write_for_probes(FILE *out, const binding *bind, const char *command) {
    for (section where = 0; where < SECTION_COUNT; where++) {
        for (size_t i = 0; section_has_probes(where) && i < bind->sections[where].count; i++)
            write_for_names(out, bind->sections[where].items[i].value, command);
    }
}

/* Yosys takes no quotes round an option's value, so each folder gets a link with a plain name. */
static bool add_folder(FILE *out, const yosys_workspace *workspace, const char *folder, unsigned *links,
                       error *err) {
    char *link = format_text("%s/folder%u", workspace->scratch.work, (*links)++);
    bool ok = symlink(folder, link) == 0 || errno == EEXIST || fail_errno(err, link, "create");
    fprintf(out, "verilog_defaults -add -I%s\n", link);
    free(link);
    return ok;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* The libraries' links are numbered first. */
static bool write_search_paths(FILE *out, const yosys_workspace *workspace, error *err) {
    const binding *bind = workspace->bind;
    unsigned links = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < bind->libraries.count; i++)
        ok = add_folder(out, workspace, bind->libraries.items[i], &links, err);
    for (size_t i = 0; ok && i < bind->includes.count; i++)
        ok = add_folder(out, workspace, bind->includes.items[i], &links, err);
    return ok;
}

static bool write_read(FILE *out, const binding *bind, const char *path, error *err) {
    const char *extension = strrchr(path, '.');
    bool is_plain = bind->plain_verilog && extension && strcmp(extension, ".v") == 0;
    fprintf(out, "read_verilog -defer %s\"%s\"\n", is_plain ? "" : "-sv ", path);
    return !strpbrk(path, "\"\n") || fail(err, "%s: Yosys cannot read a path with a quote in it", path);
}

static bool write_reading(FILE *out, const yosys_workspace *workspace, error *err) {
    const binding *bind = workspace->bind;
    bool ok = write_search_paths(out, workspace, err);
    for (size_t i = 0; i < bind->defines.count; i++)
        fprintf(out, "verilog_defaults -add -D%s\n", bind->defines.items[i]);
    for (size_t i = 0; ok && i < bind->sources.count; i++)
        ok = write_read(out, bind, bind->sources.items[i], err);
    for (size_t i = 0; ok && i < bind->libraries.count; i++)
        ok = is_folder(bind->libraries.items[i]) || write_read(out, bind, bind->libraries.items[i], err);
    for (size_t i = 0; i < bind->parameters.count; i++) {
        const char *parameter = bind->parameters.items[i];
        int length = (int)identifier_length(parameter);
        fprintf(out, "%s -set %.*s %s", i ? "" : "chparam", length, parameter, parameter + length + 1);
    }
    if (bind->parameters.count)
        fprintf(out, " %s\n", bind->top);
    fprintf(out, "hierarchy -check -top %s", bind->top);
    for (size_t i = 0; i < bind->libraries.count; i++)
        fprintf(out, " -libdir %s/folder%zu", workspace->scratch.work, i);
    fprintf(out, "\nrename -top %s\n", bind->top);
    return ok;
}

/* Without their own places, instances leave each cell with just the line that made it. The names that Yosys
 * makes up hold paths, and the draw of faults must not depend on those. */
static bool write_flattening(FILE *out, const yosys_workspace *workspace, error *err) {
    bool ok = write_reading(out, workspace, err);
    fputs("proc -norom\n"
          "setattr -unset src t:* t:$* %d t:$paramod* %u\n"
          "flatten\n"
          "rename -enumerate -pattern oledcheck_unnamed_%\n"
          "rename -hide w:oledcheck_unnamed_* c:oledcheck_unnamed_* w:*$func$*\n",
          out);
    return ok;
}

static void write_optimising(FILE *out, const binding *bind) {
    fputs("memory_collect\nsetattr -set keep 1 t:$mem_v2\n", out);
    write_for_probes(out, bind, "setattr -set keep 1");
    fputs("opt -mux_undef -mux_bool -nosdff\n"
          "wreduce\n"
          "setundef -zero -undriven\n"
          "opt -fast -nosdff\n"
          "rename -enumerate t:*\n",
          out);
}

static bool flatten(const yosys_workspace *workspace, error *err) {
    char *script = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&script, &size));
    bool ok = write_flattening(out, workspace, err);
    fprintf(out, "write_json \"%s/" NETLIST_FILE "\"\n", workspace->scratch.work);
    fclose(out);
    ok = ok && run_in(workspace, workspace->bind->data_folder, script, err);
    free(script);
    return ok;
}

static bool optimise(const yosys_workspace *workspace, error *err) {
    char *script = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&script, &size));
    fputs("read_json " NETLIST_FILE "\n", out);
    write_optimising(out, workspace->bind);
    fputs("write_json " NETLIST_FILE "\n", out);
    fclose(out);
    bool ok = yosys_run(workspace, script, err);
    free(script);
    return ok;
}

json_t *yosys_netlist(const yosys_workspace *workspace, error *err) {
    char *path = path_join(workspace->scratch.work, NETLIST_FILE);
    json_error_t problem;
    json_t *root = json_load_file(path, 0, &problem);
    free(path);
    if (!root)
        fail(err, "%s: cannot read Yosys's netlist: %s", workspace->bind->path, problem.text);
    return root;
}

bool yosys_save(const yosys_workspace *workspace, const json_t *root, const char *name, error *err) {
    char *text = must_have(json_dumps(root, JSON_COMPACT));
    bool ok = cache_write(&workspace->scratch, name, text, err);
    free(text);
    return ok;
}

static json_t *idle_read_port(const char *memory, json_int_t width, json_int_t *next_net) {
    json_t *data = json_array();
    for (json_int_t bit = 0; bit < width; bit++)
        json_array_append_new(data, json_integer((*next_net)++));
    return json_pack("{ss s{ss+ si sI si si si} s{s[s] s[s] s[s] so}}", "type", "$memrd", "parameters",
                     "MEMID", "\\", memory, "ABITS", 1, "WIDTH", width, "CLK_ENABLE", 0, "CLK_POLARITY", 0,
                     "TRANSPARENT", 0, "connections", "CLK", "x", "EN", "1", "ADDR", "0", "DATA", data);
}

static void add_idle_read_ports(json_t *module) {
    json_int_t next_net = 1 << 30;
    const char *name = NULL;
    json_t *memory = NULL;
    json_object_foreach(json_object_get(module, "memories"), name, memory) {
        char *cell = format_text("$idle$%s", name);
        json_object_set_new(
            json_object_get(module, "cells"), cell,
            idle_read_port(name, json_integer_value(json_object_get(memory, "width")), &next_net));
        free(cell);
    }
}

static void swap_with_next(json_t *bits, size_t index) {
    json_array_insert(bits, index + 2, json_array_get(bits, index));
    json_array_remove(bits, index);
}

/* Yosys joins a flop's several resets with a $ne of its own, in the order of their addresses in memory. */
static void order_joined_resets(json_t *module) {
    const char *name = NULL;
    json_t *cell = NULL;
    json_object_foreach(json_object_get(module, "cells"), name, cell) {
        json_t *nets = json_object_get(json_object_get(cell, "connections"), "A");
        json_t *levels = json_object_get(json_object_get(cell, "connections"), "B");
        size_t count = json_array_size(nets);
        if (strcmp(json_string_value(json_object_get(cell, "type")), "$ne") != 0 ||
            json_object_get(json_object_get(cell, "attributes"), "src") || json_array_size(levels) != count)
            continue;
        for (size_t pass = 1; pass < count; pass++) {
            for (size_t i = 0; i + pass < count; i++) {
                if (json_integer_value(json_array_get(nets, i)) >
                    json_integer_value(json_array_get(nets, i + 1))) {
                    swap_with_next(nets, i);
                    swap_with_next(levels, i);
                }
            }
        }
    }
}

static bool edit_netlist(const yosys_workspace *workspace, void (*edit)(json_t *module), error *err) {
    json_t *root = yosys_netlist(workspace, err);
    if (root)
        edit(json_object_get(json_object_get(root, "modules"), workspace->bind->top));
    bool ok = root && yosys_save(workspace, root, NETLIST_FILE, err);
    json_decref(root);
    return ok;
}

/* Yosys 0.23 refuses a memory that nothing reads, such as RAM that only the binding looks at. */
bool yosys_elaborate(const yosys_workspace *workspace, error *err) {
    if (!flatten(workspace, err) || !edit_netlist(workspace, order_joined_resets, err))
        return false;
    return optimise(workspace, err) ||
           (strstr(err->text, "($mem_v2)") && edit_netlist(workspace, add_idle_read_ports, err) &&
            optimise(workspace, err));
}
