/* Commands of the wrong length: opcodes taken as arguments, and arguments run as commands. */
#include <string.h>

#include "judge/check/diagnose/state.h"

enum { START_SCROLL = 0x2F };

static void repair(argument_watch *watch, ssd13xx_reg reg) {
    watch->spoilt_count -= watch->spoilt[reg];
    watch->spoilt[reg] = false;
}

static void take_repairs(argument_watch *watch, const ssd13xx_command *command) {
    for (size_t i = 0; i < command->field_count; i++)
        repair(watch, command->fields[i].reg);
    if (command->action == SSD13XX_DO_SET_COLUMN_WINDOW) {
        repair(watch, SSD13XX_REG_COLUMN_LOW);
        repair(watch, SSD13XX_REG_COLUMN_HIGH);
    }
}

/* A register that a stray argument has changed does harm only if data comes before it is set again. */
static void spoil(argument_watch *watch, ssd13xx_reg reg) {
    if (watch->foreign_left > 0 && reg != SSD13XX_REG_COLUMN && !watch->spoilt[reg]) {
        watch->spoilt[reg] = true;
        watch->spoilt_count++;
        watch->argument = watch->open_opcode;
    }
}

static void forget_spoilt(argument_watch *watch) {
    memset(watch->spoilt, 0, sizeof watch->spoilt);
    watch->spoilt_count = 0;
}

static void record_stray_argument(diagnosis *state) {
    argument_watch *watch = &state->arguments;
    char effect[80];
    if (watch->spoilt[SSD13XX_REG_COLUMN_LOW] || watch->spoilt[SSD13XX_REG_COLUMN_HIGH])
        snprintf(effect, sizeof effect, "the data starts at column %u",
                 state->model->reg[SSD13XX_REG_COLUMN]);
    else
        snprintf(effect, sizeof effect, "nothing undoes it before the data");
    record_fault(state, RULE_STRAY_ARGUMENT, SSD13XX_ERROR, watch->foreign_time,
                 "%02Xh is a command of the %s, not of the %s, so its argument %02Xh runs as %s, and %s",
                 watch->foreign, relative_with(state, watch->foreign)->chip->title, state->chip->title,
                 watch->argument, state->own->table[watch->argument]->name, effect);
    forget_spoilt(watch);
}

static void record_missing_argument(diagnosis *state, ssd13xx_severity severity) {
    const argument_watch *watch = &state->arguments;
    record_fault(state, RULE_MISSING_ARGUMENT, severity, watch->opcode_time,
                 "%02Xh, %s, lacks an argument, and takes the next opcode (%02Xh, %s) for it", watch->opcode,
                 state->own->table[watch->opcode]->name, watch->swallowed,
                 state->own->table[watch->swallowed]->name);
}

/* An opcode that is swallowed leaves its own argument to turn up as an unknown command. */
static void take_unknown(diagnosis *state, const ssd13xx_event *event) {
    argument_watch *watch = &state->arguments;
    const reading *relative = relative_with(state, event->bytes[0]);
    if (relative) {
        watch->foreign_left = relative->table[event->bytes[0]]->arguments;
        if (watch->spoilt_count == 0) {
            watch->foreign = event->bytes[0];
            watch->foreign_time = event->from;
        }
    } else if (watch->has_swallowed) {
        record_missing_argument(state, SSD13XX_ERROR);
    }
    watch->has_swallowed = false;
}

static void check_last_argument(diagnosis *state, const ssd13xx_event *event) {
    argument_watch *watch = &state->arguments;
    const ssd13xx_command *command = event->command;
    uint8_t last = event->bytes[command->arguments];
    const ssd13xx_command *other = command->arguments > 0 ? state->own->table[last] : NULL;
    watch->has_swallowed = other && other->arguments > 0;
    watch->opcode = event->bytes[0];
    watch->opcode_time = event->from;
    watch->swallowed = last;
    bool is_setting = other && last >= 0x80 && other->action == SSD13XX_DO_STORE;
    if (is_setting && command->arguments == 1 && !is_well_formed(command, event->bytes)) {
        record_missing_argument(state, SSD13XX_WARNING);
        watch->has_swallowed = false;
    }
}

