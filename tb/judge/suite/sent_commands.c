#include "judge/suite/sent_commands.h"

enum { I2C_WRITE_ADDRESS = 0x78, CONTROL_CO = 0x80, CONTROL_DC = 0x40 };

sent_commands sent_commands_start(const vector *vec) {
    return (sent_commands){.decoder.chip = vec->chip, .sa0 = vec->sa0};
}

bool sent_commands_take_byte(sent_commands *sent, unsigned byte) {
    ssd13xx_decoder *decoder = &sent->decoder;
    if (ssd13xx_decode(decoder, (uint8_t)byte) == SSD13XX_DECODED_COMMAND) {
        const ssd13xx_field *active = ssd13xx_find_field(decoder->command, SSD13XX_REG_SCROLL_ACTIVE);
        sent->starts_scroll |= active && ssd13xx_field_value(active, decoder->bytes);
    }
    sent->has_opcode[decoder->bytes[0]] = true;
    return decoder->count == 1;
}

/* A control byte governs one byte if Co is 1, and else the rest of the transfer. */
static void take_i2c_transfer(sent_commands *sent, const step *raw) {
    if (raw->count == 0 || raw->words[0] != I2C_WRITE_ADDRESS + 2 * sent->sa0)
        return;
    for (size_t i = 1; i + 1 < raw->count;) {
        unsigned control = raw->words[i++];
        for (size_t end = control & CONTROL_CO ? i + 1 : raw->count; i < end; i++) {
            if (!(control & CONTROL_DC))
                sent_commands_take_byte(sent, raw->words[i]);
        }
    }
}

void sent_commands_take_step(sent_commands *sent, const step *one) {
    if (one->kind == STEP_RESET || one->kind == STEP_RESET_WITHIN)
        ssd13xx_decoder_drop(&sent->decoder);
    if (one->kind == STEP_I2C)
        take_i2c_transfer(sent, one);
    for (size_t i = 0; one->kind == STEP_COMMAND && i < one->count; i++)
        sent_commands_take_byte(sent, one->words[i]);
}

sent_commands sent_commands_of(const vector *vec) {
    sent_commands sent = sent_commands_start(vec);
    for (size_t i = 0; i < vec->step_count; i++)
        sent_commands_take_step(&sent, &vec->steps[i]);
    return sent;
}

char *opcodes_beyond(const vector *vec, const bool allowed[OPCODE_COUNT]) {
    sent_commands sent = sent_commands_of(vec);
    bool is_beyond[OPCODE_COUNT];
    for (unsigned opcode = 0; opcode < OPCODE_COUNT; opcode++)
        is_beyond[opcode] = sent.has_opcode[opcode] && !allowed[opcode];
    return opcode_ranges(is_beyond);
}
