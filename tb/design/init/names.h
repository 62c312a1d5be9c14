/* What a design's names say, beyond the pins that source/capture/channel_names.h knows. */
#ifndef OLEDCHECK_DESIGN_INIT_NAMES_H
#define OLEDCHECK_DESIGN_INIT_NAMES_H

#include <stdbool.h>
#include <stdint.h>

/* Whether a word of the name is in `list`, which is in lower case and begins and ends with a space. */
bool name_has(const char *name, const char *list);
bool names_clock(const char *name);
bool names_reset(const char *name);

/* In hertz, or 0 if it states none: "clk_50mhz", "clk27". */
uint64_t rate_in_name(const char *name);
/* Likewise: CLK_HZ = 27000000, ClockMhz = 27. */
uint64_t rate_in_parameter(const char *name, uint64_t value);

#endif
