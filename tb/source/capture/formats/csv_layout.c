#include "source/capture/formats/csv_layout.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/formats/csv_channels.h"
#include "source/capture/formats/csv_labels.h"

enum { SECONDS = 12 };

static const csv_cells no_cells;

/* The column of times, or else of sample numbers, or else MAX_COLUMNS. */
static size_t find_time_column(const csv_cells *header) {
    size_t first = 0;
    while (first < header->count && !*csv_cell(header, first))
        first++;
    for (size_t i = first; i < header->count && i < MAX_COLUMNS; i++) {
        csv_label label = csv_label_of(header->cells[i]);
        if (csv_names_time(&label, i == first))
            return i;
    }
    for (size_t i = first; i < header->count && i < MAX_COLUMNS; i++)
        if (csv_names_index(i == first ? csv_label_of(header->cells[i]).name : header->cells[i]))
            return i;
    return MAX_COLUMNS;
}

/* Such a row shows that the one above it is the header, in whatever language. */
static bool holds_only_units(const csv_cells *row) {
    int exponent = 0;
    double volts = 0;
    for (size_t i = 1; i < row->count; i++)
        if (*csv_cell(row, i) && !csv_voltage_unit(csv_unit_label(csv_cell(row, i)).unit, &volts))
            return false;
    csv_label first = csv_unit_label(csv_cell(row, 0));
    return (!*first.name || strcmp(first.name, first.unit) == 0) && csv_time_unit(first.unit, &exponent);
}

static bool is_units_row(const csv_cells *header, const csv_cells *row) {
    size_t column = find_time_column(header);
    if (header->count < row->count || header->count < 2)
        return false;
    if (column == MAX_COLUMNS)
        return holds_only_units(row);
    const char *cell = csv_cell(row, column);
    csv_label label = csv_unit_label(cell);
    int exponent = 0;
    return *cell == '(' || *cell == '[' ||
           (strcmp(label.name, label.unit) == 0 && (csv_time_unit(cell, &exponent) || csv_names_index(cell)));
}

/* Rigol: "X,CH1,Start,Increment" over "Sequence,Volt,-3e-07,5e-10". */
static bool read_sequence(csv_preamble *self, const kept_line *units, error *err) {
    csv_layout *layout = self->layout;
    decimal start;
    layout->column_count -= 2;
    layout->stamps = STAMP_TIME;
    if (decimal_parse(csv_cell(&units->row, layout->column_count), &start) &&
        decimal_round(&start, SECONDS, &layout->start) &&
        decimal_parse(csv_cell(&units->row, layout->column_count + 1), &layout->increment) &&
        layout->increment.digits > 0)
        return true;
    return fail_at(err, self->path, units->number, "expected the Start and Increment, in seconds");
}

static bool read_time_unit(csv_preamble *self, const kept_line *header, const kept_line *units, error *err) {
    csv_layout *layout = self->layout;
    const char *heading = csv_cell(&header->row, layout->time_column);
    csv_label label = csv_label_of(heading);
    if (self->names.text && layout->hertz && !*label.unit) {
        layout->stamps = STAMP_SIGROK;
        return true;
    }
    if (units && header->row.count > 3 &&
        !strcasecmp(csv_cell(&header->row, header->row.count - 1), "Increment"))
        return read_sequence(self, units, err);
    if (units)
        label = csv_unit_label(csv_cell(&units->row, layout->time_column));
    if (csv_names_index(label.name) || csv_names_index(label.unit)) {
        layout->stamps = STAMP_SAMPLE;
        return true;
    }
    layout->stamps = STAMP_TIME;
    layout->time_exponent = SECONDS;
    layout->has_time_unit = csv_time_unit(*label.unit ? label.unit : label.name, &layout->time_exponent);
    if (layout->has_time_unit || !*label.unit)
        return true;
    return fail_at(err, self->path, (units ? units : header)->number,
                   "'%s' is not a unit of time; use s, ms, us, ns or ps", label.unit);
}

/* A first row whose time is spoilt looks like text, but comes under the real header. */
static bool is_spoilt_row(const csv_cells *header, const csv_cells *row) {
    return header->count > 1 && header->count == row->count && find_time_column(row) == MAX_COLUMNS &&
           (find_time_column(header) != MAX_COLUMNS || strcasecmp(csv_cell(header, 0), "logic") == 0);
}

static bool check_column_count(const csv_preamble *self, long line, error *err) {
    size_t count = self->layout->column_count;
    if (count > MAX_COLUMNS)
        return fail_at(err, self->path, line,
                       "there are %zu columns, and the limit is %d; export only the display's channels",
                       count, MAX_COLUMNS);
    return count > 0 ||
           fail_at(err, self->path, line, "expected a header above this row, such as 'Time [s],SCL,SDA'");
}

static bool interpret_tds(csv_preamble *self, text_stream *in, error *err) {
    csv_layout *layout = self->layout;
    layout->column_count = self->data.row.count;
    layout->stamps = STAMP_TIME;
    layout->time_exponent = SECONDS;
    return check_column_count(self, layout->first_line, err) && csv_add_tds_channels(self, in, err);
}

