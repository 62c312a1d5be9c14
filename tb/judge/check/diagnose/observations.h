/* Findings that need no replay, as the watchers have seen enough. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_OBSERVATIONS_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_OBSERVATIONS_H

#include "judge/check/watch/watched_chip.h"

/* Each takes a result that has the model's findings, which it may explain further. */

/* wire_findings.c: nothing arrived, a data line is stuck, the bus hangs or is too fast, or a reset undoes the
 * set-up. */
void add_wire_findings(const watched_chip *chip, result *res);

/* glass_findings.c: the glass is dark, misdrawn or mostly unwritten. With `may_go_on`, the host was stopped
 * at work. */
void add_glass_findings(const watched_chip *chip, bool may_go_on, result *res);

/* ---- findings.c ---- */

/* A finding that ends in what the glass shows and the rule's fix. */
finding *record_fault(result *res, rule_id rule, ssd13xx_severity severity, ssd13xx_time time,
                      const char *format, ...) PRINTF_LIKE(5, 6);

/* Puts a line before the last, so that the finding still ends in the next step. Does nothing without a
 * finding. */
void explain(finding *found, const char *format, ...) PRINTF_LIKE(2, 3);
void replace_fix(finding *found, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
