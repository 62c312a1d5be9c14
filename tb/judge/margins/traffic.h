/* The few transfers with which a timing parameter is tried. */
#ifndef OLEDCHECK_JUDGE_MARGINS_TRAFFIC_H
#define OLEDCHECK_JUDGE_MARGINS_TRAFFIC_H

#include "design/binding/binding.h"
#include "source/vector/vector.h"

#define TRAFFIC_NAME "traffic"

/* Resets, waits for `delay`, and sends data between claimed commands that show in where the data lands. With
 * a `first_reset` of that length, it resets again halfway, for as long as the timing plan says. */
vector *margin_traffic(const binding *bind, ssd13xx_bus bus, ssd13xx_time delay, ssd13xx_time first_reset);

/* Whether writes can be seen only by waiting for a frame. */
bool shows_only_frames(const binding *bind);

#endif
