#include "source/capture/formats/csv_layout.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/formats/csv_labels.h"

enum { MAX_PREAMBLE_LINES = 1000, SECONDS = 12 };

typedef struct {
    char *text;
    long number;
    csv_cells row;
} kept_line;

typedef struct {
    const char *path;
    csv_layout *layout;
    capture_info *info;
    kept_line above[2]; /* the last lines of text: a header, or a header and its units */
    kept_line names;    /* from sigrok's comment */
    kept_line data;     /* the first row */
} preamble;

static void keep(kept_line *line, const char *text, long number) {
    free(line->text);
    line->text = text ? copy_text(text) : NULL;
    line->number = number;
    line->row.count = 0;
}

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* What follows "KEY:" or "KEY,", or NULL. */
static char *value_of(char *line, const char *key) {
    line += strspn(line, ";#\" \t");
    if (!starts_with(line, key))
        return NULL;
    line += strlen(key);
    line += strspn(line, "\" ");
    if (!*line || !strchr(":=,;\t", *line))
        return NULL;
    line += strspn(line, ":=,;\t\" ");
    size_t length = strcspn(line, ",;\t\"");
    if (line[length] == ',' && isdigit((unsigned char)line[length + 1])) /* a decimal comma */
        length += 1 + strcspn(line + length + 1, ",;\t\"");
    line[length] = '\0';
    return text_trim(line);
}

static void note_names(preamble *self, char *line, long number) {
    char *list = strcasestr(line, "Channels (") ? strstr(line, "):") : NULL;
    if (!list)
        return;
    for (char *at = list; (at = strpbrk(at, ";\t\"")); at++) /* as a spreadsheet saves it again */
        *at = *at == '"' ? ' ' : ',';
    keep(&self->names, list + 2, number);
    csv_split(self->names.text, ',', &self->names.row);
    keep(&self->above[0], NULL, 0);
    keep(&self->above[1], NULL, 0);
}

static void note_interval(preamble *self, const char *text) {
    decimal seconds;
    double hertz = decimal_parse(text, &seconds) && seconds.digits > 0 ? 1 / decimal_value(&seconds) : 0;
    if (hertz >= 1 && hertz <= (double)PICOSECONDS_A_SECOND && fabs(round(hertz) / hertz - 1) < 1e-7)
        self->layout->hertz = (uint64_t)round(hertz);
}

static bool is_comment(const char *line) {
    line += strspn(line, "\" ");
    if (starts_with(line, "#N/A") || (*line == '#' && line[strcspn(line, "! ,;\t")] == '!'))
        return false; /* a spreadsheet's error value */
    return *line == '#' || (*line == ';' && (line[1] == ' ' || !strchr(line + 1, ';')));
}

static bool note_text(preamble *self, char *line, long number, error *err) {
    bool is_remark = is_comment(line);
    if (is_remark) {
        note_names(self, line, number);
    } else {
        keep(&self->above[0], self->above[1].text, self->above[1].number);
        keep(&self->above[1], line, number);
    }
    const char *interval = value_of(line, "Sample Interval");
    if (interval)
        note_interval(self, interval);
    const char *rate = value_of(line, "Samplerate");
    rate = rate ? rate : value_of(line, "Sample rate");
    if (!rate || parse_sample_rate(rate, &self->layout->hertz) || !is_remark)
        return true;
    return fail_at(err, self->path, number, "'%.40s' is not a sample rate such as 24 MHz", rate);
}

/* sigrok heads the columns with the channels' names, which may be 0, 1, 2. */
static bool repeats_names(const preamble *self) {
    const csv_cells *names = &self->names.row;
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(csv_cell(names, i), csv_cell(&self->data.row, i)) != 0)
            return false;
    return !self->above[1].text && names->count > 0 && names->count == self->data.row.count;
}

