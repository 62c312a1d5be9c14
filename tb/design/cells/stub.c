#include "design/cells/stub.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/cells/nearby.h"

enum { MAX_TEMPLATE = 1 << 20 };

/* Names, and what stands before each in its declaration. */
typedef struct {
    words names, kinds;
} declarations;

typedef struct {
    declarations parameters, ports;
    char *template; /* Vivado's .veo, or NULL */
} stub;

/* Takes both strings. */
static void declare(declarations *list, char *name, char *kind) {
    for (size_t i = 0; i < list->names.count; i++)
        if (strcmp(list->names.items[i], name) == 0) {
            free(name);
            free(kind);
            return;
        }
    words_add(&list->names, name);
    words_add(&list->kinds, kind);
}

/* A template's line is `.addra(addra),  // input wire [8 : 0] addra`. */
static char *kind_in_template(const char *template, const char *port) {
    char *start = format_text(".%s(", port);
    const char *line = template ? strstr(template, start) : NULL;
    free(start);
    const char *comment = line ? line + strcspn(line, "/\n") : "";
    comment += strspn(comment, "/ ");
    if (strncmp(comment, "input ", 6) != 0 && strncmp(comment, "output ", 7) != 0 &&
        strncmp(comment, "inout ", 6) != 0)
        return NULL;
    const char *range = comment + strcspn(comment, "[\n");
    int length = *range == '[' ? (int)strspn(range, "[0123456789 :]") : 0;
    while (length && range[length - 1] == ' ')
        length--;
    return format_text("%.*s wire%s%.*s", (int)strcspn(comment, " "), comment, length ? " " : "", length,
                       range);
}

/* The keyword of the net's declaration in the module, or NULL. */
static const token *declaration_of(const token *module, const token *net) {
    static const char *const starts[] = {"input", "output", "inout", "wire", "reg", "logic", NULL};
    const token *keyword = NULL;
    for (const token *at = module; at < net; at++) {
        if (token_is_any(at, starts) && !token_is_any(at - 1, starts))
            keyword = at;
        else if (token_is(at, ";"))
            keyword = NULL;
        else if (keyword && tokens_match(at, net))
            return keyword;
    }
    return NULL;
}

static bool is_assigned(const token *module, const token *net) {
    for (const token *at = module; at->length && !token_is(at, "endmodule"); at++) {
        const token *next = token_is(at + 1, "[") ? token_skip(at + 1) : at + 1;
        next += token_is(next, "<");
        if (tokens_match(at, net) && token_is(next, "=") && !token_is(next + 1, "="))
            return true;
    }
    return false;
}

static bool sounds_like_output(const char *port) {
    size_t length = strlen(port);
    return strcasestr(port, "out") || strcasestr(port, "lock") == port || strcasestr(port, "o_") == port ||
           (length > 2 && strcasecmp(port + length - 2, "_o") == 0) || (length == 1 && strchr("qQoO", *port));
}

/* A wrong input does no harm, so a port is an output only on good evidence. */
static char *kind_from_net(const token *module, const char *port, const token *net) {
    bool is_plain = token_is_name(net) && (token_is(net + 1, ")") || token_is(net + 1, ","));
    const token *declared = is_plain ? declaration_of(module, net) : NULL;
    bool is_output = sounds_like_output(port) && declared && !token_is(declared, "input") &&
                     !token_is(declared, "inout") && !is_assigned(module, net);
    const token *range = declared ? declared + 1 : NULL;
    while (range && token_is_name(range) && !tokens_match(range, net))
        range++;
    const char *direction = is_output ? "output" : "input";
    if (range && !token_is(range, "["))
        return format_text("%s wire", direction);
    bool is_number = range && isdigit((unsigned char)*range[1].text) && token_is(range + 2, ":");
    return format_text("%s wire [%lu:0]", direction, is_number ? strtoul(range[1].text, NULL, 10) : 31);
}

static const token *next_item(const token *at) {
    while (at->length && !token_is(at, ",") && !token_is(at, ")"))
        at = token_skip(at);
    return token_is(at, ",") ? at + 1 : at;
}

