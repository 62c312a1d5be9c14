#include "judge/check/diagnose/effects.h"

#include <string.h>

#include "base/memory.h"

static const rule_id standing_causes[] = {RULE_STUCK_PIN, RULE_UNDEFINED_LEVEL, RULE_SHARED_SELECT,
                                          RULE_BUS_HANG,  RULE_LOST_SETUP,      RULE_GARBLED};

/* These tell how the traffic ended, so any earlier fault may be behind them. */
static const rule_id endings[] = {RULE_UNWRITTEN_GLASS, RULE_RAM_NEVER_WRITTEN, RULE_SHORT_FRAME,
                                  RULE_DISPLAY_OFF,     RULE_COM_PINS,          RULE_MUX_RATIO,
                                  RULE_ROTATION};

/* Timing rows and no-traffic stand beside a cause, and so does what lies in the wires whatever the bytes
 * mean. */
static bool may_be_effect(const finding *found, rule_id cause) {
    rule_id rule = 0;
    error unknown;
    if (found->caused_by || !rule_find(found->rule, &rule, &unknown) || rule == cause)
        return false;
    if (rule == SSD13XX_RULE_NO_ACK)
        return cause == RULE_STUCK_PIN || cause == RULE_NOT_READY || cause == RULE_NO_TRAFFIC ||
               cause == RULE_BUS_HANG || cause == RULE_SWAPPED_PINS;
    if (rule == RULE_NO_RESET)
        return cause == RULE_SWAPPED_PINS || cause == RULE_INVERTED_PIN;
    bool is_of_wires =
        rule == SSD13XX_RULE_MISSING_NOP || rule == SSD13XX_RULE_STROBE_ORDER || rule == RULE_BUS_HANG;
    return !is_of_wires && (rule_of(rule).group == GROUP_DATASHEET || rule_of(rule).group == GROUP_DIAGNOSIS);
}

static finding *own_finding(result *res, rule_id rule) {
    for (size_t i = res->finding_count; i-- > 0;) {
        if (finding_is(&res->findings[i], rule) && !res->findings[i].caused_by)
            return &res->findings[i];
    }
    return NULL;
}

/* A cause is as grave as its gravest effect. */
static void make_effect(result *res, finding *effect, rule_id cause) {
    finding *root = own_finding(res, cause);
    if (effect->severity > root->severity)
        root->severity = effect->severity;
    for (size_t i = 0; i < res->finding_count; i++) {
        if (res->findings[i].caused_by && strcmp(res->findings[i].caused_by, effect->rule) == 0)
            finding_set_cause(&res->findings[i], cause);
    }
    finding_set_cause(effect, cause);
}

static const finding *namesake(const result *res, const finding *found) {
    for (size_t i = 0; i < res->finding_count; i++) {
        if (strcmp(res->findings[i].rule, found->rule) == 0)
            return &res->findings[i];
    }
    return NULL;
}

/* A repair seldom mends every byte, so what the datasheet says of those after the fault is put down to it. */
static bool is_later_breach(const finding *found, const finding *cause) {
    rule_id rule = 0;
    error unknown;
    return found->severity == SSD13XX_ERROR && found->time >= cause->time &&
           rule_find(found->rule, &rule, &unknown) && rule_of(rule).group == GROUP_DATASHEET;
}

void mark_repaired_effects(result *res, size_t first_own, rule_id cause, const result *before,
                           const result *after) {
    for (finding *found = res->findings + first_own; found < res->findings + res->finding_count; found++) {
        const finding *was = before ? namesake(before, found) : NULL;
        const finding *left = namesake(after, found);
        bool is_gone = before ? was && (!left || 2 * left->count <= was->count)
                              : !left || strcmp(left->message, found->message) != 0 ||
                                    is_later_breach(found, own_finding(res, cause));
        if (is_gone && may_be_effect(found, cause))
            make_effect(res, found, cause);
    }
}

void mark_later_effects(result *res, size_t first_own, rule_id cause, ssd13xx_time since) {
    for (finding *found = res->findings + first_own; found < res->findings + res->finding_count; found++) {
        if (found->time >= since && may_be_effect(found, cause))
            make_effect(res, found, cause);
    }
}

const finding *standing_cause(result *res, rule_id *rule) {
    const finding *first = NULL;
    for (size_t i = 0; i < COUNT_OF(standing_causes); i++) {
        const finding *found = own_finding(res, standing_causes[i]);
        if (found && found->severity == SSD13XX_ERROR && (!first || found->time < first->time)) {
            first = found;
            *rule = standing_causes[i];
        }
    }
    return first;
}

static bool is_ending(const finding *found) {
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (finding_is(found, endings[i]))
            return true;
    }
    return false;
}

/* Observations that follow from others, with no replay to show it. */
static void mark_known_effects(result *res) {
    static const struct {
        rule_id effect, cause;
    } pairs[] = {{RULE_UNWRITTEN_GLASS, RULE_MISPLACED_FRAME},
                 {RULE_UNWRITTEN_GLASS, RULE_PAGE_OVERRUN},
                 {RULE_UNWRITTEN_GLASS, RULE_SHORT_FRAME},
                 {SSD13XX_RULE_PARTIAL_PIXEL, RULE_SHORT_FRAME},
                 {SSD13XX_RULE_INVALID_ARGUMENT, RULE_SHORT_SCROLL_SETUP}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        finding *effect = own_finding(res, pairs[i].effect);
        if (effect && own_finding(res, pairs[i].cause))
            make_effect(res, effect, pairs[i].cause);
    }
}

void mark_standing_effects(result *res, size_t first_own) {
    rule_id rule = 0;
    const finding *cause = standing_cause(res, &rule);
    for (finding *found = res->findings + first_own; cause && found < res->findings + res->finding_count;
         found++) {
        if ((found->time >= cause->time || is_ending(found)) && may_be_effect(found, rule))
            make_effect(res, found, rule);
    }
    mark_known_effects(res);
}
