/* The pieces of Verilog text that can be told apart without parsing it. */
#ifndef OLEDCHECK_DESIGN_BUILD_VERILOG_TEXT_H
#define OLEDCHECK_DESIGN_BUILD_VERILOG_TEXT_H

#include <string.h>

#include "design/binding/expression.h"

/* 0 if neither starts at `at`. */
static inline size_t comment_or_string_length(const char *at) {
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

static inline const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t\n");
}

static inline const char *skip_comments(const char *at) {
    while (*(at = skip_blanks(at)) == '/' && comment_or_string_length(at))
        at += comment_or_string_length(at);
    return at;
}

static inline bool is_word(const char *at, const char *word) {
    return strncmp(at, word, strlen(word)) == 0 && identifier_length(at) == strlen(word);
}

#endif
