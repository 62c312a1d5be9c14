#include "design/build/build.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/build/compile.h"
#include "design/build/undriven.h"
#include "design/build/verilate.h"
#include "design/build/wrapper.h"
#include "design/cells/cell_clocks.h"
#include "design/data/data_files.h"

#define WRAPPER_FILE "oledcheck_wrapper.sv"

static const char *const purposes[] = {
    [BUILD_FAST] = "", [BUILD_TRACED] = ", for waveforms", [BUILD_COVERED] = ", for coverage"};

static words design_command(const binding *bind, build_kind kind) {
    words command = verilator_command(bind, WRAPPER_MODULE);
    words_add_all(&command, (const char *[]){WRAPPER_FILE, "-DOLEDCHECK_CELL_CLOCKS", "-O3", "--x-assign",
                                             "fast", "--x-initial", bind->power_up_zero ? "0" : "unique",
                                             "--output-split", "0", NULL});
    if (!bind->ignores_assertions)
        words_add(&command, copy_text("--assert"));
    if (bind->is_host)
        words_add(&command, copy_text(UNDRIVEN_OPTION));
    if (kind == BUILD_TRACED)
        words_add_all(&command, (const char *[]){"--trace", "--no-trace-params", "--trace-max-array", "1024",
                                                 "--trace-max-width", "1024", NULL});
    if (kind == BUILD_COVERED)
        words_add_all(&command, (const char *[]){"--coverage-line", "--coverage-toggle", NULL});
    return command;
}

/* Opens the design's cache entry and brings its product up to date. */
static bool build(const binding *bind, build_kind kind, cache_entry *entry, error *err) {
    *entry = (cache_entry){.lock = -1};
    char *wrapper = wrapper_text(bind);
    if (!wrapper)
        return fail(err, "out of memory");
    words command = design_command(bind, kind);
    words recipe = design_command(bind, kind);
    words_add_all(&recipe, (const char *[]){wrapper, bind->data_folder, NULL});
    add_compile_recipe(&recipe, kind);
    bool ok = cache_open(entry, bind->top, &recipe, err);
    if (ok && !entry->product) {
        fprintf(stderr, "building %s with Verilator%s\n", bind->top, purposes[kind]);
        ok = cache_write(entry, WRAPPER_FILE, wrapper, err) && verilate(bind, &command, entry, err) &&
             compile_design(entry, kind, bind->is_host, err) && cache_publish(entry, SHARED_OBJECT, err);
    }
    words_free(&command);
    words_free(&recipe);
    free(wrapper);
    return ok;
}

static const shim *open_shim(const binding *bind, const char *path, cell_table **cells, error *err) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = library ? dlsym(library, SHIM_ENTRY) : NULL;
    if (!symbol) {
        fail(err, "%s: cannot load the built design (delete it to build it again): %s", bind->path,
             dlerror());
        return NULL;
    }
    *cells = dlsym(library, CELL_TABLE);
    shim_entry *entry = NULL;
    memcpy(&entry, &symbol, sizeof entry);
    char *places = data_places(bind);
    const shim *design = entry(places, data_open);
    free(places);
    const char *missing = design->missing_file();
    if (!missing)
        return design;
    fail(err, "%s: %s loads a memory from %s", bind->path, bind->top, missing);
    return NULL;
}

static const shim *load(const binding *bind, build_kind kind, cell_table **cells, error *err) {
    cache_entry entry;
    const shim *design = build(bind, kind, &entry, err) ? open_shim(bind, entry.product, cells, err) : NULL;
    cache_close(&entry);
    return design;
}

/* The fast build says which of the cells' outputs are in use, as the others keep those that are not. */
const shim *design_load(const binding *bind, build_kind kind, error *err) {
    cell_table *cells = NULL;
    const shim *design = load(bind, kind, &cells, err);
    if (design && cells) {
        cell_table *used = cells;
        const shim *fast = kind == BUILD_FAST ? design : load(bind, BUILD_FAST, &used, err);
        if (!fast || (used && !cell_clocks_add((binding *)bind, fast, used, err)))
            return NULL;
        if (used && used != cells)
            cell_clocks_copy(used, cells);
    }
    if (!design || !bind->is_host || bind->is_trial || bind->clock_count)
        return design;
    fail(err, "%s: a host needs [clocks], with a line such as 'clk = 27MHz'", bind->path);
    return NULL;
}

bool design_inputs(const binding *bind, words *paths, error *err) {
    cache_entry entry;
    bool ok = build(bind, BUILD_FAST, &entry, err);
    if (ok)
        words_add_all(paths, (const char *const *)entry.inputs.items);
    cache_close(&entry);
    return ok;
}
