/* A Verilog file as words and marks, without its comments and attributes. Macros are not expanded. */
#ifndef OLEDCHECK_DESIGN_CELLS_TOKENS_H
#define OLEDCHECK_DESIGN_CELLS_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text;
    int length;
} token;

/* A few empty tokens stand before `first` and from `end` on, so that neighbours can always be read. */
typedef struct {
    char *text;
    token *first, *end;
} token_file;

/* A file that cannot be read has no tokens. */
token_file tokens_load(const char *path);
void tokens_free(token_file *file);

bool token_is(const token *at, const char *text);
bool token_is_any(const token *at, const char *const *texts); /* they end in NULL */
bool token_is_name(const token *at);
bool tokens_match(const token *a, const token *b);
char *token_copy(const token *at);

/* The token after this one, or after the whole of the brackets that it opens. */
const token *token_skip(const token *at);

/* If a module's name at `at` starts an instantiation: the instance's name. Otherwise NULL. */
const token *instance_name(const token *at);

#endif
