#include "design/cells/models.h"

#include <stdlib.h>
#include <string.h>

#include "base/embed.h"
#include "base/files.h"
#include "base/memory.h"
#include "design/build/cache.h"

EMBED(common_cells, "rtl_models/cells/common.sv");
EMBED(ice40_cells, "rtl_models/cells/ice40.sv");
EMBED(ecp5_cells, "rtl_models/cells/ecp5.sv");
EMBED(gowin_cells, "rtl_models/cells/gowin.sv");
EMBED(xilinx_cells, "rtl_models/cells/xilinx.sv");
EMBED(intel_cells, "rtl_models/cells/intel.sv");

static const char *const families[] = {common_cells, ice40_cells,  ecp5_cells,
                                       gowin_cells,  xilinx_cells, intel_cells};

#define START "\nmodule "
#define END "\nendmodule\n"
#define FOLDER "files"

/* The next module's name, which a space follows, or NULL. */
static const char *next_name(const char *text) {
    const char *start = strstr(text, START);
    return start ? start + strlen(START) + (start[strlen(START)] == '\\') : NULL;
}

bool cell_has_model(const char *name) {
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (const char *at = families[i]; (at = next_name(at));)
            if (strncmp(at, name, length) == 0 && at[length] == ' ')
                return true;
    return false;
}

/* Verilator finds each file only if the design lacks its module. */
static bool write_family(const cache_entry *entry, const char *text, error *err) {
    bool ok = true;
    for (const char *name = NULL; ok && (name = next_name(text));) {
        const char *start = strstr(text, START);
        text = strstr(start, END) + strlen(END);
        char *path = format_text(FOLDER "/%.*s.sv", (int)strcspn(name, " "), name);
        char *module = format_text("/* verilator coverage_off */%.*s", (int)(text - start), start);
        ok = cache_write(entry, path, module, err);
        free(module);
        free(path);
    }
    return ok;
}

/* Without a product, the entry then has an empty FOLDER to fill. */
static bool open_folder(cache_entry *entry, const char *const *texts, size_t count, error *err) {
    const words recipe = {(char **)texts, count};
    if (!cache_open(entry, "cells", &recipe, err))
        return false;
    char *folder = entry->product ? NULL : path_join(entry->work, FOLDER);
    bool ok = !folder || make_folders(folder, err);
    free(folder);
    return ok;
}

static char *close_folder(cache_entry *entry, bool ok, error *err) {
    ok = ok && (entry->product || cache_publish(entry, FOLDER, err));
    char *path = ok ? realpath(entry->product, NULL) : NULL;
    if (ok && !path)
        fail_errno(err, entry->product, "read");
    cache_close(entry);
    return path;
}

char *cell_models_folder(error *err) {
    cache_entry entry;
    bool ok = open_folder(&entry, families, COUNT_OF(families), err);
    for (size_t i = 0; ok && !entry.product && i < COUNT_OF(families); i++)
        ok = write_family(&entry, families[i], err);
    return close_folder(&entry, ok, err);
}

char *cell_file(const char *name, const char *text, error *err) {
    cache_entry entry;
    char *inside = path_join(FOLDER, name);
    bool ok = open_folder(&entry, (const char *[]){name, text}, 2, err) &&
              (entry.product || cache_write(&entry, inside, text, err));
    char *folder = close_folder(&entry, ok, err);
    char *path = folder ? path_join(folder, name) : NULL;
    free(folder);
    free(inside);
    return path;
}
