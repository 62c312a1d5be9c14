#include "design/project/project.h"

#include <fts.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "design/build/ports.h"
#include "design/init/outline.h"

struct project {
    project_options options;
    outline sources;
    size_t *tops;
    size_t top_count;
};

static void add_files(const char *path, words *files) {
    char *roots[] = {copy_text(path), NULL};
    FTS *walk = must_have(fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL));
    for (const FTSENT *entry = NULL; (entry = fts_read(walk));) {
        const char *ending = strrchr(entry->fts_name, '.');
        bool is_source = ending && (strcmp(ending, ".v") == 0 || strcmp(ending, ".sv") == 0);
        if (entry->fts_info == FTS_NS || (entry->fts_info == FTS_F && (is_source || !entry->fts_level)))
            words_add(files, copy_text(entry->fts_path));
    }
    fts_close(walk);
    free(roots[0]);
}

project *project_open(const char *const *paths, size_t count, const project_options *options, error *err) {
    project *opened = allocate(1, sizeof *opened);
    opened->options = *options;
    words files = {0};
    for (size_t i = 0; i < count; i++)
        add_files(paths[i], &files);
    bool ok = outline_read(&opened->sources, (const char *const *)files.items, files.count, err);
    words_free(&files);
    for (size_t i = 0; ok && i < opened->sources.count; i++) {
        const design_unit *unit = &opened->sources.units[i];
        if (options->top ? strcmp(unit->name, options->top) == 0 : outline_is_root(&opened->sources, unit))
            *APPEND(opened->tops, opened->top_count) = i;
    }
    if (ok && (opened->top_count || fail(err, "%s: no module that could be the top", paths[0])))
        return opened;
    project_close(opened);
    return NULL;
}

void project_close(project *opened) {
    if (!opened)
        return;
    outline_free(&opened->sources);
    free(opened->tops);
    free(opened);
}

size_t project_top_count(const project *opened) {
    return opened->top_count;
}

const char *project_top(const project *opened, size_t top) {
    return opened->sources.units[opened->tops[top]].name;
}

bool project_top_is_outer(const project *opened, size_t top) {
    return outline_is_root(&opened->sources, &opened->sources.units[opened->tops[top]]);
}

const char *project_top_reason(const project *opened, size_t top) {
    return project_top_is_outer(opened, top) ? "no other module uses it" : "--top names it";
}

binding *project_bind(project *opened, size_t top, error *err) {
    const design_unit *unit = &opened->sources.units[opened->tops[top]];
    binding *bind = allocate(1, sizeof *bind);
    bind->path = copy_text(opened->sources.files.items[unit->file]);
    bind->top = unit->name;
    bind->sources = outline_files_for(&opened->sources, unit);
    bind->data_folder = path_folder(bind->path);
    settings *core = &bind->sections[SECTION_CORE];
    *APPEND(core->items, core->count) = (setting){copy_text("top"), copy_text(unit->name), unit->line};
    for (size_t i = 0; i < opened->options.includes.count; i++)
        words_add(&bind->includes, copy_text(opened->options.includes.items[i]));
    for (size_t i = 0; i < opened->options.defines.count; i++)
        words_add(&bind->defines, copy_text(opened->options.defines.items[i]));
    if (learn_ports(bind, err))
        return bind;
    bind->plain_verilog = strstr(err->text, "language = verilog") != NULL;
    if (bind->plain_verilog && learn_ports(bind, err))
        return bind;
    binding_free(bind);
    return NULL;
}

bool project_clock_rate(const project *opened, const binding *bind, const char *port, uint64_t *hz,
                        char **why) {
    (void)opened, (void)bind;
    if (!parse_frequency(port + strcspn(port, "0123456789"), hz))
        return false;
    *why = copy_text("from the port's name");
    return true;
}
