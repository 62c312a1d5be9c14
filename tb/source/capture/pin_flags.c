/* A wiring in words: the --pin flags that set it, and the lines that describe it. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "report/escape.h"
#include "source/capture/channel_names.h"
#include "source/capture/formats/sample_numbers.h"
#include "source/capture/side_pins.h"
#include "source/capture/wiring.h"

enum { EXACT = 3, ANY_CASE = 2, TAIL = 1 };

static int likeness(const char *name, const char *wanted) {
    size_t length = strlen(name);
    size_t tail = strlen(wanted);
    if (strcasecmp(name, wanted) == 0)
        return strcmp(name, wanted) == 0 ? EXACT : ANY_CASE;
    return length > tail && name[length - tail - 1] == '.' && strcasecmp(name + length - tail, wanted) == 0;
}

/* How many nets answer to `wanted`: 0, 1, or 2 for more. Leading scopes may be left out. */
static unsigned look_up(const capture_info *file, const char *wanted, size_t found[2]) {
    int best = TAIL;
    unsigned count = 0;
    for (size_t i = 0; i < file->channel_count; i++) {
        int like = likeness(file->channels[i].name, wanted);
        if (like > best)
            count = 0;
        if (like < best || count == 2)
            continue;
        best = like;
        if (count == 0 || file->channels[found[0]].same_as != file->channels[i].same_as)
            found[count++] = i;
    }
    return count;
}

bool channel_called(const capture_info *file, const char *pin_name, const char *name, size_t *index,
                    error *err) {
    size_t found[2];
    unsigned count = look_up(file, name, found);
    if (count == 0) {
        char *dotted = copy_text(name);
        join_scopes_with_dots(dotted);
        count = look_up(file, dotted, found);
        free(dotted);
    }
    if (count == 2)
        return fail(err, "%s: --pin %s: '%s' could be '%s' or '%s'; give the whole name", file->path,
                    pin_name, name, file->channels[found[0]].name, file->channels[found[1]].name);
    if (count == 1) {
        *index = found[0];
        return true;
    }
    near_name near = near_name_for(name);
    for (size_t i = 0; i < file->channel_count; i++) {
        near_name_offer(&near, file->channels[i].name);
        near_name_offer(&near, channel_leaf(file->channels[i].name));
    }
    char *list = channel_list(file);
    fail(err, "%s: --pin %s: there is no channel '%s'%s\n%s", file->path, pin_name, name, near.hint, list);
    free(list);
    return false;
}

/* NAME[0], NAME[1], ... or NAME0, NAME1, ... Returns the pins that it connected. */
static uint32_t connect_vector(wiring *wires, const capture_info *file, const char *name) {
    uint32_t pins = 0;
    for (unsigned bit = 0; bit < 16 && pins + 1 == 1U << bit; bit++) {
        char *forms[] = {format_text("%s[%u]", name, bit), format_text("%s%u", name, bit)};
        size_t found[2];
        if (look_up(file, forms[0], found) == 1 || look_up(file, forms[1], found) == 1) {
            wiring_connect(wires, 1U << bit, found[0]);
            pins |= 1U << bit;
        }
        free(forms[0]);
        free(forms[1]);
    }
    return pins;
}

static bool pin_called(const char *name, uint32_t *pins, error *err) {
    near_name near = near_name_for(name);
    *pins = strcasecmp(name, "d") == 0 ? SSD13XX_D : 0;
    for (unsigned i = 0; i < pin_index(SSD13XX_CL); i++) {
        if (strcasecmp(name, ssd13xx_pin_name(i)) == 0)
            *pins = 1U << i;
        near_name_offer(&near, ssd13xx_pin_name(i));
    }
    if (!*pins)
        *pins = name_meaning_of(name).pin;
    return *pins || fail(err,
                         "--pin: there is no pin '%s'%s\nThe pins are res_n, cs_n, dc, sclk, sdin, scl, sda, "
                         "e, rw, wr_n, rd_n, d0 to d15, d for all of those, vdd, vcc and fr.",
                         name, near.hint);
}

