/* Where decoding can begin in a capture that starts in mid-transfer. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_OPENING_H
#define OLEDCHECK_SOURCE_CAPTURE_OPENING_H

#include "source/capture/capture.h"

typedef struct {
    size_t skipped; /* changes; the next one gives the starting levels */
    size_t lost_clocks;
    const char *evidence; /* what the bytes were aligned on; NULL if the capture starts at rest */
} opening;

opening opening_find(ssd13xx_bus bus, const pin_change *changes, size_t count);
void opening_report(const opening *start, result *res);

#endif
