/* Broken transfers, for --inject. Each expects the finding that it must earn. */
#include "base/memory.h"
#include "source/random/moves.h"

static void short_byte(draft *d) {
    uint16_t byte = (uint16_t)pick(d, 0, UINT8_MAX);
    if (!require(d, can_do(d, STEP_SHORT_BYTE) && has_framing(d)))
        return;
    draft_add(d, (step){.kind = STEP_SHORT_BYTE, .number = pick(d, 1, 7), .words = &byte, .count = 1});
    draft_expect(d, SSD13XX_RULE_SHORT_BYTE);
}

/* A chip that is not selected ignores its pins. */
static void glitch(draft *d) {
    uint32_t pins = ssd13xx_bus_of(d->bus)->pins & ~(uint32_t)(SSD13XX_RES_N | SSD13XX_CS_N);
    pins &= (uint32_t)rng_next(&d->dice);
    ssd13xx_time length = pick(d, 1, 300) * SSD13XX_NS;
    if (d->bus == SSD13XX_I2C) { /* a clock before a START, or a START and its STOP */
        pins = one_in(d, 2) ? SSD13XX_SCL : SSD13XX_SDA;
        length += 3 * SSD13XX_US;
    }
    if (require(d, pins && has_framing(d)))
        draft_add(d, (step){.kind = STEP_GLITCH, .number = pins, .time = length});
}

/* It leaves the registers unknown, so only a whole pulse recovers from it. */
static void short_reset(draft *d) {
    ssd13xx_time least = 0;
    if (!require(d, has_pin(d, SSD13XX_RES_N) && ssd13xx_find_limit(d->chip, d->bus, SSD13XX_TRES, &least)))
        return;
    draft_add(d, (step){.kind = STEP_RESET,
                        .time = pick_edgy(d, 1, (unsigned)(least / SSD13XX_NS) - 1) * SSD13XX_NS});
    draft_expect(d, (ssd13xx_rule)SSD13XX_TRES);
    draft_add(d, (step){.kind = STEP_RESET});
}

static void unknown_opcode(draft *d) {
    uint8_t opcode = 0;
    do
        opcode = (uint8_t)pick(d, 0, UINT8_MAX);
    while (ssd13xx_find_command(d->chip, opcode));
    draft_command_bytes(d, &opcode, 1);
    draft_expect(d, SSD13XX_RULE_UNKNOWN_COMMAND);
}

/* Data comes before the last of a command's arguments. The SSD0300's NOP after SPI data would be one of them.
 */
static void unfinished_command(draft *d) {
    composed made = compose(d, ACTION_BIT(STORE) | ACTION_BIT(SET_UP_SCROLL));
    bool adds_nop = d->chip->needs_nop && d->bus == SSD13XX_SPI4;
    if (!require(d, made.command && made.command->arguments > 0 && !adds_nop))
        return;
    unsigned sent = pick(d, 1, made.command->arguments);
    draft_command_bytes(d, made.bytes, sent);
    draft_data_words(d, words_per_cell(d));
    draft_expect(d, SSD13XX_RULE_DATA_IN_COMMAND);
    draft_command_bytes(d, made.bytes + sent, made.command->arguments + 1U - sent);
    require(d, !d->now.model.reg[SSD13XX_REG_LOCK]);
}

static void unfinished_pixel(draft *d) {
    unsigned whole = words_per_cell(d);
    if (!require(d, whole > 1))
        return;
    draft_data_words(d, pick(d, 1, whole - 1));
    set_register(d);
    draft_expect(d, SSD13XX_RULE_PARTIAL_PIXEL);
}

void inject_fault(draft *d) {
    static const struct {
        move *make;
        bool is_stated; /* the datasheet says how the chip comes out of it */
    } faults[] = {{short_byte, false},      {glitch, true},          {reset_anywhere, true},
                  {short_reset, true},      {unknown_opcode, false}, {unfinished_command, false},
                  {unfinished_pixel, false}};
    unsigned chosen = pick(d, 0, COUNT_OF(faults) - 1);
    faults[chosen].make(d);
    if (!faults[chosen].is_stated && !d->bind->field_required && require(d, has_pin(d, SSD13XX_RES_N)))
        draft_add(d, (step){.kind = STEP_RESET});
    if (one_in(d, 2))
        write_burst(d);
    else
        write_elsewhere(d);
}
