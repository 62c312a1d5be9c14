#include "design/vhdl/data_files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/vhdl/ghdl.h"

enum { MAX_DATA = 32 << 20 };

static const char *base_name(const char *path) {
    for (const char *at; (at = strpbrk(path, "/\\"));)
        path = at + 1;
    return path;
}

static char *find_file(const binding *bind, const char *source, const char *name) {
    char *beside = path_folder(source);
    const char *folders[] = {bind->data_folder ? bind->data_folder : beside, beside};
    char *path = NULL;
    for (size_t i = 0; i < 2 * COUNT_OF(folders) && !path; i++) {
        struct stat status;
        path = path_join(folders[i % COUNT_OF(folders)], i < COUNT_OF(folders) ? name : base_name(name));
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
            free(path);
            path = NULL;
        }
    }
    for (size_t i = 0; i < bind->memories.count && !path; i++)
        if (strcmp(base_name(bind->memories.items[i]), base_name(name)) == 0)
            path = copy_text(bind->memories.items[i]);
    free(beside);
    return path;
}

static bool stays_inside(const char *name) {
    unsigned climbs = 0;
    for (const char *at = name; (at = strstr(at, "..")); at++)
        climbs++;
    return *name != '/' && climbs < GHDL_FOLDER_DEPTH;
}

/* Takes `path` over. A file that is not text is none that VHDL's textio could read. */
static bool copy_file(cache_entry *entry, char *path, const char *name, error *err) {
    error ignored;
    char *text = stays_inside(name) ? text_load(path, MAX_DATA, &ignored) : NULL;
    char *copy = format_text("%s/" GHDL_FOLDER "/%s", entry->work, name);
    char *folder = path_folder(copy);
    bool ok =
        !text || path_exists(copy) || (make_folders(folder, err) && cache_write(entry, copy, text, err));
    words_add(&entry->inputs, path);
    free(folder);
    free(copy);
    free(text);
    return ok;
}

static bool copy_named(const binding *bind, const char *source, const char *quoted, size_t length,
                       cache_entry *entry, error *err) {
    if (*quoted != '"' || !memchr(quoted, '.', length))
        return true;
    char *name = format_text("%.*s", (int)length - 2, quoted + 1);
    char *path = find_file(bind, source, name);
    bool ok = !path || copy_file(entry, path, name, err);
    free(name);
    return ok;
}

bool copy_data_files(const binding *bind, const vhdl_sources *sources, cache_entry *entry, error *err) {
    bool ok = true;
    for (const source_file *file = sources->files; file < sources->files + sources->count; file++) {
        for (const source_word *word = file->words; ok && word->length; word++)
            ok = copy_named(bind, file->path, word->text, word->length, entry, err);
        for (size_t i = 0; ok && i < bind->parameters.count; i++) {
            const char *value = strchr(bind->parameters.items[i], '=') + 1;
            ok = copy_named(bind, file->path, value, strlen(value), entry, err);
        }
    }
    return ok;
}
