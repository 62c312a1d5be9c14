/* Finding things in the chips' tables. */
#include <ctype.h>
#include <stdio.h>

#include "internal.h"

static const ssd13xx_chip *const chips[] = {&ssd13xx_chip_ssd1306, &ssd13xx_chip_ssd1309,
                                            &ssd13xx_chip_ssd0300, &ssd13xx_chip_ssd1331,
                                            &ssd13xx_chip_sh1106,  &ssd13xx_chip_ssd1315};

static bool same_name(const char *a, const char *b) {
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

const ssd13xx_chip *ssd13xx_chip_at(size_t index) {
    return index < COUNT_OF(chips) ? chips[index] : NULL;
}

const ssd13xx_chip *ssd13xx_find_chip(const char *name) {
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (same_name(name, chips[i]->name)) {
            return chips[i];
        }
    }
    return NULL;
}

const ssd13xx_chip *ssd13xx_chip_for_supply(const ssd13xx_chip *chip, unsigned millivolts) {
    const ssd13xx_traits *traits = chip->traits;
    if (!traits->low_supply) {
        return chip;
    }
    return millivolts > 0 && millivolts < traits->low_supply_below ? traits->low_supply
                                                                   : traits->usual_supply;
}

bool ssd13xx_can_read_ram(const ssd13xx_chip *chip, ssd13xx_bus bus) {
    if (!ssd13xx_find_ac_table(chip, bus)) {
        return false;
    }
    return bus == SSD13XX_I2C ? chip->traits->reads_ram_over_i2c
                              : (ssd13xx_bus_of(bus)->pins & SSD13XX_D) != 0;
}

bool ssd13xx_find_bus(const char *name, ssd13xx_bus *bus) {
    for (ssd13xx_bus each = 0; each < SSD13XX_BUS_COUNT; each++) {
        if (same_name(name, ssd13xx_bus_of(each)->name)) {
            *bus = each;
            return true;
        }
    }
    return false;
}

bool ssd13xx_find_param(const char *name, ssd13xx_param *param) {
    for (ssd13xx_param each = 0; each < SSD13XX_PARAM_COUNT; each++) {
        if (same_name(name, ssd13xx_param_of(each)->name)) {
            *param = each;
            return true;
        }
    }
    return false;
}

const ssd13xx_panel *ssd13xx_find_panel(const ssd13xx_chip *chip, const char *name) {
    for (size_t i = 0; i < chip->panel_count; i++) {
        if (same_name(name, chip->panels[i].name)) {
            return &chip->panels[i];
        }
    }
    return NULL;
}

const ssd13xx_command *ssd13xx_find_command(const ssd13xx_chip *chip, uint8_t opcode) {
    for (size_t i = 0; i < chip->command_count; i++) {
        if (opcode >= chip->commands[i].first && opcode <= chip->commands[i].last) {
            return &chip->commands[i];
        }
    }
    return NULL;
}

const ssd13xx_ac_table *ssd13xx_find_ac_table(const ssd13xx_chip *chip, ssd13xx_bus bus) {
    if ((unsigned)bus >= SSD13XX_BUS_COUNT) {
        return NULL;
    }
    const ssd13xx_bus_info *info = ssd13xx_bus_of(bus);
    const ssd13xx_ac_table *table = &chip->ac[info->family];
    return table->count && (info->width == 8 || chip->colour) ? table : NULL;
}

bool ssd13xx_find_limit(const ssd13xx_chip *chip, ssd13xx_bus bus, ssd13xx_param param, ssd13xx_time *limit) {
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, bus);
    for (size_t i = 0; table && i < table->count; i++) {
        if (table->limits[i].param == param) {
            *limit = table->limits[i].limit;
            return true;
        }
    }
    return false;
}

unsigned ssd13xx_field_value(const ssd13xx_field *field, const uint8_t *bytes) {
    if (field->width == 0) {
        return field->min;
    }
    return ((unsigned)bytes[field->byte] >> field->lsb) & ((1U << field->width) - 1);
}

void ssd13xx_describe(const ssd13xx_chip *chip, const uint8_t *bytes, char *text, size_t size) {
    const ssd13xx_command *command = ssd13xx_find_command(chip, bytes[0]);
    size_t used = (size_t)snprintf(text, size, "%s", command ? command->name : "Unknown command");
    const char *separator = ": ";
    for (size_t i = 0; command && i < command->field_count && used < size; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (field->name) {
            used += (size_t)snprintf(text + used, size - used, "%s%s %u", separator, field->name,
                                     ssd13xx_field_value(field, bytes));
            separator = ", ";
        }
    }
}
