#include "design/vhdl/dump.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef struct {
    dump *modules;
    dump_module *module; /* NULL inside one of GHDL's own */
    dump_cell place;     /* of the next cell */
} reader;

static char *after(char *line, const char *start) {
    return strncmp(line, start, strlen(start)) == 0 ? line + strlen(start) : NULL;
}

char *dump_plain_name(const char *name, size_t length) {
    char *plain = allocate(length + 1, 1);
    size_t used = 0;
    for (size_t i = 0; i < length; i++)
        if (isalnum((unsigned char)name[i]))
            plain[used++] = name[i];
        else if (used && i + 1 < length && name[i] != '\\')
            plain[used++] = '_';
    return plain;
}

/* "\data[7:0];" or "\bus[valid];" */
static char *port_name(const char *text) {
    const char *bracket = strrchr(text, '[');
    bool has_range = bracket && (isdigit((unsigned char)bracket[1]) || bracket[1] == '?');
    return dump_plain_name(text, has_range ? (size_t)(bracket - text) : strcspn(text, ";"));
}

static void read_declaration(dump_module *module, char *line) {
    char *rest = NULL;
    if ((rest = after(line, "input "))) {
        words_add(&module->inputs, port_name(rest));
    } else if ((rest = after(line, "output "))) {
        words_add(&module->outputs, port_name(rest));
    } else if ((rest = after(line, "parameter ")) && strchr(rest, ':')) {
        words_add(&module->generics, dump_plain_name(rest, strcspn(rest, ":")));
        words_add(&module->generic_types, copy_text(strchr(rest, ':') + 1));
    }
}

/* Reads the next "{n12w8}" and moves past it. */
static dump_net next_net(dump *modules, char **text) {
    char *mark = strstr(*text, "{n");
    dump_net found = {0};
    if (!mark)
        return found;
    found.number = strtoul(mark + 2, text, 10);
    found.width = **text == 'w' ? (unsigned)strtoul(*text + 1, text, 10) : 0;
    if (found.number > modules->last_net)
        modules->last_net = found.number;
    return found;
}

/* "\u.\clk{p3}" or "\DIV=generic" */
static void note_name(const dump_cell *cell, words *names, const char *text) {
    size_t length = strcspn(text, "{=");
    const char *dot = memrchr(text, '.', length);
    if (*cell->kind == '\\' && text[length])
        words_add(names, dot ? dump_plain_name(dot + 1, (size_t)(text + length - dot - 1))
                             : dump_plain_name(text, length));
}

static void read_connection(dump *modules, dump_cell *cell, char *line) {
    char *rest = NULL;
    if ((rest = after(line, "input "))) {
        note_name(cell, &cell->input_names, rest);
        *APPEND(cell->inputs, cell->input_count) = next_net(modules, &rest);
    } else if ((rest = after(line, "outputs "))) {
        while (strstr(rest, "{n")) {
            note_name(cell, &cell->output_names, rest);
            *APPEND(cell->outputs, cell->output_count) = next_net(modules, &rest);
        }
    } else if ((rest = after(line, "parameters "))) {
        while (rest) {
            const char *word = strsep(&rest, " ");
            const char *equals = strchr(word, '=');
            note_name(cell, &cell->generic_names, word);
            *APPEND(cell->parameters, cell->parameter_count) =
                (uint32_t)strtoul(equals ? equals + 1 : word, NULL, 10);
        }
    }
}

/* "3.vhd:17:5"; a place in one of GHDL's libraries is none. */
static dump_cell read_place(const char *text) {
    char *end = NULL;
    dump_cell place = {.file = (unsigned)strtoul(text, &end, 10)};
    if (end == text || !(end = after(end, ".vhd:")))
        return (dump_cell){0};
    place.line = (unsigned)strtoul(end, &end, 10);
    place.column = *end ? (unsigned)strtoul(end + 1, NULL, 10) : 0;
    return place;
}

/* "\count{i23}: $isignal" */
static void start_cell(reader *self, char *text) {
    char *number = strstr(text, "{i");
    const char *kind = number ? strstr(number, ": ") : NULL;
    if (!kind)
        return;
    *number = '\0';
    self->place.name = text;
    self->place.kind = kind + 2;
    *APPEND(self->module->cells, self->module->cell_count) = self->place;
    self->place = (dump_cell){0};
}

