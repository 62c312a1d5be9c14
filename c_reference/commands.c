/* Collects words into commands, checks them against the chip's table, and runs them. */
#include <string.h>

#include "internal.h"

enum { DISPLAY_OFF_OPCODE = 0xAE, LOCK_OPCODE = 0xFD };

/* The typical tOFF. AEh within it belongs to the same shut-down. */
#define SHUT_DOWN_TIME (100 * SSD13XX_MS)

void ssd13xx_store_fields(ssd13xx *model, ssd13xx_trust trust) {
    const ssd13xx_private *state = &model->private_state;
    for (size_t i = 0; i < state->decoder.command->field_count; i++) {
        const ssd13xx_field *field = &state->decoder.command->fields[i];
        if (field->reg != SSD13XX_NO_REG) {
            ssd13xx_set_reg(model, field->reg, ssd13xx_field_value(field, state->decoder.bytes),
                            ssd13xx_field_is_valid(field, state->decoder.bytes) ? trust : SSD13XX_UNKNOWN);
        }
    }
}

/* Returns how far the command's effect can be trusted. */
static ssd13xx_trust check_fields(ssd13xx *model, const ssd13xx_command *command, const uint8_t *bytes) {
    const ssd13xx_traits *traits = model->config.chip->traits;
    ssd13xx_trust trust = SSD13XX_STATED;
    bool is_later = traits->has_later_arguments && traits->has_later_arguments(bytes);
    if (is_later) {
        ssd13xx_report(model, SSD13XX_RULE_LATER_SILICON,
                       "%02Xh, %s, has arguments that only later silicon heeds; their effect is not modelled",
                       bytes[0], command->name);
    }
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (ssd13xx_field_is_valid(field, bytes) ||
            (field->reg == SSD13XX_REG_PIXEL_FORMAT && ignores_pixel_format(model))) {
            continue;
        }
        if (field->name) {
            ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                           "%02Xh, %s: %s is %u, not %u %s %u (section %s)", bytes[0], command->name,
                           field->name, ssd13xx_field_value(field, bytes), field->min,
                           field->step > 1 ? "or" : "to", field->max, command->section);
        } else if (!is_later) {
            ssd13xx_report(model, SSD13XX_RULE_FIXED_BITS,
                           "%02Xh, %s: argument %u is %02Xh, but its bits %02Xh are fixed at %02Xh", bytes[0],
                           command->name, field->byte, bytes[field->byte],
                           ((1U << field->width) - 1) << field->lsb, (unsigned)field->min << field->lsb);
        }
        trust = weaker(trust, field->name && field->reg == SSD13XX_NO_REG ? SSD13XX_UNKNOWN : SSD13XX_FIELD);
    }
    return trust;
}

/* SSD1315 6.9.2 has AEh before 8Dh 10h, but many drivers send them the other way round. The finding is
 * recorded now, in case nothing follows, and the listener hears of it only once the next word has left it
 * standing. */
static void report_stopped_pump(ssd13xx *model) {
    uint32_t events = model->config.events;
    model->config.events = 0;
    ssd13xx_report(model, SSD13XX_RULE_PUMP_ORDER,
                   "the charge pump is turned off while the display is on, and AEh does not follow at once");
    model->config.events = events;
    model->private_state.pump_just_stopped = true;
}

static void settle_stopped_pump(ssd13xx *model, bool is_display_off) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_finding *finding = &model->findings[SSD13XX_RULE_PUMP_ORDER];
    state->pump_just_stopped = false;
    if (!is_display_off || model->now - state->command_start > SHUT_DOWN_TIME) {
        EMIT(model, SSD13XX_ON_FINDING, .value = SSD13XX_RULE_PUMP_ORDER);
    } else if (finding->count > 1) {
        finding->count--;
    } else {
        *finding = (ssd13xx_finding){0};
    }
}

static void check_supply(ssd13xx *model, bool pump_was_on) {
    const ssd13xx_private *state = &model->private_state;
    if (model->config.chip->traits->sets_supply_while_off &&
        ssd13xx_find_field(state->decoder.command, SSD13XX_REG_CHARGE_PUMP)) {
        ssd13xx_report(model, SSD13XX_RULE_PUMP_ORDER,
                       "%02Xh is sent while the display is on, but it must be off", state->decoder.bytes[0]);
    } else if (!pump_was_on && model->reg[SSD13XX_REG_CHARGE_PUMP]) {
        ssd13xx_report(model, SSD13XX_RULE_PUMP_ORDER,
                       "the supply is enabled while the display is on; it must be followed by AFh");
    } else if (pump_was_on && !model->reg[SSD13XX_REG_CHARGE_PUMP]) {
        report_stopped_pump(model);
    }
}

