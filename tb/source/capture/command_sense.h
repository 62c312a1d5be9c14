/* How much sense a stream of bytes makes as one chip's commands and data. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_COMMAND_SENSE_H
#define OLEDCHECK_SOURCE_CAPTURE_COMMAND_SENSE_H

#include "ssd13xx.h"

/* Starts as {.decoder.chip = chip}. A command earns up to 4, so a whole set-up earns about 50. */
typedef struct {
    ssd13xx_decoder decoder;
    uint8_t rewards[256]; /* by opcode */
    unsigned data_bytes, faults;
    unsigned kinds; /* of command */
    int total, peak;
} command_sense;

void command_sense_take(command_sense *sense, bool is_data, uint8_t byte);
void command_sense_fault(command_sense *sense); /* such as a byte that is cut short */

static inline bool command_sense_is_hopeless(const command_sense *sense) {
    return sense->total < sense->peak - 60;
}

#endif
