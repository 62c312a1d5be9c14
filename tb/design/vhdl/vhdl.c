#include "design/vhdl/vhdl.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/build/verilate.h"
#include "design/vhdl/components.h"
#include "design/vhdl/data_files.h"
#include "design/vhdl/ghdl.h"
#include "design/vhdl/mend.h"
#include "design/vhdl/verilog.h"

enum { MAX_TRANSLATION = 256 << 20 };

#define TRANSLATION "translation.sv"

static bool has_vhdl(const binding *bind) {
    for (size_t i = 0; i < bind->sources.count; i++)
        if (is_vhdl_file(bind->sources.items[i]))
            return true;
    return false;
}

static bool write_copies(vhdl_sources *sources, const cache_entry *entry, error *err) {
    char *folder = path_join(entry->work, GHDL_FOLDER);
    bool ok = make_folders(folder, err);
    for (size_t i = sources->count + 1; ok && i--;) {
        char *path = format_text("%s/%zu.vhd", folder, i);
        new_file copy;
        ok = new_file_open(&copy, path, err);
        free(path);
        if (ok && i == sources->count) {
            fputs(OWN_PACKAGE_TEXT, copy.stream);
            declare_components(copy.stream, sources);
            mend_sources(sources);
        } else if (ok) {
            write_mended(copy.stream, &sources->files[i]);
        }
        ok = ok && new_file_commit(&copy, err);
    }
    free(folder);
    return ok;
}

static bool translate_entity(FILE *out, ghdl_job job, const char *name, bool is_top, error *err) {
    job.entity = name;
    job.parameters = is_top ? &job.bind->parameters : &(words){0};
    dump *modules = ghdl_synthesise(&job, err);
    if (!modules)
        return false;
    flat_netlist flat;
    char *text = flat_netlist_expand(&flat, modules, err) ? ghdl_declarations(&job, err) : NULL;
    declarations shapes = declarations_read(text);
    verilog_request request = {name, job.sources, &shapes, job.parameters, is_top};
    bool ok = text && check_constants(&shapes, &flat, name, err) && write_verilog(out, &flat, &request, err);
    free(shapes.items);
    free(text);
    flat_netlist_free(&flat);
    return ok;
}

static bool is_entity(const vhdl_sources *sources, const char *name) {
    return find_entity(sources, name) &&
           !find_declared(sources->verilog, sources->verilog_count, "module", name);
}

static bool is_listed(const words *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], name) == 0)
            return true;
    return false;
}

/* The entities that Verilog instantiates, as it spells them. */
static bool list_instantiated(const vhdl_sources *sources, words *names, error *err) {
    for (const source_file *file = sources->verilog; file < sources->verilog + sources->verilog_count; file++)
        for (const source_word *word = file->words; word->length; word++) {
            bool has_parameters = words_match(word, "? # (");
            if (!has_parameters && !words_match(word, "? ? ("))
                continue;
            char *name = word_text(word);
            bool is_used = is_entity(sources, name);
            if (is_used && !is_listed(names, name))
                words_add(names, copy_text(name));
            free(name);
            if (is_used && has_parameters)
                return fail_at(err, file->path, word->line,
                               "Verilog cannot set the generics of the VHDL entity %.*s; make them its "
                               "defaults, or set them in a VHDL entity around it",
                               (int)word->length, word->text);
        }
    return true;
}

static bool write_translation(const binding *bind, const vhdl_sources *sources, const cache_entry *entry,
                              error *err) {
    char *path = path_join(entry->work, TRANSLATION);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    words names = {0};
    if (is_entity(sources, bind->top))
        words_add(&names, copy_text(bind->top));
    bool ok = opened && list_instantiated(sources, &names, err);
    ghdl_job job = {.bind = bind, .sources = sources, .entry = entry};
    for (size_t i = 0; ok && i < names.count; i++)
        ok = translate_entity(file.stream, job, names.items[i], strcmp(names.items[i], bind->top) == 0, err);
    words_free(&names);
    if (opened && !ok)
        new_file_discard(&file);
    return ok && new_file_commit(&file, err);
}

