/* The lines above a CSV file's data, and its first row. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_PREAMBLE_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_PREAMBLE_H

#include "source/capture/formats/csv_layout.h"

enum { MAX_PREAMBLE_LINES = 1000 };

typedef struct {
    char *text;
    long number;
    csv_cells row;
} kept_line;

typedef struct {
    const char *path;
    csv_layout *layout;
    capture_info *info;
    kept_line above[2]; /* the last lines of text: a header, or a header and its units */
    kept_line names;    /* from sigrok's comment */
    kept_line titles;   /* Rigol's "Channel Data" row, far above a header that has only "Voltage" */
    kept_line data;     /* the first row */
    char **groups;      /* SignalTap's buses, whose bits have columns of their own */
    size_t group_count;
    bool is_old_sigrok; /* libsigrok 0.5 */
    bool is_tds;        /* Tektronix TDS, whose settings stand beside the data */
} csv_preamble;

/* Reads up to the first row of data, and sets the layout's separator and rate. */
bool csv_preamble_read(csv_preamble *self, text_stream *in, error *err);
void csv_preamble_free(csv_preamble *self);

#endif
