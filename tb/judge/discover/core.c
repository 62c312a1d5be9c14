#include "judge/discover/core.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/opcodes.h"
#include "judge/discover/core_ports.h"
#include "judge/discover/core_ram.h"
#include "judge/discover/core_wiring.h"
#include "judge/discover/names.h"

typedef struct {
    const binding *bind;
    const ssd13xx_chip *chip;
    const char *chip_reason; /* NULL if the user chose it */
    const ssd13xx_bus *given_bus;
    core_inputs inputs;
    core_arrays arrays;
    core_bench bench;
    core_wiring wiring;
    const core_array *landed_in; /* or NULL */
    core_ram ram;
    bool is_fixed_horizontal;
} study;

/* The maker's letters may be left out, or be in capitals. */
static const ssd13xx_chip *chip_named_in(const char *text) {
    const ssd13xx_chip *chip = NULL;
    for (size_t i = 0; (chip = ssd13xx_chip_at(i)); i++)
        if (strstr(text, chip->name + strcspn(chip->name, "0123456789")))
            break;
    return chip;
}

static const ssd13xx_chip *named_chip(const binding *bind) {
    const ssd13xx_chip *chip = chip_named_in(bind->top);
    const char *file = strrchr(bind->path, '/');
    return chip ? chip : chip_named_in(file ? file : bind->path);
}

static uint32_t buses_to_try(const ssd13xx_chip *chip, const ssd13xx_bus *chosen) {
    uint32_t buses = 0;
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (chosen ? bus == *chosen : !chip || ssd13xx_find_ac_table(chip, bus))
            buses |= 1U << bus;
    return buses;
}

static unsigned ram_bits(const ssd13xx_chip *chip) {
    return chip->rows * chip->columns * chip->pixel_bits;
}

static bool fills_its_arrays(const ram_layout *layout) {
    return core_array_elements(layout->banks[0]) * layout->banks[0]->width * layout->bank_count ==
           ram_bits(layout->chip);
}

/* A large RAM also holds what a smaller chip is sent, so its size decides where the trials do not. */
static bool is_better(const core_ram *ram, const core_ram *best) {
    if (!ram->layout.bank_count || !best->layout.bank_count)
        return ram->layout.bank_count > 0;
    bool is_close = abs((int)ram->merit - (int)best->merit) <= MERIT_BY_CHANCE;
    bool is_alike = is_close || (ram->is_exact && best->is_exact);
    if (is_alike && fills_its_arrays(&ram->layout) != fills_its_arrays(&best->layout))
        return fills_its_arrays(&ram->layout);
    if (!is_close)
        return ram->merit > best->merit;
    return ram->is_exact && ram_bits(ram->layout.chip) > ram_bits(best->layout.chip);
}

static core_ram ram_as(study *core, const ssd13xx_chip *chip) {
    core_ram best = {0};
    if (!ssd13xx_find_ac_table(chip, core->wiring.bus))
        return best;
    if (core->landed_in) {
        best = core_ram_by_trial(&core->bench, &core->wiring, chip);
        return best.merit ? best : core_ram_by_shape(&core->arrays, core->landed_in, chip);
    }
    for (size_t i = 0; i < core->arrays.count; i++) {
        core_ram ram = core_ram_by_shape(&core->arrays, &core->arrays.items[i], chip);
        if (!name_has(core->arrays.items[i].path, " rom font fifo logo ") && is_better(&ram, &best))
            best = ram;
    }
    return best;
}

static const ssd13xx_chip *commonest_chip_with(ssd13xx_bus bus) {
    size_t index = 0;
    while (!ssd13xx_find_ac_table(ssd13xx_chip_at(index), bus))
        index++;
    return ssd13xx_chip_at(index);
}

/* Chips with the same RAM behave alike in a trial, so a name may choose among them. */
static void find_chip_and_ram(study *core) {
    const ssd13xx_chip *named = core->chip ? core->chip : named_chip(core->bind);
    core->ram = named ? ram_as(core, named) : (core_ram){0};
    if (core->chip)
        return;
    bool has_bus = named && ssd13xx_find_ac_table(named, core->wiring.bus);
    core->chip = has_bus ? named : commonest_chip_with(core->wiring.bus);
    core->chip_reason =
        has_bus ? "from the name of the module or its file" : "the commonest; nothing in the design says";
    if (core->ram.merit || (core->ram.layout.bank_count && !core->landed_in))
        return;
    const ssd13xx_chip *chip = NULL;
    for (size_t i = 0; (chip = ssd13xx_chip_at(i)); i++) {
        core_ram ram = ram_as(core, chip);
        if (is_better(&ram, &core->ram) && (ram.merit || !has_bus)) {
            core->ram = ram;
            core->chip = chip;
            core->chip_reason = "the commonest with such a RAM";
        }
    }
}

static void end_line(FILE *out, const char *guess) {
    fprintf(out, "%s%s\n", guess ? "  ; guess: " : "", guess ? guess : "");
}

