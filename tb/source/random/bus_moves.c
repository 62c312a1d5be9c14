/* Moves that vary how the bus is used, and that must leave the chip as it is or reset it. */
#include "source/random/moves.h"

enum { I2C_ADDRESS = 0x3C, I2C_ADDRESS_BITS = 7, MOST_STRANGE_BYTES = 4 };

static void set_style(program_builder *b, bus_style style) {
    builder_add(b, (step){.kind = STEP_STYLE, .number = style});
}

void change_style(program_builder *b) {
    bus_style style = (bus_style)pick(b, STYLE_ANY, STYLE_I2C_PAIRS);
    if (!require(b, has_framing(b)))
        return;
    set_style(b, style);
    if (style == STYLE_CS_PER_BYTE) { /* it would split commands, and is slow on I2C */
        if (b->bind->field_required)
            write_elsewhere(b);
        else
            write_burst(b);
        set_style(b, STYLE_ANY);
    }
}

void pause_bus(program_builder *b) {
    builder_wait(b, one_in(b, 4) ? 40 : 1);
}

void read_status(program_builder *b) {
    uint16_t anything[2] = {0};
    /* Only a chip that sends RAM over I2C has a datasheet that says what its status is there. */
    bool is_owed = ssd13xx_can_read_ram(b->chip, b->bus) || b->bind->field_required;
    if (require(b, is_owed && binding_answers(b->bind, b->bus) && can_do(b, STEP_STATUS)))
        builder_add(
            b, (step){.kind = STEP_STATUS, .words = anything, .masks = anything, .count = pick(b, 1, 2)});
}

/* On I2C, mostly at an address that is one bit from the chip's. */
void address_stranger(program_builder *b) {
    uint16_t bytes[MOST_STRANGE_BYTES];
    unsigned own = I2C_ADDRESS + (unsigned)b->vec->sa0;
    unsigned address = one_in(b, 3) ? pick(b, 0x08, 0x77) : own ^ 1U << pick(b, 0, I2C_ADDRESS_BITS - 1);
    size_t count = pick(b, 1, MOST_STRANGE_BYTES);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint16_t)(one_in(b, 3) ? own << 1 : pick(b, 0, UINT8_MAX));
    if (one_in(b, 2))
        bytes[0] = 0x40; /* the control byte for data */
    if (require(b, has_framing(b) && address != own))
        builder_add(b, (step){.kind = STEP_STRANGER, .number = address, .words = bytes, .count = count});
}

/* Between commands, between the bytes of one, or inside a byte. */
void reset_anywhere(program_builder *b) {
    composed made = compose(b, ANY_ACTION & ~ACTION_BIT(LATER_SILICON));
    if (!require(b, has_pin(b, SSD13XX_RES_N)))
        return;
    unsigned whole = made.command ? pick(b, 0, made.command->arguments) : 0;
    if (whole > 0)
        builder_command_bytes(b, made.bytes, whole);
    uint16_t cut = made.bytes[whole];
    if (made.command && one_in(b, 2))
        builder_add(b, (step){.kind = STEP_RESET_WITHIN, .number = pick(b, 1, 7), .words = &cut, .count = 1});
    else
        builder_add(b, (step){.kind = STEP_RESET});
}

void lock_out(program_builder *b) {
    composed lock = compose_setting(b, SSD13XX_REG_LOCK, 1);
    send_composed(b, &lock);
    do {
        if (one_in(b, 3))
            builder_data_words(b, pick(b, 1, 4));
        else
            send_any(b, ANY_ACTION);
    } while (b->now.model.reg[SSD13XX_REG_LOCK] && !one_in(b, 3));
    if (has_pin(b, SSD13XX_RES_N) && one_in(b, 6))
        builder_add(b, (step){.kind = STEP_RESET});
    else
        send_setting(b, SSD13XX_REG_LOCK, 0);
    require(b, !b->now.model.reg[SSD13XX_REG_LOCK]);
    write_burst(b);
}
