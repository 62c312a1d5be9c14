/* Turns sightings into findings, so that one fault gives one finding. */
#include <stdarg.h>
#include <string.h>

#include "judge/check/diagnose/state.h"

void sight(diagnosis *state, field_fault fault, ssd13xx_severity severity, ssd13xx_time time,
           const char *format, ...) {
    sighting *seen = &state->seen[fault];
    if (seen->count++ > 0 && severity <= seen->severity)
        return;
    seen->severity = severity;
    seen->time = time;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(seen->message, sizeof seen->message, format, arguments);
    va_end(arguments);
}

finding *finding_named(result *res, const char *rule) {
    for (size_t i = 0; i < res->finding_count; i++) {
        if (strcmp(res->findings[i].rule, rule) == 0)
            return &res->findings[i];
    }
    return NULL;
}

finding *model_finding(result *res, int rule) {
    return finding_named(res, ssd13xx_rule_of((ssd13xx_rule)rule).name);
}

void drop_model_finding(result *res, int rule) {
    const finding *found = model_finding(res, rule);
    if (found)
        result_remove_finding(res, (size_t)(found - res->findings));
}

/* The cause goes first, so that the finding still ends in the next step. */
void explain(result *res, int rule, const char *cause) {
    finding *found = model_finding(res, rule);
    if (!found)
        return;
    finding_add_detail(found, "%s", cause);
    char *added = found->details[found->detail_count - 1];
    memmove((void *)(found->details + 1), (void *)found->details, (found->detail_count - 1) * sizeof added);
    found->details[0] = added;
}

/* What the model makes of commands that the host never meant is listed under the cause. A finding that is
 * graver than the cause, or older, stands by itself. */
void fold_effects(result *res, const char *cause) {
    char list[400] = "";
    size_t length = 0;
    for (int rule = SSD13XX_RULE_CONTROL_BYTE; rule < SSD13XX_RULE_COUNT; rule++) {
        const finding *root = finding_named(res, cause);
        const finding *effect = model_finding(res, rule);
        bool is_of_bus = rule > SSD13XX_RULE_CONTROL_BYTE && rule < SSD13XX_RULE_UNKNOWN_COMMAND;
        if (!effect || is_of_bus || effect->severity > root->severity || effect->time < root->from)
            continue;
        if (length < sizeof list)
            length += (size_t)snprintf(list + length, sizeof list - length, "%s%s (%s)", length ? ", " : "",
                                       effect->rule, count_text(effect->count).text);
        drop_model_finding(res, rule);
    }
    if (length > 0)
        finding_add_detail(finding_named(res, cause), "it also accounts for: %s", list);
}

void report_sightings(diagnosis *state, result *res) {
    for (int fault = 0; fault < FAULT_COUNT; fault++) {
        const sighting *seen = &state->seen[fault];
        const fault_info *info = fault_of((field_fault)fault);
        if (seen->count == 0 || (state->garbled && fault >= FAULT_FIRST_OF_SENSE))
            continue;
        finding *found = result_add_finding(res, info->name, seen->severity, seen->time, "%s", seen->message);
        found->count = seen->count;
        finding_add_detail(found, "on the glass: %s", info->symptom);
        if (info->misleads_chip)
            fold_effects(res, info->name);
        finding_add_detail(finding_named(res, info->name), "%s", info->fix);
    }
}
