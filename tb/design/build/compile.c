#include "design/build/compile.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/embed.h"
#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/text.h"
#include "design/build/undriven.h"
#include "design/build/verilate.h"

EMBED(shim_source, "tb/design/build/shim.cpp");
EMBED(shim_hooks, "tb/design/build/shim_hooks.h");
EMBED(shim_header, "tb/design/build/shim.h");
EMBED(cells_source, "tb/design/build/shim_cells.cpp");
EMBED(cells_header, "tb/design/build/shim_cells.h");

#define ROOT_EVAL MODEL_CLASS "___024root___eval"

static const char *const common_options[] = {"-std=gnu++17",
                                             "-fPIC",
                                             "-fvisibility=hidden",
                                             "-fvisibility-inlines-hidden",
                                             "-fno-stack-protector",
                                             "-ffunction-sections",
                                             "-w",
                                             "-pipe",
                                             "-c",
                                             "unit.cpp",
                                             "-o",
                                             "unit.o",
                                             NULL};
static const char *const link_options[] = {
    "-shared", "-pthread", "-Wl,--wrap=fopen,--gc-sections,-z,defs", "-o", SHARED_OBJECT, "unit.o", NULL};
/* Vector loads of the trigger flags, which are stored a byte at a time, stall the processor. */
static const char *const design_options[][5] = {
    [BUILD_FAST] = {"-O2", "-fpeel-loops", "-fno-tree-vectorize", "-DVM_TRACE=0"},
    [BUILD_TRACED] = {"-Og", "-DVM_TRACE=1"},
    [BUILD_COVERED] = {"-O1", "-DVM_TRACE=0", "-DVM_COVERAGE=1"}};

/* The parts of Verilator's runtime. A running design seldom enters the first, so it is compiled in haste. */
enum { RUNTIME, TRACE_RUNTIME, DESIGN, UNIT_COUNT };
static const struct {
    const char *name, *options[2], *text;
} runtimes[] = {
    [RUNTIME] = {"verilated",
                 {"-O0"},
                 "#define VL_USER_FINISH\n#define VL_USER_STOP\n#define VL_USER_FATAL\n"
                 "#define VL_PRINTF oledcheck_print\nint oledcheck_print(const char *, ...);\n"
                 "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n"},
    [TRACE_RUNTIME] = {"verilated_vcd", {"-O1"}, "#include \"verilated_vcd_c.cpp\"\n"},
};

/* One run of the compiler, in the work folder of `entry`. */
typedef struct {
    const cache_entry *entry;
    process child;
} job;

void add_compile_recipe(words *recipe, build_kind kind) {
    words_add_all(recipe, common_options);
    words_add_all(recipe, link_options);
    words_add_all(recipe, design_options[kind]);
    words_add_all(recipe, (const char *[]){shim_source, shim_header, shim_hooks, cells_source, cells_header,
                                           runtimes[RUNTIME].text, NULL});
}

static bool start_job(job *run, const cache_entry *entry, const words *command, error *err) {
    char *log = path_join(entry->work, "tool.log");
    run->entry = entry;
    bool ok = process_start((const char *const *)command->items, entry->work, log, &run->child, err);
    free(log);
    return ok;
}

static bool finish_job(job *run, error *err) {
    int status = 0;
    if (!process_finish(&run->child, &status, err))
        return false;
    char *log = status ? cache_read(run->entry, "tool.log", err) : NULL;
    if (log)
        fail(err, "compiling the Verilated design failed with status %d:\n%s", status, log);
    free(log);
    return status == 0;
}

static char *verilator_root(const cache_entry *entry, error *err) {
    words command = {0};
    words_add_all(&command, (const char *[]){"verilator", "--getenv", "VERILATOR_ROOT", NULL});
    job run;
    bool ok = start_job(&run, entry, &command, err) && finish_job(&run, err);
    words_free(&command);
    char *root = ok ? cache_read(entry, "tool.log", err) : NULL;
    if (root)
        root[strcspn(root, "\n")] = '\0';
    return root;
}

static bool start_compiler(job *run, const cache_entry *entry, const char *root, const char *const *options,
                           error *err) {
    words command = {0};
    words_add(&command, copy_text(cxx_program()));
    words_add(&command, format_text("-I%s/include", root));
    words_add(&command, format_text("-I%s/include/vltstd", root));
    words_add_all(&command, options);
    words_add_all(&command, common_options);
    bool ok = start_job(run, entry, &command, err);
    words_free(&command);
    return ok;
}

