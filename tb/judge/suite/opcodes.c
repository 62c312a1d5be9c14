#include "judge/suite/opcodes.h"

#include "base/memory.h"

enum { I2C_WRITE_ADDRESS = 0x78, CONTROL_CO = 0x80, CONTROL_DC = 0x40 };

bool opcodes_take_byte(opcode_reader *reader, unsigned byte) {
    if (reader->arguments_due > 0) {
        reader->arguments_due--;
        return false;
    }
    const ssd13xx_command *command = ssd13xx_find_command(reader->chip, (uint8_t)byte);
    reader->arguments_due = command ? command->arguments : 0;
    reader->sent[(uint8_t)byte] = true;
    return true;
}

/* A control byte governs one byte if Co is 1, and else the rest of the transfer. */
static void take_i2c_transfer(opcode_reader *reader, const step *raw) {
    if (raw->count == 0 || raw->words[0] != I2C_WRITE_ADDRESS + 2 * reader->sa0)
        return;
    for (size_t i = 1; i + 1 < raw->count;) {
        unsigned control = raw->words[i++];
        for (size_t end = control & CONTROL_CO ? i + 1 : raw->count; i < end; i++) {
            if (!(control & CONTROL_DC))
                opcodes_take_byte(reader, raw->words[i]);
        }
    }
}

void opcodes_take_step(opcode_reader *reader, const step *one) {
    if (one->kind == STEP_RESET || one->kind == STEP_RESET_WITHIN)
        reader->arguments_due = 0;
    if (one->kind == STEP_I2C)
        take_i2c_transfer(reader, one);
    for (size_t i = 0; one->kind == STEP_COMMAND && i < one->count; i++)
        opcodes_take_byte(reader, one->words[i]);
}

opcode_reader opcodes_of(const vector *vec, const ssd13xx_chip *chip) {
    opcode_reader reader = {.chip = chip, .sa0 = vec->sa0};
    for (size_t i = 0; i < vec->step_count; i++)
        opcodes_take_step(&reader, &vec->steps[i]);
    return reader;
}

char *opcodes_beyond(const opcode_reader *reader, const bool allowed[OPCODE_COUNT]) {
    char text[3 * OPCODE_COUNT + 1];
    size_t used = 0;
    for (unsigned first = 0; first < OPCODE_COUNT; first++) {
        unsigned end = first;
        while (end < OPCODE_COUNT && reader->sent[end] && !allowed[end])
            end++;
        if (end > first)
            used += (size_t)snprintf(text + used, sizeof text - used, " %02X", first);
        if (end > first + 1)
            used += (size_t)snprintf(text + used, sizeof text - used, "-%02X", end - 1);
        first = end;
    }
    return used ? copy_text(text + 1) : NULL;
}