static bool begins_data(preamble *self, const char *line, long number) {
    char separator = csv_data_separator(line);
    bool is_lone_level = self->layout->hertz && (*line == '0' || *line == '1') && csv_is_blank(line + 1);
    if (!separator && !is_lone_level)
        return false;
    self->layout->separator = separator;
    if (!separator)
        self->layout->separator = ',';
    keep(&self->data, line, number);
    csv_split(self->data.text, self->layout->separator, &self->data.row);
    return !repeats_names(self);
}

static bool read_preamble(preamble *self, text_stream *in, error *err) {
    while (text_stream_line_number(in) < MAX_PREAMBLE_LINES) {
        char *line = NULL;
        if (!text_stream_read_line(in, &line, err))
            return false;
        if (!line)
            return fail(err, "%s: there is no row of samples: a time and then a value for each channel",
                        self->path);
        if (csv_is_blank(line) || starts_with(line + (*line == '"'), "sep="))
            continue;
        if (begins_data(self, line, text_stream_line_number(in)))
            return true;
        if (!note_text(self, line, text_stream_line_number(in), err))
            return false;
    }
    return fail(err, "%s: there is no row of samples in the first %d lines", self->path, MAX_PREAMBLE_LINES);
}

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
    return csv_names_index(csv_label_of(csv_cell(header, first)).name) ? first : MAX_COLUMNS;
}

/* A unit stands alone or in brackets. */
static csv_label unit_label(const char *cell) {
    csv_label label = csv_label_of(cell);
    if (!*label.unit)
        memcpy(label.unit, label.name, sizeof label.unit);
    return label;
}

static bool is_units_row(const csv_cells *header, const csv_cells *row) {
    size_t column = find_time_column(header);
    if (column == MAX_COLUMNS || header->count < row->count || header->count < 2)
        return false;
    const char *cell = csv_cell(row, column);
    csv_label label = unit_label(cell);
    int exponent = 0;
    return *cell == '(' || *cell == '[' ||
           (strcmp(label.name, label.unit) == 0 && (csv_time_unit(cell, &exponent) || csv_names_index(cell)));
}

