#include "judge/lockstep/partial.h"

#include <string.h>

/* The registers that set how RAM is shown. Those before steer the pointer, and those after, the bus. */
enum { FIRST_SHOWING = SSD13XX_REG_SEGMENT_REMAP, SHOWING_COUNT = SSD13XX_REG_LOCK - FIRST_SHOWING };

static bool sets_any(const ssd13xx_command *command, unsigned first, unsigned count) {
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].reg >= first && command->fields[i].reg < first + count)
            return true;
    }
    return false;
}

static bool is_remap(const ssd13xx_command *command) {
    return sets_any(command, SSD13XX_REG_SEGMENT_REMAP, 1) ||
           sets_any(command, SSD13XX_REG_COM_REVERSE, SSD13XX_REG_COM_SWAP + 1 - SSD13XX_REG_COM_REVERSE);
}

bool partial_chip_start(partial_chip *partial, const binding *bind) {
    bool ignores_any = false;
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(bind->chip, (uint8_t)opcode);
        if (command && command->action == SSD13XX_DO_STORE && sets_any(command, FIRST_SHOWING, SHOWING_COUNT))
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
            memcpy(partial->reg, model->reg, sizeof model->reg);
            memcpy(partial->reg_trust, model->reg_trust, sizeof model->reg_trust);
        }
    } else if (event->kind == SSD13XX_ON_COMMAND && partial->is_ignoring) {
        memcpy(&model->reg[FIRST_SHOWING], &partial->reg[FIRST_SHOWING], SHOWING_COUNT);
        memcpy(&model->reg_trust[FIRST_SHOWING], &partial->reg_trust[FIRST_SHOWING], SHOWING_COUNT);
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
