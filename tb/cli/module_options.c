#include "cli/module_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

static bool read_size(const char *text, const ssd13xx_chip *chip, uint64_t *width, uint64_t *height) {
    char *copy = copy_text(text);
    char *cross = strpbrk(copy, "xX");
    if (cross)
        *cross = '\0';
    bool valid = cross && text_to_number(copy, chip->columns, width) &&
                 text_to_number(cross + 1, chip->rows, height) && *width > 0 && *height > 0;
    free(copy);
    return valid;
}

/* Small panels sit in the middle of the SEG pins. Only full-width strips take their COM pins in sequence. */
static bool choose_panel(const char *text, const ssd13xx_chip *chip, module_facts *facts,
                         ssd13xx_panel *custom, error *err) {
    facts->panel = ssd13xx_find_panel(chip, text);
    if (facts->panel)
        return true;
    uint64_t width = 0;
    uint64_t height = 0;
    if (!read_size(text, chip, &width, &height))
        return fail(err, "--panel %s: give a width and height that fit the %s, at most %ux%u", text,
                    chip->title, chip->columns, chip->rows);
    *custom = (ssd13xx_panel){.name = text,
                              .width = (unsigned)width,
                              .height = (unsigned)height,
                              .first_column = (chip->columns - (unsigned)width) / 2,
                              .alternate = width < chip->default_panel->width || height > chip->rows / 2};
    facts->panel = custom;
    facts->is_wiring_guessed = true;
    return true;
}

/* The index of the value among two choices, or -1 if the option was not given. */
static bool choose_either(const arguments *args, const char *name, const char *first, const char *second,
                          int *choice, error *err) {
    const char *text = option_text(args, name);
    *choice = text ? strcasecmp(text, second) == 0 : -1;
    return *choice != 0 || strcasecmp(text, first) == 0 ||
           fail(err, "--%s %s: give %s or %s", name, text, first, second);
}

bool option_module(const arguments *args, const ssd13xx_chip *chip, module_facts *facts,
                   ssd13xx_panel *custom, error *err) {
    static const module_supply supplies[] = {SUPPLY_UNKNOWN, SUPPLY_CHARGE_PUMP, SUPPLY_EXTERNAL};
    static const int rotations[] = {-1, 0, 180};
    int supply = -1;
    int rotation = -1;
    if (!choose_either(args, "supply", "pump", "external", &supply, err) ||
        !choose_either(args, "rotation", "0", "180", &rotation, err))
        return false;
    *facts = (module_facts){.supply = supplies[supply + 1], .rotation = rotations[rotation + 1]};
    const char *panel = option_text(args, "panel");
    return !panel || choose_panel(panel, chip, facts, custom, err);
}
