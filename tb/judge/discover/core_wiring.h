/* Which input of a core plays which part. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_WIRING_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_WIRING_H

#include "judge/discover/core_bench.h"

/* Both take a set of buses, a bit for each. */

/* What the names alone say. False, with no strobe or data, if they name no bus. */
bool core_wiring_by_names(const core_inputs *inputs, uint32_t buses, core_wiring *wiring);

/* Tries wirings, those nearest to the names first, until data lands. Gives the array that it landed in, or
 * NULL. The steady inputs then have their levels, but no parts yet. */
const core_array *core_wiring_search(core_bench *bench, uint32_t buses, core_wiring *wiring);

/* Sorts the steady inputs of a wiring that works into `resets`, `dc`, `selects` and `gates`. */
void core_wiring_refine(core_bench *bench, core_wiring *wiring);

#endif
