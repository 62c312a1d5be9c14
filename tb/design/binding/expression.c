#include "design/binding/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/binding_host.h"

enum { MAX_DEPTH = 64 };
#define SPACE " \t\n"

/* A name is plain unless it is a member, a package or its item, a cast, a macro or a system function. */
typedef struct {
    const char *text;
    size_t length;
    bool is_plain_name;
    bool qualifies; /* the next name belongs to this token: `.` or `::` */
} token;

size_t identifier_length(const char *text) {
    size_t length = 0;
    if (isalpha((unsigned char)*text) || *text == '_')
        while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '$')
            length++;
    return length;
}

/* A number has up to two of these: the size, then the quote with base and digits. */
static size_t number_length(const char *text) {
    if (*text != '\'')
        return strspn(text, isdigit((unsigned char)*text) ? "0123456789_." : "");
    size_t length = 1 + (tolower((unsigned char)text[1]) == 's');
    if (!text[length] || !strchr("bodhBODH", text[length]))
        return 1 + strspn(text + 1, "01xzXZ");
    length += 1 + strspn(text + length + 1, " ");
    return length + strspn(text + length, "0123456789abcdefABCDEFxzXZ_");
}

static size_t string_length(const char *text) {
    const char *end = *text == '"' ? strchr(text + 1, '"') : NULL;
    return end ? (size_t)(end + 1 - text) : 0;
}

bool is_literal(const char *text) {
    if (*text == '"')
        return !text[string_length(text)];
    const char *digits = text + (*text == '-');
    size_t length = number_length(digits);
    length += number_length(digits + length);
    return length && !digits[length];
}

static bool token_is(const token *at, const char *word) {
    return strlen(word) == at->length && strncmp(at->text, word, at->length) == 0;
}

/* Start from (token){.text = expression}. False at the end. */
static bool next_token(token *at) {
    const char *text = at->text + at->length;
    bool qualified = at->qualifies;
    *at = (token){.text = text, .length = identifier_length(text)};
    if (at->length) {
        const char *after = text + at->length + strspn(text + at->length, SPACE);
        bool is_prefix = strncmp(after, "::", 2) == 0 || strncmp(after, "'(", 2) == 0;
        at->is_plain_name = !qualified && !is_prefix && !token_is(at, "inside");
    } else if (isspace((unsigned char)*text)) {
        at->length = 1;
        at->qualifies = qualified;
    } else if (*text == '$' || *text == '`') {
        at->length = 1 + identifier_length(text + 1);
    } else if (*text == '.' || strncmp(text, "::", 2) == 0) {
        at->length = *text == '.' ? 1 : 2;
        at->qualifies = true;
    } else {
        at->length = number_length(text) + string_length(text);
        at->length += !at->length;
    }
    return *text != '\0';
}

/* The wires that carry other pins than the one of their name, or none. */
static const struct {
    const char *name;
    uint32_t pins;
} pads[] = {
    {"d", SSD13XX_D | SSD13XX_SCLK | SSD13XX_SDIN | SSD13XX_SCL | SSD13XX_SDA},
    {"d0", 1 | SSD13XX_SCLK | SSD13XX_SCL},
    {"d1", 2 | SSD13XX_SDIN | SSD13XX_SDA},
    {"d2", 4 | SSD13XX_SDA},
    {"e_rd", SSD13XX_E | SSD13XX_RD_N},
    {"rw_wr", SSD13XX_RW | SSD13XX_WR_N},
    {"bs", 0},
    {"cls", 0},
    {"sa0", 0},
};

static const char *wire_at(const binding *bind, unsigned index, uint32_t *pins) {
    if (bind->is_host)
        return host_wire_at(index, pins);
    if (index < COUNT_OF(pads)) {
        *pins = pads[index].pins;
        return pads[index].name;
    }
    unsigned bit = index - (unsigned)COUNT_OF(pads);
    *pins = bit < SSD13XX_PIN_COUNT ? 1U << bit : 0;
    return ssd13xx_pin_name(bit);
}

static bool find_token_wire(const binding *bind, const token *at, uint32_t *pins) {
    const char *name = NULL;
    for (unsigned i = 0; (name = wire_at(bind, i, pins)); i++)
        if (token_is(at, name))
            return true;
    return false;
}

