#include "design/cells/memory_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "design/cells/nearby.h"
#include "design/data/data_files.h"

char *find_memory_file(const binding *bind, const char *folder, const char *named) {
    char *joined = path_join(folder, named);
    char *path = realpath(joined, NULL);
    free(joined);
    for (size_t i = 0; !path && i < bind->memories.count; i++)
        if (shared_ending(named, bind->memories.items[i]))
            path = copy_text(bind->memories.items[i]);
    return path ? path : find_nearby(bind, foreign_base_name(named));
}

/* The vendors' tools drop the words beyond a memory's end, at which $readmemh would stop. */
void write_memory_load(FILE *out, const char *path) {
    fputs("begin logic [$bits(words[0])-1:0] loaded[int]; $readmemh(\"", out);
    for (const char *at = path; *at; at++)
        fprintf(out, strchr("\"\\", *at) ? "\\%c" : "%c", *at);
    fputs("\", loaded); foreach (words[i]) if (loaded.exists(i)) words[i] = loaded[i]; end", out);
}
