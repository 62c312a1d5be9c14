/* What the headings of CSV columns mean, in any letter case. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LABELS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_LABELS_H

#include <stdbool.h>

/* "Time [ms]", "Time(ms)", "time_ms" and "Time/ms" are all the name "Time" and the unit "ms". */
typedef struct {
    char name[64], unit[64];
} csv_label;

csv_label csv_label_of(const char *heading);
csv_label csv_unit_label(const char *cell); /* of a unit that stands alone or in brackets */

bool csv_starts_with(const char *text, const char *start);

/* Short and vague names, such as "X", mean time only in the first column. */
bool csv_names_time(const csv_label *label, bool is_first);
bool csv_names_index(const char *word);
bool csv_names_remarks(const char *word);

bool csv_time_unit(const char *word, int *exponent); /* of ten, in picoseconds */
bool csv_voltage_unit(const char *word, double *volts);

#endif
