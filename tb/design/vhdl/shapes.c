#include "design/vhdl/shapes.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_DEPTH = 64, MAX_SUBTYPES = 32 };

typedef struct declaration {
    const char *instance, *name;
    unsigned line; /* 0 for a port */
    bool is_logic, is_whole;
    size_t lost_width; /* of a value that GHDL may take for 0 */
    shape form;
} declaration;

typedef struct {
    const char *name, *definition;
} type;

typedef struct {
    declarations all;
    type *types;
    size_t type_count;
    struct {
        const char *label;
        size_t indent;
    } instances[MAX_DEPTH];
    size_t depth;
} reader;

unsigned long range_size(index_range range) {
    return (unsigned long)labs(range.left - range.right) + 1;
}

static bool is_word(const char *text, const char *word) {
    return strcspn(text, " ") == strlen(word) && strncmp(text, word, strlen(word)) == 0;
}

/* "(0 to 7, 3 downto 0)". A range of an enumeration counts from 0, as part of the element. */
static bool read_ranges(shape *form, const char *text) {
    for (char *end = NULL; *text == '(' || *text == ','; text = end) {
        index_range range = {.left = strtol(text + 1, &end, 10)};
        const char *to = strstr(end, "to ");
        if (end == text + 1 || !to || form->count == MAX_RANGES)
            return false;
        range.right = strtol(to + strlen("to "), &end, 10);
        form->ranges[form->count++] = range;
    }
    return true;
}

/* Follows "mem", "mem (0 to 15) of byte", "unsigned (7 downto 0)" and "array (natural range <>) of bit". */
static void read_type(const reader *self, declaration *object, const char *text) {
    for (unsigned step = 0; text && step < MAX_SUBTYPES; step++) {
        object->is_logic = is_word(text, "std_logic") || is_word(text, "std_ulogic");
        const char *rest = text + strcspn(text, " ");
        bool is_open = strstr(rest, "<>") && strstr(rest, "<>") < rest + strcspn(rest, ")");
        if (object->is_logic ||
            (strncmp(rest, " (", 2) == 0 && !is_open && !read_ranges(&object->form, rest + 1)))
            return;
        const char *element = strstr(rest, ") of ");
        size_t i = self->type_count;
        while (!element && i && !is_word(text, self->types[i - 1].name))
            i--;
        if (!element && !i) {
            object->is_whole = is_word(text, "integer") || is_word(text, "boolean") || is_word(text, "bit");
            return;
        }
        text = element ? element + strlen(") of ") : self->types[i - 1].definition;
        if (!element && !*text) {
            object->is_whole = true;
            return;
        }
    }
}

/* The width of a value of whole 32-bit words that has ones only in the leftmost, or else 0. */
static size_t lost_width(const char *value) {
    size_t width = 0;
    size_t last_one = 0;
    bool in_string = false;
    for (const char *at = value; *at; at++) {
        in_string ^= *at == '"';
        width += (in_string && *at != '"') || (at[0] != '\'' && at[-1] == '\'' && at[1] == '\'');
        last_one = *at == '1' ? width : last_one;
    }
    return width > 32 && width % 32 == 0 && last_one && last_one <= 32 ? width : 0;
}

/* "ghdl_rtik_signal, D=1, sloc=7:60; ram: mem := (...)" */
static void read_object(reader *self, char *line, bool is_port) {
    const char *place = strstr(line, "sloc=");
    char *name = strstr(line, "; ");
    char *type_name = name ? strstr(name, ": ") : NULL;
    char *value = type_name ? strstr(type_name, " := ") : NULL;
    if (!place || !value)
        return;
    *type_name = *value = '\0';
    declaration *object = APPEND(self->all.items, self->all.count);
    object->instance = self->depth ? self->instances[self->depth - 1].label : "";
    object->name = name + 2;
    object->line = is_port ? 0 : (unsigned)strtoul(place + strlen("sloc="), NULL, 10);
    read_type(self, object, type_name + 2);
    object->lost_width = lost_width(value + strlen(" := "));
    object->form.order = self->all.count;
    object->form.has_start = object->is_whole;
    /* A plain integer starts at its lowest in a simulator, but at 0 in an FPGA. */
    long start = strtol(value + strlen(" := "), NULL, 10);
    object->form.start = start == INT32_MIN ? 0 : start;
}

/* "ghdl_rtik_subtype_array: mem is mem (0 to 15) of byte". An enumeration or an integer gets an empty
 * definition. */
static void read_type_declaration(reader *self, char *line) {
    const char *name = strstr(line, ": ");
    char *definition = name ? strstr(name, " is ") : NULL;
    if (!definition)
        return;
    *definition = '\0';
    definition += strlen(" is ");
    bool is_scalar = *definition && strchr("(-0123456789", *definition);
    *APPEND(self->types, self->type_count) = (type){name + 2, is_scalar ? "" : definition};
}

static void read_line(reader *self, char *line) {
    size_t indent = strspn(line, " ");
    if (strncmp(line + indent, "ghdl_rtik_", strlen("ghdl_rtik_")) != 0)
        return;
    while (self->depth && self->instances[self->depth - 1].indent >= indent)
        self->depth--;
    line += indent + strlen("ghdl_rtik_");
    if (is_word(line, "port,") || is_word(line, "signal,") || is_word(line, "variable,") ||
        is_word(line, "constant,")) {
        read_object(self, line, *line == 'p');
    } else if (is_word(line, "instance,") && self->depth < MAX_DEPTH) {
        self->instances[self->depth].label = strrchr(line, ' ') + 1;
        self->instances[self->depth++].indent = indent;
    } else if (strncmp(line, "type_", strlen("type_")) == 0 ||
               strncmp(line, "subtype_", strlen("subtype_")) == 0) {
        read_type_declaration(self, line);
    }
}

declarations declarations_read(char *text) {
    reader self = {0};
    while (text)
        read_line(&self, strsep(&text, "\n"));
    free(self.types);
    return self.all;
}

static bool fit(const declaration *object, unsigned width, shape *form) {
    unsigned long element = width;
    for (unsigned i = 0; i < object->form.count; i++) {
        unsigned long size = range_size(object->form.ranges[i]);
        if (element % size)
            return false;
        element /= size;
    }
    if (object->is_logic && element != 1)
        return false;
    *form = object->form;
    if (element > 1 || !form->count)
        form->ranges[form->count++] = (index_range){(long)element - 1, 0};
    return true;
}

shape shape_of(const declarations *all, const net_cell *cell) {
    unsigned width = cell->outputs[0]->width;
    shape form = {.ranges = {{(long)width - 1, 0}}, .count = 1};
    for (size_t i = all->count; cell->name && width && i--;) {
        const declaration *object = &all->items[i];
        if (object->line == cell->line && strcmp(object->name, cell->name) == 0 &&
            strcmp(object->instance, cell->instance) == 0 && fit(object, width, &form))
            break;
    }
    return form;
}

bool check_constants(const declarations *all, const flat_netlist *flat, const char *top, error *err) {
    for (size_t item = 0; item < all->count; item++) {
        const declaration *object = &all->items[item];
        for (size_t i = 0; object->lost_width && i < flat->cell_count; i++) {
            const net_cell *cell = flat->cells[i];
            if (cell_is(cell, "const_UB32") && !cell->parameters[0] &&
                cell->outputs[0]->width == object->lost_width)
                return fail(
                    err,
                    "%s: GHDL 2.0 takes the value of '%s' for 0, as it is whole 32-bit words with ones "
                    "only in the first; make it one element longer",
                    top, object->name);
        }
    }
    return true;
}
