/* Which findings follow from which. Those before `first_own` are the source's, and are never effects. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_EFFECTS_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_EFFECTS_H

#include "report/result/result.h"

/* The effects of a cause are what its repair takes away: `before` and `after` are the findings of the two
 * replays. Without `before`, the cause garbles the bytes, and explains all that does not stand word for word
 * in `after`. */
void mark_repaired_effects(result *res, size_t first_own, rule_id cause, const result *before,
                           const result *after);
/* For a fault that garbles the bytes from mid-traffic on: all that is new from `since` is its effect. */
void mark_later_effects(result *res, size_t first_own, rule_id cause, ssd13xx_time since);

/* The earliest finding that spoils what follows it, and that no repair can undo; or NULL. */
const finding *standing_cause(result *res, rule_id *rule);
void mark_standing_effects(result *res, size_t first_own);

#endif