static bool start_runtime(job *run, cache_entry *entry, unsigned part, const char *root, error *err) {
    words recipe = {0};
    words_add_all(&recipe, common_options);
    words_add_all(&recipe, runtimes[part].options);
    words_add_all(&recipe, (const char *[]){root, runtimes[part].text, NULL});
    bool ok = cache_open(entry, runtimes[part].name, &recipe, err);
    words_free(&recipe);
    return ok && (entry->product || (cache_write(entry, "unit.cpp", runtimes[part].text, err) &&
                                     start_compiler(run, entry, root, runtimes[part].options, err)));
}

static int is_model_source(const struct dirent *file) {
    const char *extension = strrchr(file->d_name, '.');
    return strncmp(file->d_name, MODEL_CLASS, strlen(MODEL_CLASS)) == 0 && extension &&
           strcmp(extension, ".cpp") == 0;
}

static bool has_cell_clocks(const cache_entry *design) {
    error unread;
    char *imports = cache_read(design, MODEL_CLASS "__Dpi.h", &unread);
    bool found = imports && strstr(imports, "oledcheck_cell_");
    free(imports);
    return found;
}

/* One translation unit: Verilator's headers are read once, and the model's eval can be inlined in the shim's.
 */
static bool write_unit(const cache_entry *design, build_kind kind, bool is_host, error *err) {
    char *model = cache_read(design, MODEL_CLASS ".cpp", err);
    if (!model)
        return false;
    bool direct = kind != BUILD_TRACED && strstr(model, "void " ROOT_EVAL "(" MODEL_CLASS "___024root*");
    free(model);
    struct dirent **files = NULL;
    int count = scandir(design->work, &files, is_model_source, alphasort);
    if (count < 0)
        return fail_errno(err, design->work, "list");
    char *text =
        format_text("%s%s#include \"shim.cpp\"\n%s#include \"shim_hooks.h\"\n",
                    is_host ? "#define IS_HOST\n" : "", direct ? "#define ROOT_EVAL " ROOT_EVAL "\n" : "",
                    has_cell_clocks(design) ? "#include \"shim_cells.cpp\"\n" : "");
    for (int i = 0; i < count; i++) {
        char *longer = format_text("%s#include \"%s\"\n", text, files[i]->d_name);
        free(text);
        free(files[i]);
        text = longer;
    }
    free(files);
    bool ok = cache_write(design, "unit.cpp", text, err) &&
              cache_write(design, "shim.cpp", shim_source, err) &&
              cache_write(design, "shim_cells.cpp", cells_source, err) &&
              cache_write(design, "shim_cells.h", cells_header, err) &&
              cache_write(design, "shim_hooks.h", shim_hooks, err) && write_undriven(design, err) &&
              cache_write(design, "shim.h", shim_header, err);
    free(text);
    return ok;
}

static bool link_design(const cache_entry *design, const cache_entry *parts, unsigned count, error *err) {
    words command = {0};
    words_add(&command, copy_text(cxx_program()));
    words_add_all(&command, link_options);
    bool ok = true;
    for (unsigned part = 0; ok && part < count; part++) {
        char *path = realpath(parts[part].product, NULL);
        ok = path || fail_errno(err, parts[part].product, "read");
        words_add(&command, path);
    }
    job run;
    ok = ok && start_job(&run, design, &command, err) && finish_job(&run, err);
    words_free(&command);
    return ok;
}

bool compile_design(const cache_entry *design, build_kind kind, bool is_host, error *err) {
    job jobs[UNIT_COUNT] = {0};
    cache_entry parts[DESIGN];
    unsigned opened = 0;
    unsigned wanted = kind == BUILD_TRACED ? TRACE_RUNTIME + 1 : RUNTIME + 1;
    char *root = verilator_root(design, err);
    bool ok = root && write_unit(design, kind, is_host, err) &&
              start_compiler(&jobs[DESIGN], design, root, design_options[kind], err);
    for (; ok && opened < wanted; opened++)
        ok = start_runtime(&jobs[opened], &parts[opened], opened, root, err);
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
        error later; /* every job is waited for, but the first failure is the one to tell */
        if (jobs[unit].child.id)
            ok = finish_job(&jobs[unit], ok ? err : &later) && ok &&
                 (unit == DESIGN || cache_publish(&parts[unit], "unit.o", err));
    }
    ok = ok && link_design(design, parts, opened, err);
    while (opened)
        cache_close(&parts[--opened]);
    free(root);
    return ok;
}
