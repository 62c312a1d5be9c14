#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "design/binding/opcodes.h"
#include "design/init/draft.h"
#include "design/init/port_sections.h"
#include "design/init/ram_guess.h"

/* Both are absolute, without "." or "..". */
static char *relative_path(const char *folder, const char *path) {
    char *base = format_text("%s/", strcmp(folder, "/") == 0 ? "" : folder);
    char *target = format_text("%s/", path);
    size_t shared = 0;
    for (size_t i = 0; base[i] && base[i] == target[i]; i++)
        shared = base[i] == '/' ? i + 1 : shared;
    char *relative = allocate(3 * strlen(base) + strlen(target) + 2, 1);
    char *end = relative;
    for (const char *at = base + shared; (at = strchr(at, '/')); at++)
        end = stpcpy(end, "../");
    end = stpcpy(end, target + shared);
    if (end == relative)
        *relative = '.';
    else
        end[-1] = '\0';
    free(target);
    free(base);
    return relative;
}

/* One item a line. With a `folder` they are paths. */
static bool write_list(FILE *out, const char *key, const words *list, const char *folder, error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++) {
        char *item = folder ? relative_path(folder, list->items[i]) : copy_text(list->items[i]);
        const char *quote = folder && strpbrk(item, " \t,;#") ? "\"" : "";
        ok = !strpbrk(item, folder ? "\"\r\n" : "\r\n") ||
             fail(err, "%s: a binding cannot hold this, for its quote or line break", list->items[i]);
        fprintf(out, "%s%s%s%s%s\n", i ? "" : key, i ? "    " : " = ", quote, item, quote);
        free(item);
    }
    return ok;
}

static bool write_sources(FILE *out, const binding_draft *made, const char *folder, error *err) {
    const binding *bind = made->bind;
    words data = {0};
    for (size_t i = 0; !data.count && i < made->sources.count; i++)
        if (strstr(made->sources.units[i].body, "$readmem"))
            words_add(&data, path_folder(bind->path));
    bool ok =
        write_list(out, "sources", &bind->sources, folder, err) &&
        write_list(out, "includes", &bind->includes, folder, err) &&
        write_list(out, "defines", &bind->defines, NULL, err) &&
        write_list(out, "; guess: $readmem looks beside the top module\ndata_folder", &data, folder, err);
    if (bind->plain_verilog)
        fputs("language = verilog  ; it uses SystemVerilog's keywords as names\n", out);
    words_free(&data);
    return ok;
}

static void end_line(FILE *out, const char *guess) {
    fprintf(out, "%s%s\n", guess ? "  ; guess: " : "", guess ? guess : "");
}

static void write_bus(FILE *out, const binding_draft *made) {
    bool is_given = made->request->bus != NULL;
    bool takes_all = made->pins.selects_bus && !is_given;
    fputs("bus =", out);
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (takes_all ? ssd13xx_find_ac_table(made->chip, bus) != NULL : bus == made->pins.bus)
            fprintf(out, " %s", ssd13xx_bus_of(bus)->name);
    const char *reason = takes_all ? "it has the BS pins" : "from the names of the ports";
    end_line(out, is_given ? NULL : reason);
}

static void write_design(FILE *out, const binding_draft *made) {
    fprintf(out,
            "; Drafted by oledcheck init. Check each guess; docs/reference/bindings.md explains every "
            "key.\n[%s]\n",
            made->pins.is_host ? "host" : "core");
    fprintf(out, "chip = %s", made->chip->name);
    end_line(out, made->chip_reason);
    write_bus(out, made);
    fprintf(out, "top = %s", made->top->name);
    end_line(out, made->request->top ? NULL : "it has a display bus, and no other module uses it");
    if (made->unbuilt)
        fprintf(out, "; Verilator cannot build %s. If that is the top, --top %s says why.\n",
                made->unbuilt->name, made->unbuilt->name);
}

/* The commands that a core needs in order to fill its RAM. */
static void write_example_claims(FILE *out, const ssd13xx_chip *chip) {
    bool is_needed[OPCODE_COUNT];
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(chip, (uint8_t)opcode);
        is_needed[opcode] =
            command && (sets_pointer(command) || ssd13xx_find_field(command, SSD13XX_REG_ADDRESS_MODE));
    }
    char *ranges = opcode_ranges(is_needed);
    fprintf(out,
            "; Every command is tested. For a partial core, list the opcodes that it has:\n; commands = %s\n",
            ranges);
    free(ranges);
}

char *draft_text(const binding_draft *made, const char *folder, error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    write_design(out, made);
    bool ok = write_sources(out, made, folder, err);
    if (!made->pins.is_host)
        write_example_claims(out, made->chip);
    write_port_sections(out, made);
    if (!made->pins.is_host)
        write_ram_section(out, &made->contents, made->chip);
    fclose(out);
    if (ok)
        return text;
    free(text);
    return NULL;
}
