#include "judge/lockstep/testbench.h"

#include <stdarg.h>
#include <string.h>

finding *testbench_diverge(testbench *b, ssd13xx_trust trust, rule_id rule, const char *format, ...) {
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    bool is_error = trust == SSD13XX_STATED || b->bind->field_required;
    finding *found = result_add_finding(&b->divergences, rule, is_error ? SSD13XX_ERROR : SSD13XX_WARNING,
                                        b->now, "%s", message);
    found->cycle = b->cycle;
    if (trust != SSD13XX_STATED)
        finding_add_detail(
            found, "the datasheet does not state this, but real chips or their drivers work that way");
    if (is_error) {
        b->outcome->diverged = true;
        b->outcome->divergence_time = b->outcome->cause_time = b->now;
    }
    b->threshold = is_error ? SSD13XX_STATED + 1 : SSD13XX_STATED;
    return found;
}

void testbench_backdate(testbench *b, finding *found, ssd13xx_time time) {
    if (b->cycle_period > 0) {
        for (ssd13xx_time edge = b->cycle_time; edge > time; edge -= b->cycle_period)
            found->cycle--;
    }
    found->from = found->time = time;
    if (found->severity == SSD13XX_ERROR)
        b->outcome->cause_time = time;
}

void testbench_blame_step(const testbench *b, finding *found) {
    if (b->step)
        finding_add_detail(found, "during %s", step_place(b->step).text);
}

void testbench_blame_command(const testbench *b, finding *found) {
    if (!b->command) {
        testbench_blame_step(b, found);
        return;
    }
    finding_add_detail(found, "the last command was %s (%s; %s datasheet %s)",
                       command_phrase(b->command, b->command_bytes, sizeof b->command_bytes).text,
                       step_place(b->command_step).text, b->bind->chip->title, b->command->section);
}

phrase step_place(const step *one) {
    phrase place = {"the capture"};
    if (one) {
        const char *slash = strrchr(one->file, '/');
        snprintf(place.text, sizeof place.text, "%s:%ld", slash ? slash + 1 : one->file, one->line);
    }
    return place;
}

phrase command_phrase(const ssd13xx_command *command, const uint8_t *bytes, size_t count) {
    phrase words = {""};
    size_t used = 0;
    for (size_t i = 0; i <= command->arguments && i < count; i++)
        used += (size_t)snprintf(words.text + used, sizeof words.text - used, i ? " %02X" : "%02X", bytes[i]);
    snprintf(words.text + used, sizeof words.text - used, ", %s", command->name);
    return words;
}

phrase cell_phrase(const ssd13xx_chip *chip, unsigned cell) {
    phrase words;
    snprintf(words.text, sizeof words.text, "%s %u, column %u", chip->page_word, cell / chip->columns,
             cell % chip->columns);
    return words;
}
