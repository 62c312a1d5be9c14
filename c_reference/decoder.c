/* Splits a stream of command bytes into commands, by the chip's table. */
#include "internal.h"

void ssd13xx_decoder_init(ssd13xx_decoder *decoder, const ssd13xx_chip *chip) {
    *decoder = (ssd13xx_decoder){.chip = chip};
}

/* An entry of `table_rows` is 0 until its opcode is first seen, and then one more than its row. */
static const ssd13xx_command *look_up(ssd13xx_decoder *decoder, uint8_t opcode) {
    const ssd13xx_chip *chip = decoder->chip;
    if (decoder->table_rows[opcode] == 0) {
        const ssd13xx_command *found = ssd13xx_find_command(chip, opcode);
        decoder->table_rows[opcode] =
            (uint8_t)(1 + (found ? (size_t)(found - chip->commands) : chip->command_count));
    }
    size_t row = decoder->table_rows[opcode] - 1U;
    return row < chip->command_count ? &chip->commands[row] : NULL;
}

ssd13xx_decoded ssd13xx_decode(ssd13xx_decoder *decoder, uint8_t byte) {
    if (decoder->missing > 0) {
        decoder->bytes[decoder->count++] = byte;
        return --decoder->missing > 0 ? SSD13XX_DECODED_ARGUMENT : SSD13XX_DECODED_COMMAND;
    }
    decoder->command = look_up(decoder, byte);
    decoder->bytes[0] = byte;
    decoder->count = 1;
    if (!decoder->command) {
        return SSD13XX_DECODED_UNKNOWN;
    }
    decoder->missing = decoder->command->arguments;
    return decoder->missing > 0 ? SSD13XX_DECODED_OPCODE : SSD13XX_DECODED_COMMAND;
}

const ssd13xx_command *ssd13xx_decoder_open(const ssd13xx_decoder *decoder) {
    return decoder->missing > 0 ? decoder->command : NULL;
}

void ssd13xx_decoder_drop(ssd13xx_decoder *decoder) {
    decoder->command = NULL;
    decoder->count = decoder->missing = 0;
}