static void read_line(reader *self, char *line) {
    size_t indent = strspn(line, " ");
    char *rest = NULL;
    line += indent;
    if (indent < 4) {
        const char *name = after(line, "module ") ? strstr(line, "} \\") : NULL;
        self->module = name ? APPEND(self->modules->modules, self->modules->module_count) : NULL;
        if (name)
            self->module->name = name + 2;
    } else if (!self->module) {
        return;
    } else if ((rest = after(line, "# "))) {
        self->place = read_place(rest);
    } else if ((rest = after(line, "instance "))) {
        start_cell(self, rest);
    } else if (self->module->cell_count) {
        read_connection(self->modules, &self->module->cells[self->module->cell_count - 1], line);
    } else {
        read_declaration(self->module, line);
    }
}

dump *dump_read(char *text) {
    reader self = {.modules = allocate(1, sizeof(dump))};
    self.modules->text = text;
    while (text)
        read_line(&self, strsep(&text, "\n"));
    return self.modules;
}

static bool same_words(const words *first, const words *second) {
    for (size_t i = 0; first->count == second->count && i < first->count; i++)
        if (strcmp(first->items[i], second->items[i]) != 0)
            return false;
    return first->count == second->count;
}

/* Each declaration of a component is a module, so several may share a name. */
const dump_module *dump_module_of(const dump *modules, const dump_cell *cell) {
    for (size_t i = 0; *cell->kind == '\\' && i < modules->module_count; i++) {
        const dump_module *module = &modules->modules[i];
        if (strcmp(module->name, cell->kind) == 0 && same_words(&module->generics, &cell->generic_names))
            return module;
    }
    return NULL;
}

bool dump_lacks_generics(const dump *modules) {
    for (size_t i = 0; i < modules->module_count; i++)
        if (!modules->modules[i].cell_count && modules->modules[i].generics.count)
            return true;
    return false;
}

static uint64_t number_of(const char *bits, size_t count) {
    uint64_t number = 0;
    for (size_t i = 0; i < count; i++)
        number = number << 1 | (bits[i] == '1');
    return number;
}

static char *string_literal(const char *bits, size_t count) {
    char *text = allocate(count / 2 + 3, 1);
    char *end = text;
    *end++ = '"';
    for (size_t i = 0; i + 8 <= count; i += 8) {
        int letter = (int)number_of(bits + i, 8);
        end += snprintf(end, 5, isprint(letter) && !strchr("\"\\", letter) ? "%c" : "\\%03o", letter);
    }
    *end = '"';
    return text;
}

static char *literal(const char *type, const char *bits, size_t count) {
    uint64_t number = number_of(bits, count);
    double real = 0;
    memcpy(&real, &number, sizeof real);
    if (strstr(type, "string") || !count)
        return string_literal(bits, count);
    if (strstr(type, "real"))
        return format_text("%.17e", real);
    if (strstr(type, "integer") && count == 32)
        return format_text("%" PRId32, (int32_t)number);
    return format_text("%zu'b%.*s", count, (int)count, bits);
}

/* Reads the next generic map, whose lines are like `DIV => "0011",`. Returns what follows it, or NULL. */
static const char *read_generic_map(const dump_module *component, dump_cell *cell, const char *text) {
    text = text ? strstr(text, " generic map (") : NULL;
    for (size_t i = 0; text && i < component->generics.count; i++) {
        if (!(text = strstr(text, " => \"")))
            return NULL;
        text += strlen(" => \"");
        words_add(&cell->generic_values,
                  literal(component->generic_types.items[i], text, strcspn(text, "\"")));
    }
    return text;
}

bool dump_read_generics(dump *modules, const char *raw_vhdl, error *err) {
    for (dump_module *module = modules->modules; module < modules->modules + modules->module_count;
         module++) {
        char *heading = format_text("architecture rtl of %s is", module->name + 1);
        const char *text = strstr(raw_vhdl, heading);
        free(heading);
        for (size_t i = 1; i < module->cell_count; i++) {
            const dump_module *used = dump_module_of(modules, &module->cells[i]);
            if (used && !used->cell_count && used->generics.count &&
                !(text = read_generic_map(used, &module->cells[i], text)))
                return fail(err, "GHDL does not give the generics of %s in %s", used->name + 1,
                            module->name + 1);
        }
    }
    return true;
}

void dump_free(dump *modules) {
    for (size_t i = 0; modules && i < modules->module_count; i++) {
        dump_module *module = &modules->modules[i];
        for (dump_cell *cell = module->cells; cell < module->cells + module->cell_count; cell++) {
            free(cell->parameters);
            free(cell->inputs);
            free(cell->outputs);
            words_free(&cell->input_names);
            words_free(&cell->output_names);
            words_free(&cell->generic_names);
            words_free(&cell->generic_values);
        }
        free(module->cells);
        words_free(&module->inputs);
        words_free(&module->outputs);
        words_free(&module->generics);
        words_free(&module->generic_types);
    }
    if (modules) {
        free(modules->modules);
        free(modules->text);
    }
    free(modules);
}
