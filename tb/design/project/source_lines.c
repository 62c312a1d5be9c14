/* The lines of a binding that say which files make the design. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/project/project.h"

/* Both are absolute, without "." or "..". */
static char *relative_path(const char *folder, const char *path) {
    char *base = format_text("%s/", strcmp(folder, "/") == 0 ? "" : folder);
    char *target = format_text("%s/", path);
    size_t shared = 0;
    for (size_t i = 0; base[i] && base[i] == target[i]; i++)
        shared = base[i] == '/' ? i + 1 : shared;
    char *relative = allocate(3 * strlen(base) + strlen(target) + 2, 1);
    char *end = relative;
    for (const char *at = base + shared; (at = strchr(at, '/')); at++)
        end = stpcpy(end, "../");
    end = stpcpy(end, target + shared);
    if (end == relative)
        *relative = '.';
    else
        end[-1] = '\0';
    free(target);
    free(base);
    return relative;
}

/* One item a line. With a `folder` they are paths. */
static bool write_list(FILE *out, const char *key, const words *list, const char *folder, error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++) {
        char *item = folder ? relative_path(folder, list->items[i]) : copy_text(list->items[i]);
        const char *quote = folder && strpbrk(item, " \t,;#") ? "\"" : "";
        ok = !strpbrk(item, folder ? "\"\r\n" : "\r\n") ||
             fail(err, "%s: a binding cannot hold this, for its quote or line break", list->items[i]);
        fprintf(out, "%s%s%s%s%s\n", i ? "" : key, i ? "    " : " = ", quote, item, quote);
        free(item);
    }
    return ok;
}

bool project_write_sources(FILE *out, const binding *bind, const char *folder, error *err) {
    char *data_folder = bind->data_folder;
    words data = {&data_folder, data_folder != NULL};
    bool ok = write_list(out, "sources", &bind->sources, folder, err) &&
              write_list(out, "includes", &bind->includes, folder, err) &&
              write_list(out, "libraries", &bind->libraries, folder, err) &&
              write_list(out, "defines", &bind->defines, NULL, err) &&
              write_list(out, "data_folder", &data, folder, err) &&
              write_list(out, "memories", &bind->memories, folder, err);
    if (bind->discards_writes)
        fputs("file_writes = discard\n", out);
    if (bind->plain_verilog)
        fputs("language = verilog  ; it uses SystemVerilog's keywords as names\n", out);
    return ok;
}
