/* What the lines above a CSV file's data say about its columns. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LAYOUT_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LAYOUT_H

#include "source/capture/formats/csv_cells.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/format.h"

/* What a row's stamp is. */
typedef enum {
    STAMP_ROW,    /* there is no time column: the row's number */
    STAMP_SAMPLE, /* a sample's number, at the stated rate */
    STAMP_TIME,   /* picoseconds, read from a time or from Rigol's sequence number */
    STAMP_SIGROK  /* a count of the largest unit (s, ms, us, ...) that is no longer than a sample */
} stamp_kind;

typedef struct {
    size_t column;
    bool has_unit;
    double volts; /* for a value of 1 */
} csv_channel;

typedef struct {
    char separator;
    long first_line; /* of the data */
    size_t column_count, time_column;
    stamp_kind stamps;
    int time_exponent; /* the time column's unit is 10^this picoseconds */
    decimal increment; /* Rigol: seconds for each step of the sequence number; else 0 */
    wide start;        /* Rigol: picoseconds at number 0 */
    uint64_t hertz;    /* as stated, or 0 */
    csv_channel channels[MAX_COLUMNS];
    size_t channel_count;
} csv_layout;

bool csv_recognises(const text_stream_head *head);

/* Reads up to the first row of data, and adds the channels to `info`. */
bool csv_read_layout(text_stream *in, csv_layout *layout, capture_info *info, error *err);

#endif