/* `open` is the bracket before an instance's parameters or ports. */
static void read_list(stub *made, const token *module, const token *open, bool of_ports) {
    unsigned position = 1;
    for (const token *at = open + 1; at->length && !token_is(at, ")"); at = next_item(at), position++) {
        bool is_named = token_is(at, ".");
        if (is_named && !token_is_name(at + 1))
            continue;
        char *name = is_named ? token_copy(at + 1) : format_text(of_ports ? "port%u" : "P%u", position);
        char *kind = of_ports ? kind_in_template(made->template, name) : copy_text("parameter");
        const token *net = is_named ? at + (token_is(at + 2, "(") ? 3 : 1) : at;
        declare(of_ports ? &made->ports : &made->parameters, name,
                kind ? kind : kind_from_net(module, name, net));
    }
}

static void read_defparams(stub *made, const token *module, const token *instance) {
    for (const token *at = module; at->length && !token_is(at, "endmodule"); at++)
        if (tokens_match(at, instance) && token_is(at + 1, ".") && token_is(at + 3, "="))
            declare(&made->parameters, token_copy(at + 2), copy_text("parameter"));
}

static bool read_instances(stub *made, const char *name, const token_file *file) {
    bool found = false;
    const token *module = file->first;
    for (const token *at = file->first; at < file->end; at++) {
        module = token_is(at, "module") ? at : module;
        const token *instance = token_is(at, name) ? instance_name(at) : NULL;
        if (!instance)
            continue;
        found = true;
        if (token_is(at + 1, "#") && token_is(at + 2, "("))
            read_list(made, module, at + 2, false);
        read_defparams(made, module, instance);
        read_list(made, module, token_is(instance + 1, "[") ? token_skip(instance + 1) : instance + 1, true);
    }
    return found;
}

static void write_list(FILE *out, declarations *list, const char *open, const char *value) {
    for (size_t i = 0; i < list->names.count; i++)
        fprintf(out, "%s\n    %s %s%s%s", i ? "," : open, list->kinds.items[i], list->names.items[i], value,
                i + 1 == list->names.count ? "\n)" : "");
    words_free(&list->names);
    words_free(&list->kinds);
}

char *module_text(const token *start) {
    const token *last = start;
    while (last[1].length && !token_is(last, "endmodule"))
        last++;
    return format_text("%.*s\n", (int)(last->text + last->length - start->text), start->text);
}

static char *find_with_ending(const binding *bind, const char *name, const char *ending) {
    char *file = format_text("%s%s", name, ending);
    char *path = find_nearby(bind, file);
    free(file);
    return path;
}

/* The empty module that Vivado or Quartus wrote for it, or NULL. */
static char *vendor_stub(const binding *bind, const char *name) {
    char *path = find_with_ending(bind, name, "_stub.v");
    path = path ? path : find_with_ending(bind, name, "_bb.v");
    if (!path)
        return NULL;
    token_file file = tokens_load(path);
    char *text = NULL;
    for (const token *at = file.first; !text && at < file.end; at++)
        if (token_is(at, "module") && token_is(at + 1, name))
            text = module_text(at);
    tokens_free(&file);
    free(path);
    return text;
}

char *stub_text(const binding *bind, const char *name, const token_file *files, size_t count) {
    char *text = vendor_stub(bind, name);
    if (text)
        return text;
    error unread;
    char *path = find_with_ending(bind, name, ".veo");
    stub made = {.template = path ? text_load(path, MAX_TEMPLATE, &unread) : NULL};
    bool found = false;
    for (size_t i = 0; i < count; i++)
        found |= read_instances(&made, name, &files[i]);
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    fprintf(out, "%smodule %s", made.template ? "" : "// The ports' directions and widths are guesses.\n",
            name);
    write_list(out, &made.parameters, " #(", " = 0");
    write_list(out, &made.ports, " (", "");
    fputs(";\nendmodule\n", out);
    fclose(out);
    free(made.template);
    free(path);
    if (found)
        return text;
    free(text);
    return NULL;
}
