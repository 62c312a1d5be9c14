#include "design/binding/binding_file.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/quotes.h"

enum { MAX_FILE = 256 * 1024, MAX_LINE = 16 * 1024, MAX_KEYS = 24 };

/* Sections without keys here take names of the design's ports or the chip's registers. */
static const struct {
    const char *name;
    const char *keys[MAX_KEYS];
} grammar[SECTION_COUNT] = {
    [SECTION_CORE] = {"core",
                      {"chip", "bus", "top", "sources", "includes", "libraries", "defines", "parameters",
                       "commands", "assume", "latency", "draw_time", "field", "power_up", "data_folder",
                       "language", "memories", "file_writes", "assertions"}},
    [SECTION_CLOCKS] = {"clocks", {NULL}},
    [SECTION_PORTS] = {"ports", {NULL}},
    [SECTION_OUTPUTS] = {"outputs", {"d", "d_enable", "sda"}},
    [SECTION_RAM] = {"ram", {"cell", "pixel", "writes"}},
    [SECTION_SCAN] = {"scan", {"seg", "com", "fr", "dclk", "cl", "wake", "oscillator"}},
    [SECTION_PICTURE] = {"picture",
                         {"valid", "x", "y", "pixel", "clock", "view", "hsync", "vsync", "enable", "left",
                          "top", "scale", "rows"}},
    [SECTION_REGISTERS] = {"registers", {NULL}},
    [SECTION_PINS] = {"pins",
                      {"res_n", "cs_n", "dc", "sclk", "sdin", "scl", "sda", "e", "rw", "wr_n", "rd_n", "d",
                       "d_enable"}},
};

typedef struct {
    binding *bind;
    error *err;
    bool failed;
    char *rest;          /* the text not yet read */
    char *after_heading; /* a setting on the heading's line, not yet read */
    const char *value;   /* of the line that inih has, or NULL if it has none */
    long line, section_line;
    setting *last; /* what a deeper indented line continues */
    long last_line;
    size_t last_indent;
} ini_parser;

void words_add(words *list, char *word) {
    list->items = list->items ? list->items : grow(NULL, 0, sizeof *list->items);
    list->items[list->count++] = word;
    list->items = grow(list->items, list->count, sizeof *list->items);
}

void words_free(words *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (words){0};
}

const char *section_name(section where) {
    return grammar[where].name;
}

const setting *binding_find(const binding *bind, section where, const char *key) {
    const settings *list = &bind->sections[where];
    bool is_port = where == SECTION_CLOCKS || where == SECTION_PORTS;
    for (size_t i = 0; i < list->count; i++)
        if ((is_port ? strcmp : strcasecmp)(list->items[i].key, key) == 0)
            return &list->items[i];
    return NULL;
}

void split_words(const setting *line, bool keep_quotes, words *list) {
    static const char separators[] = " \t\n,";
    const char *at = line ? line->value : "";
    while (*(at += strspn(at, separators))) {
        char *word = allocate(strlen(at) + 1, 1);
        size_t length = 0;
        for (bool quoted = false; *at && (quoted || !strchr(separators, *at)); at++) {
            quoted ^= *at == '"';
            if (*at != '"' || keep_quotes)
                word[length++] = *at;
        }
        words_add(list, copy_text(word));
        free(word);
    }
}

/* Cuts off a comment, or the semicolon that ends a line of Verilog. False if a quote is left open. */
static bool cut_comment(char *line) {
    bool quoted = false;
    for (char *at = line; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && strncmp(at, "\xC2\xA0", 2) == 0) /* a no-break space, as pasted from a web page */
            memset(at, ' ', 2);
        bool after_space = at == line || isspace((unsigned char)at[-1]);
        bool opens = *at == ';' || *at == '#' || (at[0] == '/' && at[1] == '/');
        if (!quoted && opens && after_space) {
            *at = '\0';
            break;
        }
    }
    size_t length = strlen(line);
    while (length && (isspace((unsigned char)line[length - 1]) || line[length - 1] == ';'))
        line[--length] = '\0';
    return !quoted;
}

/* The line breaks are kept so that an error in an expression is reported at its own line. */
static void continue_value(ini_parser *state, const char *text) {
    size_t length = strlen(state->last->value);
    size_t breaks = (size_t)(state->line - state->last_line);
    char *joined = format_text("%s%*s%s", state->last->value, (int)breaks, "", text);
    memset(joined + length, '\n', breaks);
    free(state->last->value);
    state->last->value = joined;
    state->last_line = state->line;
}

/* inih would drop whatever follows the bracket. A setting there is read as if it had a line of its own. */
static void keep_text_after_heading(ini_parser *state, char *text) {
    char *close = strchr(text, ']');
    char *after = close ? text_trim(close + 1) : NULL;
    if (!after || !*after || strchr(";#", *after) || strncmp(after, "//", 2) == 0)
        return;
    if (strchr(after, '='))
        state->after_heading = after;
    else
        fprintf(stderr, "%s:%ld: warning: '%.60s' follows %.*s and is ignored; put ' ;' before a comment\n",
                state->bind->path, state->line, after, (int)(close + 1 - text), text);
}

