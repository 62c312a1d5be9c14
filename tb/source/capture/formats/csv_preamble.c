#include "source/capture/formats/csv_preamble.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/formats/csv_labels.h"

static void keep(kept_line *line, const char *text, long number) {
    free(line->text);
    line->text = text ? copy_text(text) : NULL;
    line->number = number;
    line->row.count = 0;
}

/* What follows "KEY:" or "KEY,", or NULL. */
static char *value_of(char *line, const char *key) {
    line += strspn(line, ";#\" \t");
    if (!csv_starts_with(line, key))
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

static void note_names(csv_preamble *self, char *line, long number) {
    char *list = strcasestr(line, "Channels (") ? strstr(line, "):") : NULL;
    if (!list)
        return;
    for (char *at = list; (at = strpbrk(at, ";\t\"")); at++) /* as a spreadsheet saves it again */
        *at = *at == '"' ? ' ' : ',';
    self->layout->is_sigrok = true;
    keep(&self->names, list + 2, number);
    csv_split(self->names.text, ',', &self->names.row);
    keep(&self->above[0], NULL, 0);
    keep(&self->above[1], NULL, 0);
}

static void note_interval(csv_preamble *self, const char *text) {
    decimal seconds;
    double hertz = decimal_parse(text, &seconds) && seconds.digits > 0 ? 1 / decimal_value(&seconds) : 0;
    if (hertz >= 1 && hertz <= (double)PICOSECONDS_A_SECOND && fabs(round(hertz) / hertz - 1) < 1e-7)
        self->layout->hertz = (uint64_t)round(hertz);
}

static bool is_comment(const char *line) {
    line += strspn(line, "\" ");
    if (csv_starts_with(line, "#N/A") || (*line == '#' && line[strcspn(line, "! ,;\t")] == '!'))
        return false; /* a spreadsheet's error value */
    return *line == '#' || (*line == ';' && (line[1] == ' ' || !strchr(line + 1, ';')));
}

/* SignalTap lists each bus above the data: "d[1..0] =, d[1], d[0], hex". */
static void note_group(csv_preamble *self, const char *line) {
    line += strspn(line, "\" ");
    const char *end = strstr(line, " =");
    if (end && end[2] && strchr(",;\t|\"", end[2]))
        *APPEND(self->groups, self->group_count) = format_text("%.*s", (int)(end - line), line);
}

static bool note_text(csv_preamble *self, char *line, long number, error *err) {
    bool is_remark = is_comment(line);
    if (is_remark) {
        self->is_old_sigrok |= strstr(line, "libsigrok 0.5") != NULL;
        note_names(self, line, number);
    } else {
        note_group(self, line);
        if (csv_starts_with(line + (*line == '"'), "Channel Data"))
            keep(&self->titles, line, number);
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
static bool repeats_names(const csv_preamble *self) {
    const csv_cells *names = &self->names.row;
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(csv_cell(names, i), csv_cell(&self->data.row, i)) != 0)
            return false;
    return !self->above[1].text && names->count > 0 && names->count == self->data.row.count;
}

static bool begins_data(csv_preamble *self, const char *line, long number) {
    char separator = csv_tds_separator(line);
    self->is_tds = separator != 0;
    if (!separator)
        separator = csv_data_separator(line);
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

bool csv_preamble_read(csv_preamble *self, text_stream *in, error *err) {
    for (long readings = 0; text_stream_line_number(in) - readings < MAX_PREAMBLE_LINES;) {
        char *line = NULL;
        if (!text_stream_read_line(in, &line, err))
            return false;
        if (!line)
            return fail(err, "%s: there is no row of samples: a time and then a value for each channel",
                        self->path);
        if (csv_is_blank(line) || csv_starts_with(line + (*line == '"'), "sep="))
            continue;
        if (self->layout->is_sigrok && csv_is_sigrok_reading(line)) {
            readings++;
            continue;
        }
        if (begins_data(self, line, text_stream_line_number(in)))
            return true;
        if (!note_text(self, line, text_stream_line_number(in), err))
            return false;
    }
    return fail(err, "%s: there is no row of samples in the first %d lines", self->path, MAX_PREAMBLE_LINES);
}

void csv_preamble_free(csv_preamble *self) {
    free(self->above[0].text);
    free(self->above[1].text);
    free(self->names.text);
    free(self->titles.text);
    free(self->data.text);
    for (size_t i = 0; i < self->group_count; i++)
        free(self->groups[i]);
    free(self->groups);
}