/* Rigol: "X,CH1,Start,Increment" over "Sequence,Volt,-3e-07,5e-10". */
static bool read_sequence(preamble *self, const kept_line *units, error *err) {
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

static bool read_time_unit(preamble *self, const kept_line *header, const kept_line *units, error *err) {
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
        label = unit_label(csv_cell(&units->row, layout->time_column));
    if (csv_names_index(label.name) || csv_names_index(label.unit)) {
        layout->stamps = STAMP_SAMPLE;
        return true;
    }
    layout->stamps = STAMP_TIME;
    layout->time_exponent = SECONDS;
    if (csv_time_unit(*label.unit ? label.unit : label.name, &layout->time_exponent) || !*label.unit)
        return true;
    return fail_at(err, self->path, (units ? units : header)->number,
                   "'%s' is not a unit of time; use s, ms, us, ns or ps", label.unit);
}

static void add_channel(preamble *self, size_t column, const char *heading, const char *unit) {
    csv_layout *layout = self->layout;
    csv_channel *added = &layout->channels[layout->channel_count];
    *added = (csv_channel){.column = column, .volts = 1};
    csv_label label = csv_label_of(heading);
    bool is_in_heading = *label.name && csv_voltage_unit(label.unit, &added->volts);
    added->has_unit = is_in_heading || csv_voltage_unit(unit_label(unit).unit, &added->volts);
    const char *name = is_in_heading ? label.name : heading;
    /* sigrok heads a column with its kind, and gives the names in a comment. */
    if (strcasecmp(name, "logic") == 0 || (self->names.text && csv_voltage_unit(name, &added->volts)))
        name = "";
    if (!*name)
        name = csv_cell(&self->names.row, layout->channel_count);
    capture_add_channel(self->info, *name ? copy_text(name) : format_text("D%zu", layout->channel_count));
    layout->channel_count++;
}

static void add_channels(preamble *self, const csv_cells *header, const kept_line *units) {
    const csv_layout *layout = self->layout;
    for (size_t i = 0; i < layout->column_count; i++) {
        const char *heading = csv_cell(header, i);
        bool is_row_number = layout->stamps != STAMP_ROW &&
                             (csv_names_index(heading) || (!*heading && i < layout->time_column));
        if (i != layout->time_column && !is_row_number && !csv_names_remarks(heading))
            add_channel(self, i, heading, units ? csv_cell(&units->row, i) : "");
    }
}

/* A first row whose time is spoilt looks like text, but comes under the real header. */
static bool is_spoilt_row(const csv_cells *header, const csv_cells *row) {
    return header->count > 1 && header->count == row->count && find_time_column(row) == MAX_COLUMNS &&
           (find_time_column(header) != MAX_COLUMNS || strcasecmp(csv_cell(header, 0), "logic") == 0);
}

static bool interpret(preamble *self, error *err) {
    csv_layout *layout = self->layout;
    for (kept_line *line = self->above; line < self->above + 2; line++)
        if (line->text)
            csv_split(line->text, layout->separator, &line->row);
    const kept_line *units = is_units_row(&self->above[0].row, &self->above[1].row) ? &self->above[1] : NULL;
    bool is_spoilt = !units && is_spoilt_row(&self->above[0].row, &self->above[1].row);
    const kept_line *header = &self->above[units || is_spoilt ? 0 : 1];
    layout->first_line = is_spoilt ? self->above[1].number : self->data.number;
    layout->column_count = header->row.count;
    layout->time_column = find_time_column(&header->row);
    if (!header->text && self->names.text) {
        bool has_times = self->data.row.count > self->names.row.count;
        layout->column_count = self->names.row.count + has_times;
        layout->time_column = has_times && layout->hertz ? 0 : MAX_COLUMNS;
    }
    if (layout->column_count == 0 || layout->column_count > MAX_COLUMNS)
        return fail_at(err, self->path, layout->first_line,
                       "expected a header above this row, such as 'Time [s],SCL,SDA', of at most %d columns",
                       MAX_COLUMNS);
    if (layout->time_column != MAX_COLUMNS && !read_time_unit(self, header, units, err))
        return false;
    if (layout->stamps != STAMP_TIME && !layout->hertz)
        return fail_at(
            err, self->path, header->text ? header->number : layout->first_line,
            "this should be the header, but it has no time column; head one 'Time [s]', or add the "
            "line '; Samplerate: 24 MHz' with your rate above it");
    add_channels(self, &header->row, units);
    return true;
}

bool csv_read_layout(text_stream *in, csv_layout *layout, capture_info *info, error *err) {
    preamble self = {.path = info->path, .layout = layout, .info = info};
    bool is_read = read_preamble(&self, in, err) && interpret(&self, err);
    free(self.above[0].text);
    free(self.above[1].text);
    free(self.names.text);
    free(self.data.text);
    return is_read;
}

static bool is_time_header(char *line) {
    char separator = line[strcspn(line, ",;\t|")];
    csv_cells row;
    csv_split(line, separator, &row);
    return row.count > 1 && starts_with(row.cells[0], "time");
}

/* Rows of numbers alone will do, so that a table with a poor header is told what it lacks. */
bool csv_recognises(const text_stream_head *head) {
    char *copy = copy_text(head->text);
    char *rest = copy;
    bool is_table = false;
    for (int i = 0; rest && !is_table && i < MAX_PREAMBLE_LINES; i++) {
        char *line = text_trim(strsep(&rest, "\r\n"));
        if (starts_with(line, "cmd ") || starts_with(line, "data 0"))
            break; /* a vector, whose lists of bytes may look like rows */
        is_table = csv_data_separator(line) || starts_with(line, "; Samplerate:") || is_time_header(line);
    }
    free(copy);
    return is_table;
}
