#include "design/binding/binding_oscillator.h"

#include <ctype.h>
#include <stdio.h>

#include "base/units.h"
#include "design/binding/binding_file.h"

static bool read_rates(binding *bind, const setting *line, const words *list, error *err) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++, count++) {
        bool has_unit_apart = i + 1 < list->count && isalpha((unsigned char)list->items[i + 1][0]);
        char text[80];
        snprintf(text, sizeof text, "%s%s", list->items[i], has_unit_apart ? list->items[i + 1] : "");
        i += has_unit_apart;
        uint64_t hertz = 0;
        if (!parse_frequency(text, &hertz))
            return fail_at(err, bind->path, line->line, "'%s' is not a frequency, such as 370kHz", text);
        if (count >= OSCILLATOR_SETTINGS)
            continue;
        if (count > 0 && hertz <= bind->oscillator_hz[count - 1])
            return fail_at(err, bind->path, line->line,
                           "the oscillator must rise with its setting, but %s at setting %zu does not", text,
                           count);
        bind->oscillator_hz[count] = hertz;
    }
    return count == OSCILLATOR_SETTINGS ||
           fail_at(err, bind->path, line->line, "'oscillator' needs %d rates, from setting 0 up, but has %zu",
                   OSCILLATOR_SETTINGS, count);
}

/* Where the datasheet does not give the reset setting, any may be it. */
static bool may_be_reset_setting(const ssd13xx_chip *chip, unsigned value) {
    for (const ssd13xx_command *command = chip->commands; command < chip->commands + chip->command_count;
         command++) {
        for (size_t i = 0; i < command->field_count; i++) {
            const ssd13xx_field *field = &command->fields[i];
            if (field->reg == SSD13XX_REG_OSCILLATOR)
                return field->reset_unknown || field->reset == value;
        }
    }
    return true;
}

static bool check_reset_rate(const binding *bind, const setting *line, error *err) {
    const ssd13xx_chip *chip = bind->chip;
    for (unsigned value = 0; value < OSCILLATOR_SETTINGS; value++) {
        uint64_t hertz = bind->oscillator_hz[value];
        if (may_be_reset_setting(chip, value) && hertz >= chip->oscillator_min_hz &&
            hertz <= chip->oscillator_max_hz)
            return true;
    }
    return fail_at(err, bind->path, line->line,
                   "at its reset setting, the %s's oscillator must run at %s to %s", chip->title,
                   frequency_text(chip->oscillator_min_hz).text,
                   frequency_text(chip->oscillator_max_hz).text);
}

bool binding_read_oscillator(binding *bind, error *err) {
    const setting *line = binding_find(bind, SECTION_SCAN, "oscillator");
    if (!line)
        return true;
    if (!bind->has_scan || bind->sections[SECTION_CLOCKS].count == 0)
        return fail_at(err, bind->path, line->line,
                       "'oscillator' needs 'dclk', and a clock in [clocks] to time it by");
    words list = {0};
    split_words(line, false, &list);
    bool ok = read_rates(bind, line, &list, err) && check_reset_rate(bind, line, err);
    words_free(&list);
    return ok;
}
