/* --chip and --bus, with errors that list what exists. */
#include "cli/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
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
    return chip_named(name, chip, err) && option_supply_voltage(args, chip, err);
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

bool option_vdd(const arguments *args, double *vdd, error *err) {
    static const double max_vdd = 6.0;
    const char *text = option_text(args, "vdd");
    if (!text)
        return true;
    char *number = copy_text(text);
    char *comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    char *end = NULL;
    *vdd = strtod(number, &end);
    end += strspn(end, " ");
    bool valid = (!*end || strcasecmp(end, "V") == 0) && *vdd > 0 && *vdd <= max_vdd;
    free(number);
    return valid || fail(err, "--vdd %s: give a voltage above 0 and up to %g, such as 3.3", text, max_vdd);
}

bool option_supply_voltage(const arguments *args, const ssd13xx_chip **chip, error *err) {
    double vdd = 0;
    if (!option_vdd(args, &vdd, err))
        return false;
    *chip = ssd13xx_chip_for_supply(*chip, (unsigned)lround(vdd * 1000));
    return true;
}
