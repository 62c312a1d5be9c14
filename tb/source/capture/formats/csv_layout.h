/* What the lines above a CSV file's data say about its columns. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LAYOUT_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LAYOUT_H

#include "source/capture/formats/csv_cells.h"
#include "source/capture/formats/csv_words.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/format.h"

#define ILA_HEADING "Sample in Buffer"
#define SIGNALTAP_HEADING "time unit:"

enum { MAX_CSV_CHANNELS = 4096 };

/* What a row's stamp is. */
typedef enum {
    STAMP_ROW,    /* there is no time column: the row's number */
    STAMP_SAMPLE, /* a sample's number */
    STAMP_TIME,   /* picoseconds, read from a time or from Rigol's sequence number */
    STAMP_SIGROK  /* a count of the largest unit (s, ms, us, ...) that is no longer than a sample */
} stamp_kind;

typedef struct {
    size_t column;
    bool has_unit;
    bool has_own_time; /* in the column before it */
    double volts;      /* for a value of 1 */
    csv_radix radix;   /* of the bus that it is a bit of, if any */
    unsigned bit, width;
} csv_channel;

typedef struct {
    char separator;
    long first_line; /* of the data */
    size_t column_count, time_column;
    size_t window_column, skip_column; /* Vivado's "Sample in Window" and "GAP", or MAX_COLUMNS */
    bool is_sigrok, is_signaltap, is_bit_mask;
    stamp_kind stamps;
    bool has_time_unit;
    int time_exponent; /* the time column's unit is 10^this picoseconds */
    decimal increment; /* Rigol: seconds for each step of the sequence number; else 0 */
    wide start;        /* Rigol: picoseconds at number 0 */
    uint64_t hertz;    /* as stated, or 0 */
    csv_channel channels[MAX_CSV_CHANNELS];
    size_t channel_count;
} csv_layout;

bool csv_recognises(const text_stream_head *head);
/* Whether one of the first lines starts with `heading`. */
bool csv_has_heading(const text_stream_head *head, const char *heading);

/* Reads up to the first row of data, and adds the channels to `info`. A table may lack a time column if it
 * states its rate, or if the caller `knows_period`. */
bool csv_read_layout(text_stream *in, bool knows_period, csv_layout *layout, capture_info *info, error *err);

#endif
