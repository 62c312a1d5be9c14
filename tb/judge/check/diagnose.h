/* Why a display is dark or garbled (docs/internals/diagnosis.md). */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_H

#include "judge/check/watch/watched_chip.h"

typedef struct {
    /* The chip at the end of the window in which the first cause was found, without and with its repair; or
     * NULL. */
    watched_chip *as_sent, *repaired;
    bool is_foreign; /* no repair and no chip makes sense of the traffic, which has no set-up in it */
} diagnosis;

/* Adds the model's findings and their causes to `res`, which holds the source's. `whole` has had all the
 * traffic and is finished. The source is played again only if something is odd, and that is all that can
 * fail. */
bool diagnose(const watched_chip *whole, pin_source *source, result *res, diagnosis *found, error *err);
void diagnosis_free(diagnosis *found);

#endif
