#include "design/cells/nearby.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/memory.h"

enum { MOST_FOLDERS = 2000 };

static void add_once(words *folders, char *folder) {
    for (size_t i = 0; i < folders->count; i++)
        if (strcmp(folders->items[i], folder) == 0) {
            free(folder);
            return;
        }
    words_add(folders, folder);
}

/* Such a folder is part of a project, whose IP is in another. */
static bool holds_only_sources(const char *folder) {
    static const char *const names[] = {"hdl",     "rtl",     "src",  "source",    "sources", "new",
                                        "imports", "verilog", "vhdl", "sources_1", "design"};
    const char *slash = strrchr(folder, '/');
    for (size_t i = 0; slash && i < COUNT_OF(names); i++)
        if (strcasecmp(slash + 1, names[i]) == 0)
            return true;
    return slash && strstr(folder, "/imports/");
}

static char *search_folder(const char *folder, const char *name, words *folders) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    char *found = NULL;
    for (int i = 0; i < count; i++) {
        const struct dirent *entry = entries[i];
        if (entry->d_type != DT_DIR && !found && strcasecmp(entry->d_name, name) == 0)
            found = path_join(folder, entry->d_name);
        else if ((entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN) && *entry->d_name != '.' &&
                 folders->count < MOST_FOLDERS)
            add_once(folders, path_join(folder, entry->d_name));
        free(entries[i]);
    }
    free((void *)entries);
    return found;
}

char *find_nearby(const binding *bind, const char *name) {
    words folders = {0};
    for (size_t i = 0; i < bind->sources.count; i++)
        add_once(&folders, path_folder(bind->sources.items[i]));
    for (size_t i = 0; i < folders.count; i++)
        if (holds_only_sources(folders.items[i]))
            add_once(&folders, path_folder(folders.items[i]));
    char *found = NULL;
    for (size_t i = 0; !found && i < folders.count; i++)
        found = search_folder(folders.items[i], name, &folders);
    words_free(&folders);
    return found;
}