/* Gives inih a heading, or a key without its value. What inih does to a value, and how long a line it takes,
 * are fixed when it is compiled, and differ between systems. */
static bool hand_over(ini_parser *state, char *text, char *buffer, int size) {
    char *separator = *text == '[' ? NULL : strpbrk(text, "=:");
    int room = size - (int)sizeof "=\r\n";
    state->value = separator ? text_trim(separator + 1) : NULL;
    if (separator)
        *separator = '\0';
    text = text_trim(text);
    if (*text == '[' ? !strchr(text, ']') : *text && !separator && !strchr(";#", *text))
        return fail_at(state->err, state->bind->path, state->line, "expected [section] or key = value");
    if (separator && strlen(text) > (size_t)room)
        return fail_at(state->err, state->bind->path, state->line, "a key may have at most %d bytes", room);
    snprintf(buffer, (size_t)size, "%.*s%s\n", room, text, separator ? "=" : "");
    if (*text == '[')
        keep_text_after_heading(state, text);
    return true;
}

/* Feeds inih a line at a time. Comments and continuations end here, as inih knows nothing of quotes. */
static char *next_line(char *buffer, int size, void *stream) {
    ini_parser *state = stream;
    if ((!state->rest && !state->after_heading) || state->failed)
        return NULL;
    char *line = state->after_heading ? state->after_heading : strsep(&state->rest, "\n");
    state->line += !state->after_heading;
    state->after_heading = NULL;
    if (strlen(line) > MAX_LINE)
        state->failed = !fail_at(state->err, state->bind->path, state->line,
                                 "the line is over %d bytes; continue it on an indented line", MAX_LINE);
    else if (!cut_comment(line))
        state->failed = !fail_at(state->err, state->bind->path, state->line, "a quote is not closed");
    if (state->failed)
        return NULL;

    size_t indent = strspn(line, " \t");
    char *text = text_trim(line);
    if (*text && state->last && indent > state->last_indent) {
        continue_value(state, text);
        *text = '\0';
    } else if (*text) {
        state->last = NULL;
        state->last_indent = indent;
        state->section_line = *text == '[' ? state->line : state->section_line;
    }
    state->failed = !hand_over(state, text, buffer, size);
    return state->failed ? NULL : buffer;
}

static bool find_section(const ini_parser *state, const char *name, section *where) {
    if (!*name)
        return fail_at(state->err, state->bind->path, state->line, "a binding starts with [core] or [host]");
    bool is_host = strcasecmp(name, "host") == 0;
    if (is_host || strcasecmp(name, "core") == 0) {
        if (state->bind->sections[SECTION_CORE].count && state->bind->is_host != is_host)
            return fail_at(state->err, state->bind->path, state->section_line,
                           "a binding has [core] or [host], not both");
        state->bind->is_host = is_host;
        *where = SECTION_CORE;
        return true;
    }
    near_name near = near_name_for(name);
    near_name_offer(&near, "host");
    for (*where = 0; *where < SECTION_COUNT; (*where)++) {
        if (strcasecmp(name, grammar[*where].name) == 0)
            return true;
        near_name_offer(&near, grammar[*where].name);
    }
    return fail_at(state->err, state->bind->path, state->section_line, "unknown section [%s]%s", name,
                   near.hint);
}

static bool check_key(const ini_parser *state, section where, const char *key) {
    const setting *earlier = binding_find(state->bind, where, key);
    if (earlier)
        return fail_at(state->err, state->bind->path, state->line, "'%s' is already set on line %ld", key,
                       earlier->line);
    near_name near = near_name_for(key);
    for (const char *const *known = grammar[where].keys; *known; known++) {
        if (strcasecmp(key, *known) == 0)
            return true;
        near_name_offer(&near, *known);
    }
    return !grammar[where].keys[0] ||
           fail_at(state->err, state->bind->path, state->line, "unknown key '%s' in [%s]%s", key,
                   where == SECTION_CORE && state->bind->is_host ? "host" : grammar[where].name, near.hint);
}

static int take_setting(void *user, const char *heading, const char *key, const char *empty) {
    (void)empty;
    ini_parser *state = user;
    if (!key || !state->value) /* some builds of inih also call for a heading, or for a key alone */
        return !key;
    section where = SECTION_CORE;
    char *name = copy_text(heading);
    state->failed = !find_section(state, text_trim(name), &where) || !check_key(state, where, key);
    free(name);
    if (state->failed)
        return 0;
    settings *list = &state->bind->sections[where];
    state->last = APPEND(list->items, list->count);
    *state->last = (setting){copy_text(key), copy_text(state->value), state->line};
    state->last_line = state->line;
    return 1;
}

bool binding_parse(binding *bind, error *err) {
    char *text = text_load(bind->path, MAX_FILE, err);
    if (!text)
        return false;
    ini_parser state = {.bind = bind, .err = err, .rest = text};
    int bad_line = ini_parse_stream(next_line, &state, take_setting, &state);
    free(text);
    if (bad_line && !state.failed)
        return fail_at(err, bind->path, bad_line, "expected [section] or key = value");
    return !state.failed && unquote_values(bind, err);
}
