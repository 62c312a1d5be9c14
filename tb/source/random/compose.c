#include "source/random/compose.h"

#include <string.h>

enum { GREY_GAP = 2 }; /* SSD1331 9.1.17: each entry is over the one before, plus 1 */

static void put(composed *made, const ssd13xx_field *field, unsigned value) {
    unsigned mask = ((1U << field->width) - 1) << field->lsb;
    made->bytes[field->byte] = (uint8_t)((made->bytes[field->byte] & ~mask) | (value << field->lsb & mask));
}

static const ssd13xx_field *field_named(const composed *made, const char *name) {
    for (size_t i = 0; made->command && i < made->command->field_count; i++) {
        const ssd13xx_field *field = &made->command->fields[i];
        if (field->name && strcmp(field->name, name) == 0)
            return field;
    }
    return NULL;
}

unsigned field_of(const composed *made, const char *name) {
    const ssd13xx_field *field = field_named(made, name);
    return field ? ssd13xx_field_value(field, made->bytes) : 0;
}

void set_field(composed *made, const char *name, unsigned value) {
    const ssd13xx_field *field = field_named(made, name);
    if (field)
        put(made, field, value);
}

/* ---- Values ---- */

static void order_ranges(composed *made) {
    static const char *const ranges[][2] = {{"start", "end"},
                                            {"start page", "end page"},
                                            {"start column", "end column"},
                                            {"start row", "end row"}};
    for (size_t i = 0; i < sizeof ranges / sizeof ranges[0]; i++) {
        unsigned start = field_of(made, ranges[i][0]);
        unsigned end = field_of(made, ranges[i][1]);
        if (start > end && field_named(made, ranges[i][1])) {
            set_field(made, ranges[i][0], end);
            set_field(made, ranges[i][1], start);
        }
    }
}

static void fill_grey_table(program_builder *b, composed *made) {
    const ssd13xx_command *command = made->command;
    unsigned least = command->fields[0].min;
    unsigned spare =
        pick_with_ends(b, 0, command->fields[0].max - least - GREY_GAP * (command->arguments - 1U));
    for (size_t i = 0; i < command->field_count; i++) {
        unsigned most = spare < 4 || one_in(b, 8) ? spare : 4;
        unsigned extra = i + 1 == command->field_count ? spare : pick(b, 0, most);
        put(made, &command->fields[i], least + extra);
        least += extra + GREY_GAP;
        spare -= extra;
    }
}

static composed fill_in(program_builder *b, const ssd13xx_command *command, unsigned opcode) {
    composed made = {command, {(uint8_t)opcode}};
    bool sets_spare_bits = one_in(b, 4); /* those that the table marks "don't care" */
    for (unsigned i = 1; sets_spare_bits && i <= command->arguments; i++)
        made.bytes[i] = (uint8_t)pick(b, 0, UINT8_MAX);
    for (const ssd13xx_field *field = command->fields;
         field && field < command->fields + command->field_count; field++) {
        unsigned steps = field->step ? (unsigned)(field->max - field->min) / field->step : 0;
        if (field->byte > 0)
            put(&made, field, field->min + field->step * pick_with_ends(b, 0, steps));
    }
    order_ranges(&made);
    if (ssd13xx_find_field(command, SSD13XX_REG_GREY))
        fill_grey_table(b, &made);
    return made;
}

/* ---- Choosing a command ---- */

static bool is_claimed(const program_builder *b, const ssd13xx_command *command) {
    for (unsigned opcode = command->first; opcode <= command->last; opcode++) {
        if (b->bind->claims[opcode])
            return true;
    }
    return false;
}

composed compose(program_builder *b, unsigned actions) {
    const ssd13xx_command *chosen = NULL;
    unsigned seen = 0;
    for (size_t i = 0; i < b->chip->command_count; i++) {
        const ssd13xx_command *command = &b->chip->commands[i];
        if ((actions >> command->action & 1) && is_claimed(b, command) && one_in(b, ++seen))
            chosen = command;
    }
    if (!chosen)
        return (composed){0};
    unsigned opcode = pick_with_ends(b, chosen->first, chosen->last);
    while (!b->bind->claims[opcode])
        opcode = pick(b, chosen->first, chosen->last);
    return fill_in(b, chosen, opcode);
}

static void keep_registers(const program_builder *b, composed *made) {
    for (size_t i = 0; i < made->command->field_count; i++) {
        const ssd13xx_field *field = &made->command->fields[i];
        unsigned value = b->now.model.reg[field->reg];
        /* What a register holds need not be a value that can be sent, if its reset value is unknown. */
        if (field->reg != SSD13XX_NO_REG && field->byte > 0 && value >= field->min && value <= field->max)
            put(made, field, value);
    }
}

composed compose_setting(program_builder *b, ssd13xx_reg reg, unsigned value) {
    composed made = {0};
    unsigned seen = 0;
    for (size_t i = 0; i < b->chip->command_count; i++) {
        const ssd13xx_command *command = &b->chip->commands[i];
        const ssd13xx_field *field = ssd13xx_find_field(command, reg);
        for (unsigned opcode = command->first; field && opcode <= command->last; opcode++) {
            bool can_set =
                field->byte > 0 || ssd13xx_field_value(field, &(uint8_t){(uint8_t)opcode}) == value;
            if (!b->bind->claims[opcode] || !can_set || !one_in(b, ++seen))
                continue;
            made = fill_in(b, command, opcode);
            keep_registers(b, &made);
            put(&made, field, value);
        }
    }
    return made;
}

/* ---- Sending ---- */

void send_composed(program_builder *b, const composed *made) {
    if (!require(b, made->command != NULL))
        return;
    unsigned length = made->command->arguments + 1U;
    unsigned first = length > 1 && b->bind->field_required && one_in(b, 12) ? pick(b, 1, length - 1) : length;
    builder_command_bytes(b, made->bytes, first);
    if (first < length)
        builder_command_bytes(b, made->bytes + first, length - first);
}

void send_any(program_builder *b, unsigned actions) {
    composed made = compose(b, actions);
    send_composed(b, &made);
}

void send_setting(program_builder *b, ssd13xx_reg reg, unsigned value) {
    composed made = compose_setting(b, reg, value);
    if (made.command)
        send_composed(b, &made);
}

void send_window(program_builder *b, unsigned action, unsigned start, unsigned end) {
    composed made = compose(b, action);
    set_field(&made, "start", start);
    set_field(&made, "end", end);
    if (made.command)
        send_composed(b, &made);
}
