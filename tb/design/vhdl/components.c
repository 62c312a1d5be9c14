#include "design/vhdl/components.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "design/cells/models.h"

/* In `label : [entity | component] [library.[package.]]NAME generic map`, given the colon. Or NULL. */
static source_word *instance_name(source_word *word) {
    if (!words_match(word, ": ?"))
        return NULL;
    word += words_match(word + 1, "entity") || words_match(word + 1, "component") ? 2 : 1;
    while (words_match(word, "? . ?"))
        word += 2;
    return words_match(word, "? generic map") || words_match(word, "? port map") ? word : NULL;
}

static bool needs_model(const vhdl_sources *sources, const source_word *word) {
    char *name = word_text(word);
    bool needs = !find_entity(sources, name) &&
                 !find_declared(sources->verilog, sources->verilog_count, "module", name);
    free(name);
    return needs;
}

static bool load_model(vhdl_sources *sources, const source_word *name, error *err) {
    char *folder = cell_models_folder(err);
    DIR *listing = folder ? opendir(folder) : NULL;
    bool ok = listing || (folder && fail_errno(err, folder, "list"));
    for (const struct dirent *file; listing && ok && (file = readdir(listing));) {
        if (!same_word(name, &(source_word){.text = file->d_name, .length = strcspn(file->d_name, ".")}))
            continue;
        char *path = path_join(folder, file->d_name);
        ok = sources_add(sources, path, err);
        free(path);
    }
    if (listing)
        closedir(listing);
    free(folder);
    return ok;
}

bool load_cell_models(vhdl_sources *sources, error *err) {
    for (size_t i = 0; i < sources->count; i++)
        for (source_word *word = sources->files[i].words; word->length; word++) {
            const source_word *name = instance_name(word);
            if (name && needs_model(sources, name) && !load_model(sources, name, err))
                return false;
        }
    return true;
}

static const source_word *find_in_module(const source_word *module, const source_word *name) {
    for (const source_word *word = module + 1; word->length && !words_match(word, "endmodule"); word++)
        if (same_word(word, name))
            return word;
    return NULL;
}

/* Verilog's parameters have no types, so the value tells it, or else the default does. */
static void declare_generic(FILE *out, const source_word *module, const source_word *name,
                            source_word *value) {
    const source_word *parameter = find_in_module(module, name);
    const source_word *usual = parameter ? parameter + 2 : value;
    const source_word *number = isdigit((unsigned char)*value->text) ? value : usual;
    bool is_truth = words_match(value, "true") || words_match(value, "false");
    const char *type = memchr(number->text, '.', number->length) ? "real" : "integer";
    if (is_truth && *usual->text == '"')
        replace_word(value, copy_text(words_match(value, "true") ? "\"TRUE\"" : "\"FALSE\""));
    if (*value[1].text == '"' || (*value->text == '"' && words_match(usual + 1, "'")))
        type = "bit_vector";
    else if (*value->text == '"' || *usual->text == '"')
        type = "string";
    else if (is_truth || *value->text == '\'')
        type = is_truth ? "boolean" : "bit";
    fputs(type, out);
}

static bool is_direction(const source_word *word) {
    return words_match(word, "input") || words_match(word, "output") || words_match(word, "inout");
}

static void declare_port(FILE *out, const source_word *module, const source_word *name, source_word *value) {
    (void)value;
    const source_word *direction = NULL;
    const source_word *range = NULL;
    for (const source_word *word = module + 1; word->length && !(direction && same_word(word, name));
         word++) {
        if (is_direction(word) || words_match(word, ";")) {
            direction = is_direction(word) ? word : NULL;
            range = NULL;
        } else if (!range && words_match(word, "[")) {
            range = word;
        }
    }
    bool is_input = !direction || words_match(direction, "input");
    fprintf(out, "%s std_logic%s", is_input ? "in" : "out", range ? "_vector" : "");
    if (range && isdigit((unsigned char)*range[1].text) && words_match(range + 2, ": 0 ]"))
        fprintf(out, "(%.*s downto 0)%s", (int)range[1].length, range[1].text,
                is_input ? " := (others => '0')" : "");
    else if (!range && is_input)
        fputs(" := '0'", out);
}

typedef void type_writer(FILE *out, const source_word *module, const source_word *name, source_word *value);

/* `word` is the `generic` or `port` of a map whose associations are named. Returns what follows the map. */
static source_word *declare_list(FILE *out, const source_word *module, source_word *word,
                                 type_writer *write) {
    const source_word *last = NULL;
    fprintf(out, " %.*s (", (int)word->length, word->text);
    unsigned depth = 1;
    for (word += 3; word->length && depth; word++) {
        bool starts = depth == 1 && (words_match(word - 1, "( ?") || words_match(word - 1, ", ?"));
        if (starts && !(last && same_word(last, word))) {
            fprintf(out, "%s%.*s : ", last ? "; " : "", (int)word->length, word->text);
            write(out, module, word, word + 3);
            last = word;
        }
        depth += words_match(word, "(");
        depth -= words_match(word, ")");
    }
    fputs(");", out);
    return word;
}

static void declare_component(FILE *out, const source_word *module, source_word *colon, unsigned number) {
    source_word *name = instance_name(colon);
    source_word *map = name + 1;
    fprintf(out, "library ieee; use ieee.std_logic_1164.all; package oledcheck_%u is component %.*s", number,
            (int)module->length, module->text);
    if (words_match(map, "generic map"))
        map = declare_list(out, module, map, declare_generic);
    if (words_match(map, "port map"))
        declare_list(out, module, map, declare_port);
    fputs(" end component; end package;\n", out);
    for (source_word *word = colon + 1; word < name; word++)
        replace_word(word, copy_text(""));
    replace_word(name, format_text("work.oledcheck_%u.%.*s", number, (int)name->length, name->text));
}

void declare_components(FILE *out, vhdl_sources *sources) {
    unsigned count = 0;
    for (size_t i = 0; i < sources->count; i++)
        for (source_word *word = sources->files[i].words; word->length; word++) {
            if (!instance_name(word))
                continue;
            char *name = word_text(instance_name(word));
            const source_word *module =
                find_declared(sources->verilog, sources->verilog_count, "module", name);
            if (module && !find_entity(sources, name) &&
                (words_match(word, ": entity") ||
                 !find_declared(sources->files, sources->count, "component", name)))
                declare_component(out, module, word, count++);
            free(name);
        }
}
