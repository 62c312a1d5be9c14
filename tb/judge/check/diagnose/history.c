/* How much of the chip's past a capture shows. It is not blamed for the rest. */
#include "judge/check/diagnose/state.h"

enum { SET_UP_OPCODES = 4, ADDRESS_MODE_OPCODE = 0x20, DISPLAY_OFF_OPCODE = 0xAE };

void byte_set_add(byte_set *set, uint8_t byte) {
    set->count += !set->has[byte];
    set->has[byte] = true;
}

/* Between frames, a driver changes a setting or two. Only an initialisation changes many. */
bool follows_set_up(const diagnosis *state) {
    const byte_set *sent = &state->past.set_up;
    return sent->count + sent->has[ADDRESS_MODE_OPCODE] >= SET_UP_OPCODES;
}

static void take_command(diagnosis *state, const ssd13xx_command *command, uint8_t opcode) {
    history *past = &state->past;
    for (size_t i = 0; i < command->field_count; i++)
        past->stored[command->fields[i].reg] = true;
    bool is_start_line = opcode >= 0x40 && opcode < 0x80;
    if (command->action != SSD13XX_DO_STORE || command->field_count == 0 || is_start_line)
        return;
    byte_set_add(&past->set_up, opcode);
    if (follows_set_up(state)) {
        past->initialised = true;
        past->from_display_off |= past->set_up.has[DISPLAY_OFF_OPCODE];
    }
}

void history_event(diagnosis *state, const ssd13xx_event *event) {
    history *past = &state->past;
    if (event->kind == SSD13XX_ON_WRITE) {
        if (past->first_write == SSD13XX_NEVER)
            past->first_write = event->from;
        past->last_write = event->time;
        past->has_data |= event->dc;
        if (event->dc && past->set_up.count > 0)
            past->set_up = (byte_set){0};
    } else if (event->kind == SSD13XX_ON_COMMAND && event->command) {
        take_command(state, event->command, event->bytes[0]);
    } else if (event->kind == SSD13XX_ON_SELECT || event->kind == SSD13XX_ON_DESELECT) {
        past->selected = event->kind == SSD13XX_ON_SELECT;
    } else if (event->kind == SSD13XX_ON_RESET) {
        past->reset = true;
        past->has_data = false;
    }
}

ssd13xx_severity certainty_of(const diagnosis *state, ssd13xx_reg reg) {
    if (state->past.reset || state->past.stored[reg])
        return SSD13XX_ERROR;
    return state->past.initialised ? SSD13XX_WARNING : SSD13XX_NOTE;
}

/* The model starts from the reset values, which a capture that begins later need not have. */
void excuse_late_start(const diagnosis *state, result *res) {
    if (state->past.reset || state->past.initialised)
        return;
    if (!state->past.stored[SSD13XX_REG_ADDRESS_MODE])
        result_drop(res, SSD13XX_RULE_WRONG_MODE);
    if (!state->past.stored[SSD13XX_REG_MASTER_CONFIG])
        result_drop(res, SSD13XX_RULE_MASTER_CONFIG);
    if (!state->arguments.has_scroll_set_up)
        result_drop(res, SSD13XX_RULE_SCROLL_SETUP);
    finding *lost = result_find(res, SSD13XX_RULE_UNKNOWN_POINTER);
    if (lost && !state->past.stored[SSD13XX_REG_ADDRESS_MODE]) {
        lost->severity = SSD13XX_NOTE;
        explain(res, SSD13XX_RULE_UNKNOWN_POINTER,
                "the addressing mode was chosen before the capture began; record from power-up to see it");
    }
}
