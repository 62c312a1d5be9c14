#include "design/init/outline.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/init/names.h"

enum { MAX_SOURCE = 16 << 20, MAX_UNITS = 2000 };

static size_t comment_or_string_length(const char *at) {
    if (strncmp(at, "//", 2) == 0)
        return strcspn(at, "\n");
    if (strncmp(at, "/*", 2) == 0) {
        const char *end = strstr(at + 2, "*/");
        return end ? (size_t)(end + 2 - at) : strlen(at);
    }
    if (*at != '"')
        return 0;
    size_t length = 1;
    while (at[length] && !strchr("\"\n", at[length]))
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] == '"');
}

static void blank_comments_and_strings(char *at) {
    while (*at) {
        size_t length = comment_or_string_length(at);
        for (size_t i = 0; i < length; i++)
            if (at[i] != '\n')
                at[i] = ' ';
        at += length ? length : 1;
    }
}

static const char *skip_space(const char *at) {
    return at + strspn(at, " \t\n");
}

static bool is_word(const char *at, const char *word) {
    return identifier_length(at) == strlen(word) && strncmp(at, word, strlen(word)) == 0;
}

/* The place after the next whole `word`, and after the space that follows it; or NULL. */
static const char *after_word(const char *at, const char *word) {
    for (size_t length = 0; *at; at += length ? length : 1) {
        length = identifier_length(at);
        if (is_word(at, word))
            return skip_space(at + length);
    }
    return NULL;
}

static void add_units(outline *sources, const char *text, bool is_package) {
    const char *counted = text;
    long line = 1;
    for (const char *at = text; (at = after_word(at, is_package ? "package" : "module"));) {
        if (is_word(at, "automatic"))
            at = skip_space(at + strlen("automatic"));
        size_t length = identifier_length(at);
        if (!length)
            continue;
        for (; counted < at; counted++)
            line += *counted == '\n';
        const char *end = after_word(at, is_package ? "endpackage" : "endmodule");
        end = end ? end : at + strlen(at);
        design_unit *unit = APPEND(sources->units, sources->count);
        *unit = (design_unit){.name = must_have(strndup(at, length)),
                              .body = must_have(strndup(at + length, (size_t)(end - at) - length)),
                              .file = sources->files.count - 1,
                              .line = line,
                              .is_package = is_package};
        bool has_ports = after_word(unit->body, "input") || after_word(unit->body, "output") ||
                         after_word(unit->body, "inout") || strstr(unit->body, "`include");
        unit->is_testbench = !is_package && (!has_ports || name_has(unit->name, " tb testbench "));
        at = end;
    }
}

static bool read_source(outline *sources, const char *path, error *err) {
    char *text = text_load(path, MAX_SOURCE, err);
    if (!text)
        return false;
    char *whole = realpath(path, NULL);
    bool ok = whole || fail_errno(err, path, "find");
    bool is_new = whole != NULL;
    for (size_t i = 0; is_new && i < sources->files.count; i++)
        is_new = strcmp(sources->files.items[i], whole) != 0;
    if (is_new) {
        blank_comments_and_strings(text);
        sources->has_macros[sources->files.count] = strstr(text, "`define") != NULL;
        words_add(&sources->files, copy_text(whole));
        add_units(sources, text, true);
        add_units(sources, text, false);
    }
    free(whole);
    free(text);
    return ok &&
           (sources->count <= MAX_UNITS || fail(err, "%s: more than %d modules in all", path, MAX_UNITS));
}

bool outline_read(outline *sources, const char *const *paths, size_t count, error *err) {
    *sources = (outline){.has_macros = allocate(count, sizeof(bool))};
    for (size_t i = 0; i < count; i++)
        if (!read_source(sources, paths[i], err))
            return false;
    return true;
}

void outline_free(outline *sources) {
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->units[i].name);
        free(sources->units[i].body);
    }
    free(sources->units);
    free(sources->has_macros);
    words_free(&sources->files);
}

/* "NAME #(" or "NAME instance" for a module, and "NAME::" for a package. */
static bool uses(const design_unit *user, const design_unit *used) {
    if (user == used || !strstr(user->body, used->name))
        return false;
    for (const char *at = user->body; (at = after_word(at, used->name));)
        if (used->is_package ? *at == ':' : *at == '#' || identifier_length(at))
            return true;
    return false;
}

bool outline_is_root(const outline *sources, const design_unit *unit) {
    for (size_t i = 0; i < sources->count; i++)
        if (!sources->units[i].is_testbench && uses(&sources->units[i], unit))
            return false;
    return !unit->is_package && !unit->is_testbench;
}

/* By file. Only a file of nothing but unused modules is left out. */
static bool *needed_files(const outline *sources, const design_unit *top) {
    bool *needed = allocate(sources->files.count, sizeof *needed);
    memset(needed, true, sources->files.count);
    for (size_t i = 0; i < sources->count; i++) {
        const design_unit *unit = &sources->units[i];
        needed[unit->file] = unit->is_package || (sources->has_macros[unit->file] && !unit->is_testbench);
    }
    bool *reached = allocate(sources->count, sizeof *reached);
    size_t *queue = allocate(sources->count + 1, sizeof *queue);
    size_t queued = 1;
    queue[0] = (size_t)(top - sources->units);
    for (size_t next = 0; next < queued; next++) {
        const design_unit *user = &sources->units[queue[next]];
        needed[user->file] = true;
        for (size_t i = 0; i < sources->count; i++) {
            if (!reached[i] && uses(user, &sources->units[i])) {
                reached[i] = true;
                queue[queued++] = i;
            }
        }
    }
    free(queue);
    free(reached);
    return needed;
}

static bool awaits_package(const outline *sources, size_t file, const bool *pending) {
    for (const design_unit *user = sources->units; user < sources->units + sources->count; user++)
        for (size_t i = 0; user->file == file && i < sources->count; i++) {
            const design_unit *used = &sources->units[i];
            if (used->is_package && used->file != file && pending[used->file] && uses(user, used))
                return true;
        }
    return false;
}

/* The count of files if none is pending. Packages that use each other are left for Verilator to refuse. */
static size_t next_file(const outline *sources, const bool *pending) {
    size_t any = sources->files.count;
    for (size_t i = 0; i < sources->files.count; i++) {
        if (pending[i] && !awaits_package(sources, i, pending))
            return i;
        any = pending[i] ? i : any;
    }
    return any;
}

words outline_files_for(const outline *sources, const design_unit *top) {
    words files = {0};
    bool *pending = needed_files(sources, top);
    for (size_t next = 0; (next = next_file(sources, pending)) < sources->files.count; pending[next] = false)
        words_add(&files, copy_text(sources->files.items[next]));
    free(pending);
    return files;
}

bool unit_acts_on_low(const design_unit *unit, const char *name) {
    for (const char *at = unit->body; (at = after_word(at, "negedge"));)
        if (is_word(at, name))
            return true;
    for (const char *at = unit->body; (at = after_word(at, "if"));) {
        const char *test = at + strspn(at, "( \t\n");
        if ((*test == '!' || *test == '~') && is_word(skip_space(test + 1), name))
            return true;
    }
    return false;
}
