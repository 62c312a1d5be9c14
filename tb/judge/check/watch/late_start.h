/* A capture that begins after the display was set up shows frames but no settings. From the reset values it
 * would give a dark or scrambled picture, so the two settings that its traffic implies are assumed. */
#ifndef OLEDCHECK_JUDGE_CHECK_WATCH_LATE_START_H
#define OLEDCHECK_JUDGE_CHECK_WATCH_LATE_START_H

#include "report/result/result.h"

typedef struct {
    bool is_open; /* nothing yet but addressing, and no reset */
    bool assumed_horizontal, assumed_on;
} late_start;

/* Give it each event before anything else hears of it. Returns what it made the model assume, as a vector's
 * line, or NULL. */
const char *late_start_event(late_start *late, ssd13xx *model, const ssd13xx_event *event);

/* The note that says which state was assumed, for traffic that no reset came before. */
void late_start_report(const late_start *late, ssd13xx_time first_word, result *res);

#endif
