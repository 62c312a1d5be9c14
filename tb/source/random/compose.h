/* Commands filled in from the chip's table. Those that the core does not claim are never chosen. */
#ifndef OLEDCHECK_SOURCE_RANDOM_COMPOSE_H
#define OLEDCHECK_SOURCE_RANDOM_COMPOSE_H

#include "source/random/builder.h"

#define ACTION_BIT(action) (1U << SSD13XX_DO_##action)
#define ANY_ACTION (~0U)

typedef struct {
    const ssd13xx_command *command; /* NULL if the core has none of the kind: the rest is then harmless */
    uint8_t bytes[SSD13XX_MAX_COMMAND];
} composed;

/* A command with one of these actions, and valid values weighted to the ends of their ranges. */
composed compose(program_builder *b, unsigned actions);
/* One that sets `reg`, and keeps its other registers as they are. */
composed compose_setting(program_builder *b, ssd13xx_reg reg, unsigned value);

/* A field that the command lacks reads as 0, and is not written. */
unsigned field_of(const composed *made, const char *name);
void set_field(composed *made, const char *name, unsigned value);

/* Refuses the move if there is no command. */
void send_composed(program_builder *b, const composed *made);
void send_any(program_builder *b, unsigned actions);
/* These do nothing if the core has no such command. */
void send_setting(program_builder *b, ssd13xx_reg reg, unsigned value);
void send_window(program_builder *b, unsigned action, unsigned start, unsigned end);

#endif
