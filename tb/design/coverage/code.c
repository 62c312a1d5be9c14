#include "design/coverage/code.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/workers.h"
#include "design/coverage/lcov.h"
#include "report/folder.h"

struct code_coverage {
    const shim *design;
    void *sample; /* an instance that never runs, and owns `points` */
    const shim_point *points;
    size_t count;
    atomic_uint *runs; /* by point, in shared memory */
    words inputs;
};

code_coverage *code_coverage_open(const binding *bind, error *err) {
    code_coverage *code = allocate(1, sizeof *code);
    code->design = design_load(bind, BUILD_COVERED, err);
    if (!code->design || !design_inputs(bind, &code->inputs, err)) {
        free(code);
        return NULL;
    }
    shim_ports ports;
    code->sample = code->design->create(0, &ports);
    code->points = code->design->cover_points(code->sample, &code->count);
    code->runs = shared_allocate(code->count * sizeof *code->runs);
    return code;
}

void code_coverage_free(code_coverage *code) {
    if (!code)
        return;
    code->design->destroy(code->sample);
    shared_free(code->runs, code->count * sizeof *code->runs);
    words_free(&code->inputs);
    free(code);
}

const shim *code_coverage_design(const code_coverage *code) {
    return code->design;
}

static bool is_toggle(const shim_point *point) {
    return strncmp(point->page, "v_toggle", strlen("v_toggle")) == 0;
}

/* Newer Verilators give a bit two points, its fall and then its rise. The first stands for both. */
static bool is_rise(const shim_point *point) {
    return is_toggle(point) && strstr(point->comment, ":0->1");
}

void code_coverage_begin(const code_coverage *code, void *instance) {
    size_t count = 0;
    const shim_point *points = code->design->cover_points(instance, &count);
    for (size_t i = 0; i < count; i++) {
        if (is_toggle(&points[i]))
            *points[i].reached = 0;
    }
}

void code_coverage_add(code_coverage *code, void *instance) {
    size_t count = 0;
    const shim_point *points = code->design->cover_points(instance, &count);
    for (size_t i = 0; i < count; i++) {
        if (*points[i].reached || (i + 1 < count && is_rise(&points[i + 1]) && *points[i + 1].reached))
            code->runs[i]++;
    }
}

/* Whether `path` ends in `tail`, in which an underscore may stand for any character. */
static bool ends_like(const char *path, const char *tail) {
    size_t length = strlen(tail);
    if (strlen(path) <= length || path[strlen(path) - length - 1] != '/')
        return false;
    for (path += strlen(path) - length; *tail && (*tail == *path || *tail == '_'); path++)
        tail++;
    return !*tail;
}

/* Verilator knows a file with an awkward path by a link, such as 17-my_oled.v. */
static const char *source_path(const code_coverage *code, const char *file) {
    const char *tail = strchr(file, '-');
    for (size_t i = 0; *file != '/' && tail && i < code->inputs.count; i++) {
        if (ends_like(code->inputs.items[i], tail + 1))
            return code->inputs.items[i];
    }
    return file;
}

/* `lines` is like "12,14-16". The point's own line counts whether or not it is listed. */
static void add_point(line_points *list, line_point point, const char *lines) {
    *APPEND(list->items, list->count) = point;
    for (char *end = NULL; *lines; lines = *end ? end + 1 : end) {
        long first = strtol(lines, &end, 10);
        long last = *end == '-' ? strtol(end + 1, &end, 10) : first;
        for (point.line = first; point.line <= last; point.line++) {
            if (point.line != point.origin_line)
                *APPEND(list->items, list->count) = point;
        }
    }
}

static line_points gather(const code_coverage *code, bool toggles) {
    line_points list = {0};
    for (size_t i = 0; i < code->count; i++) {
        const shim_point *point = &code->points[i];
        const char *module = strchr(point->page, '/');
        if (is_toggle(point) != toggles || is_rise(point) ||
            (module && strcmp(module + 1, WRAPPER_MODULE) == 0))
            continue;
        add_point(&list,
                  (line_point){source_path(code, point->file), point->line, point->line, point->column,
                               point->comment, code->runs[i]},
                  point->lines);
    }
    line_points_join(&list);
    return list;
}

bool code_coverage_report(const code_coverage *code, const char *folder, FILE *stream, error *err) {
    line_points lines = gather(code, false);
    line_points toggles = gather(code, true);
    char *line_path = path_join(folder, LINE_COVERAGE_FILE);
    char *toggle_path = path_join(folder, TOGGLE_COVERAGE_FILE);
    bool saved = lcov_save(&lines, line_path, err) && lcov_save(&toggles, toggle_path, err);
    if (saved) {
        print_line_coverage(&lines, stream);
        print_toggle_coverage(&toggles, stream);
    }
    free(line_path);
    free(toggle_path);
    free(lines.items);
    free(toggles.items);
    return saved;
}
