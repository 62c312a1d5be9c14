#include "source/vector/bundled.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

enum { SUITE_FILE_LIMIT = 4096 };

static char *vectors_path(const char *name) {
    char *root = bundled_path("vectors");
    char *path = path_join(root, name);
    free(root);
    return path;
}

static bool add_folder(bundled_vectors *list, const char *name, error *err) {
    char *folder = vectors_path(name);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, NULL);
    bool listed = count >= 0 || fail_errno(err, folder, "read the bundled vectors");
    for (int i = 0; i < count; i++) {
        const char *dot = strrchr(entries[i]->d_name, '.');
        if (dot && strcmp(dot, ".vec") == 0)
            *APPEND(list->paths, list->count) = path_join(folder, entries[i]->d_name);
        free(entries[i]);
    }
    free((void *)entries);
    free(folder);
    return listed;
}

/* A suite file names one folder a line, and has # comments. */
static bool add_shared_folders(bundled_vectors *list, const char *suite, error *err) {
    char *text = text_load(suite, SUITE_FILE_LIMIT, err);
    if (!text)
        return false;
    bool listed = true;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line && listed; line = strtok_r(NULL, "\n", &rest)) {
        line[strcspn(line, "#")] = '\0';
        const char *name = text_trim(line);
        listed = !*name || add_folder(list, name, err);
    }
    free(text);
    return listed;
}

static int by_file_name(const void *a, const void *b) {
    return strcmp(strrchr(*(char *const *)a, '/'), strrchr(*(char *const *)b, '/'));
}

bool bundled_vectors_list(bundled_vectors *list, const ssd13xx_chip *chip, error *err) {
    *list = (bundled_vectors){0};
    char *folder = vectors_path(chip->name);
    char *suite = path_join(folder, "suite");
    bool listed =
        add_folder(list, chip->name, err) && (!path_exists(suite) || add_shared_folders(list, suite, err));
    if (list->count > 0)
        qsort((void *)list->paths, list->count, sizeof *list->paths, by_file_name);
    free(suite);
    free(folder);
    return listed;
}

void bundled_vectors_free(bundled_vectors *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free((void *)list->paths);
}
