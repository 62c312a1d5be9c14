#include "design/binding/quotes.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"

static const char *const quote_pairs[][2] = {
    {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};

/* A copy of what one pair of quotes holds, if they hold all of `text`; or NULL. */
static char *inside_quotes(const char *text) {
    for (size_t i = 0; i < COUNT_OF(quote_pairs); i++) {
        const char *open = quote_pairs[i][0];
        const char *close = quote_pairs[i][1];
        const char *end = strncmp(text, open, strlen(open)) == 0 ? strstr(text + strlen(open), close) : NULL;
        if (end && !end[strlen(close)])
            return format_text("%.*s", (int)(end - text - (long)strlen(open)), text + strlen(open));
    }
    return NULL;
}

static bool takes_paths(section where, const char *key) {
    static const char *const keys[] = {"sources", "includes", "libraries", "data_folder", "memories"};
    for (size_t i = 0; where == SECTION_CORE && i < COUNT_OF(keys); i++)
        if (strcasecmp(key, keys[i]) == 0)
            return true;
    return false;
}

/* A port may be tied to a string, so "sclk" and "1" could mean either of two things. */
static bool check_string(const binding *bind, const setting *line, const char *inside, error *err) {
    uint32_t pins = 0;
    return !(expression_pins(bind, inside) || find_wire(bind, inside, &pins) || is_literal(inside)) ||
           fail_at(err, bind->path, line->line,
                   "the quotes tie '%s' to a Verilog string; take them off, or write {\"%s\"} if a string is "
                   "meant",
                   line->key, inside);
}

static bool unquote(const binding *bind, section where, setting *line, error *err) {
    int breaks = (int)strspn(line->value, "\n");
    char *inside = inside_quotes(line->value + breaks);
    bool ok = true;
    if (inside && where == SECTION_PORTS && line->value[breaks] == '"') {
        ok = check_string(bind, line, text_trim(inside), err);
    } else if (inside) {
        char *value = takes_paths(where, line->key)
                          ? format_text("\"%s\"", inside)
                          : format_text("%.*s%s", breaks, line->value, text_trim(inside));
        free(line->value);
        line->value = value;
    }
    free(inside);
    return ok;
}

bool unquote_values(binding *bind, error *err) {
    for (section where = 0; where < SECTION_COUNT; where++)
        for (size_t i = 0; i < bind->sections[where].count; i++)
            if (!unquote(bind, where, &bind->sections[where].items[i], err))
                return false;
    return true;
}
