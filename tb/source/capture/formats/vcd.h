/* For formats that are VCD with another meaning of time. The state is vcd_format's. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_H

#include "source/capture/formats/format.h"

/* Opens it so that each time is the number in its stamp, whatever the timescale. */
void *vcd_open_in_ticks(text_stream *text, capture_info *info, error *err);
ssd13xx_time vcd_time_reached(const void *state);

#endif