static size_t find_ila_column(const csv_cells *header) {
    for (size_t i = 0; i < header->count && i < MAX_COLUMNS; i++)
        if (strcasecmp(header->cells[i], ILA_HEADING) == 0)
            return i;
    return MAX_COLUMNS;
}

static bool interpret_ila(csv_preamble *self, const kept_line *header, error *err) {
    csv_layout *layout = self->layout;
    const kept_line *under = header == self->above ? header + 1 : NULL;
    layout->column_count = header->row.count;
    layout->time_column = find_ila_column(&header->row);
    layout->stamps = STAMP_SAMPLE;
    if (under && !csv_starts_with(csv_cell(&under->row, layout->time_column), "Radix")) {
        layout->first_line = under->number; /* a spoilt row */
        under = NULL;
    }
    return check_column_count(self, header->number, err) &&
           csv_add_ila_probes(self, header, under ? &under->row : &no_cells, err);
}

static bool interpret_table(csv_preamble *self, bool knows_period, error *err) {
    csv_layout *layout = self->layout;
    const kept_line *units = is_units_row(&self->above[0].row, &self->above[1].row) ? &self->above[1] : NULL;
    bool is_spoilt = !units && is_spoilt_row(&self->above[0].row, &self->above[1].row);
    const kept_line *header = &self->above[units || is_spoilt ? 0 : 1];
    if (is_spoilt)
        layout->first_line = self->above[1].number;
    long header_line = header->text ? header->number : layout->first_line;
    layout->column_count = header->row.count;
    layout->time_column = find_time_column(&header->row);
    layout->is_signaltap = csv_starts_with(csv_cell(&header->row, 0), SIGNALTAP_HEADING);
    if (units && layout->time_column == MAX_COLUMNS)
        layout->time_column = 0;
    if (!header->text && self->names.text) {
        bool has_times = self->data.row.count > self->names.row.count;
        layout->column_count = self->names.row.count + has_times;
        layout->time_column = has_times && layout->hertz ? 0 : MAX_COLUMNS;
    }
    if (!check_column_count(self, header_line, err) ||
        (layout->time_column != MAX_COLUMNS && !read_time_unit(self, header, units, err)))
        return false;
    if (layout->stamps == STAMP_ROW && !layout->hertz && !knows_period)
        return fail_at(
            err, self->path, header_line,
            "this should be the header, but it has no time column; head one 'Time [s]', or if each "
            "row is a sample, give their period with --resolution");
    return csv_add_channels(self, &header->row, units ? &units->row : &no_cells, err);
}

static bool interpret(csv_preamble *self, text_stream *in, bool knows_period, error *err) {
    csv_layout *layout = self->layout;
    layout->first_line = self->data.number;
    layout->window_column = layout->skip_column = MAX_COLUMNS;
    if (self->is_tds)
        return interpret_tds(self, in, err);
    kept_line *lines[] = {&self->above[0], &self->above[1], &self->titles};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        if (lines[i]->text)
            csv_split(lines[i]->text, layout->separator, &lines[i]->row);
    for (const kept_line *line = self->above; line < self->above + 2; line++)
        if (find_ila_column(&line->row) != MAX_COLUMNS)
            return interpret_ila(self, line, err);
    return interpret_table(self, knows_period, err);
}

bool csv_read_layout(text_stream *in, bool knows_period, csv_layout *layout, capture_info *info, error *err) {
    csv_preamble self = {.path = info->path, .layout = layout, .info = info};
    bool is_read = csv_preamble_read(&self, in, err) && interpret(&self, in, knows_period, err);
    csv_preamble_free(&self);
    return is_read;
}

static bool is_time_header(char *line) {
    char separator = line[strcspn(line, ",;\t|")];
    csv_cells row;
    csv_split(line, separator, &row);
    return row.count > 1 && csv_starts_with(row.cells[0], "time");
}

/* Rows of numbers alone will do, so that a table with a poor header is told what it lacks. */
bool csv_recognises(const text_stream_head *head) {
    char *copy = copy_text(head->text);
    char *rest = copy;
    bool is_table = false;
    for (int i = 0; rest && !is_table && i < MAX_PREAMBLE_LINES; i++) {
        char *line = text_trim(strsep(&rest, "\r\n"));
        if (csv_starts_with(line, "cmd ") || csv_starts_with(line, "data 0"))
            break; /* a vector, whose lists of bytes may look like rows */
        is_table = csv_data_separator(line) || csv_tds_separator(line) ||
                   csv_starts_with(line, "; Samplerate:") || is_time_header(line);
    }
    free(copy);
    return is_table;
}

bool csv_has_heading(const text_stream_head *head, const char *heading) {
    const char *line = head->text;
    for (int i = 0; *line && i < MAX_PREAMBLE_LINES; i++) {
        line += strspn(line, "\r\n\" ");
        if (csv_starts_with(line, heading))
            return true;
        line += strcspn(line, "\r\n");
    }
    return false;
}
