/* Aligned columns of text, and colour for a terminal. */
#ifndef OLEDCHECK_REPORT_TERMINAL_TABLE_H
#define OLEDCHECK_REPORT_TERMINAL_TABLE_H

#include <stdio.h>

#include "base/error.h"

typedef enum { INK_PLAIN, INK_BOLD, INK_RED, INK_GREEN, INK_YELLOW, INK_CYAN } ink;

bool takes_colour(FILE *stream);

/* Writes text with its control characters escaped; in colour only on a terminal, and not under NO_COLOR. */
void print_text(FILE *stream, ink colour, const char *text);

typedef struct {
    char *text;
    ink colour;
} table_cell;

/* Starts as {.columns = "llr"}: a letter a column, to align it left or right. */
typedef struct {
    const char *columns;
    table_cell *cells;
    size_t cell_count;
} table;

/* Cells fill the rows from left to right. NULL is shown as "-". */
void table_add(table *grid, ink colour, const char *text);
void table_add_headings(table *grid, const char *const *headings);

/* Prints the table and empties it. */
void table_print(table *grid, FILE *stream);

#endif
