#include "design/cells/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { MAX_FILE = 16 << 20, PADDING = 4 };

static const char *after(const char *text, const char *mark) {
    const char *found = strstr(text, mark);
    return found ? found + strlen(mark) : text + strlen(text);
}

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (isspace((unsigned char)*at))
            at++;
        else if (strncmp(at, "//", 2) == 0)
            at = after(at, "\n");
        else if (strncmp(at, "/*", 2) == 0)
            at = after(at + 2, "*/");
        else if (strncmp(at, "(*", 2) == 0 && at[2 + strspn(at + 2, " ")] != ')')
            at = after(at + 2, "*)");
        else
            return at;
    }
}

static bool is_in_word(char letter) {
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$';
}

static const char *token_end(const char *start) {
    const char *at = start + 1;
    if (*start == '\\')
        return at + strcspn(at, " \t\n");
    if (*start == '"') {
        while (*at && *at != '"' && *at != '\n')
            at += *at == '\\' && at[1] ? 2 : 1;
        return at + (*at == '"');
    }
    while ((is_in_word(*start) || *start == '`') && is_in_word(*at))
        at++;
    return at;
}

token_file tokens_load(const char *path) {
    error unread;
    char *text = text_load(path, MAX_FILE, &unread);
    token *list = NULL;
    size_t count = 0;
    for (int i = 0; i < PADDING; i++)
        *APPEND(list, count) = (token){"", 0};
    for (const char *at = skip_blanks(text ? text : ""); *at;) {
        const char *end = token_end(at);
        at += *at == '\\' && end > at + 1; /* an escaped name is the same name */
        *APPEND(list, count) = (token){at, (int)(end - at)};
        at = skip_blanks(end);
    }
    for (int i = 0; i < PADDING; i++)
        *APPEND(list, count) = (token){"", 0};
    return (token_file){text, list + PADDING, list + count - PADDING};
}

void tokens_free(token_file *file) {
    free(file->text);
    free(file->first - PADDING);
}

bool token_is(const token *at, const char *text) {
    return strncmp(at->text, text, (size_t)at->length) == 0 && !text[at->length];
}

bool token_is_any(const token *at, const char *const *texts) {
    while (*texts && !token_is(at, *texts))
        texts++;
    return *texts != NULL;
}

bool token_is_name(const token *at) {
    return isalpha((unsigned char)*at->text) || *at->text == '_';
}

bool tokens_match(const token *a, const token *b) {
    return a->length == b->length && memcmp(a->text, b->text, (size_t)a->length) == 0;
}

char *token_copy(const token *at) {
    return format_text("%.*s", at->length, at->text);
}

const token *token_skip(const token *at) {
    for (int depth = 0; at->length;) {
        depth += (strchr("([{", *at->text) != NULL) - (strchr(")]}", *at->text) != NULL);
        at++;
        if (depth <= 0)
            break;
    }
    return at;
}

const token *instance_name(const token *at) {
    static const char *const keywords[] = {"module", "function", "task", "automatic", "if", "for",
                                           "case",   "begin",    "else", "end",       NULL};
    const token *name = token_is(at + 1, "#") ? token_skip(at + 2) : at + 1;
    if (!token_is_name(at) || !token_is_name(name))
        return NULL;
    const token *ports = token_is(name + 1, "[") ? token_skip(name + 1) : name + 1;
    return token_is(ports, "(") && !token_is(at - 1, "module") && !token_is_any(at, keywords) &&
                   !token_is_any(name, keywords)
               ? name
               : NULL;
}