static void write_bus(FILE *out, const study *core) {
    bool takes_all = core->inputs.selects_bus && !core->given_bus;
    const char *reason =
        core->landed_in ? "data sent this way reaches its RAM" : "from the names of the ports";
    ssd13xx_bus chosen = core->given_bus ? *core->given_bus : core->wiring.bus;
    fputs("bus =", out);
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (takes_all ? ssd13xx_find_ac_table(core->chip, bus) != NULL : bus == chosen)
            fprintf(out, " %s", ssd13xx_bus_of(bus)->name);
    end_line(out, core->given_bus ? NULL : takes_all ? "it has the BS pins" : reason);
}

/* A trial cannot tell a command that was left out from one that is broken, so all stay claimed. The example
 * has the commands that a core needs in order to fill its RAM. */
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

static char *keys_text(const study *core) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    fprintf(out, "chip = %s", core->chip->name);
    end_line(out, core->chip_reason);
    write_bus(out, core);
    if (core->is_fixed_horizontal)
        fputs("assume = 20 00  ; guess: it stays in horizontal mode, even after 20 02\n", out);
    write_example_claims(out, core->chip);
    fclose(out);
    return text;
}

static void write_missing_ram(FILE *out, const study *core) {
    fprintf(out,
            "\n; No array holds the %s's RAM in a known layout. Say where a cell is, or add [picture].\n",
            core->chip->title);
    for (const core_array *array = core->arrays.items; array < core->arrays.items + core->arrays.count;
         array++) {
        fprintf(out, ";   %s is ", array->path);
        if (array->outer)
            fprintf(out, "%u x ", array->outer);
        if (array->inner)
            fprintf(out, "%u x ", array->inner);
        fprintf(out, "%u bits%s\n", array->width, array == core->landed_in ? ", and data lands in it" : "");
    }
    fprintf(out, "; [ram]\n; cell = mem[%s * %u + col]\n", core->chip->page_word, core->chip->columns);
}

static void write_ram(FILE *out, const study *core) {
    fputs("\n[ram]\n", out);
    ram_layout_write(out, &core->ram.layout);
    if (core->ram.merit)
        end_line(out,
                 core->ram.is_exact ? "data lands there" : "data lands there, but not all as on the chip");
    else
        end_line(out, core->landed_in ? "from its shape; data lands in it, but in no known layout"
                                      : "from its shape; no data was seen to land in it");
}

static char *sections_text(study *core, const core_pinout *pinout) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    write_core_ports(out, core->bind, &core->inputs, &core->wiring, pinout);
    write_core_outputs(out, core->bind, &core->inputs, &core->wiring, core->landed_in ? &core->bench : NULL);
    if (core->ram.layout.bank_count)
        write_ram(out, core);
    else
        write_missing_ram(out, core);
    fclose(out);
    return text;
}

static bool find_wiring(study *core, uint32_t buses, core_evidence *evidence, error *err) {
    *evidence = core_wiring_by_names(&core->inputs, buses, &core->wiring) ? CORE_BY_NAMES : CORE_NONE;
    if (core->inputs.count < 2)
        return true;
    if (!core_arrays_find(core->bind, &core->arrays, err))
        return false;
    if (!core->arrays.count)
        return true;
    core->bench = (core_bench){.inputs = &core->inputs, .arrays = &core->arrays};
    if (!core_bench_build(&core->bench, core->bind, err))
        return false;
    core->landed_in = core_wiring_search(&core->bench, buses, &core->wiring);
    if (core->landed_in)
        core_wiring_refine(&core->bench, &core->wiring);
    return true;
}

static void make_draft(study *core, core_draft *draft) {
    core_pinout pinout = core_pinout_of(&core->inputs, &core->wiring, core->landed_in != NULL);
    bool takes_commands = core->wiring.dc || !(ssd13xx_bus_of(core->wiring.bus)->pins & SSD13XX_DC);
    if (core->landed_in && takes_commands)
        draft->evidence = CORE_BY_TRIAL;
    find_chip_and_ram(core);
    core->is_fixed_horizontal =
        core->ram.merit && core_is_fixed_horizontal(&core->bench, &core->wiring, &core->ram.layout);
    draft->chip = core->chip;
    draft->keys = keys_text(core);
    draft->sections = sections_text(core, &pinout);
    for (unsigned i = 0; i < core->inputs.count; i++)
        if (core->wiring.clocks >> i & 1)
            words_add(&draft->clocks, copy_text(core->inputs.items[i].port->name));
}

bool core_discover(const binding *bind, const ssd13xx_chip *chip, const ssd13xx_bus *bus, core_draft *draft,
                   error *err) {
    *draft = (core_draft){0};
    study core = {.bind = bind, .chip = chip, .given_bus = bus, .inputs = core_inputs_of(bind)};
    /* With the BS pins, one bus shows the wiring for all, and on 4-wire SPI they are all low. */
    uint32_t buses = core.inputs.selects_bus ? 1U << SSD13XX_SPI4 : buses_to_try(chip, bus);
    bool ok = find_wiring(&core, buses, &draft->evidence, err);
    if (ok)
        make_draft(&core, draft);
    core_arrays_free(&core.arrays);
    return ok;
}

void core_draft_free(core_draft *draft) {
    free(draft->keys);
    free(draft->sections);
    words_free(&draft->clocks);
}
