/* The levels of all pins from a moment on. */
#ifndef OLEDCHECK_BASE_PIN_CHANGE_H
#define OLEDCHECK_BASE_PIN_CHANGE_H

#include "ssd13xx.h"

/* Not a pin: the source has no record of the time before this change, so the levels are no edge. */
enum { PINS_AFTER_GAP = 1 << 30 };

typedef struct {
    ssd13xx_time time;
    uint32_t pins;
} pin_change;

/* Comes only with PINS_AFTER_GAP: VDD was off in the gap. */
enum { PINS_AFTER_POWER_UP = 1 << 29 };

/* For a change with PINS_AFTER_GAP, before the model is given it. */
static inline void pin_change_resume(ssd13xx *model, pin_change change) {
    ssd13xx_lose_track(model, change.time, change.pins);
    if (change.pins & PINS_AFTER_POWER_UP)
        ssd13xx_reset(model, change.time);
}

static inline void pin_change_apply(ssd13xx *model, pin_change change) {
    if (change.pins & PINS_AFTER_GAP)
        pin_change_resume(model, change);
    ssd13xx_pins(model, change.time, change.pins);
}

#endif
