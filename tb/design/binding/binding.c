/* What the lines of a binding mean. */
#include "design/binding/binding.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"
#include "design/binding/binding_file.h"
#include "design/binding/binding_host.h"
#include "design/binding/binding_oscillator.h"
#include "design/binding/binding_picture.h"
#include "design/binding/expression.h"

enum { DEFAULT_LATENCY = 16, MAX_LATENCY = 1000000 };

typedef bool word_reader(binding *bind, const setting *line, const char *word, error *err);

static bool read_each(binding *bind, const char *key, bool keep_quotes, word_reader *read, error *err) {
    const setting *line = binding_find(bind, SECTION_CORE, key);
    words list = {0};
    split_words(line, keep_quotes, &list);
    bool ok = !line || list.count || fail_at(err, bind->path, line->line, "'%s' has no value", key);
    for (size_t i = 0; ok && line && i < list.count; i++)
        ok = read(bind, line, list.items[i], err);
    words_free(&list);
    return ok;
}

/* `keys` ends in NULL. Sets `present` if the section has any of them, and then it must have all. */
static bool read_group(const binding *bind, section where, const char *const *keys, bool *present,
                       error *err) {
    const setting *found = NULL;
    const char *missing = NULL;
    for (; *keys; keys++) {
        const setting *line = binding_find(bind, where, *keys);
        found = found ? found : line;
        missing = missing || line ? missing : *keys;
    }
    *present = found != NULL;
    return !found || !missing ||
           fail_at(err, bind->path, found->line, "[%s] also needs '%s'",
                   bind->is_host ? "host" : section_name(where), missing);
}

static bool check_complete(const binding *bind, error *err) {
    for (section where = 0; where < SECTION_COUNT; where++)
        for (size_t i = 0; i < bind->sections[where].count; i++) {
            const setting *line = &bind->sections[where].items[i];
            if (!*line->value)
                return fail_at(err, bind->path, line->line, "'%s' has no value", line->key);
        }
    bool present = false;
    return read_group(bind, SECTION_CORE, (const char *[]){"chip", "bus", "top", "sources", NULL}, &present,
                      err) &&
           (present || fail(err, "%s: a binding needs [core] with chip, bus, top and sources", bind->path));
}

static bool read_chip(binding *bind, const setting *line, const char *word, error *err) {
    if (bind->chip)
        return fail_at(err, bind->path, line->line, "a binding is for one chip");
    bind->chip = ssd13xx_find_chip(word);
    near_name near = near_name_for(word);
    for (size_t i = 0; ssd13xx_chip_at(i); i++)
        near_name_offer(&near, ssd13xx_chip_at(i)->name);
    return bind->chip || fail_at(err, bind->path, line->line, "unknown chip '%s'%s", word, near.hint);
}

