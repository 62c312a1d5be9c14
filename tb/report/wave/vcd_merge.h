/* Joins VCD files in time order, in constant memory. It reads only what our writer and Verilator write: an
 * item a line, in picoseconds. */
#ifndef OLEDCHECK_REPORT_WAVE_VCD_MERGE_H
#define OLEDCHECK_REPORT_WAVE_VCD_MERGE_H

#include <stddef.h>

#include "base/error.h"
#include "ssd13xx.h"

/* If `end` is after the inputs' last time, the rest is marked as not recorded. */
bool vcd_merge(const char *const *paths, size_t count, ssd13xx_time end, const char *merged, error *err);

#endif
