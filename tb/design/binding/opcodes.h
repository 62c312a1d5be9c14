/* Opcodes as a binding speaks of them. */
#ifndef OLEDCHECK_DESIGN_BINDING_OPCODES_H
#define OLEDCHECK_DESIGN_BINDING_OPCODES_H

#include "design/binding/binding.h"

enum { OPCODE_COUNT = 256 };

/* The command of one byte that turns the display on, at full brightness. */
uint8_t display_on_opcode(const ssd13xx_chip *chip);

/* A core that does not is always on. */
static inline bool claims_display_on(const binding *bind) {
    return bind->claims[display_on_opcode(bind->chip)];
}

bool sets_pointer(const ssd13xx_command *command);

/* Whether a register is about how RAM is shown, and not how it is written or how the bus is heeded. */
bool is_display_setting(ssd13xx_reg reg);

/* As in a `commands` line, "21 B0-B7", or NULL if none is chosen. The caller frees it. */
char *opcode_ranges(const bool chosen[OPCODE_COUNT]);

#endif
