/* Tries each hypothesis on a window of the traffic, and keeps the one that makes clearly the best sense of
 * it. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_SEARCH_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_SEARCH_H

#include "judge/check/diagnose/hypotheses.h"

/* The window under one reading: as it was sent, or with repairs. */
typedef struct {
    const traffic_window *window;
    watched_chip before, after;
    word_trace trace;
    bool is_as_sent;
} reading;

reading *reading_as_sent(const traffic_window *window);
/* The same words on another chip, from power-up. NULL if it lacks the bus. */
reading *reading_on_chip(const reading *base, const ssd13xx_chip *chip);
void reading_free(reading *read);

typedef struct {
    const hypothesis *row; /* NULL if there is none */
    claim says;
    int gain;
    bool does_harm; /* the outcome differs with the repair */
} candidate;

typedef struct {
    candidate best;
    candidate rival;   /* of another rule, and as good */
    reading *repaired; /* by the best; the caller frees it */
} search_result;

typedef struct {
    const watched_chip *whole; /* after all the real traffic */
    ssd13xx_time onset;
    const rule_id *only; /* try the hypotheses of this rule alone; or NULL */
    bool only_garbling;
} search_scope;

search_result search_hypotheses(const reading *base, const search_scope *scope);

#endif