static bool read_bus(binding *bind, const setting *line, const char *word, error *err) {
    ssd13xx_bus bus = SSD13XX_SPI4;
    if (!ssd13xx_find_bus(word, &bus)) {
        near_name near = near_name_for(word);
        for (bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
            near_name_offer(&near, ssd13xx_bus_of(bus)->name);
        return fail_at(err, bind->path, line->line, "unknown bus '%s'%s", word, near.hint);
    }
    if (!ssd13xx_find_ac_table(bind->chip, bus))
        return fail_at(err, bind->path, line->line, "the %s has no %s bus", bind->chip->title, word);
    bind->buses |= 1U << bus;
    return true;
}

static bool read_top(binding *bind, error *err) {
    const setting *line = binding_find(bind, SECTION_CORE, "top");
    bind->top = line->value + strspn(line->value, "\n");
    return (identifier_length(bind->top) == strlen(bind->top)) ||
           fail_at(err, bind->path, line->line, "'%s' is not the name of one module", bind->top);
}

/* Links in `name` are not followed, so that one that is pointed elsewhere counts as a change. */
static char *absolute_path(const char *folder, const char *name) {
    char *base = realpath(folder, NULL);
    if (!base)
        return path_join(folder, name);
    for (; strncmp(name, "../", strlen("../")) == 0 && name[strlen("../")] != '/'; name += strlen("../")) {
        char *parent = path_folder(base);
        free(base);
        base = parent;
    }
    char *path = strcmp(name, ".") == 0 || !*name ? copy_text(base) : path_join(base, name);
    free(base);
    return path;
}

/* The absolute path of a file or folder that exists, or NULL. `kind` is S_IFREG, S_IFDIR or 0 for either. */
static char *locate(const binding *bind, long line, const char *name, mode_t kind, error *err) {
    char *folder = path_folder(bind->path);
    char *joined = path_join(folder, name);
    char *path = realpath(joined, NULL);
    struct stat status = {0};
    bool ok = (path && stat(path, &status) == 0) ||
              fail_at(err, bind->path, line, "cannot find '%s': %s", joined, strerror(errno));
    if (ok && kind && (status.st_mode & S_IFMT) != kind)
        ok = fail_at(err, bind->path, line, "'%s' is not a %s", joined, kind == S_IFDIR ? "folder" : "file");
    free(path);
    path = ok ? absolute_path(folder, name) : NULL;
    free(joined);
    free(folder);
    return path;
}

static bool add_path(words *list, char *path) {
    if (path)
        words_add(list, path);
    return path != NULL;
}

static bool read_source(binding *bind, const setting *line, const char *word, error *err) {
    return add_path(&bind->sources, locate(bind, line->line, word, S_IFREG, err));
}

static bool read_include(binding *bind, const setting *line, const char *word, error *err) {
    return add_path(&bind->includes, locate(bind, line->line, word, S_IFDIR, err));
}

static bool read_library(binding *bind, const setting *line, const char *word, error *err) {
    return add_path(&bind->libraries, locate(bind, line->line, word, 0, err));
}

static bool read_memory(binding *bind, const setting *line, const char *word, error *err) {
    return add_path(&bind->memories, locate(bind, line->line, word, S_IFREG, err));
}

static bool read_data_folder(binding *bind, const setting *line, const char *word, error *err) {
    if (bind->data_folder)
        return fail_at(err, bind->path, line->line, "data_folder is one folder; quote a name with spaces");
    bind->data_folder = locate(bind, line->line, word, S_IFDIR, err);
    return bind->data_folder != NULL;
}

static bool read_define(binding *bind, const setting *line, const char *word, error *err) {
    size_t length = identifier_length(word);
    if (!length || (word[length] && word[length] != '='))
        return fail_at(err, bind->path, line->line, "expected NAME or NAME=VALUE without spaces, not '%s'",
                       word);
    words_add(&bind->defines, copy_text(word));
    return true;
}

static bool read_parameter(binding *bind, const setting *line, const char *word, error *err) {
    size_t length = identifier_length(word);
    if (!length || word[length] != '=' || !is_literal(word + length + 1))
        return fail_at(err, bind->path, line->line,
                       "expected NAME=NUMBER or NAME=\"text\" without spaces, not '%s'", word);
    words_add(&bind->parameters, copy_text(word));
    return true;
}

/* "A0", "0xA0" or "A0h". Returns what follows, or NULL. */
static const char *scan_opcode(const char *text, unsigned long *opcode) {
    char *end = NULL;
    *opcode = strtoul(text, &end, 16);
    if (!isxdigit((unsigned char)*text) || *opcode > UINT8_MAX)
        return NULL;
    return end + (tolower((unsigned char)*end) == 'h');
}

static bool read_claim(binding *bind, const setting *line, const char *word, error *err) {
    unsigned long first = 0;
    const char *rest = scan_opcode(word, &first);
    unsigned long last = first;
    if (rest && *rest == '-')
        rest = scan_opcode(rest + 1, &last);
    if (!rest || *rest || last < first)
        return fail_at(err, bind->path, line->line, "'%s' is not an opcode or a range, such as A0 or B0-B7",
                       word);
    while (first <= last)
        bind->claims[first++] = true;
    return true;
}

static bool read_assumed_byte(binding *bind, const setting *line, const char *word, error *err) {
    unsigned long byte = 0;
    const char *rest = scan_opcode(word, &byte);
    if (!rest || *rest)
        return fail_at(err, bind->path, line->line, "'%s' is not a byte in hex, such as 20", word);
    if (bind->assumed_count == MAX_ASSUMED)
        return fail_at(err, bind->path, line->line, "assume takes at most %d bytes", MAX_ASSUMED);
    bind->assumed[bind->assumed_count++] = (uint8_t)byte;
    return true;
}

static bool read_assumed(binding *bind, error *err) {
    if (!read_each(bind, "assume", false, read_assumed_byte, err))
        return false;
    const setting *line = binding_find(bind, SECTION_CORE, "assume");
    ssd13xx_decoder decoder = {.chip = bind->chip};
    for (size_t i = 0; i < bind->assumed_count; i++) {
        if (ssd13xx_decode(&decoder, bind->assumed[i]) == SSD13XX_DECODED_UNKNOWN)
            return fail_at(err, bind->path, line->line, "%02Xh is not a command of the %s", bind->assumed[i],
                           bind->chip->title);
    }
    const ssd13xx_command *open = ssd13xx_decoder_open(&decoder);
    return !open ||
           fail_at(err, bind->path, line->line, "%02Xh, %s, lacks an argument", decoder.bytes[0], open->name);
}

static bool read_choice(const binding *bind, const char *key, const char *usual, const char *other,
                        bool *is_other, error *err) {
    const setting *line = binding_find(bind, SECTION_CORE, key);
    *is_other = line && strcasecmp(line->value, other) == 0;
    return !line || *is_other || strcasecmp(line->value, usual) == 0 ||
           fail_at(err, bind->path, line->line, "%s is '%s' or '%s', not '%s'", key, usual, other,
                   line->value);
}

static bool read_design(binding *bind, error *err) {
    if (!read_top(bind, err) || !read_each(bind, "sources", false, read_source, err) ||
        !read_each(bind, "includes", false, read_include, err) ||
        !read_each(bind, "libraries", false, read_library, err) ||
        !read_each(bind, "defines", true, read_define, err) ||
        !read_each(bind, "parameters", true, read_parameter, err) ||
        !read_each(bind, "memories", false, read_memory, err) ||
        !read_each(bind, "data_folder", false, read_data_folder, err))
        return false;
    if (!bind->data_folder)
        bind->data_folder = locate(bind, 1, ".", S_IFDIR, err);
    return bind->data_folder && add_path(&bind->includes, locate(bind, 1, ".", S_IFDIR, err)) &&
           read_choice(bind, "assertions", "on", "off", &bind->ignores_assertions, err) &&
           read_choice(bind, "power_up", "random", "zero", &bind->power_up_zero, err) &&
           read_choice(bind, "file_writes", "keep", "discard", &bind->discards_writes, err) &&
           read_choice(bind, "language", "systemverilog", "verilog", &bind->plain_verilog, err);
}

static bool read_core(binding *bind, error *err) {
    const setting *line = binding_find(bind, SECTION_CORE, "latency");
    uint64_t latency = DEFAULT_LATENCY;
    if (line && !text_to_number(line->value, MAX_LATENCY, &latency))
        return fail_at(err, bind->path, line->line, "latency is a number of cycles from 0 to %d, not '%s'",
                       MAX_LATENCY, line->value);
    bind->latency = (unsigned)latency;
    line = binding_find(bind, SECTION_CORE, "draw_time");
    bind->draw_time =
        5 * SSD13XX_MS / SSD13XX_MAX_CELLS; /* the longest that drivers wait for a whole screen */
    if (line &&
        (!parse_time(line->value, &bind->draw_time) || bind->draw_time <= 0 || bind->draw_time > SSD13XX_MS))
        return fail_at(err, bind->path, line->line,
                       "draw_time is a time of up to 1ms, such as 62.5ns, not '%s'", line->value);
    memset(bind->claims, !binding_find(bind, SECTION_CORE, "commands"), sizeof bind->claims);
    return read_each(bind, "chip", false, read_chip, err) && read_each(bind, "bus", false, read_bus, err) &&
           read_each(bind, "commands", false, read_claim, err) && read_assumed(bind, err) &&
           read_choice(bind, "field", "optional", "required", &bind->field_required, err);
}

static bool read_rate(const binding *bind, const setting *line, uint64_t *hertz, error *err) {
    return parse_frequency(line->value, hertz) ||
           fail_at(err, bind->path, line->line, "'%s' is not a frequency, such as 50MHz", line->value);
}

/* A question mark after the rate marks it as a guess. */
static bool read_clock(binding *bind, size_t index, error *err) {
    setting line = bind->sections[SECTION_CLOCKS].items[index];
    size_t length = strlen(line.value);
    bind->is_rate_guessed[index] = length > 1 && line.value[length - 1] == '?';
    char *rate = format_text("%.*s", (int)length - bind->is_rate_guessed[index], line.value);
    line.value = text_trim(rate);
    bool ok = read_rate(bind, &line, &bind->clock_hz[index], err);
    free(rate);
    return ok;
}

static bool read_clocks(binding *bind, error *err) {
    const settings *clocks = &bind->sections[SECTION_CLOCKS];
    if (clocks->count > MAX_CLOCKS)
        return fail_at(err, bind->path, clocks->items[MAX_CLOCKS].line, "at most %d clocks", MAX_CLOCKS);
    for (; bind->clock_count < clocks->count; bind->clock_count++)
        if (!read_clock(bind, bind->clock_count, err))
            return false;
    return true;
}

static bool read_scan(binding *bind, error *err) {
    const setting *cl = binding_find(bind, SECTION_SCAN, "cl");
    const setting *wake = binding_find(bind, SECTION_SCAN, "wake");
    bind->wake = -1;
    if (wake && (!parse_time(wake->value, &bind->wake) || bind->wake < 0))
        return fail_at(err, bind->path, wake->line, "'%s' is not a delay, such as 100ms", wake->value);
    return (!cl || read_rate(bind, cl, &bind->cl_hz, err)) &&
           read_group(bind, SECTION_SCAN, (const char *[]){"seg", "com", "fr", "dclk", NULL}, &bind->has_scan,
                      err) &&
           binding_read_oscillator(bind, err);
}

static bool read_ram(binding *bind, error *err) {
    const setting *cell = binding_find(bind, SECTION_RAM, "cell");
    const setting *pixel = binding_find(bind, SECTION_RAM, "pixel");
    const setting *writes = binding_find(bind, SECTION_RAM, "writes");
    if (cell && pixel)
        return fail_at(err, bind->path, (cell > pixel ? cell : pixel)->line,
                       "[ram] takes 'cell' or 'pixel', not both");
    bind->has_ram = cell || pixel;
    bind->ram_is_bitwise = writes ? strcasecmp(writes->value, "bits") == 0 : pixel != NULL;
    if (writes && !bind->has_ram)
        return fail_at(err, bind->path, writes->line, "[ram] also needs 'cell' or 'pixel'");
    return !writes || bind->ram_is_bitwise || strcasecmp(writes->value, "cells") == 0 ||
           fail_at(err, bind->path, writes->line, "writes is 'cells' or 'bits', not '%s'", writes->value);
}

static bool read_outputs(binding *bind, error *err) {
    bind->has_ack = binding_find(bind, SECTION_OUTPUTS, "sda") != NULL;
    return read_group(bind, SECTION_OUTPUTS, (const char *[]){"d", "d_enable", NULL}, &bind->has_read_data,
                      err) &&
           read_ram(bind, err) && read_picture(bind, err);
}

/* The pointer, and all that the chip's commands set. */
static char *register_names(const ssd13xx_chip *chip) {
    char *names =
        format_text("%s, %s", ssd13xx_reg_name(SSD13XX_REG_COLUMN), ssd13xx_reg_name(SSD13XX_REG_PAGE));
    for (ssd13xx_reg reg = SSD13XX_NO_REG + 1; reg < SSD13XX_REG_COUNT; reg++) {
        if (reg == SSD13XX_REG_COLUMN || reg == SSD13XX_REG_PAGE || !ssd13xx_find_setter(chip, reg))
            continue;
        char *longer = format_text("%s, %s", names, ssd13xx_reg_name(reg));
        free(names);
        names = longer;
    }
    return names;
}

static bool read_register(binding *bind, const setting *line, error *err) {
    near_name near = near_name_for(line->key);
    for (ssd13xx_reg reg = SSD13XX_NO_REG + 1; reg < SSD13XX_REG_COUNT; reg++) {
        if (strcasecmp(line->key, ssd13xx_reg_name(reg)) == 0) {
            bind->registers[bind->register_count++] = reg;
            return true;
        }
        near_name_offer(&near, ssd13xx_reg_name(reg));
    }
    if (near.hint[0])
        return fail_at(err, bind->path, line->line, "unknown register '%s'%s", line->key, near.hint);
    char *names = register_names(bind->chip);
    fail_at(err, bind->path, line->line, "unknown register '%s'; use one of the %s's: %s", line->key,
            bind->chip->title, names);
    free(names);
    return false;
}

binding *binding_read(const char *path, error *err) {
    binding *bind = allocate(1, sizeof *bind);
    bind->path = copy_text(path);
    bool ok = binding_parse(bind, err) && check_complete(bind, err) && read_core(bind, err) &&
              read_design(bind, err) && read_clocks(bind, err) && read_host(bind, err) &&
              read_scan(bind, err) && read_outputs(bind, err);
    const settings *registers = &bind->sections[SECTION_REGISTERS];
    for (size_t i = 0; ok && i < registers->count; i++)
        ok = read_register(bind, &registers->items[i], err);
    if (ok && check_expressions(bind, err))
        return bind;
    binding_free(bind);
    return NULL;
}

void binding_free(binding *bind) {
    if (!bind)
        return;
    for (settings *list = bind->sections; list < bind->sections + SECTION_COUNT; list++) {
        for (size_t i = 0; i < list->count; i++) {
            free(list->items[i].key);
            free(list->items[i].value);
        }
        free(list->items);
    }
    words *lists[] = {&bind->sources, &bind->includes,   &bind->libraries,
                      &bind->defines, &bind->parameters, &bind->cell_options,
                      &bind->stubs,   &bind->stub_texts, &bind->memories};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        words_free(lists[i]);
    for (size_t i = 0; i < bind->port_count; i++)
        free(bind->ports[i].name);
    free(bind->ports);
    free(bind->data_folder);
    free(bind->path);
    free(bind);
}
