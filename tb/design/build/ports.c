/* The C++ header is the one list of ports that every Verilator 5 writes. It gives the direction only of ports
 * that have a VL_IN or VL_OUT line. For reals, strings and, in newer releases, unpacked arrays and structs,
 * we ask for the syntax tree. */
#include "design/build/ports.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/build/cache.h"
#include "design/build/verilate.h"
#include "design/build/version.h"
#include "design/cells/supply.h"
#include "design/vhdl/vhdl.h"

enum { MAX_LIST = 4 << 20, FIRST_WITHOUT_XML = 5046, REAL_WIDTH = 64 };

#define PORTS_FILE "ports.txt"

/* Either tree has a line for each variable, and the top module first. */
typedef struct {
    const char *option, *file;
    const char *port_mark, *before_name, *before_direction;
} tree_form;

static const tree_form xml_tree = {"--xml-only", MODEL_CLASS ".xml", " pinIndex=", " origName=\"", " dir=\""};
static const tree_form json_tree = {"--json-only", MODEL_CLASS ".tree.json", "\"isPrimaryIO\":true",
                                    "\"origName\":\"", "\"direction\":\""};

char *verilog_name(const char *name) {
    static const char keyword_mark[] = "__SYM__";
    const char *end = name + identifier_length(name);
    if (strncmp(name, keyword_mark, strlen(keyword_mark)) == 0)
        name += strlen(keyword_mark);
    char *plain = allocate((size_t)(end - name) + 1, 1);
    for (char *out = plain; name < end; out++) {
        bool escaped = strncmp(name, "__0", 3) == 0 && isxdigit((unsigned char)name[3]) &&
                       isxdigit((unsigned char)name[4]);
        *out = *name;
        if (escaped)
            *out = (char)strtol((char[]){name[3], name[4], '\0'}, NULL, 16);
        name += escaped ? 5 : 1;
    }
    return plain;
}

