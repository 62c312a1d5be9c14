#include "design/vhdl/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

enum { MAX_SOURCE = 32 << 20, MARGIN = 12 };

bool is_vhdl_file(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && (strcasecmp(extension, ".vhd") == 0 || strcasecmp(extension, ".vhdl") == 0);
}

static size_t blank_length(const char *text, bool is_vhdl) {
    if (strncmp(text, is_vhdl ? "--" : "//", 2) == 0)
        return strcspn(text, "\n");
    if (strncmp(text, "/*", 2) != 0)
        return isspace((unsigned char)*text) != 0;
    const char *end = strstr(text + 2, "*/");
    return end ? (size_t)(end + 2 - text) : strlen(text);
}

static size_t word_length(const char *text, bool is_vhdl, bool follows_name) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' ||
           (text[length] == '.' && isdigit((unsigned char)*text)))
        length++;
    if (length)
        return length;
    if (*text == '"') {
        length = 1 + strcspn(text + 1, "\"\n");
        return length + (text[length] == '"');
    }
    return is_vhdl && !follows_name && *text == '\'' && text[1] && text[2] == '\'' ? 3 : 1;
}

static void split(source_file *file, bool is_vhdl) {
    source_word *all = NULL;
    size_t count = 0;
    unsigned line = 1;
    while (count < MARGIN)
        APPEND(all, count)->text = "";
    for (const char *at = file->text; *at;) {
        size_t length = blank_length(at, is_vhdl);
        if (!length) {
            length = word_length(at, is_vhdl, at > file->text && isalnum((unsigned char)at[-1]));
            *APPEND(all, count) = (source_word){.text = at, .length = length, .line = line};
        }
        for (; length; length--)
            line += *at++ == '\n';
    }
    file->count = count - MARGIN;
    for (size_t i = 0; i < MARGIN; i++)
        APPEND(all, count)->text = "";
    file->words = all + MARGIN;
}

bool sources_add(vhdl_sources *sources, const char *path, error *err) {
    char *text = text_load(path, MAX_SOURCE, err);
    if (!text)
        return false;
    source_file *file = is_vhdl_file(path) ? APPEND(sources->files, sources->count)
                                           : APPEND(sources->verilog, sources->verilog_count);
    *file = (source_file){.path = copy_text(path), .text = text};
    split(file, is_vhdl_file(path));
    return true;
}

bool sources_load(vhdl_sources *sources, const words *paths, error *err) {
    *sources = (vhdl_sources){0};
    for (size_t i = 0; i < paths->count; i++)
        if (!sources_add(sources, paths->items[i], err))
            return false;
    return true;
}

static void free_files(source_file *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t word = 0; word < files[i].count; word++)
            free(files[i].words[word].replacement);
        free(files[i].words - MARGIN);
        free(files[i].path);
        free(files[i].text);
    }
    free(files);
}

void sources_free(vhdl_sources *sources) {
    free_files(sources->files, sources->count);
    free_files(sources->verilog, sources->verilog_count);
}

bool same_word(const source_word *first, const source_word *second) {
    return first->length == second->length && strncasecmp(first->text, second->text, first->length) == 0;
}

bool words_match(const source_word *word, const char *pattern) {
    for (; *pattern; word++) {
        source_word wanted = {.text = pattern, .length = strcspn(pattern, " ")};
        if (*pattern == '?' ? !isalpha((unsigned char)*word->text) : !same_word(word, &wanted))
            return false;
        pattern += wanted.length + (pattern[wanted.length] == ' ');
    }
    return true;
}

char *word_text(const source_word *word) {
    return format_text("%.*s", (int)word->length, word->text);
}

void replace_word(source_word *word, char *text) {
    free(word->replacement);
    word->replacement = text;
}

static const source_word *find_pattern(const source_file *files, size_t count, char *pattern) {
    const source_word *found = NULL;
    for (size_t i = 0; i < count && !found; i++)
        for (const source_word *word = files[i].words; word->length && !found; word++)
            found = words_match(word, pattern) ? word : NULL;
    free(pattern);
    return found;
}

const source_word *find_declared(const source_file *files, size_t count, const char *keyword,
                                 const char *name) {
    const source_word *found = find_pattern(files, count, format_text("%s %s", keyword, name));
    return found ? found + 1 : NULL;
}

const source_word *find_entity(const vhdl_sources *sources, const char *name) {
    const source_word *found =
        find_pattern(sources->files, sources->count, format_text("entity %s is", name));
    return found ? found + 1 : NULL;
}

char *verilog_spelling(const vhdl_sources *sources, const char *module, const char *name) {
    const source_word *word = find_declared(sources->verilog, sources->verilog_count, "module", module);
    bool is_instance = !word;
    if (is_instance)
        word = find_pattern(sources->verilog, sources->verilog_count, format_text("%s ? (", module));
    for (; word && word->length && !words_match(word, is_instance ? ";" : "endmodule"); word++)
        if (words_match(word, name) && (!is_instance || words_match(word - 1, ".")))
            return word_text(word);
    return copy_text(name);
}

bool line_has_word(const source_file *file, unsigned line, const char *text) {
    for (const source_word *word = file->words; word->length && word->line <= line; word++)
        if (word->line == line && words_match(word, text))
            return true;
    return false;
}

bool vhdl_assertion_is_error(const source_file *file, unsigned line) {
    const source_word *word = file->words;
    while (word->length && (word->line < line || (word->line == line && !words_match(word, "assert"))))
        word++;
    for (; word->length && !words_match(word, ";"); word++)
        if (words_match(word, "severity note") || words_match(word, "severity warning"))
            return false;
    return true;
}
