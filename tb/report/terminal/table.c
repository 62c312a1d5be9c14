#include "report/terminal/table.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "report/escape.h"

enum { GUTTER = 2 };

bool takes_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(fileno(stream));
}

void print_text(FILE *stream, ink colour, const char *text) {
    static const char *const codes[] = {
        [INK_BOLD] = "1", [INK_RED] = "1;31", [INK_GREEN] = "32", [INK_YELLOW] = "1;33", [INK_CYAN] = "36"};
    char *shown = escape_for_terminal(text);
    if (colour != INK_PLAIN && takes_colour(stream))
        fprintf(stream, "\033[%sm%s\033[0m", codes[colour], shown);
    else
        fputs(shown, stream);
    free(shown);
}

void table_add(table *grid, ink colour, const char *text) {
    *APPEND(grid->cells, grid->cell_count) = (table_cell){escape_for_terminal(text ? text : "-"), colour};
}

void table_add_headings(table *grid, const char *const *headings) {
    for (size_t column = 0; grid->columns[column]; column++)
        table_add(grid, INK_BOLD, headings[column]);
}

/* In characters, not bytes. */
static int width_of(const char *text) {
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xC0) != 0x80;
    return width;
}

void table_print(table *grid, FILE *stream) {
    size_t columns = strlen(grid->columns);
    int *widths = allocate(columns, sizeof *widths);
    for (size_t i = 0; i < grid->cell_count; i++) {
        int width = width_of(grid->cells[i].text);
        if (width > widths[i % columns])
            widths[i % columns] = width;
    }
    int owed = 0; /* spaces are written only before text, so that no line ends in one */
    for (size_t i = 0; i < grid->cell_count; i++) {
        table_cell *cell = &grid->cells[i];
        int slack = widths[i % columns] - width_of(cell->text);
        bool right = grid->columns[i % columns] == 'r';
        fprintf(stream, "%*s", owed + (right ? slack : 0), "");
        print_text(stream, cell->colour, cell->text);
        owed = GUTTER + (right ? 0 : slack);
        if ((i + 1) % columns == 0) {
            fputc('\n', stream);
            owed = 0;
        }
        free(cell->text);
    }
    free(widths);
    free(grid->cells);
    *grid = (table){.columns = grid->columns};
}