static bool take_flag(wiring *wires, const capture_info *file, char *flag, error *err) {
    char *value = strchr(flag, '=');
    uint32_t pins;
    if (!value || !value[1])
        return fail(err, "--pin %s: expected PIN=CHANNEL, as in sclk=D0, cs_n=!CS or dc=1", flag);
    *value = '\0';
    value = text_trim(value + 1);
    if (!pin_called(text_trim(flag), &pins, err))
        return false;
    if (pins & wires->given)
        return fail(err, "--pin %s is given twice", flag);
    size_t found[2] = {0};
    bool is_inverted = value[0] == '!' && look_up(file, value, found) == 0;
    value += is_inverted;
    /* DSView calls its channels 0, 1, ...; "@" tells those from levels. */
    bool is_level = (value[0] == '0' || value[0] == '1') && !value[1];
    value += value[0] == '@' && look_up(file, value, found) == 0;
    if (pins == SSD13XX_D) {
        pins = connect_vector(wires, file, value);
        if (pins < 0xFF)
            return fail(err, "%s: --pin d: there are no channels '%s[0]' to '%s[7]', nor '%s0' to '%s7'",
                        file->path, value, value, value, value);
    } else if (is_level && (pins & (SSD13XX_SCLK | SSD13XX_SDIN | SSD13XX_SCL | SSD13XX_SDA)) == 0) {
        wires->tied |= pins;
        wires->tied_high |= (value[0] == '1') != is_inverted ? pins : 0;
    } else if (channel_called(file, ssd13xx_pin_name(pin_index(pins)), value, found, err)) {
        wiring_connect(wires, pins, found[0]);
    } else {
        return false;
    }
    wires->inverted |= is_inverted ? pins & wires->present : 0;
    wires->given |= pins;
    return true;
}

bool wiring_take_flags(wiring *wires, const capture_info *file, const char *const *flags, error *err) {
    bool ok = true;
    for (; ok && flags && *flags; flags++) {
        char *flag = copy_text(*flags);
        ok = side_pin_of_flag(flag) != SIDE_PINS || take_flag(wires, file, flag, err);
        free(flag);
    }
    return ok;
}

/* Quoted so that a shell passes it on as it stands. */
static void write_flag(FILE *stream, const char *pin, bool is_inverted, const char *name) {
    bool looks_like_level = (name[0] == '0' || name[0] == '1') && !name[1];
    char *value = format_text("%s=%s%s%s", pin, is_inverted ? "!" : "", looks_like_level ? "@" : "", name);
    char *word = shell_word(value);
    fprintf(stream, " --pin %s", word);
    free(word);
    free(value);
}

void wiring_write_flags(const wiring *wires, const capture_info *file, FILE *stream) {
    fprintf(stream, "--bus %s", ssd13xx_bus_of(wires->bus)->name);
    for (unsigned i = 0; i < SSD13XX_PIN_COUNT; i++) {
        if (wires->present >> i & 1)
            write_flag(stream, ssd13xx_pin_name(i), wires->inverted >> i & 1,
                       file->channels[wires->channel[i]].name);
        else if (wires->tied >> i & 1)
            fprintf(stream, " --pin %s=%u", ssd13xx_pin_name(i), wires->tied_high >> i & 1);
    }
}

static bool data_is_consecutive(const wiring *wires, uint32_t data) {
    for (unsigned i = 1; data >> i; i++) {
        if (wires->channel[i] - wires->channel[i - 1] != wires->channel[1] - wires->channel[0])
            return false;
    }
    return data > 1 && !(data & (data + 1)) && !(data & (wires->tied | wires->inverted));
}

static void describe_group(const wiring *wires, const capture_info *file, uint32_t pins, const char *why,
                           FILE *stream) {
    uint32_t data = pins & SSD13XX_D;
    const char *separator = "";
    if (!pins)
        return;
    fprintf(stream, "Pins %s: ", why);
    if (data_is_consecutive(wires, data)) {
        unsigned last = pin_index(data + 1) - 1;
        fprintf(stream, "d0..d%u = %s..%s", last, file->channels[wires->channel[0]].name,
                channel_leaf(file->channels[wires->channel[last]].name));
        pins &= ~data;
        separator = ", ";
    }
    for (; pins; pins &= pins - 1, separator = ", ") {
        unsigned i = pin_index(pins);
        const char *level = wires->tied_high >> i & 1 ? "1" : "0";
        fprintf(stream, "%s%s = %s%s", separator, ssd13xx_pin_name(i), wires->inverted >> i & 1 ? "!" : "",
                wires->present >> i & 1 ? file->channels[wires->channel[i]].name : level);
    }
    fputc('\n', stream);
}

void wiring_describe(const wiring *wires, const capture_info *file, FILE *stream) {
    uint32_t known = wires->present | wires->tied;
    uint32_t missing = ssd13xx_bus_of(wires->bus)->pins & ~known;
    describe_group(wires, file, wires->given, "from --pin", stream);
    describe_group(wires, file, known & ~(wires->given | wires->observed), "by name", stream);
    describe_group(wires, file, wires->observed, "by behaviour", stream);
    for (const char *lead = "Not captured: "; missing; missing &= missing - 1, lead = ", ") {
        unsigned i = pin_index(missing);
        bool is_high = (1U << i) & (SSD13XX_RES_N | SSD13XX_RD_N);
        fprintf(stream, "%s%s (taken as %s)%s", lead, ssd13xx_pin_name(i), is_high ? "high" : "low",
                missing & (missing - 1) ? "" : "\n");
    }
    side_pins_describe(file, stream);
}
