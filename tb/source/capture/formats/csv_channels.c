#include "source/capture/formats/csv_channels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "source/capture/formats/csv_labels.h"
#include "source/capture/formats/sample_numbers.h"

enum { TDS_SETTING_ROWS = 20, MASK_BITS = 32 };

/* Takes over `name`. */
static void add(csv_preamble *self, csv_channel channel, char *name) {
    self->layout->channels[self->layout->channel_count++] = channel;
    capture_add_channel(self->info, name);
}

/* ---- A channel a column ---- */

static bool is_group(const csv_preamble *self, const char *heading) {
    for (size_t i = 0; i < self->group_count; i++)
        if (strcasecmp(self->groups[i], heading) == 0)
            return true;
    return false;
}

static bool holds_channel(const csv_preamble *self, const char *heading, size_t column) {
    const csv_layout *layout = self->layout;
    bool is_row_number = layout->stamps != STAMP_ROW &&
                         (csv_names_index(heading) || (!*heading && column < layout->time_column));
    return column != layout->time_column && !is_row_number && !csv_names_remarks(heading) &&
           !is_group(self, heading);
}

static void add_column(csv_preamble *self, size_t column, const char *heading, const char *unit) {
    size_t index = self->layout->channel_count;
    csv_channel added = {.column = column, .volts = 1};
    csv_label label = csv_label_of(heading);
    bool is_in_heading = *label.name && csv_voltage_unit(label.unit, &added.volts);
    added.has_unit = is_in_heading || csv_voltage_unit(csv_unit_label(unit).unit, &added.volts);
    const char *name = is_in_heading ? label.name : heading;
    /* sigrok heads a column with its kind, and gives the names in a comment. */
    bool is_unit = self->names.text && csv_voltage_unit(name, &added.volts);
    added.has_unit |= is_unit;
    if (is_unit || strcasecmp(name, "logic") == 0 || !*name)
        name = csv_cell(&self->names.row, index);
    else if (self->titles.text && strcasecmp(name, "Voltage") == 0)
        name = csv_cell(&self->titles.row, column);
    char *own = *name ? copy_text(name) : format_text("D%zu", index);
    if (self->layout->is_signaltap)
        join_scopes_with_dots(own);
    add(self, added, own);
}

/* In a mixed session, libsigrok 0.5 fills the analogue columns from the wrong places in its buffer. Returns
 * the columns that are sound. */
static size_t sound_columns(const csv_preamble *self, const csv_cells *header) {
    double volts = 0;
    for (size_t i = 1; self->is_old_sigrok && i < header->count; i++)
        if (strcasecmp(csv_cell(header, i - 1), "logic") == 0 &&
            csv_voltage_unit(csv_cell(header, i), &volts))
            return i;
    return self->layout->column_count;
}

/* WaveForms' raw export has one column, Data, with a bit for each line. Returns it, or MAX_COLUMNS. */
static size_t find_bit_mask(const csv_preamble *self, const csv_cells *header, const csv_cells *units) {
    size_t found = MAX_COLUMNS;
    for (size_t i = 0; i < self->layout->column_count; i++) {
        if (!holds_channel(self, csv_cell(header, i), i))
            continue;
        if (strcasecmp(csv_cell(header, i), "Data") != 0 || *csv_cell(units, i) || found != MAX_COLUMNS)
            return MAX_COLUMNS;
        found = i;
    }
    return found;
}

bool csv_add_channels(csv_preamble *self, const csv_cells *header, const csv_cells *units, error *err) {
    csv_layout *layout = self->layout;
    size_t mask = find_bit_mask(self, header, units);
    layout->is_bit_mask = mask != MAX_COLUMNS;
    if (layout->is_bit_mask) {
        csv_channel line = {.column = mask, .radix = RADIX_UNSIGNED, .width = MASK_BITS};
        for (; line.bit < MASK_BITS; line.bit++)
            add(self, line, format_text("DIO %u", line.bit));
        return true;
    }
    size_t sound = sound_columns(self, header);
    for (size_t i = 0; i < sound; i++)
        if (holds_channel(self, csv_cell(header, i), i))
            add_column(self, i, csv_cell(header, i), csv_cell(units, i));
    if (sound == layout->column_count)
        return true;
    self->info->assumption = "libsigrok 0.5 misplaces the voltages of a mixed session, so only the logic "
                             "channels are read; give the .sr file to have them all";
    return layout->channel_count > 1 || fail(err, "%s: %s", self->path, self->info->assumption);
}

/* ---- Vivado ILA ---- */

typedef struct {
    size_t name_size;
    long left, right;
} bit_range;

