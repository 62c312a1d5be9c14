/* Broken transfers, for --inject. Each expects the finding that it must earn. */
#include "base/memory.h"
#include "source/random/moves.h"

static void short_byte(program_builder *b) {
    uint16_t byte = (uint16_t)pick(b, 0, UINT8_MAX);
    if (!require(b, can_do(b, STEP_SHORT_BYTE) && has_framing(b)))
        return;
    builder_add(b, (step){.kind = STEP_SHORT_BYTE, .number = pick(b, 1, 7), .words = &byte, .count = 1});
    builder_expect(b, SSD13XX_RULE_SHORT_BYTE);
}

/* A chip that is not selected ignores its pins. */
static void glitch(program_builder *b) {
    uint32_t pins = ssd13xx_bus_of(b->bus)->pins & ~(uint32_t)(SSD13XX_RES_N | SSD13XX_CS_N);
    pins &= (uint32_t)rng_next(&b->random);
    ssd13xx_time length = pick(b, 1, 300) * SSD13XX_NS;
    if (b->bus == SSD13XX_I2C) { /* a clock before a START, or a START and its STOP */
        pins = one_in(b, 2) ? SSD13XX_SCL : SSD13XX_SDA;
        length += 3 * SSD13XX_US;
    }
    if (require(b, pins && has_framing(b)))
        builder_add(b, (step){.kind = STEP_GLITCH, .number = pins, .time = length});
}

/* It leaves the registers unknown, so only a whole pulse recovers from it. */
static void short_reset(program_builder *b) {
    ssd13xx_time least = 0;
    if (!require(b, has_pin(b, SSD13XX_RES_N) && ssd13xx_find_limit(b->chip, b->bus, SSD13XX_TRES, &least)))
        return;
    builder_add(b, (step){.kind = STEP_RESET,
                          .time = pick_with_ends(b, 1, (unsigned)(least / SSD13XX_NS) - 1) * SSD13XX_NS});
    builder_expect(b, (ssd13xx_rule)SSD13XX_TRES);
    builder_add(b, (step){.kind = STEP_RESET});
}

static void unknown_opcode(program_builder *b) {
    uint8_t opcode = 0;
    do
        opcode = (uint8_t)pick(b, 0, UINT8_MAX);
    while (ssd13xx_find_command(b->chip, opcode));
    builder_command_bytes(b, &opcode, 1);
    builder_expect(b, SSD13XX_RULE_UNKNOWN_COMMAND);
}

/* Data comes before the last of a command's arguments. The SSD0300's NOP after SPI data would be one of them.
 */
static void unfinished_command(program_builder *b) {
    composed made = compose(b, ACTION_BIT(STORE) | ACTION_BIT(SET_UP_SCROLL));
    bool adds_nop = b->chip->needs_nop && b->bus == SSD13XX_SPI4;
    if (!require(b, made.command && made.command->arguments > 0 && !adds_nop))
        return;
    unsigned sent = pick(b, 1, made.command->arguments);
    builder_command_bytes(b, made.bytes, sent);
    builder_data_words(b, words_per_cell(b));
    builder_expect(b, SSD13XX_RULE_DATA_IN_COMMAND);
    builder_command_bytes(b, made.bytes + sent, made.command->arguments + 1U - sent);
    require(b, !b->now.model.reg[SSD13XX_REG_LOCK]);
}

static void unfinished_pixel(program_builder *b) {
    unsigned whole = words_per_cell(b);
    if (!require(b, whole > 1))
        return;
    builder_data_words(b, pick(b, 1, whole - 1));
    set_register(b);
    builder_expect(b, SSD13XX_RULE_PARTIAL_PIXEL);
}

void inject_fault(program_builder *b) {
    static const struct {
        move *make;
        bool is_stated; /* the datasheet says how the chip comes out of it */
    } faults[] = {{short_byte, false},      {glitch, true},          {reset_anywhere, true},
                  {short_reset, true},      {unknown_opcode, false}, {unfinished_command, false},
                  {unfinished_pixel, false}};
    unsigned chosen = pick(b, 0, COUNT_OF(faults) - 1);
    faults[chosen].make(b);
    if (!faults[chosen].is_stated && !b->bind->field_required && require(b, has_pin(b, SSD13XX_RES_N)))
        builder_add(b, (step){.kind = STEP_RESET});
    if (one_in(b, 2))
        write_burst(b);
    else
        write_elsewhere(b);
}
