#include "judge/check/watch/history.h"

enum { SET_UP_SETTINGS = 4, MODE_INVERSE = 3 };

void history_start(history *past) {
    const ssd13xx_time never = SSD13XX_NEVER;
    *past = (history){.first_write = never,
                      .last_write = never,
                      .restart = never,
                      .lit_at = never,
                      .lost_at = never,
                      .remapped_at = never};
}

bool history_follows_set_up(const history *past) {
    return past->settings.count + past->sets_mode >= SET_UP_SETTINGS;
}

bool history_has_start(const history *past) {
    return past->was_reset || past->has_whole_set_up ||
           (past->was_set_up && !past->began_late && past->first_write >= QUIET_OPENING);
}

ssd13xx_severity history_certainty(const history *past, ssd13xx_reg reg) {
    if (past->was_reset || past->stored[reg] || past->has_whole_set_up)
        return SSD13XX_ERROR;
    return history_has_start(past) ? SSD13XX_WARNING : SSD13XX_NOTE;
}

bool shows_ram(const ssd13xx *model) {
    const uint8_t *reg = model->reg;
    return reg[SSD13XX_REG_DISPLAY_ON] && !reg[SSD13XX_REG_ENTIRE_ON] &&
           reg[SSD13XX_REG_DISPLAY_MODE] % MODE_INVERSE == 0;
}

bool is_setting(const ssd13xx_command *command) {
    return command->action == SSD13XX_DO_STORE && command->field_count > 0 &&
           !ssd13xx_find_field(command, SSD13XX_REG_START_LINE);
}

static void take_setting(history *past, const ssd13xx *model, const ssd13xx_event *event) {
    if (past->settings.count == 0)
        past->settings_from = event->from;
    byte_set_add(&past->settings, event->bytes[0]);
    past->sets_mode |= ssd13xx_find_field(event->command, SSD13XX_REG_ADDRESS_MODE) != NULL;
    past->turns_off |= past->settings.count <= 2 &&
                       ssd13xx_find_field(event->command, SSD13XX_REG_DISPLAY_ON) &&
                       !model->reg[SSD13XX_REG_DISPLAY_ON];
    if (!history_follows_set_up(past))
        return;
    past->was_set_up = true;
    /* Going to sleep and waking also turn the display off, and change a few settings. */
    past->has_whole_set_up |=
        past->turns_off && (!past->began_late || past->settings.count >= 2 * SET_UP_SETTINGS);
    past->lost_at = SSD13XX_NEVER;
    if (past->has_data && past->restart == SSD13XX_NEVER)
        past->restart = past->settings_from;
}

static void take_command(history *past, const ssd13xx *model, const ssd13xx_event *event) {
    const uint8_t *reg = model->reg;
    for (size_t i = 0; i < event->command->field_count; i++)
        past->stored[event->command->fields[i].reg] = true;
    past->pans |= reg[SSD13XX_REG_START_LINE] || reg[SSD13XX_REG_OFFSET];
    if (is_setting(event->command))
        take_setting(past, model, event);
    if (shows_ram(model))
        past->dark_bytes = past->dark_cells = 0;
    if (!reg[SSD13XX_REG_DISPLAY_ON])
        return;
    if (past->lit_at == SSD13XX_NEVER)
        past->lit_at = event->from;
    past->was_pumped |= reg[SSD13XX_REG_CHARGE_PUMP] != 0;
    if (reg[SSD13XX_REG_CHARGE_PUMP] >= past->lost_pump && reg[SSD13XX_REG_ADDRESS_MODE] == past->lost_mode)
        past->lost_at = SSD13XX_NEVER;
}

static void forget_settings(history *past) {
    past->settings = (byte_set){0};
    past->sets_mode = past->turns_off = false;
}

static void take_write(history *past, const ssd13xx *model, const ssd13xx_event *event) {
    if (past->first_write == SSD13XX_NEVER)
        past->first_write = event->from;
    past->last_write = event->time;
    if (!event->dc)
        return;
    past->began_late |= !history_has_start(past);
    past->has_data = true;
    past->bytes_since_remap++;
    past->lost_bytes += event->value != 0;
    if (!shows_ram(model)) {
        past->dark_bytes += event->value != 0;
        past->dark_cells +=
            past->dark_bytes > 0 && past->bytes_since_remap % ssd13xx_words_per_cell(model) == 0;
    }
    if (past->settings.count > 0)
        forget_settings(past);
}

/* The registers still have their old values. */
static void take_reset(history *past, const ssd13xx *model, ssd13xx_time time) {
    if (model->reg[SSD13XX_REG_DISPLAY_ON] || history_follows_set_up(past)) {
        past->lost_at = time;
        past->lost_pump = model->reg[SSD13XX_REG_CHARGE_PUMP];
        past->lost_mode = model->reg[SSD13XX_REG_ADDRESS_MODE];
        past->lost_bytes = 0;
    }
    past->was_reset = past->has_reset_pulse = true;
    past->has_data = false;
    past->remapped_at = SSD13XX_NEVER;
    forget_settings(past);
}

void history_event(history *past, const ssd13xx *model, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_WRITE) {
        take_write(past, model, event);
    } else if (event->kind == SSD13XX_ON_COMMAND && event->command) {
        take_command(past, model, event);
    } else if (event->kind == SSD13XX_ON_SELECT || event->kind == SSD13XX_ON_DESELECT) {
        past->is_selected = event->kind == SSD13XX_ON_SELECT;
    } else if (event->kind == SSD13XX_ON_RESET) {
        take_reset(past, model, event->time);
    } else if (event->kind == SSD13XX_ON_REGISTER && event->value == SSD13XX_REG_SEGMENT_REMAP &&
               past->has_data) {
        bool is_back = past->remapped_at != SSD13XX_NEVER && past->bytes_since_remap == 0;
        past->remapped_at = is_back ? SSD13XX_NEVER : event->time;
        past->bytes_since_remap = 0;
    }
}
