#include "source/capture/formats/csv_cells.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/formats/csv_labels.h"

/* Moves the quoted text to the start of the cell, and spaces out what is left. Returns the place after the
 * closing quote. An open quote stays, so that the cell is not taken for a number. */
static char *unquote(char *cell) {
    if (!strchr(cell + 1, '"'))
        return cell;
    char *to = cell;
    char *from = cell + 1;
    for (; *from && (*from != '"' || *++from == '"'); from++)
        *to++ = *from;
    memset(to, ' ', (size_t)(from - to));
    return from;
}

static bool is_plain(char letter) {
    return letter > ' ' && letter <= '~';
}

void csv_split(char *line, char separator, csv_cells *row) {
    row->count = 0;
    for (size_t column = 0; line; column++) {
        while (*line == ' ')
            line++;
        char *cell = line;
        char *end = *cell == '"' ? unquote(cell) : cell;
        while (*end && *end != separator)
            end++;
        line = *end ? end + 1 : NULL;
        *end = '\0';
        if (*cell && !(is_plain(*cell) && is_plain(end[-1])))
            cell = text_trim(cell);
        row->width = column + 1;
        if (column < MAX_COLUMNS)
            row->cells[column] = cell;
        if (*cell)
            row->count = column + 1;
    }
}

bool csv_is_blank(const char *line) {
    for (;;) {
        line += strspn(line, ",;|\"");
        size_t space = text_space_length(line);
        if (space == 0)
            return !*line;
        line += space;
    }
}

const char *csv_read_quantity(const char *cell, decimal *number) {
    char digits[64];
    size_t size = 0;
    for (const char *at = cell; *at && size + 1 < sizeof digits;) {
        size_t space = text_space_length(at);
        if (space == 0)
            digits[size++] = *at++;
        at += space;
    }
    digits[size] = '\0';
    const char *rest = decimal_read(digits, number);
    if (!rest || !*rest || size + 1 == sizeof digits)
        return NULL;
    const char *unit = cell + strlen(cell) - strlen(rest);
    return strcmp(unit, rest) == 0 ? unit : NULL;
}

static bool is_time_with_unit(const char *cell) {
    decimal number;
    int exponent = 0;
    const char *unit = csv_read_quantity(cell, &number);
    return unit && csv_time_unit(unit, &exponent);
}

static bool is_numeric(const char *cell) {
    decimal number;
    wide time = 0;
    return decimal_parse(cell, &number) || parse_time_stamp(cell, &time);
}

static bool is_data_row(const char *line, char separator) {
    char *copy = copy_text(line);
    csv_cells row;
    csv_split(copy, separator, &row);
    size_t first = 0;
    while (first < row.count && !*csv_cell(&row, first))
        first++;
    bool is_data = row.count > first + 1 &&
                   (is_numeric(csv_cell(&row, first)) || is_time_with_unit(csv_cell(&row, first))) &&
                   (separator != ' ' || is_numeric(csv_cell(&row, row.count - 1)));
    free(copy);
    return is_data;
}

char csv_data_separator(const char *line) {
    /* The comma comes after those that leave it free to be a decimal mark. */
    for (const char *separator = ";\t|, "; *separator; separator++)
        if (strchr(line, *separator) && is_data_row(line, *separator))
            return *separator;
    return 0;
}

char csv_tds_separator(const char *line) {
    line += strspn(line, " ");
    const char *key = line + (*line == '"');
    if (!csv_starts_with(key, TDS_FIRST_SETTING))
        return 0;
    key += strlen(TDS_FIRST_SETTING);
    char separator = key[strspn(key, "\" ")];
    if (!separator || !strchr(",;\t|", separator))
        return 0;
    char *copy = copy_text(line);
    csv_cells row;
    csv_split(copy, separator, &row);
    bool is_tds = strcasecmp(csv_cell(&row, 0), TDS_FIRST_SETTING) == 0 &&
                  !is_numeric(csv_cell(&row, TDS_TIME - 1)) && is_numeric(csv_cell(&row, TDS_TIME)) &&
                  is_numeric(csv_cell(&row, TDS_VOLTS));
    free(copy);
    return (char)(is_tds ? separator : 0);
}

bool csv_is_sigrok_reading(const char *line) {
    const char *colon = strrchr(line, ':');
    decimal number;
    const char *rest = colon && colon[1] == ' ' ? decimal_read(colon + 2, &number) : NULL;
    return rest && *rest == ' ' && !strchr(";#", line[*line == '"']) && strchr(rest, 'V');
}
