/* A CSV file's rows of data, checked and read as numbers. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_ROWS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_ROWS_H

#include "source/capture/formats/csv_layout.h"

typedef enum { CELL_LOW, CELL_HIGH, CELL_UNDEFINED, CELL_FLOATING, CELL_EMPTY, CELL_OTHER_NUMBER } cell_kind;

typedef struct {
    text_stream *in;
    const csv_layout *layout;
    capture_info *info;
    char decimal_mark; /* the file's, once it has shown one */
    bool has_dates;
    bool has_timed_cells, has_bare_times; /* times with a unit, and those that are not 0 and have none */
    bool has_skips;                       /* the analyser stored only some of its samples */
    bool has_ended;
    uint64_t gaps; /* between windows, so far. Each takes a sample's place among the stamps. */
    /* The row just read. */
    uint64_t count;
    wide stamp;
    uint64_t place_in_window;
    bool follows_gap;
    uint8_t kinds[MAX_CSV_CHANNELS]; /* by channel: a cell_kind */
    double volts[MAX_CSV_CHANNELS];  /* not a number where the cell holds none */
} csv_rows;

/* `in` is at its beginning. */
void csv_rows_start(csv_rows *rows, text_stream *in, const csv_layout *layout, capture_info *info);
/* Reads the next row, or sets `has_ended`. Stamps never fall. */
bool csv_rows_next(csv_rows *rows, error *err);

#define FAIL_AT_ROW(rows, err, ...)                                                                          \
    fail_at(err, (rows)->info->path, text_stream_line_number((rows)->in), __VA_ARGS__)

#endif
