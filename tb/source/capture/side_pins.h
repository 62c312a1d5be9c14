/* Which channels carry VDD, VCC and FR: from --pin, or else from their names. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_SIDE_PINS_H
#define OLEDCHECK_SOURCE_CAPTURE_SIDE_PINS_H

#include <stdio.h>

#include "source/capture/reader.h"

/* Their bits in a capture's pin changes, up to the power watch, which takes them out. */
#define PIN_VDD (UINT32_C(1) << 29)
#define PIN_VCC (UINT32_C(1) << 31)
#define PIN_FR (UINT32_C(1) << 27)
#define ALL_SIDE_PINS (PIN_VDD | PIN_VCC | PIN_FR)

static inline uint32_t side_pin_bit(side_pin pin) {
    return pin == SIDE_VDD ? PIN_VDD : pin == SIDE_VCC ? PIN_VCC : PIN_FR;
}

/* The side pin that a flag such as "vdd=D5" sets, or SIDE_PINS. */
side_pin side_pin_of_flag(const char *flag);
/* Fills `side` and marks the channels. A second call gives the same. */
bool side_pins_find(capture_info *file, const char *const *flags, error *err);
void side_pins_describe(const capture_info *file, FILE *stream);

#endif