static unsigned count_in(const char *text, const char *part) {
    unsigned count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

/* "VL_IN8(&clk,0,0);" or "VL_IN8((&words)[2],7,0);" */
static void read_port(binding *bind, const char *line) {
    port_direction direction = PORT_INPUT;
    if (strncmp(line, "VL_INOUT", 8) == 0)
        direction = PORT_INOUT;
    else if (strncmp(line, "VL_OUT", 6) == 0)
        direction = PORT_OUTPUT;
    else if (strncmp(line, "VL_IN", 5) != 0)
        return;
    const char *name = strchr(line, '&');
    const char *range = strchr(line, ',');
    /* A comma at the end of the port list, which Yosys allows, makes a port with no name. */
    if (!name || !range || strstr(name, "pinNumber"))
        return;
    char *end = NULL;
    long msb = strtol(range + 1, &end, 10);
    long lsb = *end ? strtol(end + 1, NULL, 10) : msb;
    *APPEND(bind->ports, bind->port_count) = (design_port){.name = verilog_name(name + 1),
                                                           .direction = direction,
                                                           .width = (unsigned)labs(msb - lsb) + 1,
                                                           .lowest_index = (int)(msb < lsb ? msb : lsb),
                                                           .dimensions = count_in(name, "[")};
}

/* The start of a port's VL_ line, or NULL if the tree lacks the port. */
static const char *find_direction(const char *tree, const tree_form *form, const char *port) {
    const char *macro = NULL;
    for (const char *mark = tree; !macro && (mark = strstr(mark, form->port_mark)); mark++) {
        const char *start = memrchr(tree, '\n', (size_t)(mark - tree));
        const char *name = strstr(start ? start : tree, form->before_name);
        const char *direction = strstr(start ? start : tree, form->before_direction);
        if (!name || !direction)
            return NULL;
        direction += strlen(form->before_direction);
        char *plain = verilog_name(name + strlen(form->before_name));
        if (strcmp(plain, port) == 0)
            macro = strncasecmp(direction, "input", 5) == 0    ? "VL_IN"
                    : strncasecmp(direction, "output", 6) == 0 ? "VL_OUT"
                                                               : "VL_INOUT";
        free(plain);
    }
    return macro;
}

/* One run of Verilator on the top module. */
typedef struct {
    const binding *bind;
    words *command;
    cache_entry *entry;
    const tree_form *form;
    char *tree; /* NULL until a port needs it */
} port_search;

static bool load_tree(port_search *search, error *err) {
    unsigned version = 0;
    if (!verilator_version(search->entry, &version, err))
        return false;
    search->form = version < FIRST_WITHOUT_XML ? &xml_tree : &json_tree;
    words_add(search->command, copy_text(search->form->option));
    if (verilate(search->bind, search->command, search->entry, err))
        search->tree = cache_read(search->entry, search->form->file, err);
    return search->tree != NULL;
}

/* Makes a VL_ line of "double &gain;" or "VlUnpacked<CData, 2> &words;", whose CData has its range in a
 * comment. */
static bool write_typed_port(port_search *search, const char *line, FILE *out, error *err) {
    if (!search->tree && !load_tree(search, err))
        return false;
    const char *name = strrchr(line, '&') + 1;
    const char *range = strstr(line, "/*");
    char *end = NULL;
    long msb = range ? strtol(range + 2, &end, 10) : REAL_WIDTH - 1;
    long lsb = range && *end == ':' ? strtol(end + 1, NULL, 10) : 0;
    char *plain = verilog_name(name);
    const char *macro = find_direction(search->tree, search->form, plain);
    if (macro) {
        fprintf(out, "%s(&%.*s", macro, (int)identifier_length(name), name);
        for (unsigned left = count_in(line, "VlUnpacked<"); left > 0; left--)
            fputs("[]", out);
        fprintf(out, ",%ld,%ld);\n", msb, lsb);
    } else {
        fail(err, "%s: Verilator gives no direction for port '%s'; wrap %s in a module with plain ports",
             search->bind->path, plain, search->bind->top);
    }
    free(plain);
    return macro != NULL;
}

/* Saves a VL_ line for each port. They are the only members of the model that are references. */
static bool list_ports(port_search *search, error *err) {
    char *header = cache_read(search->entry, MODEL_CLASS ".h", err);
    char *list = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&list, &size));
    bool ok = header != NULL;
    for (char *rest = header; ok && rest;) {
        const char *line = text_trim(strsep(&rest, "\n"));
        const char *reference = strstr(line, " &");
        if (strncmp(line, "VL_IN", 5) == 0 || strncmp(line, "VL_OUT", 6) == 0)
            fprintf(out, "%s\n", line);
        else if (reference && strcmp(reference + 2 + identifier_length(reference + 2), ";") == 0)
            ok = write_typed_port(search, line, out, err);
    }
    fclose(out);
    ok = ok && cache_write(search->entry, PORTS_FILE, list, err);
    free(list);
    free(header);
    return ok;
}

static bool elaborate(binding *bind, error *err) {
    words command = verilator_command(bind, bind->top);
    words_add(&command, copy_text("-O0"));
    words_add(&command, copy_text("--l2-name")); /* or a port could not be named like its module */
    words_add(&command, copy_text("oledcheck_top"));
    for (size_t i = 0; i < bind->parameters.count; i++)
        words_add(&command, format_text("-G%s", bind->parameters.items[i]));

    cache_entry entry;
    port_search search = {.bind = bind, .command = &command, .entry = &entry};
    char *name = format_text("ports-%s", bind->top);
    bool ok = cache_open(&entry, name, &command, err);
    if (ok && !entry.product)
        ok = verilate(bind, &command, &entry, err) && list_ports(&search, err) &&
             cache_publish(&entry, PORTS_FILE, err);
    char *list = ok ? text_load(entry.product, MAX_LIST, err) : NULL;
    for (char *rest = list; rest;)
        read_port(bind, text_trim(strsep(&rest, "\n")));
    ok = list != NULL;
    free(list);
    free(search.tree);
    free(name);
    cache_close(&entry);
    words_free(&command);
    return ok;
}

bool learn_ports(binding *bind, error *err) {
    return vhdl_prepare(bind, err) && cells_supply(bind, elaborate, err);
}