static void store(ssd13xx *model, ssd13xx_trust trust) {
    bool pump_was_on = model->reg[SSD13XX_REG_CHARGE_PUMP];
    bool was_remapped = model->reg[SSD13XX_REG_SEGMENT_REMAP];
    bool broke_area = ssd13xx_breaks_scroll_area(model);
    ssd13xx_store_fields(model, trust);
    if (!broke_area) {
        ssd13xx_check_scroll_area(model);
    }
    if (model->reg[SSD13XX_REG_DISPLAY_ON]) {
        check_supply(model, pump_was_on);
    }
    if (was_remapped != model->reg[SSD13XX_REG_SEGMENT_REMAP] &&
        model->config.chip->traits->remap_steers_scroll) {
        ssd13xx_lose_frames(model);
    }
}

static void run_command(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    const ssd13xx_command *command = state->decoder.command;
    ssd13xx_trust trust = check_fields(model, command, state->decoder.bytes);
    state->read_latch_trust = (uint8_t)weaker(state->read_latch_trust, SSD13XX_FIELD);
    switch (command->action) {
    case SSD13XX_DO_STORE:
        store(model, trust);
        break;
    case SSD13XX_DO_SET_COLUMN_NIBBLE:
    case SSD13XX_DO_SET_PAGE:
    case SSD13XX_DO_SET_COLUMN_WINDOW:
    case SSD13XX_DO_SET_PAGE_WINDOW:
    case SSD13XX_DO_READ_MODIFY_WRITE:
        ssd13xx_set_pointer(model, trust);
        break;
    case SSD13XX_DO_SET_UP_SCROLL:
    case SSD13XX_DO_SET_SCROLL_AREA:
    case SSD13XX_DO_SWITCH_SCROLL:
        ssd13xx_run_scroll_command(model, trust);
        break;
    case SSD13XX_DO_SCROLL_CONTENT:
        ssd13xx_scroll_content(model, trust);
        break;
    case SSD13XX_DO_DRAW_LINE:
    case SSD13XX_DO_DRAW_RECTANGLE:
    case SSD13XX_DO_COPY:
    case SSD13XX_DO_DIM:
    case SSD13XX_DO_CLEAR:
        ssd13xx_draw(model, weaker(trust, state->ceiling));
        break;
    case SSD13XX_DO_LATER_SILICON:
        ssd13xx_report(
            model, SSD13XX_RULE_LATER_SILICON,
            "%02Xh, %s, is not in this datasheet; later silicon takes it, and its effect is not modelled",
            state->decoder.bytes[0], command->name);
        ssd13xx_leave_datasheet(model);
        break;
    }
    if (model->config.chip->traits->check_command) {
        model->config.chip->traits->check_command(model);
    }
    if (command->action == SSD13XX_DO_STORE) {
        ssd13xx_retime(model);
    }
    state->last_opcode = state->decoder.bytes[0];
    EMIT_FROM(model, SSD13XX_ON_COMMAND, state->command_start, .command = command,
              .bytes = state->decoder.bytes);
}

/* A locked chip heeds FDh alone. One that is another command's argument may or may not count. */
static bool is_locked_out(ssd13xx *model, bool dc, uint8_t byte) {
    ssd13xx_private *state = &model->private_state;
    if (!model->reg[SSD13XX_REG_LOCK] || (state->decoder.missing > 0 && !dc)) {
        return false;
    }
    if (!dc && byte == LOCK_OPCODE) {
        if (state->locked_out.missing > 0) {
            ssd13xx_leave_datasheet(model);
        }
        ssd13xx_decoder_drop(&state->locked_out);
        return false;
    }
    if (!dc) {
        ssd13xx_decode(&state->locked_out, byte);
    }
    ssd13xx_report(model, SSD13XX_RULE_LOCKED, "%s %02Xh is ignored, because the chip is locked",
                   dc ? "data" : "command", byte);
    return true;
}

static void drop_partial_pixel(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    if (state->pixel_words > 0 && !state->may_be_mid_word) {
        ssd13xx_report(model, SSD13XX_RULE_PARTIAL_PIXEL, "a command came after %u of a pixel's %u words",
                       state->pixel_words, ssd13xx_pixel_words(model));
        ssd13xx_leave_datasheet(model);
    }
    if (state->read_words > 0) {
        ssd13xx_empty_latch(model);
    }
    state->pixel_words = 0;
}

