#include "design/project/project.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/build/ports.h"
#include "design/project/build_files.h"
#include "design/project/match.h"
#include "design/project/rates.h"
#include "design/project/tops.h"

struct project {
    project_options options;
    project_outline outline;
    top_list tops;
};

static bool refuse_topless(const project *opened, const char *path, error *err) {
    const project_outline *outline = &opened->outline;
    if (!opened->options.top)
        return fail(err,
                    "%s: no Verilog module or VHDL entity with ports; give the design's folder, or its files",
                    path);
    near_name near = near_name_for(opened->options.top);
    for (size_t i = 0; i < outline->count; i++)
        if (outline->units[i].kind == UNIT_MODULE)
            near_name_offer(&near, outline->units[i].name);
    return fail(err, "--top: the sources declare no module '%s'%s", opened->options.top, near.hint);
}

project *project_open(const char *const *paths, size_t count, const project_options *options, error *err) {
    project *opened = allocate(1, sizeof *opened);
    opened->options = *options;
    if (outline_scan(&opened->outline, paths, count, options, err)) {
        read_build_files(&opened->outline.tree);
        opened->tops = find_tops(&opened->outline, options->top);
        if (opened->tops.count || refuse_topless(opened, paths[0], err))
            return opened;
    }
    project_close(opened);
    return NULL;
}

void project_close(project *opened) {
    if (!opened)
        return;
    tops_free(&opened->tops);
    outline_clear(&opened->outline);
    free(opened);
}

size_t project_top_count(const project *opened) {
    return opened->tops.count;
}

const char *project_top(const project *opened, size_t top) {
    return opened->tops.items[top].unit->name;
}

bool project_top_is_outer(const project *opened, size_t top) {
    return opened->tops.items[top].is_outer;
}

const char *project_top_reason(const project *opened, size_t top) {
    return opened->tops.items[top].reason;
}

static void add_each_once(words *list, const words *more) {
    for (size_t i = 0; i < more->count; i++)
        words_add_once(list, more->items[i], strlen(more->items[i]));
}

/* The first file that is found sets data_folder. Those that it does not lead to are listed in `memories`. */
static void add_memory(const file_tree *tree, binding *bind, const char *name, const project_file *from) {
    const project_file *found = tree_find(tree, name, from);
    if (!found || found->kind != FILE_OTHER)
        return;
    char *start = tree_start_of(tree, name, found);
    if (start && !bind->data_folder)
        bind->data_folder = copy_text(start);
    if (!start || strcmp(start, bind->data_folder) != 0)
        words_add_once(&bind->memories, found->path, strlen(found->path));
    free(start);
}

static void add_files(const project *opened, const top_needs *needs, binding *bind) {
    bind->sources = needs_sources(needs);
    add_each_once(&bind->includes, &opened->options.includes);
    add_each_once(&bind->defines, &needs->defines);
    add_each_once(&bind->defines, &opened->options.defines);
    for (size_t i = 0; i < needs->files.count; i++) {
        const project_file *file = needs->files.items[i];
        add_each_once(&bind->includes, &file->include_folders);
        if (file->has_synthesis_branch)
            words_add_once(&bind->defines, "SYNTHESIS", strlen("SYNTHESIS"));
        for (size_t j = 0; j < file->strings.count; j++)
            add_memory(&opened->outline.tree, bind, file->strings.items[j], needs->files.items[0]);
    }
    bind->data_folder = bind->data_folder ? bind->data_folder : path_folder(bind->path);
    bind->discards_writes = true;
}

/* Nothing in a .v file says which standard it follows, so both are tried. */
static bool elaborate(binding *bind, error *err) {
    static const struct {
        const char *symptom, *advice;
    } remedies[] = {
        {"containing module", "add the file that declares that module, or a stub if it is a vendor's cell"},
        {"include file", "add the folder of that file with -I DIR"},
        {"Define or directive not defined", "add -D NAME=VALUE, or the file that defines it"},
    };
    if (learn_ports(bind, err))
        return true;
    error as_verilog;
    bind->plain_verilog = strstr(err->text, ".v:") && strstr(err->text, "nexpected ");
    if (bind->plain_verilog && learn_ports(bind, &as_verilog))
        return true;
    if (bind->plain_verilog &&
        (strstr(err->text, "language = verilog") || !strstr(as_verilog.text, "nexpected ")))
        *err = as_verilog;
    for (size_t i = 0; i < COUNT_OF(remedies); i++) {
        size_t used = strlen(err->text);
        if (strstr(err->text, remedies[i].symptom))
            snprintf(err->text + used, sizeof err->text - used, "\n%s", remedies[i].advice);
    }
    return false;
}

/* Errors that have no place of their own are reported at the module's first line. */
binding *project_bind(project *opened, size_t top, error *err) {
    const source_unit *unit = opened->tops.items[top].unit;
    binding *bind = allocate(1, sizeof *bind);
    bind->path = copy_text(unit->file->path);
    bind->top = unit->name;
    settings *core = &bind->sections[SECTION_CORE];
    *APPEND(core->items, core->count) = (setting){copy_text("top"), copy_text(unit->name), unit->line};
    top_needs needs = needs_of(&opened->outline, unit);
    add_files(opened, &needs, bind);
    needs_free(&needs);
    if (elaborate(bind, err))
        return bind;
    binding_free(bind);
    return NULL;
}

/* The input with the shortest name that sounds like a board's clock. */
static bool is_main_clock(const binding *bind, const char *name) {
    const char *best = NULL;
    for (const design_port *port = bind->ports; port < bind->ports + bind->port_count; port++)
        if (port->direction == PORT_INPUT && port->width == 1 && matches("cl[o]?c?k|osc|xtal", port->name) &&
            !matches("(^|_)sclk|spi|(^|_)en", port->name) && (!best || strlen(port->name) < strlen(best)))
            best = port->name;
    return best && strcmp(best, name) == 0;
}

static const source_unit *unit_of(const project *opened, const binding *bind) {
    for (size_t i = 0; i < opened->tops.count; i++) {
        const source_unit *unit = opened->tops.items[i].unit;
        if (strcmp(unit->file->path, bind->path) == 0 && strcasecmp(unit->name, bind->top) == 0)
            return unit;
    }
    return NULL;
}

bool project_clock_rate(const project *opened, const binding *bind, const char *port, uint64_t *hz,
                        char **why, bool *is_guess) {
    const source_unit *unit = unit_of(opened, bind);
    if (!unit)
        return false;
    top_needs needs = needs_of(&opened->outline, unit);
    rate_query query = {&opened->outline.tree, &needs, port, is_main_clock(bind, port)};
    stated_rate rate = {0};
    bool is_found = find_rate(&query, &rate);
    needs_free(&needs);
    if (!is_found)
        return false;
    *hz = (uint64_t)llround(rate.hz);
    *why = rate.why;
    *is_guess = rate.is_guess;
    for (char *at = *why; (at = strpbrk(at, "\r\n"));) /* it goes into a comment */
        *at = ' ';
    return true;
}
