/* Stands between a capture that has VDD, VCC or FR and its sink. It judges those with a model of its own, and
 * passes on the bus alone, with nothing from the times in which VDD is off. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_POWER_WATCH_H
#define OLEDCHECK_SOURCE_CAPTURE_POWER_WATCH_H

#include "source/pin_source.h"

typedef struct power_watch power_watch;

/* `present` has the bus's pins and the side pins. NULL if there are none of the latter; else the caller frees
 * it. */
power_watch *power_watch_new(const ssd13xx_config *config, uint32_t present);
/* Starts again, and returns the sink that leads to `sink`. These three take NULL as a watch that does
 * nothing. */
pin_sink power_watch_start(power_watch *watch, const pin_sink *sink);
/* When the chip was last powered, given the end of the capture. */
ssd13xx_time power_watch_end_time(const power_watch *watch, ssd13xx_time end);
void power_watch_report(const power_watch *watch, result *res);

#endif
