#include "design/data/data_files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/data/memory_formats.h"

enum { MAX_MEMORY_FILE = 64 << 20 };

/* The text is a line for file_writes, one for data_folder, and one for each of `memories`. */
#define DISCARD "discard\n"

char *data_places(const binding *bind) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    fprintf(out, "%s%s", bind->discards_writes ? DISCARD : "keep\n", bind->data_folder);
    for (size_t i = 0; i < bind->memories.count; i++)
        fprintf(out, "\n%s", bind->memories.items[i]);
    fclose(out);
    return text;
}

static bool is_slash(char letter) {
    return letter == '/' || letter == '\\';
}

const char *foreign_base_name(const char *name) {
    const char *base = name + strlen(name);
    while (base > name && !is_slash(base[-1]))
        base--;
    return base;
}

int shared_ending(const char *name, const char *path) {
    const char *one = name + strlen(name);
    const char *other = path + strlen(path);
    int parts = 0;
    for (; one > name && other > path; one--, other--) {
        if (is_slash(one[-1]) && is_slash(other[-1]))
            parts++;
        else if (tolower((unsigned char)one[-1]) != tolower((unsigned char)other[-1]))
            return parts;
    }
    return parts + (one == name && other > path && is_slash(other[-1]));
}

/* One of `memories` that ends like the name goes before data_folder, unless that has a closer match. */
static char *find(const char *places, const char *name, bool is_read) {
    char *list = copy_text(strchr(places, '\n') + 1);
    char *rest = list;
    char *path = path_join(strsep(&rest, "\n"), name);
    int best = path_exists(path) ? shared_ending(name, path) : 0;
    while (is_read && rest) {
        const char *memory = strsep(&rest, "\n");
        int parts = shared_ending(name, memory);
        if (parts > best) {
            best = parts;
            free(path);
            path = copy_text(memory);
        }
    }
    free(list);
    return path;
}

/* Once for each file, though every instance of the design loads it. */
static void warn_of_skipped_line(const char *path, long line) {
    static words warned;
    for (size_t i = 0; i < warned.count; i++)
        if (strcmp(warned.items[i], path) == 0)
            return;
    words_add(&warned, copy_text(path));
    fprintf(stderr,
            "%s:%ld: warning: the simulator skips this line from its '#' on, but Yosys loads it as data; "
            "write '//' for a comment, or '@' for an address\n",
            path, line);
}

static FILE *stream_of(const char *text) {
    FILE *stream = must_have(fmemopen(NULL, strlen(text) + 2, "w+"));
    fprintf(stream, "%s\n", text); /* older Verilators drop a last word that has no line break after it */
    rewind(stream);
    return stream;
}

/* NULL, with no error, for a file that holds no memory image. */
static FILE *open_memory(const char *path, error *err) {
    error not_text;
    char *text = text_load(path, MAX_MEMORY_FILE, &not_text);
    char *converted = text ? memory_convert(path, text, err) : NULL;
    long skipped_line = 0;
    FILE *stream = NULL;
    if (converted || (text && is_readmem_text(text, &skipped_line)))
        stream = stream_of(converted ? converted : text);
    if (stream && skipped_line)
        warn_of_skipped_line(path, skipped_line);
    free(converted);
    free(text);
    return stream;
}

FILE *data_open(const char *places, const char *name, const char *mode, char **problem) {
    bool is_read = !strpbrk(mode, "wa+");
    if (!is_read && strncmp(places, DISCARD, strlen(DISCARD)) == 0)
        return fopen("/dev/null", mode);
    char *path = find(places, name, is_read);
    error err = {""};
    FILE *stream = strcmp(mode, "r") == 0 ? open_memory(path, &err) : NULL;
    if (!stream && !err.text[0])
        stream = fopen(path, mode);
    if (!stream)
        *problem = err.text[0]
                       ? format_text("a file that cannot be read: %s", err.text)
                       : format_text("'%s', which cannot be opened; 'data_folder' says where to look", path);
    free(path);
    return stream;
}
