/* Collects words into commands, checks them against the chip's table, and runs them. */
#include "internal.h"

static bool field_is_valid(const ssd13xx_field *field, const uint8_t *bytes) {
    unsigned value = ssd13xx_field_value(field, bytes);
    return value >= field->min && value <= field->max;
}

void ssd13xx_store_fields(ssd13xx *model, ssd13xx_trust trust) {
    const ssd13xx_private *state = &model->private_state;
    for (size_t i = 0; i < state->command->field_count; i++) {
        const ssd13xx_field *field = &state->command->fields[i];
        if (field->reg != SSD13XX_NO_REG) {
            ssd13xx_set_reg(model, field->reg, ssd13xx_field_value(field, state->bytes),
                            field_is_valid(field, state->bytes) ? trust : SSD13XX_UNKNOWN);
        }
    }
}

/* Returns how far the command's effect can be trusted. */
static ssd13xx_trust check_fields(ssd13xx *model, const ssd13xx_command *command, const uint8_t *bytes) {
    ssd13xx_trust trust = SSD13XX_STATED;
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (field_is_valid(field, bytes)) {
            continue;
        }
        if (field->name) {
            ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                           "%02Xh, %s: %s is %u, outside %u to %u (section %s)", bytes[0], command->name,
                           field->name, ssd13xx_field_value(field, bytes), field->min, field->max,
                           command->section);
        } else {
            ssd13xx_report(model, SSD13XX_RULE_FIXED_BITS,
                           "%02Xh, %s: argument %u is %02Xh, but its bits %02Xh are fixed at %02Xh", bytes[0],
                           command->name, field->byte, bytes[field->byte],
                           ((1U << field->width) - 1) << field->lsb, (unsigned)field->min << field->lsb);
        }
        trust = weaker(trust, field->name && field->reg == SSD13XX_NO_REG ? SSD13XX_UNKNOWN : SSD13XX_FIELD);
    }
    return trust;
}

static void store(ssd13xx *model, ssd13xx_trust trust) {
    bool pump_was_on = model->reg[SSD13XX_REG_CHARGE_PUMP];
    ssd13xx_store_fields(model, trust);
    if (!pump_was_on && model->reg[SSD13XX_REG_CHARGE_PUMP] && model->reg[SSD13XX_REG_DISPLAY_ON]) {
        ssd13xx_report(model, SSD13XX_RULE_PUMP_ORDER,
                       "the charge pump is enabled while the display is on; it must be followed by AFh");
    }
}

static void run_command(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    const ssd13xx_command *command = state->command;
    ssd13xx_trust trust = check_fields(model, command, state->bytes);
    state->read_latch_trust = (uint8_t)weaker(state->read_latch_trust, SSD13XX_FIELD);
    switch (command->action) {
    case SSD13XX_DO_STORE:
        store(model, trust);
        ssd13xx_retime(model);
        break;
    case SSD13XX_DO_SET_COLUMN_NIBBLE:
    case SSD13XX_DO_SET_PAGE:
    case SSD13XX_DO_SET_COLUMN_WINDOW:
    case SSD13XX_DO_SET_PAGE_WINDOW:
        ssd13xx_set_pointer(model, trust);
        break;
    case SSD13XX_DO_SET_UP_SCROLL:
    case SSD13XX_DO_SET_SCROLL_AREA:
    case SSD13XX_DO_SWITCH_SCROLL:
        ssd13xx_run_scroll_command(model, trust);
        break;
    case SSD13XX_DO_LATER_SILICON:
        ssd13xx_report(
            model, SSD13XX_RULE_LATER_SILICON,
            "%02Xh, %s, is not in this datasheet; later silicon takes it, and its effect is not modelled",
            state->bytes[0], command->name);
        ssd13xx_leave_datasheet(model);
        break;
    }
    state->command = NULL;
    EMIT_FROM(model, SSD13XX_ON_COMMAND, state->command_start, .command = command, .bytes = state->bytes);
}

static void take_command_byte(ssd13xx *model, ssd13xx_time from, uint8_t byte) {
    ssd13xx_private *state = &model->private_state;
    if (!state->command) {
        state->command = ssd13xx_find_command(model->config.chip, byte);
        state->command_start = from;
        state->command_split = false;
        state->byte_count = 0;
    }
    state->bytes[state->byte_count++] = byte;
    if (!state->command) {
        ssd13xx_report(model, SSD13XX_RULE_UNKNOWN_COMMAND,
                       "%02Xh is not a command of the %s; real chips ignore it", byte,
                       model->config.chip->title);
        ssd13xx_leave_datasheet(model);
        EMIT_FROM(model, SSD13XX_ON_COMMAND, from, .bytes = state->bytes);
    } else if (state->byte_count > state->command->arguments) {
        if (state->command_split) {
            ssd13xx_report(model, SSD13XX_RULE_SPLIT_COMMAND, "%02Xh, %s, is spread over several transfers",
                           state->bytes[0], state->command->name);
            ssd13xx_leave_datasheet(model);
        }
        run_command(model);
    }
}

static void take_data(ssd13xx *model, uint16_t word) {
    const ssd13xx_private *state = &model->private_state;
    if (state->command) {
        ssd13xx_report(model, SSD13XX_RULE_DATA_IN_COMMAND,
                       "data came while %02Xh, %s, still lacked %u of its %u arguments", state->bytes[0],
                       state->command->name, state->command->arguments + 1U - state->byte_count,
                       state->command->arguments);
        ssd13xx_leave_datasheet(model);
    }
    ssd13xx_write_cell(model, word);
}

void ssd13xx_take_word(ssd13xx *model, ssd13xx_time from, bool dc, uint16_t word) {
    if (in_reset(model)) {
        ssd13xx_report(model, SSD13XX_RULE_ACCESS_IN_RESET,
                       "%02Xh was written while RES# is low, and is lost", word);
        return;
    }
    if (dc) {
        model->data_bytes += ssd13xx_bus_of(model->config.bus)->width / 8;
    } else {
        model->command_bytes++;
    }
    EMIT_FROM(model, SSD13XX_ON_WRITE, from, .value = word, .flag = dc);
    if (dc) {
        take_data(model, word);
    } else {
        take_command_byte(model, from, (uint8_t)word);
    }
}

void ssd13xx_end_transfer(ssd13xx *model) {
    model->private_state.command_split = model->private_state.command != NULL;
}
