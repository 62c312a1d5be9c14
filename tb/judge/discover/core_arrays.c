/* With --public-flat-rw, the C++ header of each module declares all its variables and instances. Unlike
 * --xml-only and --json-only, every Verilator 5 writes those. */
#include "judge/discover/core_arrays.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/build/ports.h"
#include "design/build/verilate.h"

#define TOP_SCOPE "oledcheck_top."

enum { MAX_INSTANCES = 20000, LEAST_BITS = 1024, MOST_BITS = 1 << 22, MAX_ARRAYS = 64 };

/* Instances in the order found: the header of each, and its path with a closing dot. */
typedef struct {
    words headers, scopes;
} instances;

/* "__PVT__bank__BRA__0__KET____DOT__mem" is "bank[0].mem". */
static char *member_path(const char *scope, const char *member) {
    static const struct {
        const char *code, *text;
    } codes[] = {{"__PVT__", ""}, {"__DOT__", "."}, {"__BRA__", "["}, {"__KET__", "]"}};
    char *name = verilog_name(member);
    char *coded = must_have(strndup(member, identifier_length(member)));
    bool has_codes = false;
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        for (char *at = NULL; (at = strstr(coded, codes[i].code)); has_codes = true) {
            const char *rest = at + strlen(codes[i].code);
            memmove(mempcpy(at, codes[i].text, strlen(codes[i].text)), rest, strlen(rest) + 1);
        }
    char *path = format_text("%s%s", scope, has_codes ? coded : name);
    free(coded);
    free(name);
    return path;
}

/* What follows the top module's name; NULL for a path outside it, as in a package. */
static const char *below_top(const char *path) {
    return strncmp(path, TOP_SCOPE, strlen(TOP_SCOPE)) == 0 ? path + strlen(TOP_SCOPE) : NULL;
}

/* "Vdesign_ram* __PVT__u_ram;" */
static void read_instance(instances *all, const char *scope, const char *line) {
    size_t length = identifier_length(line);
    if (strncmp(line + length, "* ", 2) != 0 || strstr(line, "__Syms*") || all->scopes.count >= MAX_INSTANCES)
        return;
    char *path = member_path(scope, line + length + 2);
    words_add(&all->headers, format_text("%.*s.h", (int)length, line));
    words_add(&all->scopes, format_text("%s.", path));
    free(path);
}

/* The element's range is in a comment, and the sizes follow it, the innermost first. */
static void read_array(core_arrays *found, const char *scope, const char *line) {
    const char *range = strstr(line, "/*");
    const char *member = strrchr(line, ' ');
    if (!range || !member || strstr(member, "__V"))
        return;
    char *end = NULL;
    long msb = strtol(range + 2, &end, 10);
    long lsb = *end == ':' ? strtol(end + 1, &end, 10) : msb;
    core_array array = {.width = (unsigned)labs(msb - lsb) + 1};
    unsigned dimensions = 0;
    for (const char *size = end; (size = strchr(size, ',')); size++, dimensions++) {
        array.inner = array.outer;
        array.outer = (unsigned)strtoul(size + 1, NULL, 10);
    }
    char *path = member_path(scope, member + 1);
    uint64_t bits = core_array_elements(&array) * array.width;
    if (below_top(path) && dimensions <= 2 && bits >= LEAST_BITS && bits <= MOST_BITS &&
        found->count < MAX_ARRAYS) {
        array.first_word = found->words;
        found->words += (unsigned)core_array_elements(&array) * core_element_words(&array);
        array.path = copy_text(below_top(path));
        *APPEND(found->items, found->count) = array;
    }
    free(path);
}

static bool read_headers(const cache_entry *entry, core_arrays *found, error *err) {
    instances all = {0};
    words_add(&all.headers, copy_text(MODEL_CLASS "___024root.h"));
    words_add(&all.scopes, copy_text(""));
    bool ok = true;
    for (size_t i = 0; ok && i < all.headers.count; i++) {
        char *header = cache_read(entry, all.headers.items[i], err);
        for (char *rest = header; rest;) {
            const char *line = text_trim(strsep(&rest, "\n"));
            if (strstr(line, MODEL_CLASS "_") == line)
                read_instance(&all, all.scopes.items[i], line);
            else if (strstr(line, "VlUnpacked<") == line || strstr(line, "VlWide<") == line)
                read_array(found, all.scopes.items[i], line);
        }
        ok = header != NULL;
        free(header);
    }
    words_free(&all.headers);
    words_free(&all.scopes);
    return ok;
}

bool core_arrays_find(const binding *bind, core_arrays *found, error *err) {
    *found = (core_arrays){0};
    words command = verilator_command(bind, bind->top);
    words_add_all(&command, (const char *[]){"-O0", "--public-flat-rw", "--l2-name", "oledcheck_top", NULL});
    cache_entry entry; /* only for its work folder: nothing is published */
    bool ok = cache_open(&entry, bind->top, &command, err) && verilate(bind, &command, &entry, err) &&
              read_headers(&entry, found, err);
    cache_close(&entry);
    words_free(&command);
    return ok;
}

void core_arrays_free(core_arrays *found) {
    for (size_t i = 0; i < found->count; i++)
        free(found->items[i].path);
    free(found->items);
}
