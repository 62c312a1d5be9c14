/* Tells a vector's opcodes from their arguments, by the chip's table. */
#ifndef OLEDCHECK_JUDGE_SUITE_OPCODES_H
#define OLEDCHECK_JUDGE_SUITE_OPCODES_H

#include "source/vector/vector.h"

enum { OPCODE_COUNT = 256, ACTIVATE_SCROLL = 0x2F, DISPLAY_ON = 0xAF };

typedef struct {
    const ssd13xx_chip *chip;
    bool sa0;
    unsigned arguments_due;
    bool sent[OPCODE_COUNT];
} opcode_reader;

/* Takes the next command byte. True if it is an opcode. */
bool opcodes_take_byte(opcode_reader *reader, unsigned byte);
void opcodes_take_step(opcode_reader *reader, const step *one);
opcode_reader opcodes_of(const vector *vec, const ssd13xx_chip *chip);

/* Those sent but not `allowed`, as "21 B0-B7", or NULL if there are none. The caller frees it. */
char *opcodes_beyond(const opcode_reader *reader, const bool allowed[OPCODE_COUNT]);

#endif
