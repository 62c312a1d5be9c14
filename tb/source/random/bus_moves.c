/* Moves that vary how the bus is used, and that must leave the chip as it is or reset it. */
#include "source/random/moves.h"

enum { I2C_ADDRESS = 0x3C, I2C_ADDRESS_BITS = 7, MOST_STRANGE_BYTES = 4 };

static void set_style(draft *d, bus_style style) {
    draft_add(d, (step){.kind = STEP_STYLE, .number = style});
}

void change_style(draft *d) {
    bus_style style = (bus_style)pick(d, STYLE_ANY, STYLE_I2C_PAIRS);
    if (!require(d, has_framing(d)))
        return;
    set_style(d, style);
    if (style == STYLE_CS_PER_BYTE) { /* it would split commands, and is slow on I2C */
        if (d->bind->field_required)
            write_elsewhere(d);
        else
            write_burst(d);
        set_style(d, STYLE_ANY);
    }
}

void pause_bus(draft *d) {
    draft_wait(d, one_in(d, 4) ? 40 : 1);
}

void read_status(draft *d) {
    uint16_t anything[2] = {0};
    bool answers =
        d->bus == SSD13XX_I2C ? d->bind->has_ack && d->bind->field_required : d->bind->has_read_data;
    if (require(d, answers && can_do(d, STEP_STATUS)))
        draft_add(d,
                  (step){.kind = STEP_STATUS, .words = anything, .masks = anything, .count = pick(d, 1, 2)});
}

/* On I2C, mostly at an address that is one bit from the chip's. */
void address_stranger(draft *d) {
    uint16_t bytes[MOST_STRANGE_BYTES];
    unsigned own = I2C_ADDRESS + (unsigned)d->vec->sa0;
    unsigned address = one_in(d, 3) ? pick(d, 0x08, 0x77) : own ^ 1U << pick(d, 0, I2C_ADDRESS_BITS - 1);
    size_t count = pick(d, 1, MOST_STRANGE_BYTES);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint16_t)(one_in(d, 3) ? own << 1 : pick(d, 0, UINT8_MAX));
    if (one_in(d, 2))
        bytes[0] = 0x40; /* the control byte for data */
    if (require(d, has_framing(d) && address != own))
        draft_add(d, (step){.kind = STEP_STRANGER, .number = address, .words = bytes, .count = count});
}

/* Between commands, between the bytes of one, or inside a byte. */
void reset_anywhere(draft *d) {
    composed made = compose(d, ANY_ACTION & ~ACTION_BIT(LATER_SILICON));
    if (!require(d, has_pin(d, SSD13XX_RES_N)))
        return;
    unsigned whole = made.command ? pick(d, 0, made.command->arguments) : 0;
    if (whole > 0)
        draft_command_bytes(d, made.bytes, whole);
    uint16_t cut = made.bytes[whole];
    if (made.command && one_in(d, 2))
        draft_add(d, (step){.kind = STEP_RESET_WITHIN, .number = pick(d, 1, 7), .words = &cut, .count = 1});
    else
        draft_add(d, (step){.kind = STEP_RESET});
}

void lock_out(draft *d) {
    composed lock = compose_setting(d, SSD13XX_REG_LOCK, 1);
    send_composed(d, &lock);
    do {
        if (one_in(d, 3))
            draft_data_words(d, pick(d, 1, 4));
        else
            send_any(d, ANY_ACTION);
    } while (d->now.model.reg[SSD13XX_REG_LOCK] && !one_in(d, 3));
    if (has_pin(d, SSD13XX_RES_N) && one_in(d, 6))
        draft_add(d, (step){.kind = STEP_RESET});
    else
        send_setting(d, SSD13XX_REG_LOCK, 0);
    require(d, !d->now.model.reg[SSD13XX_REG_LOCK]);
    write_burst(d);
}
