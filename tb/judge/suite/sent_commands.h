/* The commands that a vector sends. */
#ifndef OLEDCHECK_JUDGE_SUITE_SENT_COMMANDS_H
#define OLEDCHECK_JUDGE_SUITE_SENT_COMMANDS_H

#include "design/binding/opcodes.h"
#include "source/vector/vector.h"

typedef struct {
    ssd13xx_decoder decoder;
    bool sa0;
    bool has_opcode[OPCODE_COUNT];
    bool starts_scroll;
} sent_commands;

/* Before the vector's first step, and after its last. */
sent_commands sent_commands_start(const vector *vec);
sent_commands sent_commands_of(const vector *vec);

/* Takes the next command byte. True if it is an opcode. */
bool sent_commands_take_byte(sent_commands *sent, unsigned byte);
void sent_commands_take_step(sent_commands *sent, const step *one);

/* The opcodes that the vector sends but that are not `allowed`, as opcode_ranges gives them. */
char *opcodes_beyond(const vector *vec, const bool allowed[OPCODE_COUNT]);

#endif
