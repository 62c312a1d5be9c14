#include "judge/check/untimed.h"

#include "base/memory.h"

/* bus-hang is never raised, as it would have other findings as its effects. */
static const rule_id timed_rules[] = {
    SSD13XX_RULE_BUSY, SSD13XX_RULE_CONTENT_SCROLL,

    RULE_I2C_STANDARD, RULE_POWER_ORDER,
    RULE_TEARING,
};

void untimed_withdraw_verdicts(result *res) {
    result_drop_timing(res);
    for (size_t i = 0; i < COUNT_OF(timed_rules); i++)
        result_drop(res, timed_rules[i]);
    res->traffic.clock_hz = res->traffic.frame_hz = 0;
}
