/* The modules, packages and interfaces of a Verilog or SystemVerilog file. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/expression.h"
#include "design/build/verilog_text.h"
#include "design/project/match.h"
#include "design/project/outline.h"
#include "design/project/preprocess.h"

enum { MAX_USES = 4096 };

static const struct {
    const char *opener, *closer;
    unit_kind kind;
} declarations[] = {
    {"module", "endmodule", UNIT_MODULE},        {"macromodule", "endmodule", UNIT_MODULE},
    {"package", "endpackage", UNIT_PACKAGE},     {"interface", "endinterface", UNIT_PACKAGE},
    {"primitive", "endprimitive", UNIT_PACKAGE},
};

typedef struct {
    project_outline *outline;
    project_file *file;
    source_unit unit;   /* the open one; between units it gathers the imports of the next */
    const char *closer; /* NULL between units */
    bool in_header, is_hidden;
    long line;
} verilog_scanner;

/* "NAME #(", "NAME instance", "NAME::item" or "NAME.modport port". */
static bool may_name_unit(const char *after) {
    const char *next = skip_blanks(after);
    if (*next == '.')
        return identifier_length(skip_blanks(next + 1 + identifier_length(next + 1))) > 0;
    return *next == '#' || *next == '\\' || strncmp(next, "::", 2) == 0 || identifier_length(next);
}

static bool is_instance(const char *after) {
    const char *next = skip_blanks(after);
    return *next == '#' || (identifier_length(next) && *skip_blanks(next + identifier_length(next)) == '(');
}

static void close_unit(verilog_scanner *state) {
    *APPEND(state->outline->units, state->outline->count) = state->unit;
    state->unit = (source_unit){0};
    state->closer = NULL;
}

static void open_unit(verilog_scanner *state, const char *word) {
    const char *name = skip_blanks(word + identifier_length(word));
    if (is_word(name, "automatic") || is_word(name, "static"))
        name = skip_blanks(name + identifier_length(name));
    for (size_t i = 0; identifier_length(name) && i < COUNT_OF(declarations); i++) {
        if (!is_word(word, declarations[i].opener))
            continue;
        state->unit.name = must_have(strndup(name, identifier_length(name)));
        state->unit.kind = declarations[i].kind;
        state->unit.file = state->file;
        state->unit.line = state->line;
        state->closer = declarations[i].closer;
        state->in_header = true;
        return;
    }
}

static void read_word(verilog_scanner *state, const char *word, size_t length) {
    source_unit *unit = &state->unit;
    words *uses = state->is_hidden ? &unit->hidden_uses : &unit->uses;
    if (may_name_unit(word + length) && uses->count < MAX_USES)
        words_add_once(uses, word, length);
    if (state->is_hidden)
        return;
    if (!state->closer)
        open_unit(state, word);
    else if (is_word(word, state->closer))
        close_unit(state);
    else if (is_word(word, "output") || is_word(word, "inout") || is_word(word, "input"))
        unit->has_ports = true;
    else if (!state->in_header && !unit->has_logic)
        unit->has_logic = strncmp(word, "always", strlen("always")) == 0 || is_word(word, "assign") ||
                          is_word(word, "initial") || is_instance(word + length);
}

/* A testbench's tasks have inputs too, so ports count only if the header lists some. */
static bool lists_ports(const char *code, const char *semicolon) {
    const char *at = semicolon;
    for (int marks = 0; marks < 2 && at > code;) {
        at--;
        if (strchr(" \t\n", *at) || *at == HIDDEN_MARK)
            continue;
        if (marks++ ? *at == '(' : *at != ')')
            return false;
    }
    return true;
}

void scan_verilog(project_outline *outline, project_file *file, const project_options *options) {
    char *code = preprocess(&outline->tree, file, options);
    verilog_scanner state = {.outline = outline, .file = file, .line = 1};
    bool has_port_list = false;
    for (const char *at = code; *at;) {
        size_t length = identifier_length(at);
        if (length)
            read_word(&state, at, length);
        if (*at == ';' && state.in_header && !state.is_hidden) {
            has_port_list = lists_ports(code, at) || words_have(&state.unit.uses, "import");
            state.in_header = false;
        }
        state.unit.has_ports &= state.in_header || has_port_list;
        state.is_hidden ^= *at == HIDDEN_MARK;
        state.line += *at == '\n';
        at += length ? length : 1;
    }
    if (state.closer) /* Verilator will say that it is not closed */
        close_unit(&state);
    words_free(&state.unit.uses);
    words_free(&state.unit.hidden_uses);
    free(code);
}
