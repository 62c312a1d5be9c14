/* A port that is declared again, with the same range, gets another name there and passes on its value. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/binding.h"
#include "design/build/repair.h"
#include "design/build/verilog_text.h"

#define AGAIN "__declared_again"

enum { MAX_PORTS = 4096 };

typedef struct {
    const char *at;
    FILE *out;
    words ports; /* "signed[7:0] name", for those that the header declares */
} port_repairer;

static size_t token_length(const char *at) {
    size_t length = comment_or_string_length(at);
    length = length ? length : identifier_length(at);
    return length ? length : 1;
}

static bool is_one_of(const char *at, const char *const *list) {
    for (; *list; list++)
        if (is_word(at, *list))
            return true;
    return false;
}

static const char *const directions[] = {"input", "output", "inout", NULL};
static const char *const net_types[] = {"reg", "wire", "logic", "tri", NULL};

/* Moves past the keywords and ranges of a declaration, and gives its sign and ranges without spaces. */
static char *take_type(const char **at) {
    char *type = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&type, &size));
    for (int depth = 0; *(*at = skip_comments(*at)); *at += token_length(*at)) {
        depth += **at == '[';
        if (depth || is_word(*at, "signed"))
            fwrite(*at, 1, token_length(*at), out);
        else if (!is_one_of(*at, directions) && !is_one_of(*at, net_types))
            break;
        depth -= **at == ']';
    }
    fclose(out);
    return type;
}

/* The comma, semicolon or closing bracket after one item of a declaration. */
static const char *item_end(const char *at) {
    for (int depth = 0; *at && *at != ';' && (depth || !strchr(",)", *at)); at += token_length(at))
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    return at;
}

static void read_header(port_repairer *state) {
    words_free(&state->ports);
    char *type = NULL;
    for (const char *at = state->at; *at && *at != ';' && state->ports.count < MAX_PORTS;) {
        if (is_one_of(at, directions)) {
            free(type);
            type = take_type(&at);
        }
        if (type && identifier_length(at)) {
            words_add(&state->ports, format_text("%s %.*s", type, (int)identifier_length(at), at));
            at = item_end(at);
        } else if (*at) {
            at += token_length(at);
        }
    }
    free(type);
}

static bool is_port(const port_repairer *state, const char *type, const char *name) {
    char *wanted = format_text("%s %.*s", type, (int)identifier_length(name), name);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < state->ports.count; i++)
        is_found = strcmp(state->ports.items[i], wanted) == 0;
    free(wanted);
    return is_found;
}

static void copy_to(port_repairer *state, const char *end) {
    fwrite(state->at, 1, (size_t)(end - state->at), state->out);
    state->at = end;
}

static void repair_declaration(port_repairer *state) {
    const char *keyword = is_word(state->at, "reg") || is_word(state->at, "logic") ? "initial" : "assign";
    const char *at = state->at;
    char *type = take_type(&at);
    words values = {0};
    for (bool is_more = true; is_more && identifier_length(at);) {
        int length = (int)identifier_length(at);
        char next = *skip_comments(at + length);
        if (next != '[' && is_port(state, type, at)) {
            copy_to(state, at + length);
            fputs(AGAIN, state->out);
            if (next == '=')
                words_add(&values, format_text(" %s %.*s = %.*s" AGAIN ";", keyword, length, at, length, at));
        }
        at = item_end(at);
        is_more = *at == ',';
        at = is_more ? skip_comments(at + 1) : at + (*at == ';');
    }
    copy_to(state, at);
    for (size_t i = 0; i < values.count; i++)
        fputs(values.items[i], state->out);
    words_free(&values);
    free(type);
}

char *repair_redeclared_ports(const char *text) {
    static const char *const openers[] = {"begin", "function", "task", NULL};
    static const char *const closers[] = {"end", "endfunction", "endtask", NULL};
    char *repaired = NULL;
    size_t size = 0;
    port_repairer state = {.at = text, .out = must_have(open_memstream(&repaired, &size))};
    bool in_header = false;
    /* In a block, a function or a struct, the name is a new signal's. */
    for (int depth = 0; *state.at;) {
        if (is_word(state.at, "module") && !in_header) {
            read_header(&state);
            in_header = true;
            depth = 0;
        }
        in_header &= *state.at != ';';
        depth += (is_one_of(state.at, openers) || *state.at == '{') -
                 (is_one_of(state.at, closers) || *state.at == '}');
        if (!in_header && !depth && is_one_of(state.at, net_types))
            repair_declaration(&state);
        else
            copy_to(&state, state.at + token_length(state.at));
    }
    fclose(state.out);
    words_free(&state.ports);
    return repaired;
}
