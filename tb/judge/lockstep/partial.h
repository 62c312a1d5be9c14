/* A partial core is compared with a chip that lacks what the core lacks: a second model, which forgets the
 * display commands that are not claimed. The whole chip still gives the findings, RAM and picture. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_PARTIAL_H
#define OLEDCHECK_JUDGE_LOCKSTEP_PARTIAL_H

#include "design/binding/opcodes.h"

typedef struct {
    ssd13xx model;
    bool ignores[OPCODE_COUNT];                                   /* by opcode */
    bool is_ignoring;                                             /* the command that is on the bus */
    uint8_t reg[SSD13XX_REG_COUNT], reg_trust[SSD13XX_REG_COUNT]; /* before it */
} partial_chip;

/* Returns whether any command is to be ignored. */
bool partial_chip_start(partial_chip *partial, const binding *bind);

/* Takes each event of `model` first. Returns false for one that the checks must not hear of. */
bool partial_chip_event(partial_chip *partial, const ssd13xx_event *event);

/* Runs commands that were never on the bus. */
void take_unsent(ssd13xx *model, const uint8_t *bytes, size_t count);

#endif
