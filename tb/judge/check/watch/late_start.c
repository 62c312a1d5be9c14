#include "judge/check/watch/late_start.h"

#include "judge/check/watch/history.h"

const char *late_start_event(late_start *late, ssd13xx *model, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_COMMAND && event->command && is_setting(event->command))
        late->is_open = false;
    if (!late->is_open || event->kind != SSD13XX_ON_WRITE || ssd13xx_open_command(model))
        return NULL;
    if (event->dc && !late->assumed_on) {
        late->assumed_on = true;
        ssd13xx_assume(model, (const uint8_t[]){0xAF}, 1);
        return "cmd AF # assumed";
    }
    const ssd13xx_command *command =
        event->dc ? NULL : ssd13xx_find_command(model->config.chip, (uint8_t)event->value);
    if (command && command->action == SSD13XX_DO_SET_COLUMN_WINDOW &&
        model->reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED) {
        late->assumed_horizontal = true;
        ssd13xx_assume(model, (const uint8_t[]){0x20, 0x00}, 2);
        return "cmd 20 00 # assumed";
    }
    return NULL;
}

void late_start_report(const late_start *late, ssd13xx_time first_word, result *res) {
    finding *found = result_add_finding(
        res, RULE_ASSUMED_STATE, SSD13XX_NOTE, first_word,
        "no reset came before the first byte: assuming reset values (%s%s) and unknown RAM",
        late->assumed_on ? "but display on, as data comes with no set-up" : "display off",
        late->assumed_horizontal ? "; horizontal addressing, as 21h is used" : "");
    finding_add_detail(found, "if the display was set up earlier, record from power-up or reset");
}
