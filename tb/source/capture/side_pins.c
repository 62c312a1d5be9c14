#include "source/capture/side_pins.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/channel_names.h"
#include "source/capture/wiring.h"

#define MOST_MODULE_SUPPLY 5.6 /* volts */

static const char *const names[SIDE_PINS] = {"vdd", "vcc", "fr"};

static side_pin pin_called(const char *word, size_t length) {
    static const struct {
        const char *name;
        side_pin pin;
    } words[] = {
        {"vdd", SIDE_VDD}, {"vdd1", SIDE_VDD}, {"vcc", SIDE_VCC}, {"vpp", SIDE_VCC}, {"fr", SIDE_FR}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strlen(words[i].name) == length && strncasecmp(word, words[i].name, length) == 0)
            return words[i].pin;
    }
    return SIDE_PINS;
}

side_pin side_pin_of_flag(const char *flag) {
    flag += strspn(flag, " ");
    return strchr(flag, '=') ? pin_called(flag, strcspn(flag, " =")) : SIDE_PINS;
}

/* Only the bare name counts, or "oled_" and that: "vdd_en" may be active low, or another part's. */
static side_pin pin_of_channel(const channel *line) {
    const char *leaf = channel_leaf(line->name);
    leaf += strncasecmp(leaf, "oled_", strlen("oled_")) == 0 ? strlen("oled_") : 0;
    return pin_called(leaf, strlen(leaf));
}

static bool take_flag(capture_info *file, side_pin pin, const char *flag, error *err) {
    side_wire *wire = &file->side[pin];
    if (wire->is_given)
        return fail(err, "--pin %s is given twice", names[pin]);
    char *copy = copy_text(strchr(flag, '=') + 1);
    const char *value = text_trim(copy);
    *wire = (side_wire){.is_present = true, .is_given = true, .is_inverted = value[0] == '!'};
    value += wire->is_inverted;
    bool ok = channel_called(file, names[pin], value + (value[0] == '@'), &wire->channel, err);
    free(copy);
    return ok;
}

/* The nets that --pin gives to any pin. The caller frees them. */
static size_t *list_given_nets(const capture_info *file, const char *const *flags, size_t *count) {
    size_t *nets = allocate(1, sizeof *nets);
    for (; flags && *flags; flags++) {
        const char *value = strchr(*flags, '=');
        size_t found = 0;
        error ignored;
        if (value && channel_called(file, "", value + strspn(value, "=! @"), &found, &ignored))
            *APPEND(nets, *count) = file->channels[found].same_as;
    }
    return nets;
}

/* A channel that --pin gives to any pin is not taken for what its name says. */
static void find_by_name(capture_info *file, const char *const *flags) {
    size_t *given = NULL;
    size_t given_count = 0;
    for (size_t i = 0; i < file->channel_count; i++) {
        side_pin pin = pin_of_channel(&file->channels[i]);
        if (pin == SIDE_PINS || file->side[pin].is_present)
            continue;
        given = given ? given : list_given_nets(file, flags, &given_count);
        bool is_given = false;
        for (size_t j = 0; j < given_count; j++)
            is_given |= given[j] == file->channels[i].same_as;
        if (!is_given)
            file->side[pin] = (side_wire){.is_present = true, .channel = i};
    }
    free(given);
}

bool side_pins_find(capture_info *file, const char *const *flags, error *err) {
    memset(file->side, 0, sizeof file->side);
    for (const char *const *flag = flags; flag && *flag; flag++) {
        side_pin pin = side_pin_of_flag(*flag);
        if (pin != SIDE_PINS && !take_flag(file, pin, *flag, err))
            return false;
    }
    find_by_name(file, flags);
    for (const side_wire *wire = file->side; wire < file->side + SIDE_PINS; wire++) {
        for (size_t i = 0; wire->is_present && i < file->channel_count; i++)
            file->channels[i].is_side_pin |=
                file->channels[i].same_as == file->channels[wire->channel].same_as;
    }
    /* Modules print "VCC" on their one supply pin, which is not the panel's supply. */
    side_wire *vcc = &file->side[SIDE_VCC];
    if (vcc->is_present && !vcc->is_given && !file->side[SIDE_VDD].is_present)
        vcc->is_present = file->channels[vcc->channel].volts.level > MOST_MODULE_SUPPLY;
    return true;
}

void side_pins_describe(const capture_info *file, FILE *stream) {
    bool has_any = false;
    for (side_pin pin = 0; pin < SIDE_PINS; pin++) {
        const side_wire *wire = &file->side[pin];
        if (wire->is_present)
            fprintf(stream, "%s%s = %s%s", has_any ? ", " : "Beside the bus: ", names[pin],
                    wire->is_inverted ? "!" : "", file->channels[wire->channel].name);
        has_any |= wire->is_present;
    }
    fputs(has_any ? "\n" : "", stream);
    const channel *vcc = &file->channels[file->side[SIDE_VCC].channel];
    if (!file->side[SIDE_VCC].is_present && vcc->is_side_pin && pin_of_channel(vcc) == SIDE_VCC)
        fprintf(stream,
                "Not used: %s, which may be the module's supply or the panel's; give --pin vdd= or vcc=\n",
                vcc->name);
}
