#include "design/binding/opcodes.h"

#include <stdio.h>

#include "base/memory.h"

/* It is the opcode with an on/off bit. One that only implies it, as dim mode's does, changes more. */
uint8_t display_on_opcode(const ssd13xx_chip *chip) {
    const ssd13xx_command *command = chip->commands;
    const ssd13xx_field *on = NULL;
    while (!(on = ssd13xx_find_field(command, SSD13XX_REG_DISPLAY_ON)) || on->width == 0)
        command++;
    return (uint8_t)(command->first | 1U << on->lsb);
}

bool sets_pointer(const ssd13xx_command *command) {
    ssd13xx_action action = command->action;
    return action == SSD13XX_DO_SET_COLUMN_NIBBLE || action == SSD13XX_DO_SET_PAGE ||
           action == SSD13XX_DO_SET_COLUMN_WINDOW || action == SSD13XX_DO_SET_PAGE_WINDOW;
}

bool is_display_setting(ssd13xx_reg reg) {
    switch (reg) {
    case SSD13XX_REG_LOCK:
    case SSD13XX_REG_PIXEL_FORMAT:
    case SSD13XX_REG_FILL:
    case SSD13XX_REG_REVERSE_COPY:
    case SSD13XX_REG_READ_MODIFY_WRITE:
        return false;
    default:
        return reg > SSD13XX_REG_ADDRESS_MODE; /* the last of those that steer the pointer */
    }
}

char *opcode_ranges(const bool chosen[OPCODE_COUNT]) {
    char text[3 * OPCODE_COUNT + 1];
    size_t used = 0;
    for (unsigned first = 0; first < OPCODE_COUNT; first++) {
        unsigned end = first;
        while (end < OPCODE_COUNT && chosen[end])
            end++;
        if (end > first)
            used += (size_t)snprintf(text + used, sizeof text - used, " %02X", first);
        if (end > first + 1)
            used += (size_t)snprintf(text + used, sizeof text - used, "-%02X", end - 1);
        first = end;
    }
    return used ? copy_text(text + 1) : NULL;
}
