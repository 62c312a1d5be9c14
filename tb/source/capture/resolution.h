/* How finely a capture knows its edges. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_RESOLUTION_H
#define OLEDCHECK_SOURCE_CAPTURE_RESOLUTION_H

#include "source/capture/capture.h"

/* A bound on the error of any interval, for ssd13xx_config. `changes` are the capture's first, and `given` is
 * -1 unless the user gave it. Says where it came from on `summary`. */
ssd13xx_time resolution_find(const capture_info *file, ssd13xx_time given, const pin_change *changes,
                             size_t count, FILE *summary);

#endif
