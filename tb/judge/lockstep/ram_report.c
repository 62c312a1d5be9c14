/* Words for a difference in RAM. */
#include "base/units.h"
#include "judge/lockstep/ram_check.h"

/* Random contents that are still there say nothing of the design. A zero may just as well have been written.
 */
static bool was_never_written(const ram_check *check, unsigned cell, unsigned actual) {
    return actual != 0 && actual == check->at_power_up[cell] && actual == check->landed[cell] &&
           check->origin[cell].data_byte == 0;
}

static finding *report(ram_check *check, testbench *b, unsigned cell, unsigned actual, unsigned expected,
                       ssd13xx_trust trust) {
    int digits = (int)b->bind->chip->cell_bits / 4;
    check->watched = cell;
    /* A core that stores bits as they come has to judge D/C# before the chip does. */
    bool took_dc_early = check->is_bitwise && b->dc_moved_within_byte;
    rule_id rule = took_dc_early ? RULE_DC_SAMPLING : RULE_RAM;
    phrase place = cell_phrase(b->bind->chip, cell);
    finding *found = was_never_written(check, cell, actual)
                         ? testbench_diverge(b, trust, rule, "%s was never written, expected %0*X",
                                             place.text, digits, expected)
                         : testbench_diverge(b, trust, rule, "%s holds %0*X, expected %0*X", place.text,
                                             digits, actual, digits, expected);
    if (took_dc_early)
        finding_add_detail(found, "D/C# moved within a byte: the chip samples it on the eighth clock only");
    return found;
}

static void add_origin(const testbench *b, finding *found, const char *verb, const cell_origin *origin) {
    static const char *const wraps[] = {"", "after the end column the pointer returns to the start column",
                                        "after the end page the pointer returns to the start page",
                                        "after the last cell of its window the pointer returns to the first"};
    const ssd13xx_command *command = origin->command;
    if (origin->data_byte == 0)
        return;
    finding_add_detail(
        found, "%s by data byte %u (%s) after %s", verb, origin->data_byte, step_place(origin->step).text,
        command ? command_phrase(command, origin->command_bytes, sizeof origin->command_bytes).text
                : "the reset");
    if (origin->wrapped)
        finding_add_detail(found, "%s datasheet %s: %s", b->bind->chip->title,
                           b->bind->chip->addressing_section, wraps[origin->wrapped]);
    else if (command)
        finding_add_detail(found, "see %s datasheet %s", b->bind->chip->title, command->section);
}

static void note_cause(testbench *b, const finding *found, ssd13xx_time time) {
    if (found->severity == SSD13XX_ERROR)
        b->outcome->cause_time = time;
}

void ram_report_missing(ram_check *check, testbench *b, const pending_write *write, unsigned actual,
                        ssd13xx_trust trust) {
    finding *found = report(check, b, write->cell, actual, write->value, trust);
    add_origin(b, found, "written", &write->origin);
    if (check->astray_time >= write->time && check->landed[check->astray_cell] == write->value)
        finding_add_detail(found, "the design put it in %s instead",
                           cell_phrase(b->bind->chip, check->astray_cell).text);
    else if (b->cycle >= write->due)
        finding_add_detail(found, "the binding allows a write %u cycles (latency)", b->bind->latency);
    note_cause(b, found, write->time);
}

void ram_report_changed(ram_check *check, testbench *b, unsigned cell, unsigned actual, ssd13xx_trust trust) {
    const pending_write *next =
        check->head != check->tail ? &check->pending[check->head % MAX_PENDING] : NULL;
    finding *found = report(check, b, cell, actual, check->landed[cell], trust);
    if (next && next->value == actual && next->cell != cell) {
        finding_add_detail(found, "that value belongs in %s", cell_phrase(b->bind->chip, next->cell).text);
        add_origin(b, found, "written", &next->origin);
        note_cause(b, found, next->time);
    } else if (check->is_bitwise && ssd13xx_next_cell(b->model) >= 0 && b->step &&
               b->step->kind == STEP_DATA) {
        finding_add_detail(
            found, "the data on the bus belongs in %s",
            cell_phrase(b->bind->chip, next ? next->cell : (unsigned)ssd13xx_next_cell(b->model)).text);
        testbench_blame_command(b, found);
    } else {
        finding_add_detail(found, "it changed although no write to it was due");
        add_origin(b, found, "last written", &check->origin[cell]);
        testbench_blame_step(b, found);
    }
}

void ram_report_redrawn(ram_check *check, testbench *b, unsigned cell, unsigned actual, ssd13xx_trust trust) {
    finding *found = report(check, b, cell, actual, b->model->ram[cell], trust);
    finding_add_detail(found, "the chip began to redraw it at %s, and has had time to finish",
                       time_text(check->redraw_began).text);
    testbench_blame_command(b, found);
    note_cause(b, found, check->redraw_began);
}
