#include "judge/check/watch/sense.h"

#include "base/memory.h"

static const struct {
    ssd13xx_rule rule;
    int weight;
} faults[] = {
    {SSD13XX_RULE_UNKNOWN_COMMAND, 3},  {SSD13XX_RULE_DATA_IN_COMMAND, 3}, {SSD13XX_RULE_SHORT_BYTE, 3},
    {SSD13XX_RULE_CONTROL_BYTE, 3},     {SSD13XX_RULE_ACCESS_IN_RESET, 3}, {SSD13XX_RULE_BOTH_STROBES, 3},
    {SSD13XX_RULE_INVALID_ARGUMENT, 2}, {SSD13XX_RULE_PARTIAL_PIXEL, 2},
};

int damped(uint64_t count) {
    return count <= 4 ? (int)count : 65 - __builtin_clzll(count);
}

bool is_in_range(const ssd13xx_command *command, const uint8_t *bytes) {
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].name && !ssd13xx_field_is_valid(&command->fields[i], bytes))
            return false;
    }
    return true;
}

bool is_well_formed(const ssd13xx_command *command, const uint8_t *bytes) {
    unsigned used[SSD13XX_MAX_COMMAND] = {0};
    bool is_window =
        command->action == SSD13XX_DO_SET_COLUMN_WINDOW || command->action == SSD13XX_DO_SET_PAGE_WINDOW;
    if (is_window && bytes[1] == 0 && bytes[2] == UINT8_MAX)
        return true;
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (!ssd13xx_field_is_valid(field, bytes))
            return false;
        used[field->byte] |= ((1U << field->width) - 1) << field->lsb;
    }
    for (unsigned i = 1; i <= command->arguments && command->field_count > 0; i++) {
        if (bytes[i] & ~used[i])
            return false;
    }
    return !is_window || bytes[1] <= bytes[2];
}

bool is_telling(const ssd13xx_command *command) {
    return command->action != SSD13XX_DO_SET_COLUMN_NIBBLE &&
           (command->arguments > 0 || !ssd13xx_find_field(command, SSD13XX_REG_START_LINE));
}

static void take_command(command_sense *sense, const ssd13xx *model, const ssd13xx_event *event) {
    const ssd13xx_command *command = event->command;
    sense->has_scroll_set_up |= command->action == SSD13XX_DO_SET_UP_SCROLL;
    sense->has_started_scroll |= model->reg[SSD13XX_REG_SCROLL_ACTIVE];
    if (!is_telling(command) || !is_in_range(command, event->bytes))
        return;
    if (!is_well_formed(command, event->bytes)) {
        const ssd13xx_command *last =
            ssd13xx_find_command(model->config.chip, event->bytes[command->arguments]);
        sense->may_lack_argument |= last && is_telling(last);
        sense->spare_bits++;
        return;
    }
    byte_set_add(&sense->telling, command->first);
    sense->telling_count++;
    if (++sense->streak > sense->longest_streak)
        sense->longest_streak = sense->streak;
}

static bool is_fault(ssd13xx_rule rule) {
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        if (faults[i].rule == rule)
            return true;
    }
    return false;
}

void sense_count_breach(command_sense *sense, ssd13xx_rule rule) {
    sense->breaches[rule]++;
    sense->streak *= !is_fault(rule);
}

bool sense_event(command_sense *sense, const ssd13xx *model, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_FINDING) {
        sense_count_breach(sense, (ssd13xx_rule)event->value);
        return is_fault((ssd13xx_rule)event->value);
    }
    if (event->kind == SSD13XX_ON_WRITE)
        sense->streak *= !event->dc;
    else if (event->kind == SSD13XX_ON_COMMAND && event->command)
        take_command(sense, model, event);
    else if (event->kind == SSD13XX_ON_COMMAND)
        byte_set_add(&sense->unknown, event->bytes[0]);
    return false;
}

int sense_fault_cost(const command_sense *sense) {
    int cost = 0;
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        cost += faults[i].weight * damped(sense->breaches[faults[i].rule]);
    return cost;
}

uint64_t sense_fault_count(const command_sense *sense) {
    uint64_t count = 0;
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        count += faults[i].rule == SSD13XX_RULE_INVALID_ARGUMENT ? 0 : sense->breaches[faults[i].rule];
    return count;
}
