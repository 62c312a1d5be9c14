/* One line of a CSV file, as its cells. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CELLS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CELLS_H

#include <stdbool.h>
#include <stddef.h>

#include "source/capture/formats/decimal.h"

enum { MAX_COLUMNS = 2048 };

/* A Tektronix TDS gives each channel a block of columns: a setting, its value and unit, a time, a voltage. */
enum { TDS_TIME = 3, TDS_VOLTS = 4 };
#define TDS_FIRST_SETTING "Record Length"

typedef struct {
    char *cells[MAX_COLUMNS];
    size_t count; /* up to the last that is not empty; over MAX_COLUMNS if some are not held */
    size_t width; /* with the empty ones */
} csv_cells;

/* Splits in place, and takes off quotes and white space. Runs of spaces are one separator. */
void csv_split(char *line, char separator, csv_cells *row);

static inline const char *csv_cell(const csv_cells *row, size_t column) {
    return column < row->count && column < MAX_COLUMNS ? row->cells[column] : "";
}

/* Whether it holds nothing but separators, quotes and spaces. */
bool csv_is_blank(const char *line);

/* The separator with which `line` is a row of data with two cells or more; 0 if it is not one. */
char csv_data_separator(const char *line);
/* Likewise for the first row of a Tektronix TDS. */
char csv_tds_separator(const char *line);

/* "SCL: 3.30 V DC". sigrok-cli prints each analogue sample so, among the rows. */
bool csv_is_sigrok_reading(const char *line);

/* A number with its unit, whose digits may be in groups: "4.860 530 ms". Returns the unit, or NULL. */
const char *csv_read_quantity(const char *cell, decimal *number);

#endif