static bool check_top(const binding *bind, const vhdl_sources *sources, error *err) {
    if (find_entity(sources, bind->top) || sources->verilog_count || bind->libraries.count)
        return true;
    const setting *line = binding_find(bind, SECTION_CORE, "top");
    return fail_at(err, bind->path, line ? line->line : 1,
                   "no source has an entity '%s'; correct 'top' or 'sources'", bind->top);
}

static bool make_translation(const binding *bind, cache_entry *entry, error *err) {
    vhdl_sources sources;
    words_add_all(&entry->inputs, (const char *const *)bind->sources.items);
    bool ok = sources_load(&sources, &bind->sources, err) && check_top(bind, &sources, err) &&
              load_cell_models(&sources, err) && write_copies(&sources, entry, err) &&
              copy_data_files(bind, &sources, entry, err) && write_translation(bind, &sources, entry, err) &&
              cache_publish(entry, TRANSLATION, err);
    sources_free(&sources);
    return ok;
}

/* The path of the translation, which the caller frees. This program's date stands for its translator. */
static char *translate(const binding *bind, error *err) {
    struct stat program = {0};
    stat("/proc/self/exe", &program);
    words recipe = {0};
    words_add(&recipe, format_text("%s %lld %lld %s", bind->top, (long long)program.st_size,
                                   (long long)program.st_mtime, bind->data_folder ? bind->data_folder : ""));
    words_add_all(&recipe, (const char *const *)bind->sources.items);
    for (size_t i = 0; i < bind->parameters.count; i++)
        words_add(&recipe, copy_text(bind->parameters.items[i]));
    words_add_all(&recipe,
                  bind->memories.count ? (const char *const *)bind->memories.items : (const char *[]){NULL});
    cache_entry entry;
    bool ok =
        cache_open(&entry, "vhdl", &recipe, err) && (entry.product || make_translation(bind, &entry, err));
    char *path = ok ? copy_text(entry.product) : NULL;
    cache_close(&entry);
    words_free(&recipe);
    return path;
}

void add_verilog_sources(words *list, const binding *bind) {
    error told_before;
    char *translation = has_vhdl(bind) ? translate(bind, &told_before) : NULL;
    for (size_t i = 0; i < bind->sources.count; i++)
        if (!is_vhdl_file(bind->sources.items[i]))
            words_add(list, copy_text(bind->sources.items[i]));
    if (translation)
        words_add(list, translation);
}

/* The translation writes every name escaped. */
static bool has_name(const char *translation, const char *before, const char *name, size_t length) {
    char *escaped = format_text("%s\\%.*s ", before, (int)length, name);
    bool found = strstr(translation, escaped) != NULL;
    free(escaped);
    return found;
}

static void respell_name(const char *translation, char *name, size_t length) {
    char *lower = format_text("%.*s", (int)length, name);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    if (strncmp(name, lower, length) != 0 && !has_name(translation, "", name, length) &&
        has_name(translation, "", lower, length))
        memcpy(name, lower, length);
    free(lower);
}

/* Under a Verilog top, only a name inside an instance can be VHDL's. */
static void respell(const char *translation, bool top_is_vhdl, char *text) {
    for (char *at = text; *at;) {
        size_t length = identifier_length(at);
        if (length && (top_is_vhdl || (at > text && at[-1] == '.')))
            respell_name(translation, at, length);
        at += length + !length;
    }
}

bool vhdl_prepare(binding *bind, error *err) {
    if (!has_vhdl(bind))
        return true;
    char *path = translate(bind, err);
    char *translation = path ? text_load(path, MAX_TRANSLATION, err) : NULL;
    free(path);
    if (!translation)
        return false;
    bool top_is_vhdl = has_name(translation, "module ", bind->top, strlen(bind->top));
    for (section where = SECTION_CLOCKS; where < SECTION_COUNT; where++)
        for (size_t i = 0; i < bind->sections[where].count; i++) {
            const setting *line = &bind->sections[where].items[i];
            respell(translation, top_is_vhdl, where <= SECTION_PORTS ? line->key : line->value);
        }
    free(translation);
    return true;
}
