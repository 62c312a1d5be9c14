/* The entities, architectures and packages of a VHDL file. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "design/binding/expression.h"
#include "design/project/match.h"
#include "design/project/outline.h"

enum { WINDOW = 5, MAX_NAMES = 4096 };

typedef struct {
    const char *text;
    size_t length;
} token;

typedef struct {
    project_outline *outline;
    project_file *file;
    token last[WINDOW]; /* the newest is at 0 */
    words context;      /* the packages in `use` clauses, which stand before their unit */
    long line;
} vhdl_scanner;

/* Whether the newest tokens read as `phrase`, whose words have one space between them. "*" is any name. */
static bool ends_with(const vhdl_scanner *state, const char *phrase) {
    const char *end = phrase + strlen(phrase);
    for (const token *next = state->last; end > phrase; next++) {
        const char *space = memrchr(phrase, ' ', (size_t)(end - phrase));
        const char *word = space ? space + 1 : phrase;
        bool is_same =
            next->length == (size_t)(end - word) && strncasecmp(next->text, word, next->length) == 0;
        if (*word == '*' ? !next->length || !isalpha((unsigned char)*next->text) : !is_same)
            return false;
        end = space ? space : phrase;
    }
    return true;
}

static source_unit *open_unit(const vhdl_scanner *state) {
    project_outline *outline = state->outline;
    return outline->count > state->file->first_unit ? &outline->units[outline->count - 1] : NULL;
}

static void add_unit(vhdl_scanner *state, unit_kind kind) {
    token name = state->last[1];
    *APPEND(state->outline->units, state->outline->count) =
        (source_unit){.name = must_have(strndup(name.text, name.length)),
                      .kind = kind,
                      .file = state->file,
                      .line = state->line,
                      .uses = state->context,
                      .has_logic = true};
    state->context = (words){0};
}

static void note(words *list, token name) {
    if (list->count < MAX_NAMES)
        words_add_once(list, name.text, name.length);
}

static void read_phrase(vhdl_scanner *state) {
    source_unit *unit = open_unit(state);
    if (ends_with(state, "entity * is"))
        add_unit(state, UNIT_MODULE);
    else if (ends_with(state, "package * is"))
        add_unit(state, UNIT_PACKAGE);
    else if (ends_with(state, "architecture * of * is") || ends_with(state, "package body * is"))
        add_unit(state, UNIT_BODY);
    else if (ends_with(state, "use * . *") && !ends_with(state, "ieee . *") && !ends_with(state, "std . *"))
        note(&state->context, state->last[0]);
    else if (unit && (ends_with(state, "work . *") || ends_with(state, "entity * . *") ||
                      ends_with(state, ": entity *") || ends_with(state, "use entity *")))
        note(&unit->uses, state->last[0]);
    else if (unit && (ends_with(state, "* port map") || ends_with(state, "* generic map")))
        note(&unit->uses, state->last[2]);
    else if (unit && unit->kind == UNIT_MODULE && ends_with(state, "port ("))
        unit->has_ports = true;
}

static size_t comment_length(const char *at) {
    if (strncmp(at, "--", 2) == 0)
        return strcspn(at, "\n");
    if (strncmp(at, "/*", 2) != 0)
        return 0;
    const char *end = strstr(at + 2, "*/");
    return end ? (size_t)(end + 2 - at) : strlen(at);
}

static size_t token_length(const char *at) {
    if (*at == '"') {
        size_t length = 1 + strcspn(at + 1, "\"\n");
        return length + (at[length] == '"');
    }
    if (*at == '\'' && at[1] && at[2] == '\'')
        return 3;
    return identifier_length(at) ? identifier_length(at) : 1;
}

void scan_vhdl(project_outline *outline, project_file *file) {
    vhdl_scanner state = {.outline = outline, .file = file, .line = 1};
    for (const char *at = file->text; *at;) {
        size_t length = isspace((unsigned char)*at) ? 1 : comment_length(at);
        if (!length) {
            length = token_length(at);
            memmove(state.last + 1, state.last, sizeof state.last - sizeof *state.last);
            state.last[0] = (token){at, length};
            read_phrase(&state);
            if (*at == '"' && length > 2 && memchr(at, '.', length))
                note(&file->strings, (token){at + 1, length - 2});
        }
        for (; length; length--)
            state.line += *at++ == '\n';
    }
    source_unit *last = open_unit(&state);
    for (size_t i = 0; last && i < state.context.count; i++)
        words_add(&last->uses, copy_text(state.context.items[i]));
    words_free(&state.context);
}
