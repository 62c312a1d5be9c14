/* Where one burst of traffic ends and the next begins. */
#ifndef OLEDCHECK_JUDGE_CHECK_BURST_H
#define OLEDCHECK_JUDGE_CHECK_BURST_H

#include "ssd13xx.h"

/* The silence must be long both for an eye and for this bus, on which a slow host takes as long per word. */
static inline bool begins_burst(const ssd13xx_event *word, ssd13xx_time last_word) {
    enum { PAUSE_MS = 10, PAUSE_WORDS = 16 };
    ssd13xx_time silence = word->from - last_word;
    return silence > PAUSE_MS * SSD13XX_MS && silence / PAUSE_WORDS > word->time - word->from;
}

#endif
