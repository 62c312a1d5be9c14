/* Turns faults into findings, so that one fault gives one finding. */
#include <stdarg.h>
#include <string.h>

#include "judge/check/diagnose/state.h"

void record_fault(diagnosis *state, rule_id fault, ssd13xx_severity severity, ssd13xx_time time,
                  const char *format, ...) {
    fault_record *seen = &state->seen[fault];
    if (seen->count++ > 0 && severity <= seen->severity)
        return;
    seen->severity = severity;
    seen->time = time;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(seen->message, sizeof seen->message, format, arguments);
    va_end(arguments);
}

/* The cause goes first, so that the finding still ends in the next step. */
void explain(result *res, rule_id rule, const char *cause) {
    finding *found = result_find(res, rule);
    if (!found)
        return;
    finding_add_detail(found, "%s", cause);
    char *added = found->details[found->detail_count - 1];
    memmove((void *)(found->details + 1), (void *)found->details, (found->detail_count - 1) * sizeof added);
    found->details[0] = added;
}

/* What the model makes of commands that the host never meant is listed under the cause. A finding that is
 * graver than the cause, or older, stands by itself. */
void fold_effects(result *res, rule_id cause) {
    char list[400] = "";
    size_t length = 0;
    for (rule_id rule = SSD13XX_RULE_CONTROL_BYTE; rule < SSD13XX_RULE_COUNT; rule++) {
        const finding *root = result_find(res, cause);
        const finding *effect = result_find(res, rule);
        bool is_of_bus = rule > SSD13XX_RULE_CONTROL_BYTE && rule < SSD13XX_RULE_UNKNOWN_COMMAND;
        if (!effect || is_of_bus || effect->severity > root->severity || effect->time < root->from)
            continue;
        if (length < sizeof list)
            length += (size_t)snprintf(list + length, sizeof list - length, "%s%s (%s)", length ? ", " : "",
                                       effect->rule, count_text(effect->count).text);
        result_drop(res, rule);
    }
    if (length > 0)
        finding_add_detail(result_find(res, cause), "it also accounts for: %s", list);
}

/* These make the chip run commands that the host never meant. */
static bool misleads_chip(rule_id fault) {
    return fault >= RULE_EXTRA_CLOCK && fault <= RULE_WRONG_CHIP && fault != RULE_COMMANDS_AS_DATA;
}

void report_faults(diagnosis *state, result *res) {
    for (rule_id fault = 0; fault < RULE_COUNT; fault++) {
        const fault_record *seen = &state->seen[fault];
        if (seen->count == 0 || (state->garbled && fault >= RULE_SH1106_DRIVER))
            continue;
        finding *found = result_add_finding(res, fault, seen->severity, seen->time, "%s", seen->message);
        found->count = seen->count;
        finding_add_detail(found, "on the glass: %s", rule_of(fault).symptom);
        if (misleads_chip(fault))
            fold_effects(res, fault);
        bool lacks_modes = fault == RULE_PAGE_OVERRUN && !state->chip->has_addressing_modes;
        finding_add_detail(
            result_find(res, fault), "%s",
            lacks_modes ? "set the page and column before each page, and send no more than a page holds"
                        : rule_of(fault).fix);
    }
}
