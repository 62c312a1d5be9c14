#include "source/capture/command_sense.h"

enum { MAX_REWARDS = 4, PENALTY = 3 };

void command_sense_fault(command_sense *sense) {
    sense->total -= PENALTY;
    sense->faults++;
    ssd13xx_decoder_drop(&sense->decoder);
}

/* A command counts only a few times, and 00h never: a stuck line is no evidence. */
static void take_command(command_sense *sense) {
    const ssd13xx_command *command = sense->decoder.command;
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].name && !ssd13xx_field_is_valid(&command->fields[i], sense->decoder.bytes)) {
            command_sense_fault(sense);
            return;
        }
    }
    if (sense->decoder.bytes[0] && sense->rewards[command->first] < MAX_REWARDS) {
        sense->kinds += sense->rewards[command->first]++ == 0;
        sense->total += command->last - command->first > 8 ? 1 : 3 + (command->arguments > 0);
        sense->peak = sense->total > sense->peak ? sense->total : sense->peak;
    }
}

void command_sense_take(command_sense *sense, bool is_data, uint8_t byte) {
    if (is_data) {
        sense->data_bytes++;
        if (ssd13xx_decoder_open(&sense->decoder))
            command_sense_fault(sense);
        return;
    }
    ssd13xx_decoded decoded = ssd13xx_decode(&sense->decoder, byte);
    if (decoded == SSD13XX_DECODED_UNKNOWN)
        command_sense_fault(sense);
    else if (decoded == SSD13XX_DECODED_COMMAND)
        take_command(sense);
}
