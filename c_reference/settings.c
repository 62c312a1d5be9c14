/* From a register back to the command that sets it. */
#include <string.h>

#include "internal.h"

static bool allows(const ssd13xx_field *field, unsigned value) {
    return value >= field->min && value <= field->max && (value - field->min) % field->step == 0;
}

bool ssd13xx_field_is_valid(const ssd13xx_field *field, const uint8_t *bytes) {
    return allows(field, ssd13xx_field_value(field, bytes));
}

const ssd13xx_field *ssd13xx_find_field(const ssd13xx_command *command, ssd13xx_reg reg) {
    for (size_t i = 0; reg != SSD13XX_NO_REG && i < command->field_count; i++) {
        if (command->fields[i].reg == reg) {
            return &command->fields[i];
        }
    }
    return NULL;
}

const ssd13xx_command *ssd13xx_find_setter(const ssd13xx_chip *chip, ssd13xx_reg reg) {
    for (size_t i = 0; i < chip->command_count; i++) {
        if (ssd13xx_find_field(&chip->commands[i], reg)) {
            return &chip->commands[i];
        }
    }
    return NULL;
}

const ssd13xx_command *ssd13xx_find_action(const ssd13xx_chip *chip, ssd13xx_action action) {
    for (size_t i = 0; i < chip->command_count; i++) {
        if (chip->commands[i].action == action) {
            return &chip->commands[i];
        }
    }
    return NULL;
}

static void place(const ssd13xx_field *field, unsigned value, uint8_t *bytes) {
    unsigned mask = ((1U << field->width) - 1) << field->lsb;
    bytes[field->byte] = (uint8_t)((bytes[field->byte] & ~mask) | (value << field->lsb & mask));
}

static unsigned kept_value(const ssd13xx_field *field, const uint8_t *regs) {
    unsigned value = regs && field->reg != SSD13XX_NO_REG ? regs[field->reg] : field->reset;
    return allows(field, value) ? value : field->min;
}

size_t ssd13xx_compose(const ssd13xx_chip *chip, ssd13xx_reg reg, unsigned value, const uint8_t *regs,
                       uint8_t bytes[SSD13XX_MAX_COMMAND]) {
    for (const ssd13xx_command *command = chip->commands; command < chip->commands + chip->command_count;
         command++) {
        const ssd13xx_field *wanted = ssd13xx_find_field(command, reg);
        if (!wanted || !allows(wanted, value)) {
            continue;
        }
        memset(bytes, 0, command->arguments + 1U);
        bytes[0] = command->first;
        for (const ssd13xx_field *field = command->fields; field < command->fields + command->field_count;
             field++) {
            place(field, field == wanted ? value : kept_value(field, regs), bytes);
        }
        if (bytes[0] >= command->first && bytes[0] <= command->last) {
            return command->arguments + 1U;
        }
    }
    return 0;
}