bool find_wire(const binding *bind, const char *name, uint32_t *pins) {
    return find_token_wire(bind, &(token){.text = name, .length = strlen(name)}, pins);
}

uint32_t expression_pins(const binding *bind, const char *text) {
    uint32_t all = 0;
    uint32_t pins = 0;
    for (token at = {.text = text}; next_token(&at);)
        if (at.is_plain_name && find_token_wire(bind, &at, &pins))
            all |= pins;
    return all;
}

static bool check_wire(const binding *bind, long line, const token *at, error *err) {
    uint32_t pins = 0;
    if (find_token_wire(bind, at, &pins))
        return true;
    char *name = format_text("%.*s", (int)at->length, at->text);
    near_name near = near_name_for(name);
    for (unsigned i = 0; wire_at(bind, i, &pins); i++)
        near_name_offer(&near, wire_at(bind, i, &pins));
    fail_at(err, bind->path, line, "'%s' is not a harness wire%s", name,
            *near.hint ? near.hint : "; a line of [ports] is: design port = harness wires");
    free(name);
    return false;
}

/* A `.` or `::` that leads to no name or digit, alone or at the end of a number. */
static bool dangles(const token *at) {
    const char *after = at->text + at->length;
    bool leads_on = after[-1] == '.' || token_is(at, "::");
    after += strspn(after, SPACE);
    return leads_on && !isalnum((unsigned char)*after) && !(*after && strchr("_`\\", *after));
}

static bool check_expression(const binding *bind, const setting *line, bool of_wires, error *err) {
    static const char openers[] = "([{";
    static const char closers[] = ")]}";
    char expected[MAX_DEPTH];
    size_t depth = 0;
    long number = line->line;
    for (token at = {.text = line->value}; next_token(&at);) {
        char first = *at.text;
        const char *opener = strchr(openers, first);
        number += first == '\n';
        if (opener && depth == MAX_DEPTH)
            return fail_at(err, bind->path, number, "brackets nest more than %d deep", MAX_DEPTH);
        if (!isascii(first))
            return fail_at(err, bind->path, number,
                           "the expression for '%s' has a character that is not ASCII; type it again",
                           line->key);
        if (dangles(&at))
            return fail_at(err, bind->path, number, "stray '%s' in the expression for '%s'; remove it",
                           first == ':' ? "::" : ".", line->key);
        if (opener)
            expected[depth++] = closers[opener - openers];
        else if (depth && first == expected[depth - 1])
            depth--;
        else if (strchr(")]};", first) || (first == ',' && !depth) || strncmp(at.text, "//", 2) == 0 ||
                 strncmp(at.text, "/*", 2) == 0)
            return fail_at(err, bind->path, number, "unexpected '%c' in the expression for '%s'", first,
                           line->key);
        else if (of_wires && at.is_plain_name && !check_wire(bind, number, &at, err))
            return false;
    }
    return !depth || fail_at(err, bind->path, number, "the expression for '%s' lacks a '%c'", line->key,
                             expected[depth - 1]);
}

/* These hold rates and times, which have been read already. */
static bool is_quantity(section where, const char *key) {
    return where == SECTION_SCAN &&
           (strcasecmp(key, "cl") == 0 || strcasecmp(key, "wake") == 0 || strcasecmp(key, "oscillator") == 0);
}

bool check_expressions(const binding *bind, error *err) {
    for (section where = SECTION_PORTS; where < SECTION_COUNT; where++)
        for (size_t i = 0; i < bind->sections[where].count; i++)
            if (!is_quantity(where, bind->sections[where].items[i].key) &&
                !check_expression(bind, &bind->sections[where].items[i], where == SECTION_PORTS, err))
                return false;
    return true;
}

void write_inside_design(FILE *out, const char *text, const char *const *locals) {
    for (token at = {.text = text}; next_token(&at);) {
        bool inside = at.is_plain_name && !(token_is(&at, "dut") && at.text[at.length] == '.');
        for (const char *const *local = locals; inside && *local; local++)
            inside = !token_is(&at, *local);
        fprintf(out, "%s%.*s", inside ? "dut." : "", (int)at.length, at.text);
    }
}
