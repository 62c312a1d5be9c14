#include "source/capture/formats/csv_labels.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

/* `words` is a list such as "|s|sec|". */
static bool is_one_of(const char *word, const char *words) {
    char wanted[80];
    snprintf(wanted, sizeof wanted, "|%s|", word);
    return !strchr(word, '|') && strcasestr(words, wanted);
}

static void copy_trimmed(char *to, size_t size, const char *from, size_t length) {
    for (; length > 0 && strchr(" _([", *from); length--)
        from++;
    while (length > 0 && strchr(" _)]", from[length - 1]))
        length--;
    snprintf(to, size, "%.*s", (int)(length < size ? length : size), from);
}

bool csv_starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

csv_label csv_label_of(const char *heading) {
    csv_label label;
    size_t length = strcspn(heading, "([/");
    if (!heading[length])
        length = strcspn(heading, "_ ");
    copy_trimmed(label.name, sizeof label.name, heading, length);
    heading += length + (heading[length] == '/');
    if (csv_starts_with(heading, " unit:"))
        heading += strlen(" unit:");
    copy_trimmed(label.unit, sizeof label.unit, heading, strlen(heading));
    return label;
}

csv_label csv_unit_label(const char *cell) {
    csv_label label = csv_label_of(cell);
    if (!*label.unit)
        memcpy(label.unit, label.name, sizeof label.unit);
    return label;
}

bool csv_names_index(const char *word) {
    return is_one_of(word, "|sample|samples|sequence|index|");
}

bool csv_names_remarks(const char *word) {
    return is_one_of(word, "|remark|remarks|note|notes|comment|comments|");
}

bool csv_names_time(const csv_label *label, bool is_first) {
    int exponent = 0;
    bool has_time_unit = csv_time_unit(label->unit, &exponent);
    if (is_one_of(label->name, "|time|times|timestamp|time stamp|"))
        return is_first || has_time_unit || !*label->unit;
    if (!is_first)
        return strcasestr(label->name, "second") && csv_time_unit(label->name, &exponent);
    return has_time_unit || (!*label->unit && (is_one_of(label->name, "|t|x|x-axis|source|") ||
                                               csv_time_unit(label->name, &exponent)));
}

bool csv_time_unit(const char *word, int *exponent) {
    static const char *const units[] = {
        "|fs|femtoseconds|",
        "|ps|picosecond|picoseconds|",
        "|ns|nsec|nanosecond|nanoseconds|нс|",
        "|us|\u00B5s|\u03BCs|\u039Cs|\xB5s|usec|microsecond|microseconds|мкс|",
        "|ms|msec|millisecond|milliseconds|мс|",
        "|s|sec|secs|second|seconds|с|",
    };
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (is_one_of(word, units[i])) {
            *exponent = 3 * (int)i - 3;
            return true;
        }
    }
    return false;
}

bool csv_voltage_unit(const char *word, double *volts) {
    bool is_milli = is_one_of(word, "|mv|millivolt|millivolts|mv dc|мВ|");
    if (!is_milli && !is_one_of(word, "|v|volt|volts|voltage|v dc|В|"))
        return false;
    *volts = is_milli ? 1e-3 : 1;
    return true;
}
