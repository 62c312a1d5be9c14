#include "design/init/draft.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/build/ports.h"
#include "design/init/ram_guess.h"

static void append(error *err, const char *before, const char *text) {
    size_t used = strlen(err->text);
    snprintf(err->text + used, sizeof err->text - used, "%s%s", before, text);
}

/* Errors that have no place of their own are reported at the module's first line. */
static binding *binding_for(const binding_draft *made, const design_unit *top) {
    binding *bind = allocate(1, sizeof *bind);
    bind->path = copy_text(made->sources.files.items[top->file]);
    bind->top = top->name;
    bind->sources = outline_files_for(&made->sources, top);
    settings *core = &bind->sections[SECTION_CORE];
    *APPEND(core->items, core->count) = (setting){copy_text("top"), copy_text(top->name), top->line};
    for (size_t i = 0; i < made->request->includes.count; i++)
        words_add(&bind->includes, copy_text(made->request->includes.items[i]));
    for (size_t i = 0; i < made->request->defines.count; i++)
        words_add(&bind->defines, copy_text(made->request->defines.items[i]));
    return bind;
}

static bool elaborate(binding *bind, error *err) {
    if (learn_ports(bind, err))
        return true;
    if (strstr(err->text, "language = verilog")) {
        bind->plain_verilog = true;
        if (learn_ports(bind, err))
            return true;
    }
    if (strstr(err->text, "containing module"))
        append(err, "\n",
               "add the file that declares that module to the command, or a stub if it is a vendor's cell");
    if (strstr(err->text, "include file"))
        append(err, "\n", "add the folder of that file with -I DIR");
    if (strstr(err->text, "Define or directive not defined"))
        append(err, "\n", "add -D NAME=VALUE, or name the file that defines it first");
    return false;
}

static pinout likelier_side(const binding *bind, const draft_request *request) {
    pinout host = guess_pinout(bind, true, request->bus);
    pinout core = guess_pinout(bind, false, request->bus);
    bool is_host = host.has_bus && (!core.has_bus || (host.merit > core.merit && !core.selects_bus));
    return request->is_host || is_host ? host : core;
}

static bool refuse_ports(const binding *bind, const draft_request *request, error *err) {
    fail(err, "%s: the ports of %s name no %s bus:", bind->path, bind->top,
         request->bus ? ssd13xx_bus_of(*request->bus)->name : "display");
    for (size_t i = 0; i < bind->port_count; i++)
        append(err, " ", bind->ports[i].name);
    append(err, "\n",
           "choose another module with --top, or give --top and --bus and fill in the pins yourself");
    return false;
}

/* How good a top a module makes. */
typedef enum { UNSUITED, HAS_BUS, IS_CORE_WITH_RAM } top_rank;

static top_rank rank_of(const pinout *pins, const survey *contents) {
    for (size_t i = 0; !pins->is_host && ssd13xx_chip_at(i); i++)
        if (ram_merit(contents, ssd13xx_chip_at(i)))
            return IS_CORE_WITH_RAM;
    return HAS_BUS;
}

static void drop_top(binding_draft *made) {
    if (made->bind)
        binding_free(made->bind);
    survey_free(&made->contents);
}

/* Takes the module if it outranks `best`. Of several errors, the first from Verilator is kept. */
static top_rank try_top(binding_draft *made, const design_unit *unit, top_rank best, error *err) {
    const draft_request *request = made->request;
    binding *bind = binding_for(made, unit);
    error cause = {""};
    survey contents = {0};
    bool builds = elaborate(bind, &cause);
    pinout pins = likelier_side(bind, request);
    bool is_forced = request->top && request->bus;
    bool suits = builds && (pins.has_bus || is_forced || refuse_ports(bind, request, &cause)) &&
                 survey_design(bind, &contents, &cause);
    if (!suits && !made->unbuilt) {
        *err = cause;
        made->unbuilt = builds ? NULL : unit;
    }
    top_rank rank = suits ? rank_of(&pins, &contents) : UNSUITED;
    if (rank > best) {
        drop_top(made);
        made->top = unit;
        made->bind = bind;
        made->pins = pins;
        made->contents = contents;
    } else {
        binding_free(bind);
        survey_free(&contents);
    }
    return rank;
}

static bool take_named_top(binding_draft *made, error *err) {
    near_name near = near_name_for(made->request->top);
    for (size_t i = 0; i < made->sources.count; i++) {
        const design_unit *unit = &made->sources.units[i];
        if (!unit->is_package && strcmp(unit->name, made->request->top) == 0)
            return try_top(made, unit, UNSUITED, err) != UNSUITED;
        near_name_offer(&near, unit->name);
    }
    return fail(err, "--top: the sources declare no module '%s'%s", made->request->top, near.hint);
}

static bool find_top(binding_draft *made, error *err) {
    fail(err, "%s: no Verilog module with ports; give the design's .v or .sv files",
         made->request->sources[0]);
    top_rank best = UNSUITED;
    words rivals = {0};
    for (size_t i = 0; i < made->sources.count; i++) {
        const design_unit *unit = &made->sources.units[i];
        top_rank rank = outline_is_root(&made->sources, unit) ? try_top(made, unit, best, err) : UNSUITED;
        if (rank > best) {
            words_free(&rivals);
            rivals = (words){0};
            best = rank;
        }
        if (rank == best && rank != UNSUITED)
            words_add(&rivals, copy_text(unit->name));
    }
    if (rivals.count > 1) {
        fail(err, "several modules have a display bus; choose one with --top:");
        for (size_t i = 0; i < rivals.count; i++)
            append(err, " ", rivals.items[i]);
    }
    bool is_settled = rivals.count == 1;
    words_free(&rivals);
    return is_settled;
}

/* Without the maker's letters, which a design may leave out or spell in capitals. */
static const char *part_number(const ssd13xx_chip *chip) {
    return chip->name + strcspn(chip->name, "0123456789");
}

static const ssd13xx_chip *chip_named_in(const char *text) {
    const ssd13xx_chip *chip = NULL;
    for (size_t i = 0; (chip = ssd13xx_chip_at(i)); i++)
        if (strstr(text, part_number(chip)))
            break;
    return chip;
}

static void guess_chip(binding_draft *made) {
    made->chip_reason = "from the name of the module or its file";
    made->chip = chip_named_in(made->top->name);
    if (!made->chip)
        made->chip = chip_named_in(strrchr(made->bind->path, '/'));
    if (made->chip)
        return;
    made->chip_reason = "the commonest; nothing in the design says";
    made->chip = ssd13xx_chip_at(0);
    int best = 0;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        int merit = ram_merit(&made->contents, ssd13xx_chip_at(i));
        if (merit > best) {
            best = merit;
            made->chip = ssd13xx_chip_at(i);
            made->chip_reason = "from the size of the RAM";
        }
    }
}

bool draft_make(binding_draft *made, const draft_request *request, error *err) {
    *made = (binding_draft){.request = request, .chip = request->chip};
    if (!outline_read(&made->sources, request->sources, request->source_count, err) ||
        !(request->top ? take_named_top(made, err) : find_top(made, err)))
        return false;
    if (!made->chip)
        guess_chip(made);
    return ssd13xx_find_ac_table(made->chip, made->pins.bus) ||
           fail(err, "%s: the %s has no %s bus; give --chip and --bus", made->bind->path, made->chip->title,
                ssd13xx_bus_of(made->pins.bus)->name);
}

void draft_free(binding_draft *made) {
    drop_top(made);
    outline_free(&made->sources);
}
