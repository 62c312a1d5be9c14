/* Paths, folders, and files that appear whole or not at all. Returned strings are the caller's to free. */
#ifndef OLEDCHECK_BASE_FILES_H
#define OLEDCHECK_BASE_FILES_H

#include <stdio.h>

#include "base/error.h"

char *path_join(const char *folder, const char *name); /* an absolute `name` stands alone */
char *path_folder(const char *path);
char *path_stem(const char *path); /* "a/b.vec" gives "b" */
bool path_exists(const char *path);
bool path_is_taken(const char *path); /* also by a link that leads nowhere */
bool make_folders(const char *path, error *err);

/* `name` under the folder that holds vectors/ and rtl_models/, found from the program's own place. */
char *bundled_path(const char *name);

/* Written under a temporary name, and renamed by new_file_commit once every write has succeeded. */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} new_file;

/* From now on `may_write` is asked before any new file is opened, and `record` is given its finished contents
 * just before they take its name. Either can refuse. */
typedef struct {
    bool (*may_write)(const char *path, error *err);
    bool (*record)(const char *path, const char *contents, error *err);
} file_guard;

void new_file_set_guard(const file_guard *guard);

bool new_file_open(new_file *file, const char *path, error *err);
bool new_file_commit(new_file *file, error *err);
void new_file_discard(new_file *file);

#endif
