/* What is missing from a dump with a gap may have been sent in the gap. */
#ifndef OLEDCHECK_JUDGE_CHECK_GAP_EFFECTS_H
#define OLEDCHECK_JUDGE_CHECK_GAP_EFFECTS_H

#include "report/result/result.h"

/* Makes the findings that rest on something unsent effects of `dump-gap`, if there is one.
 */
void mark_gap_effects(result *res);

#endif