static void take_command_byte(ssd13xx *model, ssd13xx_time from, uint8_t byte) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_decoded decoded = ssd13xx_decode(&state->decoder, byte);
    if (state->decoder.count == 1) {
        state->command_start = from;
        state->command_split = false;
    }
    if (state->may_be_mid_word && decoded == SSD13XX_DECODED_UNKNOWN) {
        return;
    }
    state->may_be_mid_word = false;
    if (decoded == SSD13XX_DECODED_UNKNOWN) {
        ssd13xx_report(model, SSD13XX_RULE_UNKNOWN_COMMAND,
                       "%02Xh is not a command of the %s; real chips ignore it", byte,
                       model->config.chip->title);
        ssd13xx_leave_datasheet(model);
        EMIT_FROM(model, SSD13XX_ON_COMMAND, from, .bytes = state->decoder.bytes);
    } else if (decoded == SSD13XX_DECODED_COMMAND) {
        if (state->command_split) {
            ssd13xx_report(model, SSD13XX_RULE_SPLIT_COMMAND, "%02Xh, %s, is spread over several transfers",
                           state->decoder.bytes[0], state->decoder.command->name);
            ssd13xx_leave_datasheet(model);
        }
        run_command(model);
    }
}

/* SSD1331 7.2 has the decoder read D0 to D15, but no command has more than eight bits. */
static void check_upper_lines(ssd13xx *model, uint16_t word) {
    if (word > UINT8_MAX) {
        ssd13xx_report(model, SSD13XX_RULE_FIXED_BITS,
                       "command word %04Xh has bits above D7, which are ignored", word);
        ssd13xx_leave_datasheet(model);
    }
}

static void take_data(ssd13xx *model, uint16_t word) {
    const ssd13xx_private *state = &model->private_state;
    if (state->decoder.missing > 0) {
        ssd13xx_report(model, SSD13XX_RULE_DATA_IN_COMMAND,
                       "data came while %02Xh, %s, still lacked %u of its %u arguments",
                       state->decoder.bytes[0], state->decoder.command->name, state->decoder.missing,
                       state->decoder.command->arguments);
        ssd13xx_leave_datasheet(model);
    }
    if (!model->config.chip->colour) {
        ssd13xx_write_cell(model, word);
    } else if (ssd13xx_assemble_pixel(model, word)) {
        ssd13xx_write_cell(model, state->pixel);
    }
}

void ssd13xx_take_word(ssd13xx *model, ssd13xx_time from, bool dc, uint16_t word) {
    if (in_reset(model)) {
        ssd13xx_report(model, SSD13XX_RULE_ACCESS_IN_RESET,
                       "%02Xh was written while RES# is low, and is lost", word);
        return;
    }
    if (model->private_state.pump_just_stopped) {
        settle_stopped_pump(model, !dc && word == DISPLAY_OFF_OPCODE);
    }
    if (dc) {
        model->data_bytes += ssd13xx_bus_of(model->config.bus)->width / 8;
    } else {
        model->command_bytes++;
    }
    EMIT_FROM(model, SSD13XX_ON_WRITE, from, .value = word, .dc = dc);
    model->private_state.last_cell = -1;
    if (is_locked_out(model, dc, (uint8_t)word)) {
        return;
    }
    if (model->config.chip->colour) {
        ssd13xx_check_busy(model);
    }
    if (dc) {
        take_data(model, word);
    } else {
        check_upper_lines(model, word);
        drop_partial_pixel(model);
        take_command_byte(model, from, (uint8_t)word);
    }
}

void ssd13xx_end_transfer(ssd13xx *model) {
    model->private_state.command_split = model->private_state.decoder.missing > 0;
}

void ssd13xx_assume(ssd13xx *model, const uint8_t *commands, size_t count) {
    ssd13xx_finding findings[SSD13XX_RULE_COUNT];
    uint32_t events = model->config.events;
    memcpy(findings, model->findings, sizeof findings);
    model->config.events = 0;
    for (size_t i = 0; i < count; i++) {
        take_command_byte(model, model->now, commands[i]);
    }
    model->config.events = events;
    model->private_state.pump_just_stopped = false;
    memcpy(model->findings, findings, sizeof findings);
}
