/* Ways in which the traffic could be wrong, each with the repair that tests it. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_HYPOTHESES_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_HYPOTHESES_H

#include "judge/check/diagnose/repair.h"

typedef enum {
    /* These garble the bytes. The repair must make clearly better sense, and explains all that came of them.
     */
    OF_PINS,
    OF_BYTES,
    /* A slip in sound traffic. It explains only what its repair takes away, and there may be a second. */
    OF_DRIVER,
    /* The same, but working drivers do it too, so it counts only if it changes the outcome. */
    OF_DRIVER_IF_HARMFUL
} fault_kind;

typedef struct {
    rule_id rule;
    fault_kind kind;
    uint32_t buses; /* a bit for each family */
    repair_function *repair;
    unsigned variants;
    const char *with_repair; /* "sampled on the falling edge" */
    const char *to_confirm;  /* what to look at, to tell it from another that fits as well */
    int handicap; /* off its gain if it assumes more than its rivals; negative if it accounts for more */
} hypothesis;

/* Of two that gain the same, the earlier is named first. NULL past the last. */
const hypothesis *hypothesis_at(size_t index);

#endif
