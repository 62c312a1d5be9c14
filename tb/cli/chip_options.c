/* --chip and --bus, with errors that list what exists. */
#include "cli/options.h"

#include <string.h>

#include "base/text.h"

typedef struct {
    char list[200];
    near_name near;
} choices;

static void offer(choices *known, const char *name) {
    size_t used = strlen(known->list);
    snprintf(known->list + used, sizeof known->list - used, "%s%s", used ? ", " : "", name);
    near_name_offer(&known->near, name);
}

static choices chips_near(const char *word) {
    choices known = {.near = near_name_for(word)};
    for (size_t i = 0; ssd13xx_chip_at(i); i++)
        offer(&known, ssd13xx_chip_at(i)->name);
    return known;
}

static bool has_bus(const ssd13xx_chip *chip, ssd13xx_bus bus) {
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, bus);
    return table && table->count > 0;
}

static choices buses_near(const ssd13xx_chip *chip, const char *word) {
    choices known = {.near = near_name_for(word)};
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (has_bus(chip, bus))
            offer(&known, ssd13xx_bus_of(bus)->name);
    return known;
}

bool chip_named(const char *name, const ssd13xx_chip **chip, error *err) {
    *chip = ssd13xx_find_chip(name);
    if (*chip)
        return true;
    choices known = chips_near(name);
    return fail(err, "unknown chip '%s' (the chips are %s)%s", name, known.list, known.near.hint);
}

bool option_chip(const arguments *args, const ssd13xx_chip **chip, error *err) {
    const char *name = option_text(args, "chip");
    if (!name)
        return fail(err, "--chip is required (the chips are %s)", chips_near("").list);
    return chip_named(name, chip, err);
}

bool option_bus(const arguments *args, const ssd13xx_chip *chip, ssd13xx_bus *bus, error *err) {
    const char *name = option_text(args, "bus");
    choices known = buses_near(chip, name ? name : "");
    if (!name)
        return fail(err, "--bus is required (the %s has %s)", chip->title, known.list);
    if (!ssd13xx_find_bus(name, bus))
        return fail(err, "unknown bus '%s' (the %s has %s)%s", name, chip->title, known.list,
                    known.near.hint);
    return has_bus(chip, *bus) ||
           fail(err, "the %s has no %s bus (it has %s)", chip->title, name, known.list);
}
