#include "design/build/repair.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/build/verilog_text.h"

typedef struct {
    const char *at;
    FILE *out;
    include_renamer *rename;
    void *context;
    bool in_named_list; /* the statement has a '#', or connects by name */
} repairer;

static void copy(repairer *state, size_t length) {
    fwrite(state->at, 1, length, state->out);
    state->at += length;
}

static void drop(repairer *state, size_t length) {
    for (; length; length--)
        fputc(*state->at++ == '\n' ? '\n' : ' ', state->out);
}

/* "// synthesis translate_off", with any tool's word before it. */
static bool is_pragma(const char *comment, size_t length, const char *word) {
    const char *tool = skip_blanks(comment + 2);
    const char *next = skip_blanks(tool + identifier_length(tool));
    return *comment == '/' && next < comment + length && is_word(next, word);
}

/* Up to the end of the matching translate_on; 0 if there is none. */
static size_t untranslated_length(const char *start) {
    for (const char *at = start; *at;) {
        size_t length = comment_or_string_length(at);
        if (length && is_pragma(at, length, "translate_on"))
            return (size_t)(at - start) + length;
        at += length ? length : 1;
    }
    return 0;
}

/* Verilator takes any comment that starts with its name for an order. A real one is in lower case. */
static void repair_comment(repairer *state, size_t length) {
    size_t hidden = is_pragma(state->at, length, "translate_off") ? untranslated_length(state->at) : 0;
    if (hidden || is_word(skip_blanks(state->at + 2), "Verilator"))
        drop(state, hidden ? hidden : length);
    else
        copy(state, length);
}

/* "C:\work\new.hex" holds no escapes. */
static void repair_string(repairer *state, size_t length) {
    bool is_windows_path =
        length > 4 && isalpha((unsigned char)state->at[1]) && strncmp(state->at + 2, ":\\", 2) == 0;
    for (; length; length--, state->at++)
        fputc(is_windows_path && *state->at == '\\' ? '/' : *state->at, state->out);
}

static void repair_include(repairer *state) {
    size_t length = *state->at == '"' ? comment_or_string_length(state->at) : 0;
    char *name = length > 2 ? must_have(strndup(state->at + 1, length - 2)) : NULL;
    char *renamed = name ? state->rename(state->context, name) : NULL;
    if (renamed) {
        fprintf(state->out, "\"%s\"", renamed);
        state->at += length;
    }
    free(renamed);
    free(name);
}

static void repair_directive(repairer *state) {
    const char *name = state->at + 1;
    const char *argument = name + identifier_length(name);
    argument += strspn(argument, " \t");
    const char *rest = argument + identifier_length(argument);
    if (is_word(name, "default_nettype")) { /* it would also hold for the files that follow */
        drop(state, (size_t)(rest - state->at));
    } else if ((is_word(name, "ifdef") || is_word(name, "elsif")) &&
               strncmp(rest + strspn(rest, " \t"), "==", 2) == 0) {
        copy(state, (size_t)(rest - state->at));
        drop(state, strcspn(rest, "\n"));
    } else {
        copy(state, (size_t)(argument - state->at));
        if (is_word(name, "include"))
            repair_include(state);
    }
}

static void write_decimal(FILE *out, const char *digits, unsigned long size) {
    uint64_t value = strtoull(digits, NULL, 10);
    if (size < 64 && !digits[strspn(digits, "0123456789")] && value < UINT64_MAX)
        fprintf(out, "%llu", (unsigned long long)(value & ((UINT64_C(1) << size) - 1)));
    else
        fputs(digits, out);
}

static void write_low_digits(FILE *out, const char *digits, unsigned long size, unsigned digit_bits) {
    size_t wanted = (size + digit_bits - 1) / digit_bits;
    size_t count = strlen(digits);
    if (count >= wanted) {
        digits += count - wanted;
        unsigned long mask = (1UL << (size - ((wanted - 1) * digit_bits))) - 1;
        if (isxdigit((unsigned char)*digits))
            fprintf(out, "%lx", strtoul((char[]){*digits++, '\0'}, NULL, 16) & mask);
    }
    fputs(digits, out);
}

/* The standard cuts 4'h1F to its size. */
static void repair_number(repairer *state) {
    char *quote = NULL;
    unsigned long size = strtoul(state->at, &quote, 10);
    const char *base = *quote == '\'' ? quote + 1 + (tolower((unsigned char)quote[1]) == 's') : "";
    if (!size || size > UINT16_MAX || !*base || !strchr("bodhBODH", *base)) {
        copy(state, (size_t)(quote - state->at));
        return;
    }
    copy(state, (size_t)(base + 1 - state->at) + strspn(base + 1, " \t"));
    size_t length = strspn(state->at, "0123456789abcdefABCDEFxXzZ?_");
    char *digits = allocate(length + 1, 1);
    for (char *end = digits; length; length--, state->at++)
        if (*state->at != '_')
            *end++ = *state->at;
    int letter = tolower((unsigned char)*base);
    if (letter == 'd' && *digits)
        write_decimal(state->out, digits, size);
    else
        write_low_digits(state->out, digits, size, letter == 'b' ? 1 : letter == 'o' ? 3 : 4);
    free(digits);
}

/* In a list by position, a last comma stands for an open port and must stay. */
static void repair_mark(repairer *state) {
    const char *next = skip_comments(state->at + 1);
    if (*state->at == '#' || (*state->at == '(' && *next == '.'))
        state->in_named_list = true;
    else if (*state->at == ';')
        state->in_named_list = false;
    if (*state->at == ',' && *next == ')' && state->in_named_list)
        drop(state, 1);
    else
        copy(state, 1);
}

static void repair_next(repairer *state) {
    const char *at = state->at;
    size_t length = comment_or_string_length(at);
    if (length)
        (*at == '"' ? repair_string : repair_comment)(state, length);
    else if (identifier_length(at))
        copy(state, identifier_length(at));
    else if (*at == '\\')
        copy(state, strcspn(at, " \t\n"));
    else if (*at == '`')
        repair_directive(state);
    else if (isdigit((unsigned char)*at))
        repair_number(state);
    else if (text_space_length(at))
        drop(state, text_space_length(at));
    else
        repair_mark(state);
}

char *repair_source(const char *text, include_renamer *rename, void *context) {
    char *repaired = NULL;
    size_t size = 0;
    repairer state = {text, must_have(open_memstream(&repaired, &size)), rename, context, false};
    while (*state.at)
        repair_next(&state);
    fclose(state.out);
    char *result = repair_redeclared_ports(repaired);
    free(repaired);
    return result;
}
