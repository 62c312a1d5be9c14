#include "source/capture/formats/csv_rows.h"

#include <math.h>
#include <string.h>

enum { MAX_VOLTS = 1000000 };

void csv_rows_start(csv_rows *rows, text_stream *in, const csv_layout *layout, capture_info *info) {
    *rows = (csv_rows){.in = in, .layout = layout, .info = info};
}

static bool has_clear_mark(csv_rows *rows, const decimal *number, const char *cell, error *err) {
    if (!number->mark || number->mark == rows->decimal_mark)
        return true;
    if (rows->decimal_mark)
        return FAIL_AT_ROW(rows, err, "'%.40s' has a '%c', but the decimal mark so far was '%c'", cell,
                           number->mark, rows->decimal_mark);
    if (number->may_be_grouped && rows->layout->separator != ';')
        return FAIL_AT_ROW(
            rows, err, "the comma in '%s' may part thousands or decimals; save with decimal points", cell);
    rows->decimal_mark = number->mark;
    return true;
}

static bool stamp_of(const csv_layout *layout, decimal number, wide *stamp) {
    if (layout->increment.digits) {
        number.exponent += layout->increment.exponent + 12;
        if (__builtin_mul_overflow(number.digits, layout->increment.digits, &number.digits) ||
            number.digits > DECIMAL_LIMIT || number.digits < -DECIMAL_LIMIT)
            return false;
    }
    return decimal_round(&number, layout->time_exponent, stamp);
}

static bool read_stamp(csv_rows *rows, const char *cell, wide *stamp, error *err) {
    decimal number;
    bool is_date = !decimal_parse(cell, &number);
    if (is_date && (rows->layout->stamps != STAMP_TIME || !parse_time_stamp(cell, stamp)))
        return FAIL_AT_ROW(rows, err, "'%.60s' is not a time: expected a number or an ISO 8601 stamp", cell);
    if (rows->count > 0 && is_date != rows->has_dates)
        return FAIL_AT_ROW(rows, err, "the time column mixes dates with numbers, at '%.60s'", cell);
    rows->has_dates = is_date;
    if (is_date)
        return true;
    return has_clear_mark(rows, &number, cell, err) &&
           (stamp_of(rows->layout, number, stamp) ||
            FAIL_AT_ROW(rows, err, "the time '%.60s' is too large", cell));
}

static cell_kind kind_of_letter(const char *cell) {
    if (*cell && cell[1])
        return CELL_OTHER_NUMBER;
    switch (*cell) {
    case '0':
        return CELL_LOW;
    case '1':
        return CELL_HIGH;
    case 'x':
    case 'X':
        return CELL_UNDEFINED;
    case 'z':
    case 'Z':
        return CELL_FLOATING;
    case '\0':
        return CELL_EMPTY;
    default:
        return CELL_OTHER_NUMBER;
    }
}

static bool read_value(csv_rows *rows, size_t index, const char *cell, error *err) {
    cell_kind kind = kind_of_letter(cell);
    double value = kind <= CELL_HIGH ? (double)kind : NAN;
    if (kind == CELL_OTHER_NUMBER) {
        decimal number;
        value = decimal_parse(cell, &number) ? decimal_value(&number) : INFINITY;
        if (fabs(value) > MAX_VOLTS)
            return FAIL_AT_ROW(rows, err, "'%.40s' under '%s' is not 0, 1, X, Z or a voltage", cell,
                               rows->info->channels[index].name);
        if (!has_clear_mark(rows, &number, cell, err))
            return false;
        if (value == 0 || value == 1)
            kind = value == 1 ? CELL_HIGH : CELL_LOW;
    }
    rows->kinds[index] = (uint8_t)kind;
    rows->volts[index] = value * rows->layout->channels[index].volts;
    return true;
}

static bool read_row(csv_rows *rows, const csv_cells *row, error *err) {
    const csv_layout *layout = rows->layout;
    if (row->count > layout->column_count || row->width < layout->column_count)
        return FAIL_AT_ROW(rows, err, "this row has %zu cells, but the header has %zu", row->count,
                           layout->column_count);
    wide stamp = rows->count;
    if (layout->stamps != STAMP_ROW && !read_stamp(rows, csv_cell(row, layout->time_column), &stamp, err))
        return false;
    if (rows->count > 0 && stamp < rows->stamp)
        return FAIL_AT_ROW(rows, err, "time runs backwards, to '%.60s'", csv_cell(row, layout->time_column));
    for (size_t i = 0; i < layout->channel_count; i++)
        if (!read_value(rows, i, csv_cell(row, layout->channels[i].column), err))
            return false;
    rows->stamp = stamp;
    rows->count++;
    return true;
}

/* Not "#N/A", nor a row whose first cell is empty. */
static bool is_remark(const char *line, char separator) {
    return (*line == '#' || *line == ';') && *line != separator && line[1] == ' ';
}

bool csv_rows_next(csv_rows *rows, error *err) {
    const csv_layout *layout = rows->layout;
    for (;;) {
        char *line = NULL;
        if (!text_stream_read_line(rows->in, &line, err))
            return false;
        rows->has_ended = !line;
        if (!line)
            return true;
        if (text_stream_line_number(rows->in) < layout->first_line || is_remark(line, layout->separator))
            continue;
        csv_cells row;
        csv_split(line, layout->separator, &row);
        if (row.count == 0)
            continue;
        bool may_be_cut = rows->count > 0 && text_stream_line_is_unfinished(rows->in);
        bool is_cut = may_be_cut && row.count < layout->column_count;
        if (!is_cut)
            return read_row(rows, &row, err);
        rows->info->is_cut = true;
    }
}
