/* The levels of all pins from a moment on. */
#ifndef OLEDCHECK_BASE_PIN_CHANGE_H
#define OLEDCHECK_BASE_PIN_CHANGE_H

#include "ssd13xx.h"

typedef struct {
    ssd13xx_time time;
    uint32_t pins;
} pin_change;

#endif
