/* Captures whose times are sample numbers, as those of an analyser inside an FPGA are. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SAMPLE_NUMBERS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SAMPLE_NUMBERS_H

#include "source/capture/reader.h"

/* The time to give each sample: the user's, or else a stand-in, with `info` marked as untimed. `has_skips`
 * says that the analyser stored only some of its samples, so that no period is right. */
ssd13xx_time sample_numbers_period(capture_info *info, const reader_options *options, bool has_skips);

/* Vivado's "top/oled/sck" and Quartus's "oled:u1|sck" get dots between their scopes, as in a VCD. */
void join_scopes_with_dots(char *name);

#endif
