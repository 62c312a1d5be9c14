#include "judge/check/gap_effects.h"

#include "base/memory.h"

static const struct {
    rule_id rule;
    bool is_outcome; /* it speaks of the end of the traffic, whatever its time */
} omissions[] = {
    {SSD13XX_RULE_UNKNOWN_POINTER, false},
    {SSD13XX_RULE_WRONG_MODE, false},
    {SSD13XX_RULE_SCROLL_SETUP, false},
    {SSD13XX_RULE_MASTER_CONFIG, false},
    {RULE_NO_RESET, false},
    {RULE_PAGE_OVERRUN, false},
    {RULE_NO_CHARGE_PUMP, true},
    {RULE_RAM_NEVER_WRITTEN, true},
    {RULE_DISPLAY_OFF, true},
    {RULE_UNWRITTEN_GLASS, true},
    {RULE_LOST_SETUP, true},
    {RULE_COM_PINS, false},
    {RULE_MUX_RATIO, false},
    {RULE_ROTATION, false},
};

void mark_gap_effects(result *res) {
    const finding *gap = result_find(res, RULE_DUMP_GAP);
    for (size_t i = 0; gap && i < res->finding_count; i++) {
        finding *found = &res->findings[i];
        for (size_t j = 0; j < COUNT_OF(omissions); j++) {
            if (finding_is(found, omissions[j].rule) && (omissions[j].is_outcome || found->time >= gap->from))
                finding_set_cause(found, RULE_DUMP_GAP);
        }
    }
}
