/* Holds the display clock to the rates that a binding declares for its core's oscillator. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_OSCILLATOR_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_OSCILLATOR_CHECK_H

#include "judge/lockstep/testbench.h"

/* Starts as {0}. Times are in cycles of the first clock. */
typedef struct {
    uint64_t count;          /* display clocks since the last change took effect */
    int64_t first;           /* the one from which they are timed */
    double earliest, latest; /* where an ideal oscillator's edge can be, given all the clocks so far */
} oscillator_check;

void oscillator_check_event(oscillator_check *check, const ssd13xx_event *event);
void oscillator_check_display_clock(oscillator_check *check, testbench *b);

static inline bool oscillator_is_checked(const testbench *b) {
    return b->bind->oscillator_hz[0] != 0 && b->model->config.cl_period <= 0;
}

#endif
