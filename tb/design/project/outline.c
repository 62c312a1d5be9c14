#include "design/project/outline.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/units.h"
#include "design/project/match.h"

enum { MAX_UNITS = 10000 };

static int compare_names(const void *one, const void *other, void *context) {
    const source_unit *units = context;
    size_t first = *(const size_t *)one;
    size_t second = *(const size_t *)other;
    int order = strcasecmp(units[first].name, units[second].name);
    return order ? order : (first > second) - (first < second);
}

bool outline_scan(project_outline *outline, const char *const *paths, size_t count,
                  const project_options *options, error *err) {
    *outline = (project_outline){0};
    if (!tree_read(&outline->tree, paths, count, err))
        return false;
    for (size_t i = 0; i < outline->tree.count; i++) {
        project_file *file = &outline->tree.files[i];
        file->first_unit = outline->count;
        if (file->kind == FILE_VHDL)
            scan_vhdl(outline, file);
        else if (file->kind == FILE_VERILOG || file->kind == FILE_HEADER)
            scan_verilog(outline, file, options);
        file->unit_count = outline->count - file->first_unit;
        if (outline->count > MAX_UNITS)
            return fail(err, "%s: more than %s modules in all; give the folder of one design, or its files",
                        file->path, count_text(MAX_UNITS).text);
    }
    outline->by_name = allocate(outline->count + 1, sizeof *outline->by_name);
    for (size_t i = 0; i < outline->count; i++)
        outline->by_name[i] = i;
    qsort_r(outline->by_name, outline->count, sizeof *outline->by_name, compare_names, outline->units);
    return true;
}

void outline_clear(project_outline *outline) {
    for (size_t i = 0; i < outline->count; i++) {
        free(outline->units[i].name);
        words_free(&outline->units[i].uses);
        words_free(&outline->units[i].hidden_uses);
    }
    free(outline->units);
    free(outline->by_name);
    tree_free(&outline->tree);
}

static size_t first_place(const project_outline *outline, const char *name) {
    size_t low = 0;
    for (size_t high = outline->count; low < high;) {
        size_t middle = low + ((high - low) / 2);
        if (strcasecmp(outline->units[outline->by_name[middle]].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const source_unit *outline_next_named(const project_outline *outline, const char *name, file_kind from,
                                      size_t *place) {
    if (!*place)
        *place = first_place(outline, name);
    while (*place < outline->count) {
        const source_unit *unit = &outline->units[outline->by_name[(*place)++]];
        if (strcasecmp(unit->name, name) != 0)
            break;
        if (from == FILE_VHDL || unit->file->kind == FILE_VHDL || strcmp(unit->name, name) == 0)
            return unit;
    }
    return NULL;
}

bool unit_is_testbench(const source_unit *unit) {
    return unit->kind == UNIT_MODULE &&
           (!unit->has_ports || matches("(^|_)(tb|test_?bench)[0-9]*($|_)", unit->name));
}
