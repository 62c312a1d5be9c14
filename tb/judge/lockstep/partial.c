#include "judge/lockstep/partial.h"

#include <string.h>

static bool sets_display(const ssd13xx_command *command) {
    for (size_t i = 0; i < command->field_count; i++) {
        if (is_display_setting(command->fields[i].reg))
            return true;
    }
    return false;
}

static bool is_remap(const ssd13xx_command *command) {
    return ssd13xx_find_field(command, SSD13XX_REG_SEGMENT_REMAP) ||
           ssd13xx_find_field(command, SSD13XX_REG_COM_REVERSE) ||
           ssd13xx_find_field(command, SSD13XX_REG_COM_ALTERNATE) ||
           ssd13xx_find_field(command, SSD13XX_REG_COM_SWAP);
}

static void restore_display_settings(partial_chip *partial) {
    for (ssd13xx_reg reg = 0; reg < SSD13XX_REG_COUNT; reg++) {
        if (is_display_setting(reg)) {
            partial->model.reg[reg] = partial->reg[reg];
            partial->model.reg_trust[reg] = partial->reg_trust[reg];
        }
    }
}

bool partial_chip_start(partial_chip *partial, const binding *bind) {
    bool ignores_any = false;
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(bind->chip, (uint8_t)opcode);
        if (command && command->action == SSD13XX_DO_STORE && sets_display(command))
            partial->ignores[opcode] = !bind->claims[opcode] || (bind->views_ram && is_remap(command));
        ignores_any |= partial->ignores[opcode];
    }
    return ignores_any;
}

bool partial_chip_event(partial_chip *partial, const ssd13xx_event *event) {
    ssd13xx *model = &partial->model;
    if (event->kind == SSD13XX_ON_WRITE && !ssd13xx_open_command(model)) {
        partial->is_ignoring = !event->dc && partial->ignores[event->value & UINT8_MAX];
        if (partial->is_ignoring) {
            memcpy(partial->reg, model->reg, sizeof partial->reg);
            memcpy(partial->reg_trust, model->reg_trust, sizeof partial->reg_trust);
        }
    } else if (event->kind == SSD13XX_ON_COMMAND && partial->is_ignoring) {
        restore_display_settings(partial);
        partial->is_ignoring = false;
    } else if (event->kind == SSD13XX_ON_RESET) {
        partial->is_ignoring = false;
    }
    return !partial->is_ignoring || event->kind != SSD13XX_ON_REGISTER;
}

void take_unsent(ssd13xx *model, const uint8_t *bytes, size_t count) {
    uint32_t events = model->config.events;
    uint64_t sent = model->command_bytes;
    model->config.events &= SSD13XX_EVENT(SSD13XX_ON_REGISTER);
    for (size_t i = 0; i < count; i++)
        ssd13xx_write(model, model->now, false, bytes[i]);
    model->config.events = events;
    model->command_bytes = sent;
}
