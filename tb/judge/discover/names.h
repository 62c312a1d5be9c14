/* What a design's names say, beyond the pins that source/capture/channel_names.h knows. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_NAMES_H
#define OLEDCHECK_JUDGE_DISCOVER_NAMES_H

#include <stdbool.h>

/* Whether a word of the name is in `list`, which is in lower case and begins and ends with a space. */
bool name_has(const char *name, const char *list);
bool names_clock(const char *name);
bool names_reset(const char *name);
/* An output that is no pin of the bus, though it may move like one: an LED, or a supply's switch. */
bool names_other_output(const char *name);

#endif