/* "data[7:0]". A name with no range is one bit. */
static bit_range range_of(const char *heading) {
    bit_range plain = {.name_size = strlen(heading)};
    const char *bracket = strrchr(heading, '[');
    if (!bracket)
        return plain;
    char *end = NULL;
    long left = strtol(bracket + 1, &end, 10);
    long right = *end == ':' ? strtol(end + 1, &end, 10) : -1;
    if (strcmp(end, "]") != 0 || left < 0 || right < 0 || left > INT32_MAX || right > INT32_MAX)
        return plain;
    return (bit_range){(size_t)(bracket - heading), left, right};
}

/* Old releases write no Radix row. Their default is hexadecimal, and binary shows by its length. */
static csv_radix guess_radix(csv_preamble *self, size_t column, size_t width) {
    const char *cell = csv_cell(&self->data.row, column);
    if (strlen(cell) == width && strspn(cell, "01") == width)
        return RADIX_BINARY;
    self->info->assumption = "the file has no Radix row, so its buses are taken as hexadecimal";
    return RADIX_HEX;
}

static bool add_probe(csv_preamble *self, const kept_line *header, size_t column, const char *radix,
                      error *err) {
    const char *heading = csv_cell(&header->row, column);
    bit_range range = range_of(heading);
    size_t width = (size_t)labs(range.left - range.right) + 1;
    if (width > MAX_BUS_BITS || strcasecmp(radix, "ASCII") == 0)
        return true;
    csv_channel bit = {.column = column, .width = (unsigned)width};
    bit.radix = *radix ? csv_radix_called(radix) : guess_radix(self, column, width);
    if (bit.radix == RADIX_NONE)
        return fail_at(err, self->path, header->number,
                       "'%.60s' has the radix '%.20s'; export it as HEX, BINARY, OCTAL, UNSIGNED or SIGNED",
                       heading, radix);
    if (self->layout->channel_count + width > MAX_CSV_CHANNELS)
        return fail_at(err, self->path, header->number,
                       "the probes pass the limit of %d bits; export fewer of them, or export VCD",
                       MAX_CSV_CHANNELS);
    for (; bit.bit < width; bit.bit++) {
        long number = range.right + (range.left < range.right ? -1 : 1) * (long)bit.bit;
        char *name = heading[range.name_size]
                         ? format_text("%.*s[%ld]", (int)range.name_size, heading, number)
                         : copy_text(heading);
        join_scopes_with_dots(name);
        add(self, bit, name);
    }
    return true;
}

bool csv_add_ila_probes(csv_preamble *self, const kept_line *header, const csv_cells *radixes, error *err) {
    csv_layout *layout = self->layout;
    for (size_t i = 0; i < layout->column_count; i++) {
        const char *heading = csv_cell(&header->row, i);
        if (strcasecmp(heading, "Sample in Window") == 0)
            layout->window_column = i;
        else if (strcmp(heading, "GAP") == 0)
            layout->skip_column = i;
        else if (strcasecmp(heading, "TRIGGER") != 0 && holds_channel(self, heading, i) &&
                 !add_probe(self, header, i, csv_cell(radixes, i), err))
            return false;
    }
    return true;
}

/* ---- Tektronix TDS ---- */

static void note_sources(csv_preamble *self, const csv_cells *row) {
    for (size_t i = 0; i < self->layout->channel_count; i++) {
        size_t key = self->layout->channels[i].column - TDS_VOLTS;
        if (strcasecmp(csv_cell(row, key), "Source") != 0 || !*csv_cell(row, key + 1))
            continue;
        free(self->info->channels[i].name);
        self->info->channels[i].name = copy_text(csv_cell(row, key + 1));
    }
}

bool csv_add_tds_channels(csv_preamble *self, text_stream *in, error *err) {
    csv_layout *layout = self->layout;
    csv_cells *row = &self->data.row;
    for (size_t i = 0; i + TDS_VOLTS < row->count; i++) {
        if (strcasecmp(csv_cell(row, i), TDS_FIRST_SETTING) != 0)
            continue;
        if (layout->channel_count == 0)
            layout->time_column = i + TDS_TIME;
        add(self, (csv_channel){.column = i + TDS_VOLTS, .has_unit = true, .volts = 1, .has_own_time = true},
            format_text("CH%zu", layout->channel_count + 1));
    }
    for (int i = 0; i < TDS_SETTING_ROWS; i++) {
        char *line = NULL;
        if (!text_stream_read_line(in, &line, err))
            return false;
        if (!line)
            break;
        i -= csv_is_blank(line);
        csv_split(line, layout->separator, row);
        note_sources(self, row);
    }
    return true;
}
