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

#endif
