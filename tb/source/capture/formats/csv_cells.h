/* One line of a CSV file, as its cells. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CELLS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_COLUMNS = 256 };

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

#endif
