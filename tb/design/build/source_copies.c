#include "design/build/source_copies.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/build/repair.h"
#include "design/data/data_files.h"

enum { MAX_SOURCE = 16 << 20, MAX_FILES = 10000 };

#define AWKWARD " \t$\""

static bool is_include_option(const char *word) {
    return strncmp(word, "-I", 2) == 0;
}

static const char *path_in(const char *word) {
    const char *path = is_include_option(word) ? word + 2 : word;
    return *path == '/' ? path : NULL;
}

static char *local_name(size_t index, const char *path) {
    char *name = format_text("%zu-%s", index, strrchr(path, '/') + 1);
    for (char *at = name; (at = strpbrk(at, AWKWARD));)
        *at = '_';
    return name;
}

bool link_awkward_paths(source_copies *copies, const words *command, const cache_entry *entry, error *err) {
    *copies = (source_copies){0};
    bool ok = true;
    for (size_t i = 0; ok && i < command->count; i++) {
        const char *word = command->items[i];
        const char *path = path_in(word);
        words_add(&copies->real, copy_text(word));
        if (!path || !strpbrk(path, AWKWARD)) {
            words_add(&copies->given, copy_text(word));
            continue;
        }
        char *name = local_name(i, path);
        char *link = path_join(entry->work, name);
        ok = symlink(path, link) == 0 || errno == EEXIST || fail_errno(err, link, "create");
        words_add(&copies->given, format_text("%.*s%s", (int)(path - word), word, name));
        free(link);
        free(name);
    }
    return ok;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static char *find_exactly(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    char *real = is_file(path) ? realpath(path, NULL) : NULL;
    free(path);
    return real;
}

/* As on Windows, whatever the letter case, and whatever folders the name starts with. */
static char *find_loosely(const char *folder, const char *name) {
    DIR *list = opendir(folder);
    char *path = NULL;
    for (const struct dirent *item = NULL; list && !path && (item = readdir(list));)
        if (strcasecmp(item->d_name, foreign_base_name(name)) == 0)
            path = find_exactly(folder, item->d_name);
    if (list)
        closedir(list);
    return path;
}

static char *find_included(const source_copies *copies, const char *name) {
    char *path = NULL;
    for (int is_loose = 0; is_loose <= 1; is_loose++)
        for (size_t i = 0; !path && i < copies->given.count; i++)
            if (is_include_option(copies->real.items[i]))
                path = (is_loose ? find_loosely : find_exactly)(copies->real.items[i] + 2, name);
    return path;
}

static char *rename_included(void *context, const char *name) {
    source_copies *copies = context;
    char *path = copies->real.count < MAX_FILES ? find_included(copies, name) : NULL;
    if (!path)
        return NULL;
    size_t index = copies->given.count;
    while (index < copies->real.count && strcmp(copies->real.items[index], path) != 0)
        index++;
    if (index == copies->real.count)
        words_add(&copies->real, copy_text(path));
    char *renamed = local_name(index, path);
    free(path);
    return renamed;
}

static bool copy_repaired(source_copies *copies, size_t index, const cache_entry *entry, error *err) {
    bool is_included = index >= copies->given.count;
    error unread; /* a source that is no text is left for Verilator to refuse */
    char *text = text_load(copies->real.items[index], MAX_SOURCE, is_included ? err : &unread);
    if (!text)
        return !is_included;
    char *repaired = repair_source(text, rename_included, copies);
    char *name = local_name(index, copies->real.items[index]);
    char *path = path_join(entry->work, name);
    /* A link may stand there, and nothing must be written through it. */
    bool ok = (unlink(path) == 0 || errno == ENOENT || fail_errno(err, path, "remove")) &&
              cache_write(entry, name, repaired, err);
    if (!is_included) {
        free(copies->given.items[index]);
        copies->given.items[index] = copy_text(name);
    }
    free(path);
    free(name);
    free(repaired);
    free(text);
    return ok;
}

bool copy_repaired_sources(source_copies *copies, const cache_entry *entry, error *err) {
    for (size_t i = 0; i < copies->real.count; i++)
        if (*copies->real.items[i] == '/' && is_file(copies->real.items[i]) &&
            !copy_repaired(copies, i, entry, err))
            return false;
    return true;
}

void source_copies_free(source_copies *copies) {
    words_free(&copies->real);
    words_free(&copies->given);
}

char *with_real_path(const source_copies *copies, const char *text) {
    size_t index = strtoul(text, NULL, 10);
    const char *path = index < copies->real.count ? path_in(copies->real.items[index]) : NULL;
    char *name = path ? local_name(index, path) : NULL;
    bool is_local = name && strncmp(text, name, strlen(name)) == 0;
    char *whole = is_local ? format_text("%s%s", path, text + strlen(name)) : copy_text(text);
    free(name);
    return whole;
}