static void take_command(diagnosis *state, const ssd13xx_event *event) {
    argument_watch *watch = &state->arguments;
    bool is_stray = watch->foreign_left > 0;
    watch->foreign_left -= is_stray;
    if (!event->command) {
        take_unknown(state, event);
        return;
    }
    if (!is_stray)
        take_repairs(watch, event->command);
    check_last_argument(state, event);
    watch->has_scroll_set_up |= event->command->action == SSD13XX_DO_SET_UP_SCROLL;
    if (event->bytes[0] == START_SCROLL) /* so a 2Fh among the arguments was meant as one */
        state->seen[RULE_SHORT_SCROLL_SETUP] = (fault_record){0};
}

/* 2Fh comes just where the set-up ends on another chip. */
static void check_scroll_length(diagnosis *state, const ssd13xx_command *open) {
    const argument_watch *watch = &state->arguments;
    for (size_t i = 0; i < state->reading_count; i++) {
        const ssd13xx_command *other = state->readings[i].table[watch->open_opcode];
        if (!other || other->action != open->action || other->arguments + 1U != watch->taken)
            continue;
        bool may_be_end_column = watch->taken == open->arguments && watch->previous <= START_SCROLL;
        record_fault(
            state, RULE_SHORT_SCROLL_SETUP, may_be_end_column ? SSD13XX_WARNING : SSD13XX_ERROR,
            watch->open_time,
            "%02Xh is given the %u arguments of the %s, but takes %u on the %s, so 2Fh becomes argument %u",
            watch->open_opcode, other->arguments, state->readings[i].chip->title, open->arguments,
            state->chip->title, watch->taken);
        return;
    }
}

static void take_command_byte(diagnosis *state, const ssd13xx_event *event) {
    argument_watch *watch = &state->arguments;
    const ssd13xx_command *open = ssd13xx_open_command(state->model);
    if (!open) {
        watch->open_opcode = (uint8_t)event->value;
        watch->open_time = event->from;
        watch->taken = 0;
    } else if (event->value == START_SCROLL && open->action == SSD13XX_DO_SET_UP_SCROLL) {
        check_scroll_length(state, open);
    }
    watch->taken++;
    watch->previous = (uint8_t)event->value;
}

void arguments_event(diagnosis *state, const ssd13xx_event *event) {
    argument_watch *watch = &state->arguments;
    if (event->kind == SSD13XX_ON_WRITE && !event->dc) {
        take_command_byte(state, event);
    } else if (event->kind == SSD13XX_ON_WRITE || event->kind == SSD13XX_ON_RESET) {
        if (watch->spoilt_count > 0 && event->kind == SSD13XX_ON_WRITE)
            record_stray_argument(state);
        else if (watch->spoilt_count > 0)
            forget_spoilt(watch);
        watch->foreign_left = 0;
        watch->has_swallowed = false;
    } else if (event->kind == SSD13XX_ON_COMMAND) {
        take_command(state, event);
    } else if (event->kind == SSD13XX_ON_REGISTER) {
        spoil(watch, (ssd13xx_reg)event->value);
    }
}

/* Drops a finding of the model's if the fault accounts for every breach. */
static void supersede(const diagnosis *state, result *res, rule_id fault, ssd13xx_rule rule) {
    const finding *found = result_find(res, rule);
    if (found && !state->garbled && found->count <= state->seen[fault].count)
        result_drop(res, rule);
}

void arguments_finish(diagnosis *state, result *res) {
    supersede(state, res, RULE_STRAY_ARGUMENT, SSD13XX_RULE_UNKNOWN_COMMAND);
    supersede(state, res, RULE_STRAY_ARGUMENT, SSD13XX_RULE_WRONG_MODE);
    supersede(state, res, RULE_MISSING_ARGUMENT, SSD13XX_RULE_UNKNOWN_COMMAND);
    supersede(state, res, RULE_MISSING_ARGUMENT, SSD13XX_RULE_FIXED_BITS);
    supersede(state, res, RULE_SHORT_SCROLL_SETUP, SSD13XX_RULE_INVALID_ARGUMENT);
    supersede(state, res, RULE_SHORT_SCROLL_SETUP, SSD13XX_RULE_SPLIT_COMMAND);
    explain(res, SSD13XX_RULE_SCROLL_ACCESS,
            "on the glass: a corrupt picture, as the scroll moves RAM under the data that follows 2Fh");
    explain(res, SSD13XX_RULE_SCROLL_SETUP,
            "on the glass: a corrupt picture, or a scroll other than the one meant");
    explain(res, SSD13XX_RULE_BUSY,
            "on the glass: fills, lines and copies are cut short or corrupt, as the chip has no queue");
}
