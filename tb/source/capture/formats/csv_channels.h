/* The channels that a CSV file's columns hold. Each function adds them to the layout and the capture. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CHANNELS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CHANNELS_H

#include "source/capture/formats/csv_preamble.h"

/* `units` and `radixes` are the row under the header, which may have no cells. */
bool csv_add_channels(csv_preamble *self, const csv_cells *header, const csv_cells *units, error *err);
bool csv_add_ila_probes(csv_preamble *self, const kept_line *header, const csv_cells *radixes, error *err);
/* Reads on, through the settings beside the first rows. */
bool csv_add_tds_channels(csv_preamble *self, text_stream *in, error *err);

#endif
