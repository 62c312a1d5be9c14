#include "source/capture/formats/csv_rows.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "source/capture/formats/csv_labels.h"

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

static bool is_whole(const decimal *number) {
    wide digits = number->digits;
    for (int places = -number->exponent; places > 0 && digits; places--, digits /= 10)
        if (digits % 10)
            return false;
    return true;
}

/* A unit in the cell takes the place of the column's. */
static bool read_number(csv_rows *rows, const char *cell, decimal *number) {
    const csv_layout *layout = rows->layout;
    if (decimal_parse(cell, number)) {
        rows->has_bare_times |= number->digits != 0 && !layout->has_time_unit;
        return true;
    }
    int exponent = 0;
    const char *unit =
        layout->stamps == STAMP_TIME && !layout->increment.digits ? csv_read_quantity(cell, number) : NULL;
    if (!unit || !csv_time_unit(unit, &exponent))
        return false;
    number->exponent += exponent - layout->time_exponent;
    rows->has_timed_cells = true;
    return true;
}

static bool read_stamp(csv_rows *rows, const char *cell, wide *stamp, error *err) {
    decimal number;
    bool is_date = !read_number(rows, cell, &number);
    if (rows->layout->stamps == STAMP_SAMPLE && (is_date || !is_whole(&number)))
        return FAIL_AT_ROW(rows, err, "'%.60s' is not a sample number", cell);
    if (rows->has_timed_cells && rows->has_bare_times)
        return FAIL_AT_ROW(rows, err,
                           "some times have a unit and some have none, at '%.60s'; give each its unit", cell);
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

/* Infinite if the cell is no number. A unit in it takes the place of the column's. */
static double value_of(const char *cell, double column_volts, decimal *number) {
    if (decimal_parse(cell, number))
        return decimal_value(number);
    double volts = 0;
    const char *unit = csv_read_quantity(cell, number);
    return unit && csv_voltage_unit(unit, &volts) ? decimal_value(number) * volts / column_volts : INFINITY;
}

static bool read_value(csv_rows *rows, size_t index, const char *cell, error *err) {
    cell_kind kind = kind_of_letter(cell);
    double value = kind <= CELL_HIGH ? (double)kind : NAN;
    if (kind == CELL_OTHER_NUMBER) {
        decimal number;
        value = value_of(cell, rows->layout->channels[index].volts, &number);
        if (isinf(value) && (strstr(cell, "\u221E") || strcasestr(cell, "Infinity")))
            return FAIL_AT_ROW(rows, err,
                               "'%s' is over the oscilloscope's range here; record it on a wider one",
                               rows->info->channels[index].name);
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

/* Reads all the bits of the bus whose lowest is channel `index`. Vivado writes a value that has been given a
 * name as that name, which leaves its bits unknown. */
static bool read_bus(csv_rows *rows, size_t index, const char *cell, error *err) {
    const csv_channel *bus = &rows->layout->channels[index];
    uint64_t word = 0;
    bool is_known = csv_parse_word(cell, bus->radix, bus->width, &word);
    bool is_name = bus->width > 1 && !rows->layout->is_bit_mask && isalpha((unsigned char)*cell);
    if (!is_known && !is_name && kind_of_letter(cell) != CELL_UNDEFINED)
        return FAIL_AT_ROW(rows, err, "'%.40s' in column %zu is no %s number of %u bit%s", cell,
                           bus->column + 1, csv_radix_name(bus->radix), bus->width,
                           bus->width > 1 ? "s" : "");
    for (unsigned bit = 0; bit < bus->width; bit++) {
        rows->kinds[index + bit] = is_known ? word >> bit & 1 : CELL_UNDEFINED;
        rows->volts[index + bit] = NAN;
    }
    return true;
}

static bool read_channel(csv_rows *rows, const csv_cells *row, size_t index, error *err) {
    const csv_channel *channel = &rows->layout->channels[index];
    const char *cell = csv_cell(row, channel->column);
    if (channel->radix != RADIX_NONE)
        return channel->bit > 0 || read_bus(rows, index, cell, err);
    const char *time = csv_cell(row, rows->layout->time_column);
    if (channel->has_own_time && strcmp(csv_cell(row, channel->column - 1), time) != 0)
        return FAIL_AT_ROW(rows, err,
                           "'%s' has the time '%.40s' beside '%.40s'; save all channels from one acquisition",
                           rows->info->channels[index].name, csv_cell(row, channel->column - 1), time);
    return read_value(rows, index, cell, err);
}

/* Each of an ILA's windows counts its samples anew. */
static bool read_window(csv_rows *rows, const csv_cells *row, error *err) {
    const char *cell = csv_cell(row, rows->layout->window_column);
    uint64_t place = 0;
    if (!csv_parse_word(cell, RADIX_UNSIGNED, MAX_BUS_BITS, &place))
        return FAIL_AT_ROW(rows, err, "'%.40s' under 'Sample in Window' is not a sample number", cell);
    rows->follows_gap = rows->count > 0 && place <= rows->place_in_window;
    rows->gaps += rows->follows_gap;
    rows->place_in_window = place;
    rows->has_skips |= place > 0 && *csv_cell(row, rows->layout->skip_column) == '1';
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
    if (layout->window_column != MAX_COLUMNS && !read_window(rows, row, err))
        return false;
    stamp += rows->gaps;
    if (rows->count > 0 && stamp < rows->stamp + (wide)2 * rows->follows_gap)
        return FAIL_AT_ROW(rows, err, "time runs backwards, to '%.60s'", csv_cell(row, layout->time_column));
    for (size_t i = 0; i < layout->channel_count; i++)
        if (!read_channel(rows, row, i, err))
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
        if (text_stream_line_number(rows->in) < layout->first_line || is_remark(line, layout->separator) ||
            (layout->is_sigrok && csv_is_sigrok_reading(line)))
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
